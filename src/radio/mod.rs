//! A radio's durations: its frames, gaps, slot and ACK timeout.

pub mod driver;
mod frames;
mod modulation;
mod standard;
#[cfg(test)]
mod tests;

pub use driver::Driver;
pub use frames::{Frames, GivenTimes, Packets};
pub use modulation::{Modulation, Rate};
pub use standard::{Band, Phy, Preamble, Rules, Standard};

use crate::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub struct Radio {
    pub standard: Standard,
    pub rules: Rules,
    pub frames: Frames,
    /// The slot before a driver lengthens it.
    pub base_slot: Duration,
    pub slot: Duration,
    pub sifs: Duration,
    pub aifsn: u32,
    pub turnaround: Duration,
    /// From the end of a frame to when the ACK's preamble must have arrived.
    pub ack_timeout: Duration,
    /// The driver and its coverage class, where the scenario gives either.
    pub driver: Option<(Driver, u32)>,
}

impl Radio {
    /// The silence before a countdown resumes; DIFS when AIFSN is 2.
    pub fn aifs(&self) -> Duration {
        self.sifs + i64::from(self.aifsn) * self.slot
    }

    pub fn shortest_ack_timeout(&self, receiver_delay: Duration) -> Duration {
        self.sifs + self.frames.ack_header + 2 * receiver_delay
    }

    /// The longest one-way delay at which an ACK still arrives in time.
    pub fn greatest_delay(&self) -> Duration {
        Duration::from_nanos((self.ack_timeout - self.shortest_ack_timeout(Duration::ZERO)).nanos().div_euclid(2))
    }
}
