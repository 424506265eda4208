//! One run of the engine, in a form that can be cached, sent to a worker and advanced in slices.

use super::fairness::frame_lengths;
use crate::analysis::mean_field::{self, MeanField};
use crate::network::Model;
use crate::scenario::{Key, Scaling, Scenario, Values};
use crate::simulation::Simulation;
use crate::simulation::details::Details;
use crate::simulation::trace::{TracedCycle, trace};
use crate::solution::{Declined, Solution};
use crate::solve::analyse;

/// How much is wanted of Jain's index, which can cost more than the other figures together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Jain {
    Skip,
    AtFrame,
    /// Against frame length, and from a simulation with its `Details`.
    Curve,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Task {
    Solve(Model, Jain),
    Trace,
    MeanField(Scaling),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Job {
    values: Values,
    task: Task,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Output {
    /// A simulation that is still warming up.
    Pending,
    Solved(Box<Solution>, Option<Details>),
    Declined(Declined),
    Trace(Vec<TracedCycle>),
    MeanField(MeanField),
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Reply {
    pub output: Output,
    /// From 0 to 1; it is 1 only once the job has finished.
    pub progress: f64,
}

pub enum Run {
    Done(Output),
    Simulating(Box<Simulation>),
}

impl Job {
    /// Parameters that cannot change the result are left out, so that equal runs are equal jobs.
    pub fn new(scenario: &Scenario, task: Task) -> Job {
        let unused: &[Key] = match task {
            Task::Solve(Model::Simulation, _) | Task::Trace => &[Key::Model],
            _ => &[Key::Model, Key::Seed, Key::Cycles, Key::Precision],
        };
        Job { values: scenario.values.clone().without(unused), task }
    }

    pub fn is_simulation(&self) -> bool {
        matches!(self.task, Task::Solve(Model::Simulation, _))
    }

    /// Does all of the job, unless it is a simulation.
    pub fn start(&self) -> Run {
        let scenario = Scenario::new(self.values.clone()).expect("a job is made from a valid scenario");
        let (model, jain) = match self.task {
            Task::Solve(model, jain) => (model, jain),
            Task::Trace => return Run::Done(Output::Trace(trace(&scenario))),
            Task::MeanField(scaling) => {
                let scale = if scaling == Scaling::Nodes { scenario.nodes as f64 } else { 1.0 };
                return Run::Done(Output::MeanField(mean_field::solve(&scenario.backoff.windows, scale)));
            }
        };
        let frames = match jain {
            Jain::Skip => Vec::new(),
            Jain::AtFrame => vec![scenario.frame],
            Jain::Curve => frame_lengths(&scenario),
        };
        if model == Model::Simulation {
            let simulation = Simulation::measuring(&scenario, &frames);
            return Run::Simulating(Box::new(if jain == Jain::Curve { simulation.with_details() } else { simulation }));
        }
        Run::Done(
            analyse(&scenario, model, &frames)
                .map_or_else(Output::Declined, |solved| Output::Solved(solved.into(), None)),
        )
    }

    /// The reply to give in place of one that no worker survives to send.
    pub fn abandoned(&self) -> Reply {
        let model = if let Task::Solve(model, _) = self.task { model } else { Model::Simulation };
        let reason = "it ran out of time or memory in this browser".into();
        Reply { output: Output::Declined(Declined::TooLarge { model, reason }), progress: 1.0 }
    }

    pub fn run_to_end(&self) -> Reply {
        let mut run = self.start();
        while !run.advance() {}
        run.reply()
    }
}

impl Run {
    /// Does a few milliseconds of work at most, and returns whether the job has finished.
    pub fn advance(&mut self) -> bool {
        let Run::Simulating(simulation) = self else { return true };
        simulation.advance(simulation.cycles_per_slice());
        simulation.is_finished()
    }

    pub fn reply(&self) -> Reply {
        match self {
            Run::Done(output) => Reply { output: output.clone(), progress: 1.0 },
            Run::Simulating(simulation) => Reply {
                output: simulation
                    .solution()
                    .map_or(Output::Pending, |solved| Output::Solved(solved.into(), simulation.details())),
                progress: if simulation.is_finished() { 1.0 } else { simulation.progress().min(0.99) },
            },
        }
    }
}

impl Reply {
    pub fn is_final(&self) -> bool {
        self.progress == 1.0
    }
}
