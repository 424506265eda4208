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

pub use wording::show_throughput;

/// What both tuners say of themselves.
pub const RESEARCH_TOOL: &str = "This tuner is a research tool. It seeks throughput alone, and may pick a distance or \
    windows that harm a radio in service or its neighbours. For those, use the advice.";
