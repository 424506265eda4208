//! Checks parameters against each other, and makes the typed parts of a scenario from them.

mod network;
mod radio;
mod rate;

pub use network::network;
pub use radio::{Radio, radio};

use super::{Key, Values};
use crate::network::{Length, RunOptions};
use crate::warning::Warning;

pub fn run_options(values: &Values) -> RunOptions {
    let length = values.whole(Key::Cycles).map(Length::Cycles).or(values.number(Key::Precision).map(Length::Precision));
    RunOptions {
        model: values.choice(Key::Model),
        horizon: values.count(Key::Frame).unwrap_or(10),
        length: length.unwrap_or(Length::Usual),
        seed: values.whole(Key::Seed).unwrap_or(1),
    }
}

/// What was taken otherwise than it was given, or may not be what was meant.
pub fn warnings(values: &Values, radio: &Radio) -> Vec<Warning> {
    let packets = radio.frames.packets;
    let wanted = values.count(Key::Aggregate).filter(|&wanted| wanted > packets);
    wanted.map(|wanted| Warning::TrimmedAggregate { wanted, packets }).into_iter().collect()
}
