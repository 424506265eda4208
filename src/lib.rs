//! Predicts how a saturated IEEE 802.11 network behaves when its backoff is unusual or its links are long.
//!
//! Describe a network as a [`Scenario`], in the same words as the page's links and the command line's flags, and
//! [`solve`] it. The items at this level are the whole of the stable interface.

// Only a build with both shells uses every part of the engine, so that is the build which looks for dead code.
#![cfg_attr(not(all(feature = "cli", feature = "page", target_arch = "wasm32")), allow(dead_code, unused_imports))]

mod analysis;
#[cfg(any(feature = "page", test))]
mod chart;
mod choice;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod network;
mod numeric;
mod radio;
#[cfg(any(feature = "page", test))]
mod report;
mod scenario;
#[cfg(any(feature = "web", test))]
mod schedule;
mod simulation;
mod solution;
mod solve;
mod study;
#[cfg(test)]
mod testing;
mod time;
mod units;
mod warning;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
#[doc(hidden)]
pub mod web;

pub use network::Model;
pub use scenario::{InputError, InputErrorKind, Scenario};
pub use simulation::Simulation;
pub use solution::{Airtime, Declined, FlowFigures, Solution, StationFigures};
pub use solve::solve;
