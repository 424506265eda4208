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
    let length = values.get(Key::Cycles).map(Length::Cycles).or(values.get(Key::Precision).map(Length::Precision));
    RunOptions {
        model: values.get(Key::Model),
        horizon: values.or_default(Key::Frame),
        length: length.unwrap_or(Length::Usual),
        seed: values.or_default(Key::Seed),
    }
}

/// What was taken otherwise than it was given, or may not be what was meant.
pub fn warnings(values: &Values, radio: &Radio) -> Vec<Warning> {
    let packets = radio.frames.packets;
    let wanted = values.get::<u32>(Key::Aggregate).filter(|&wanted| wanted > packets);
    wanted.map(|wanted| Warning::TrimmedAggregate { wanted, packets }).into_iter().collect()
}
