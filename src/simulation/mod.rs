//! The detailed model, sampled: its cycles, statistics and traces.

mod batches;
pub mod cycle;
pub mod details;
mod draws;
mod event;
mod length;
mod tally;

use crate::network::{Alike, Network, RunOptions};
use crate::scenario::Scenario;
use crate::solution::Solution;
use crate::warning::Warning;
use cycle::CycleRun;
pub use cycle::trace;
use details::Details;

/// A simulation that runs in chunks. A seed gives the same figures on every platform, however the run is cut.
///
/// ```
/// use slotwise::{Scenario, Simulation};
///
/// let scenario = Scenario::from_link("#v=1&nodes=5&delay=40us&precision=1%25")?;
/// let mut simulation = Simulation::new(&scenario);
/// while !simulation.is_finished() {
///     simulation.advance(10_000);
/// }
/// let solution = simulation.solution().unwrap();
/// assert!(solution.gamma_ci.unwrap() <= 0.01 * solution.gamma);
/// # Ok::<(), slotwise::InputError>(())
/// ```
pub struct Simulation {
    run: CycleRun,
    input_warnings: Vec<Warning>,
}

impl Simulation {
    /// A simulation of the length and seed that the scenario asks for, not yet started.
    pub fn new(scenario: &Scenario) -> Simulation {
        let simulation = Simulation::measuring(&scenario.network, &scenario.run, &[scenario.run.horizon]);
        Simulation { input_warnings: scenario.input_warnings.clone(), ..simulation }
    }

    /// Measures Jain's index over each of `horizons`.
    pub(crate) fn measuring(network: &Network, run: &RunOptions, horizons: &[u32]) -> Simulation {
        Simulation { run: CycleRun::new(network, &paper_network(network), run, horizons), input_warnings: Vec::new() }
    }

    pub(crate) fn with_details(self) -> Simulation {
        Simulation { run: self.run.with_details(), ..self }
    }

    /// Plays up to `cycles` more cycles, warm-up included.
    pub fn advance(&mut self, cycles: u64) {
        self.run.advance(cycles);
    }

    /// Whether the run has reached its length or precision.
    pub fn is_finished(&self) -> bool {
        self.run.is_finished()
    }

    /// The figures so far; none during the warm-up.
    pub fn solution(&self) -> Option<Solution> {
        Some(self.run.solution()?.warn_of(self.input_warnings.iter().cloned()))
    }

    /// An estimate of the share of the run that is done.
    pub(crate) fn progress(&self) -> f64 {
        self.run.progress()
    }

    /// About a millisecond of work.
    pub(crate) fn cycles_per_slice(&self) -> u64 {
        self.run.cycles_per_slice()
    }

    pub(crate) fn details(&self) -> Option<Details> {
        self.run.details()
    }
}

fn paper_network(network: &Network) -> Alike {
    Alike::try_from(network).expect("the parameters describe only alike nodes")
}
