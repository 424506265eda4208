//! The paper's two tuners: the slot and the backoff of greatest throughput.

pub mod backoff;
mod caveats;
pub mod recipes;
pub mod slot;
#[cfg(test)]
mod tests;
mod wording;

pub use wording::{show_run_length, show_throughput};
