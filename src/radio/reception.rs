//! How strong a frame must be to be detected and decoded. `docs/models.md` gives the rules and their sources.
//!
//! The logarithms and powers come from libm, so that a seed gives the same figures on every platform.

use std::f64::consts::LN_10;

use super::{Frames, Modulation};
use crate::time::Duration;

/// A station locks on to a frame only at this SINR or more, in dB.
pub const DETECTION_DB: f64 = 4.0;
/// A frame more than this many dB below the noise is ignored altogether.
pub const IGNORED_BELOW_NOISE_DB: f64 = 7.0;
/// From this level on, in 20 MHz, a frame makes the medium busy even if the station cannot lock on to it.
pub const BUSY_DBM: f64 = -82.0;

/// For each MCS, the SNR in dB at which ns-3 3.37's table-based model loses a tenth of its packets of 1,458 bytes. The
/// last two are its figures for LDPC, plus 1.7 dB.
pub(super) const MCS_DB: [f64; 12] = [0.9, 3.9, 6.4, 9.7, 12.8, 17.0, 18.4, 19.6, 23.7, 25.1, 28.5, 30.6];
/// The same for 11a's rates from 6 to 54 Mb/s, and for 11b's from 1 to 11.
pub(super) const OFDM_DB: [f64; 8] = [0.9, 3.0, 3.9, 6.4, 9.7, 12.8, 17.0, 18.4];
pub(super) const DSSS_DB: [f64; 4] = [-3.0, 1.6, 4.1, 7.1];
/// The expected errors in each byte at that SNR. A tenth of packets are lost when 0.105 errors are expected in each.
const ERRORS_A_BYTE: f64 = 0.105 / 1_458.0;
/// The PHY header counts as this many bytes at MCS 0.
const HEADER_BYTES: f64 = 3.0;

/// Decibels as a ratio, or dBm as milliwatts.
pub fn from_db(db: f64) -> f64 {
    libm::exp(db * LN_10 / 10.0)
}

pub fn to_db(ratio: f64) -> f64 {
    10.0 * libm::log(ratio) / LN_10
}

/// How much more noise a channel of this many MHz holds than one of 20 MHz, in dB.
pub fn width_db(megahertz: u32) -> f64 {
    to_db(f64::from(megahertz) / 20.0)
}

/// The errors to expect in one part of a frame, which is its header or its body.
#[derive(Clone, Copy, Debug)]
pub struct ErrorRate {
    /// The SINR, as a ratio, at which there are `errors_a_nanosecond`.
    sinr: f64,
    errors_a_nanosecond: f64,
}

impl ErrorRate {
    pub fn of_header(duration: Duration) -> ErrorRate {
        let errors_a_nanosecond = ERRORS_A_BYTE * HEADER_BYTES / duration.nanos_f64().max(1.0);
        ErrorRate { sinr: from_db(MCS_DB[0]), errors_a_nanosecond }
    }

    pub fn of_body(rate: &Modulation) -> ErrorRate {
        ErrorRate { sinr: from_db(rate.needed_db), errors_a_nanosecond: ERRORS_A_BYTE * rate.mbps() / 8e3 }
    }

    /// The errors expected in `time` at a steady SINR, given as its inverse: noise and interference over the signal.
    /// They grow tenfold with each 0.8 dB, which is the power 12.5 of that ratio.
    #[inline]
    pub fn errors(self, time: Duration, inverse_sinr: f64) -> f64 {
        let lack = self.sinr * inverse_sinr;
        let fourth = (lack * lack) * (lack * lack);
        self.errors_a_nanosecond * time.nanos_f64() * (fourth * fourth * fourth * lack.sqrt())
    }
}

/// The chance that a packet in which so many errors are expected has none.
pub fn survival(errors: f64) -> f64 {
    libm::exp(-errors)
}

impl Frames {
    /// The least SNR at which its data frames are detected, and about nine in ten of their packets arrive.
    pub fn needed_db(&self) -> f64 {
        self.rate.modulation.needed_db.max(DETECTION_DB)
    }

    /// The same for the slowest rate on as many streams.
    pub fn slowest_needs_db(&self) -> f64 {
        (MCS_DB[0] + to_db(self.rate.mcs.map_or(1, |mcs| mcs.streams).into())).max(DETECTION_DB)
    }

    /// The payload that a lone sender delivers, in Mb/s, if it waits `gaps` for each exchange. The SNRs are those of its
    /// data and of the ACK, if it wants one.
    pub fn expected_mbps(&self, gaps: Duration, data_db: f64, ack_db: Option<f64>) -> f64 {
        let arrives = |rate: &Modulation, time: Duration, snr_db: f64| match snr_db < DETECTION_DB {
            true => 0.0,
            false => survival(ErrorRate::of_body(rate).errors(time, from_db(-snr_db))),
        };
        let data = arrives(&self.rate.modulation, self.data_body / i64::from(self.full.mpdus), data_db);
        let ack = ack_db.map_or(1.0, |snr_db| arrives(&self.ack_rate, self.ack_body, snr_db));
        let ack_time = ack_db.map_or(Duration::ZERO, |_| self.ack());
        1e3 * self.bits * data * ack / (self.data() + ack_time + gaps).nanos_f64()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::scenario;

    #[test]
    fn a_tenth_of_packets_are_lost_at_a_rates_own_snr_and_errors_grow_tenfold_in_each_step() {
        let rate = scenario("phy=11a&rate=24").radio.frames.rate.modulation;
        let errors = |db: f64| ErrorRate::of_body(&rate).errors(Duration::from_micros(1_458 / 3), from_db(-db));
        assert!((survival(errors(9.7)) - 0.9).abs() < 1e-3);
        assert!((errors(8.9) / errors(9.7) - 10.0).abs() < 1e-9);
    }

    #[test]
    fn each_stream_has_its_share_of_the_power() {
        let needed = |link: &str| scenario(link).radio.frames.rate.modulation.needed_db;
        assert_eq!(["phy=11n&mcs=7", "phy=11a&rate=9", "phy=11b&rate=11"].map(needed), [19.6, 3.0, 7.1]);
        assert!((needed("phy=11n&mcs=15") - 22.61).abs() < 0.01);
    }
}
