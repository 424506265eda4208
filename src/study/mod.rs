//! Questions made of many runs. A study is a plain function of a `Lab`: it asks for the runs that it needs, works
//! with those that are in, and is called again as more arrive.

pub mod examples;
pub mod fairness;
mod job;
mod lab;
pub mod sweep;
#[cfg(test)]
mod tests;
pub mod tuning;

pub use job::{Jain, Job, Output, Reply, Run, Task};
pub use lab::Lab;

use crate::scenario::InputError;
use crate::solution::Declined;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum StudyError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error("model: {0}; leave the model out for the most accurate that applies")]
    Declined(#[from] Declined),
}
