//! The paper's two tuners: the slot and the backoff of greatest throughput.

pub mod backoff;
mod caveats;
#[cfg(test)]
mod recipe_tests;
pub mod slot;
mod slot_recipes;
#[cfg(test)]
mod tests;
mod wording;

pub use wording::{show_run_length, show_throughput};
