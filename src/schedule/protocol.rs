//! The messages between the page and a worker. Both come from one build, so the format needs no version.

use crate::study::{Job, Reply};

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub enum Order {
    /// Do these in turn, for a moment; the rest will be ordered again.
    Analyse(Vec<Job>),
    /// Advance these side by side for a moment, and forget every other simulation.
    Simulate(Vec<Job>),
}

#[derive(Debug)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub enum WorkerMessage {
    /// The worker has loaded. An order sent earlier would be lost.
    Ready,
    /// The worker has the order, and so is alive.
    Started,
    /// Replies to the first jobs of the order.
    Done(Vec<Reply>),
}

impl Order {
    pub fn jobs(&self) -> &[Job] {
        match self {
            Order::Analyse(jobs) | Order::Simulate(jobs) => jobs,
        }
    }

    pub fn into_jobs(self) -> Vec<Job> {
        match self {
            Order::Analyse(jobs) | Order::Simulate(jobs) => jobs,
        }
    }
}
