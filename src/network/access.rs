//! The rules and times that all stations share.

use crate::radio::Rules;
use crate::time::Duration;

/// How long a receiver takes to notice that a frame has begun, under the standard's rules at 20 MHz.
pub const CCA_TIME: Duration = Duration::from_micros(4);

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct AccessRules {
    pub rules: Rules,
    /// The slot on the air, after any driver has lengthened it.
    pub slot: Duration,
    pub sifs: Duration,
    /// Zero under the standard's rules, which count it within SIFS.
    pub turnaround: Duration,
    /// From a frame's arrival until the medium counts as busy; zero under the paper's rules.
    pub cca_time: Duration,
    /// From the end of a data frame to when its response's preamble must have arrived.
    pub ack_timeout: Duration,
    /// The same for an RTS.
    pub cts_timeout: Duration,
}

impl AccessRules {
    /// The silence before a countdown resumes; DIFS when AIFSN is 2.
    pub fn aifs(&self, aifsn: u32) -> Duration {
        self.sifs + i64::from(aifsn) * self.slot
    }

    /// The shorter of the timeouts that a sender with or without RTS relies on.
    pub fn least_timeout(&self, rts: bool) -> Duration {
        if rts { self.ack_timeout.min(self.cts_timeout) } else { self.ack_timeout }
    }

    /// The longest one-way delay at which responses with this preamble arrive in time.
    pub fn greatest_delay(&self, ack_header: Duration, rts: bool) -> Duration {
        Duration::from_nanos((self.least_timeout(rts) - self.sifs - ack_header).nanos().div_euclid(2))
    }
}
