//! The rules and times that all stations share.

use crate::radio::{Frames, Rules};
use crate::time::Duration;

/// The CCA detection time of OFDM at 20 MHz (aCCATime): how long clear channel assessment takes to report that a frame
/// has begun.
pub const CCA_TIME: Duration = Duration::from_micros(4);

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct AccessRules {
    pub rules: Rules,
    /// The slot on the air, after any driver has lengthened it.
    pub slot: Duration,
    pub sifs: Duration,
    /// The time that a radio takes to switch from receiving to sending. It is zero under the standard's rules, which
    /// count it within SIFS.
    pub turnaround: Duration,
    /// The CCA detection time, from a frame's arrival until the medium counts as busy. It is zero under the paper's
    /// rules.
    pub cca_time: Duration,
    /// From the end of a data frame to when its response's preamble must have arrived.
    pub ack_timeout: Duration,
    /// From the end of an RTS to when the preamble of its CTS must have arrived, if that preamble is as long as an ACK's.
    pub cts_timeout: Duration,
}

impl AccessRules {
    /// How long the medium must be idle before a backoff countdown resumes. With an AIFSN of 2 this is DIFS.
    pub fn aifs(&self, aifsn: u32) -> Duration {
        self.sifs + i64::from(aifsn) * self.slot
    }

    /// The CTS timeout for these frames. A radio times a response until it begins, so a longer preamble costs no range.
    pub fn cts_timeout_for(&self, frames: &Frames) -> Duration {
        (self.cts_timeout + frames.rts_header() - frames.ack_header).max(Duration::ZERO)
    }

    /// The timeout that limits a sender's range: the ACK timeout, or with RTS/CTS the shorter of the two.
    pub fn least_timeout(&self, rts: bool) -> Duration {
        if rts { self.ack_timeout.min(self.cts_timeout) } else { self.ack_timeout }
    }

    /// The longest one-way delay at which responses with this preamble arrive in time.
    pub fn greatest_delay(&self, ack_header: Duration, rts: bool) -> Duration {
        Duration::from_nanos((self.least_timeout(rts) - self.sifs - ack_header).nanos().div_euclid(2))
    }
}
