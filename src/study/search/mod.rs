//! Finds the candidate of greatest throughput within the user's limits.

mod bounds;

pub use bounds::Bounds;

use super::{Extras, RunCache};
use crate::network::Length;
use crate::numeric::Sort;
use crate::scenario::Scenario;
use crate::simulation::played_by_cycles;
use crate::solution::{Declined, Solution};
use crate::warning::Warning;

/// Simulated candidates first get this many cycles; those that may be the best then get a full run.
const SCREENING_CYCLES: u64 = 200_000;
/// Of the event simulator, whose cycles cost some thirty times as much.
const SCREENING_CYCLES_BY_EVENTS: u64 = 10_000;
const FINALISTS_PER_ROUND: usize = 8;
const MOST_ROUNDS: usize = 5;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub scenario: Scenario,
    pub solution: Solution,
}

#[derive(Clone, Debug, Default)]
pub struct Ranking {
    /// Those with figures so far, in the order given.
    pub candidates: Vec<Candidate>,
    /// Whether every run behind the choice has finished.
    pub complete: bool,
    pub limits: Bounds,
    pub caveats: Vec<Warning>,
}

impl Ranking {
    /// A first look at every candidate: final for an analysis, and a short run for a simulation. One that loses its
    /// ACKs is no candidate.
    pub fn screen(runs: &mut RunCache, scenarios: Vec<Scenario>, limits: Bounds) -> Result<Ranking, Declined> {
        let evaluate = |runs: &mut RunCache| {
            let evaluate_one = |scenario: Scenario| {
                Some(
                    runs.answer(&shortened(&scenario), limits.extras())?
                        .map(|solution| Candidate { scenario, solution }),
                )
            };
            scenarios.into_iter().filter(Scenario::acks_arrive).filter_map(evaluate_one).collect::<Result<Vec<_>, _>>()
        };
        let (candidates, complete) = runs.track(evaluate);
        Ok(Ranking { candidates: candidates?, complete, limits, caveats: Vec::new() })
    }

    /// Screens the candidates and gives full runs to those that may be the best.
    pub fn search(runs: &mut RunCache, scenarios: Vec<Scenario>, limits: Bounds) -> Result<Ranking, Declined> {
        let mut tuning = Ranking::screen(runs, scenarios, limits)?;
        let is_final = |candidate: &Candidate| candidate.solution.cycles.is_none() || has_length(&candidate.scenario);
        let mut is_final: Vec<bool> = tuning.candidates.iter().map(is_final).collect();
        for _ in 0..MOST_ROUNDS {
            let finalists: Vec<usize> =
                tuning.contenders().filter(|&index| !is_final[index]).take(FINALISTS_PER_ROUND).collect();
            if !tuning.complete || finalists.is_empty() {
                break;
            }
            for index in finalists {
                let candidate = &mut tuning.candidates[index];
                let (result, finished) = runs.track(|runs| runs.answer(&candidate.scenario, limits.extras()));
                if let Some(solution) = result.filter(|_| finished) {
                    candidate.solution = solution?;
                }
                is_final[index] = true;
                tuning.complete &= finished;
            }
        }
        Ok(tuning)
    }

    /// The candidate of greatest throughput within the limits; of equals, the first.
    pub fn best(&self) -> Option<&Candidate> {
        self.ranked().into_iter().map(|index| &self.candidates[index]).find(|candidate| self.admits(candidate))
    }

    /// The candidate that breaks the limits least, if none is within them.
    pub fn nearest(&self) -> Option<&Candidate> {
        let excess = |candidate: &&Candidate| self.limits.excess(candidate, 0.0);
        self.candidates.iter().min_by(|a, b| excess(a).total_cmp(&excess(b))).filter(|nearest| !self.admits(nearest))
    }

    /// What to show the user: the best, or else the nearest.
    pub fn choice(&self) -> Option<&Candidate> {
        self.best().or_else(|| self.nearest())
    }

    pub fn admits(&self, candidate: &Candidate) -> bool {
        self.limits.excess(candidate, 0.0) <= 0.0
    }

    /// The candidates' indices, by falling throughput.
    pub fn ranked(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.candidates.len()).collect();
        order.order_by(|&a, &b| self.candidates[b].solution.mbps.total_cmp(&self.candidates[a].solution.mbps));
        order
    }

    /// The candidates that sampling error leaves in the running, best first.
    fn contenders(&self) -> impl Iterator<Item = usize> {
        let bar = self.best().map_or(0.0, |best| best.solution.mbps - best.solution.mbps_ci.unwrap_or(0.0));
        self.ranked().into_iter().filter(move |&index| {
            let candidate = &self.candidates[index];
            candidate.solution.mbps + candidate.solution.mbps_ci.unwrap_or(0.0) >= bar
                && self.limits.excess(candidate, 1.0) <= 0.0
        })
    }
}

/// The scenario with a short simulation, unless the user has set a length.
pub fn shortened(scenario: &Scenario) -> Scenario {
    let mut short = scenario.clone();
    if !has_length(scenario) {
        let by_cycles = played_by_cycles(&scenario.network).is_some();
        short.run.length = Length::Cycles(if by_cycles { SCREENING_CYCLES } else { SCREENING_CYCLES_BY_EVENTS });
    }
    short
}

fn has_length(scenario: &Scenario) -> bool {
    scenario.run.length != Length::Usual
}
