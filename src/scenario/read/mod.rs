//! Checks parameters against each other, and makes the typed parts of a scenario from them.

mod radio;
mod rate;

pub use radio::radio;
