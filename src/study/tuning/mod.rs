//! Finds the candidate of greatest throughput within the user's limits, and says how far to trust the choice.

pub mod backoff;
mod limits;
pub mod recipes;
pub mod slot;
#[cfg(test)]
mod tests;

pub use limits::Limits;

use super::{Jain, Lab};
use crate::scenario::units::show_percent;
use crate::scenario::{Key, Model, Scenario, Value};
use crate::solution::{Declined, Solution};

/// Simulated candidates first get this many cycles; those that may be the best then get a full run.
const SCREENING_CYCLES: u64 = 200_000;
const FINALISTS_PER_ROUND: usize = 8;
const MOST_ROUNDS: usize = 5;
/// A second model looks at every candidate up to this number if there are two nodes, and otherwise at the top few.
const MOST_CROSS_CHECKS: usize = 48;
const SHORTLIST: usize = 4;

#[derive(Clone, Debug)]
pub struct Candidate {
    pub scenario: Scenario,
    pub solution: Solution,
}

#[derive(Clone, Debug, Default)]
pub struct Tuning {
    /// Those with figures so far, in the order given.
    pub candidates: Vec<Candidate>,
    /// Whether every run behind the choice has finished.
    pub complete: bool,
    pub limits: Limits,
    /// Doubts about the choice, in plain sentences.
    pub notes: Vec<String>,
}

impl Tuning {
    /// A first look at every candidate: final for an analysis, and a short run for a simulation.
    pub fn screen(lab: &mut Lab, scenarios: Vec<Scenario>, limits: Limits) -> Result<Tuning, Declined> {
        let evaluate = |lab: &mut Lab| {
            let evaluate_one = |scenario: Scenario| {
                Some(lab.answer(&shortened(&scenario), limits.jain())?.map(|solution| Candidate { scenario, solution }))
            };
            scenarios.into_iter().filter_map(evaluate_one).collect::<Result<Vec<_>, _>>()
        };
        let (candidates, complete) = lab.track(evaluate);
        Ok(Tuning { candidates: candidates?, complete, limits, notes: Vec::new() })
    }

    /// Screens the candidates and gives full runs to those that may be the best.
    pub fn search(lab: &mut Lab, scenarios: Vec<Scenario>, limits: Limits) -> Result<Tuning, Declined> {
        let mut tuning = Tuning::screen(lab, scenarios, limits)?;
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
                let (result, finished) = lab.track(|lab| lab.answer(&candidate.scenario, limits.jain()));
                if let Some(solution) = result.filter(|_| finished) {
                    candidate.solution = solution?;
                }
                is_final[index] = true;
                tuning.complete &= finished;
            }
        }
        Ok(tuning)
    }

    /// The candidate of greatest Θ within the limits; of equals, the first.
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

    /// The candidates' indices, by falling Θ.
    pub fn ranked(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.candidates.len()).collect();
        order.sort_by(|&a, &b| self.candidates[b].solution.theta.total_cmp(&self.candidates[a].solution.theta));
        order
    }

    /// The candidates that sampling error leaves in the running, best first.
    fn contenders(&self) -> impl Iterator<Item = usize> {
        let bar = self.best().map_or(0.0, |best| best.solution.theta - best.solution.theta_ci.unwrap_or(0.0));
        self.ranked().into_iter().filter(move |&index| {
            let candidate = &self.candidates[index];
            candidate.solution.theta + candidate.solution.theta_ci.unwrap_or(0.0) >= bar
                && self.limits.excess(candidate, 1.0) <= 0.0
        })
    }

    /// Notes ties, a choice on the edge of a limit, and a second model's dissent. `name` describes a candidate.
    fn with_doubts(mut self, lab: &mut Lab, name: fn(&Scenario) -> String) -> Tuning {
        let Some(best) = self.best().filter(|_| self.complete) else { return self };
        let mut notes = Vec::new();
        let ties: Vec<&Candidate> =
            self.candidates.iter().filter(|other| self.admits(other) && ties(best, other)).collect();
        if let Some(tie) = ties.first() {
            let others = if ties.len() > 1 { format!(" and {} more", ties.len() - 1) } else { String::new() };
            notes.push(format!("It ties with {}{others}, within the simulation's error.", name(&tie.scenario)));
        }
        if self.limits.excess(best, -1.0) > 0.0 {
            notes.push("Its run length is within the simulation's error of the limit.".into());
        }
        let (dissent, finished) = lab.track(|lab| self.second_opinion(lab, best, name));
        notes.extend(dissent.filter(|_| finished));
        self.notes = notes;
        self
    }

    /// An accurate model's choice is put to `renewal`, and an approximate one's to an accurate model.
    fn second_opinion(&self, lab: &mut Lab, best: &Candidate, name: fn(&Scenario) -> String) -> Option<String> {
        let first = best.solution.model;
        let first_is_accurate = matches!(first, Model::Exact | Model::Simulation);
        let check_all = best.scenario.nodes <= 2 && self.candidates.len() <= MOST_CROSS_CHECKS;
        let ranked = self.ranked().into_iter().map(|index| &self.candidates[index]);
        let shortlist = ranked.filter(|candidate| check_all || self.admits(candidate));
        let reconsider = |candidate: &Candidate| {
            let scenario = candidate.scenario.clone();
            let solution = if first_is_accurate {
                lab.solve(&scenario, Model::Renewal, self.limits.jain())
            } else {
                lab.answer(&scenario.edited(|values| values.without(&[Key::Model])).ok()?, self.limits.jain())
            };
            Some(Candidate { scenario, solution: solution?.ok()? })
        };
        let candidates =
            shortlist.take(if check_all { usize::MAX } else { SHORTLIST }).filter_map(reconsider).collect();
        let second = Tuning { candidates, limits: self.limits, ..Tuning::default() };
        let ours = second.candidates.iter().find(|candidate| candidate.scenario == best.scenario)?;
        let model = ours.solution.model;
        let trust = if first_is_accurate { format!("{first} is the more accurate") } else { format!("trust {model}") };
        let dissent = match second.best() {
            Some(theirs) if theirs.scenario == best.scenario || (second.admits(ours) && ties(theirs, ours)) => {
                return None;
            }
            Some(theirs) if second.admits(ours) => {
                let gain = show_percent(theirs.solution.theta / ours.solution.theta - 1.0);
                format!("would pick {}, for {gain} more", name(&theirs.scenario))
            }
            Some(theirs) => format!("puts this choice outside the limits, and would pick {}", name(&theirs.scenario)),
            None => "puts this choice outside the limits".into(),
        };
        Some(format!("The models disagree: {model} {dissent}; {trust}."))
    }
}

/// The scenario with a short simulation, unless the user has set a length.
pub fn shortened(scenario: &Scenario) -> Scenario {
    let mut short = scenario.clone();
    if !has_length(scenario) {
        short.values.set(Key::Cycles, Value::Whole(SCREENING_CYCLES));
    }
    short
}

fn has_length(scenario: &Scenario) -> bool {
    scenario.values.has(Key::Cycles) || scenario.values.has(Key::Precision)
}

/// Whether two different candidates' throughputs are within sampling error of each other.
fn ties(one: &Candidate, other: &Candidate) -> bool {
    let error = one.solution.theta_ci.unwrap_or(0.0).hypot(other.solution.theta_ci.unwrap_or(0.0));
    (one.solution.theta - other.solution.theta).abs() < error && one.scenario != other.scenario
}

/// Throughput in the unit that suits the PHY: Θ for the paper's, Mb/s for a real one.
pub fn show_throughput(scenario: &Scenario, solution: &Solution) -> String {
    use crate::scenario::units::significant;
    if scenario.has_real_phy() {
        format!("{} Mb/s", significant(solution.mbps, 3))
    } else {
        format!("Θ = {}", significant(solution.theta, 3))
    }
}

/// How a throughput compares with a baseline, as in "12% more than".
fn show_gain(solution: &Solution, baseline: &Solution) -> String {
    match crate::numeric::ratio(solution.theta, baseline.theta).map(|ratio| ratio - 1.0) {
        Some(gain) if gain.abs() < 5e-4 => "the same as".into(),
        Some(gain) => format!("{} {} than", show_percent(gain.abs()), if gain > 0.0 { "more" } else { "less" }),
        None => "against nothing from".into(),
    }
}

fn show_run_length(solution: &Solution) -> String {
    solution.run_length.map_or("endless".into(), |length| crate::scenario::units::significant(length, 3))
}
