//! What drivers do with the distance setting. `stock.rs` describes each real one.

mod profile;
mod stock;
#[cfg(test)]
mod tests;

pub use profile::{DistanceControl, Overflow, Profile, RtsControl, StockAmsdu};
pub use stock::STOCK;

use super::{Band, Frames, Standard};
use crate::choice::choices;
use crate::time::Duration;

choices! {
    /// The first three are generic: they stand for any driver that moves its slot this way, and have no limits.
    Driver {
        RoundTrip = "round-trip" "Slot grows by the round trip",
        OneWay = "one-way" "Slot grows by one way",
        Fixed = "fixed" "Slot stays as it is",
        Ath5k = "ath5k" "ath5k",
        Ath9k = "ath9k" "ath9k",
        Ath10k = "ath10k" "ath10k (QCA988x, QCA6174)",
        Ath10kWave2 = "ath10k-wave2" "ath10k (QCA99x0, QCA9984, QCA9888, IPQ4019)",
        Mt76x02 = "mt76x02" "mt76x02 on PCI",
        Mt76x02Usb = "mt76x02-usb" "mt76x02 on USB",
        Mt7603 = "mt7603" "mt7603",
        Mt7615 = "mt7615" "mt7615",
        Mt7915 = "mt7915" "mt7915",
        Mt792x = "mt792x" "mt792x",
        Mt7996 = "mt7996" "mt7996",
        Morse = "morse" "Morse Micro",
        Ar9287 = "ar9287" "ath9k (AR9287)",
        Ath11k = "ath11k" "ath11k",
        Ath12k = "ath12k" "ath12k",
    }
}

pub const MAX_COVERAGE_CLASS: u64 = 255;
pub const METRES_PER_CLASS: u32 = 450;
pub const ROUND_TRIP_PER_CLASS: Duration = Duration::from_micros(3);
/// ath10k packs this many packets into each MPDU, as an A-MSDU.
pub const PACKETS_IN_ATH10K_MPDU: u32 = 3;
/// The CCA detection time of 11b. The models detect 11b frames as quickly as OFDM ones, as ns-3 does, but a real
/// driver's timeout has to allow this long.
const DSSS_CCA_TIME: Duration = Duration::from_micros(15);

/// The coverage class that `iw phy … set distance` picks.
pub fn class_for(metres: f64) -> u32 {
    (metres.round() as u32).div_ceil(METRES_PER_CLASS).min(MAX_COVERAGE_CLASS as u32)
}

/// The round trip that a coverage class allows for.
pub fn round_trip(class: u32) -> Duration {
    i64::from(class) * ROUND_TRIP_PER_CLASS
}

/// The real drivers that can run this PHY, band and width. Those that are not `is_listed` are left out.
pub fn able_to_run(standard: &Standard) -> impl Iterator<Item = &'static Profile> {
    STOCK.iter().filter(|profile| profile.is_listed && profile.can_run(standard))
}

/// A radio's slot and timeouts, with no distance set. The timeouts of drivers are built from these.
#[derive(Clone, Copy)]
pub struct BaseTimes<'a> {
    pub standard: &'a Standard,
    pub slot: Duration,
    pub sifs: Duration,
    pub ack_header: Duration,
    /// Whether ACKs go at a rate of 11b.
    pub is_dsss: bool,
}

/// The slot on the air, and timeouts as the standard counts them: until the response's preamble has ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SlotAndTimeouts {
    pub slot: Duration,
    pub ack_timeout: Duration,
    pub cts_timeout: Duration,
}

impl<'a> BaseTimes<'a> {
    pub fn new(standard: &'a Standard, slot: Duration, sifs: Duration, frames: &Frames) -> BaseTimes<'a> {
        let is_dsss = standard.band == Band::TwoPointFour && !frames.ack_rate.is_ofdm();
        BaseTimes { standard, slot, sifs, ack_header: frames.ack_header, is_dsss }
    }

    /// The unchanged slot, and the standard's timeouts lengthened by `extra`.
    pub fn standard_timeouts(self, extra: Duration) -> SlotAndTimeouts {
        let timeout = self.sifs + self.slot + self.ack_header + extra;
        SlotAndTimeouts { slot: self.slot, ack_timeout: timeout, cts_timeout: timeout }
    }

    /// The time to add to a driver's timeout to get the standard's. A driver's runs until CCA detects the response, and
    /// the standard's until the response's preamble has ended.
    pub fn rest_of_preamble(self) -> Duration {
        self.ack_header - if self.is_dsss { DSSS_CCA_TIME } else { self.standard.cca_time() }
    }
}

impl Driver {
    pub const GENERIC: [Driver; 3] = [Driver::RoundTrip, Driver::OneWay, Driver::Fixed];

    /// What is known of a real driver.
    pub fn profile(self) -> Option<&'static Profile> {
        STOCK.iter().find(|profile| profile.driver == self)
    }

    /// The generic driver that changes its slot with distance in the same way as this one. `is_auto` says that the
    /// distance is set to auto, so that the driver measures it (ath9k's dynack).
    pub fn generic_equivalent(self, is_auto: bool) -> Driver {
        match self.profile() {
            None => self,
            Some(_) if is_auto => Driver::OneWay,
            Some(profile) if profile.control == DistanceControl::SlotAndTimeouts => Driver::RoundTrip,
            Some(_) => Driver::Fixed,
        }
    }

    pub fn slot_and_timeouts(self, base: BaseTimes, class: u32, is_auto: bool) -> SlotAndTimeouts {
        let slot = match self.generic_equivalent(is_auto) {
            Driver::RoundTrip => base.slot + round_trip(class),
            Driver::OneWay => base.slot + round_trip(class) / 2,
            _ => base.slot,
        };
        match self.profile() {
            Some(profile) => profile.slot_and_timeouts(base, class, slot),
            None => SlotAndTimeouts { slot, ..base.standard_timeouts(round_trip(class)) },
        }
    }
}
