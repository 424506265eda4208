//! A radio's durations: its frames, gaps, slot and ACK timeout.

pub mod driver;
mod frames;
mod modulation;
mod standard;
#[cfg(test)]
mod tests;

pub use driver::Driver;
pub use frames::Frames;
pub use standard::{Band, Phy, Preamble, Rules, Standard};

use crate::scenario::{InputError, Key, Values};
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
    pub fn new(values: &Values, receiver_delay: Duration) -> Result<Radio, InputError> {
        let standard = Standard::new(values)?;
        let rules = values.choice(Key::Rules).unwrap_or(standard.rules);
        if rules != Rules::Paper && values.has(Key::Turnaround) {
            let reason = "the standard counts it within SIFS; allowed only with rules=paper";
            return Err(InputError::new(Key::Turnaround, reason));
        }
        let frames = Frames::new(&standard, rules, values)?;
        let base_slot = values.time(Key::Slot).unwrap_or(standard.slot);
        let sifs = values.time(Key::Sifs).unwrap_or(standard.sifs);
        let driver = driver::configured(values, receiver_delay);
        let (slot, allowance) = match driver {
            Some((driver, class)) => (base_slot + driver.added_slot(class), base_slot + driver::round_trip(class)),
            None => (base_slot, base_slot + 2 * receiver_delay),
        };
        let default_turnaround = if standard.phy == Phy::Paper && rules == Rules::Paper {
            Duration::from_micros(10)
        } else {
            Duration::ZERO
        };
        Ok(Radio {
            rules,
            base_slot,
            slot,
            sifs,
            aifsn: values.count(Key::Aifsn).unwrap_or(if rules == Rules::Edca { 3 } else { 2 }),
            turnaround: values.time(Key::Turnaround).unwrap_or(default_turnaround),
            ack_timeout: values.time(Key::AckTimeout).unwrap_or(sifs + frames.ack_header + allowance),
            driver,
            frames,
            standard,
        })
    }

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
