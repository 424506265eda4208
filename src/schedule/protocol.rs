//! The messages between the coordinator and a worker. Both come from one build, so the format needs no version.

use crate::study::{Job, Reply};

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub enum Order {
    /// Do these analyses one after another until the slice ends. Any that are left will be ordered again.
    Analyse(Vec<Job>),
    /// Advance these simulations together for one slice, and drop every other simulation.
    Simulate(Vec<Job>),
}

#[derive(Debug)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub enum WorkerMessage {
    /// The worker has loaded. An order sent earlier would be lost.
    Ready,
    /// The worker has received the order, which shows that it is still running.
    Started,
    /// The replies to the order's jobs, in the same sequence. There are fewer if the slice ended before the last job.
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
