//! How far to trust a tuner's choice.

use crate::network::Model;
use crate::numeric::error_of_difference;
use crate::scenario::Scenario;
use crate::study::RunCache;
use crate::study::search::{Candidate, Ranking};
use crate::warning::{Dissent, Warning};

/// With one or two nodes and up to this many candidates, a second model checks them all. Otherwise it checks the best
/// `SHORTLIST`.
const MOST_CROSS_CHECKS: usize = 48;
const SHORTLIST: usize = 4;
/// The second model counts as disagreeing only if its choice has at least this share more throughput.
const NOTABLE_GAIN: f64 = 0.001;
/// There is a warning if the weakest flow keeps less than this share of its throughput.
const NOTABLE_FALL: f64 = 0.75;

impl Ranking {
    /// Adds warnings for a tie, for a choice that is within sampling error of a bound, and for a second model that
    /// disagrees. `name` describes a candidate.
    pub(super) fn with_caveats(mut self, runs: &mut RunCache, name: fn(&Scenario) -> String) -> Ranking {
        let Some(best) = self.best().filter(|_| self.complete) else { return self };
        let mut caveats = Vec::new();
        let ties: Vec<&Candidate> =
            self.candidates.iter().filter(|other| self.admits(other) && ties(best, other)).collect();
        if let Some(tie) = ties.first() {
            caveats.push(Warning::Tie { with: name(&tie.scenario), more: ties.len() - 1 });
        }
        if self.search.bounds.excess(best, -1.0) > 0.0 {
            caveats.push(Warning::NearRunLimit);
        }
        let (dissent, finished) = runs.track(|runs| self.second_opinion(runs, best, name));
        caveats.extend(dissent.filter(|_| finished));
        self.caveats = caveats;
        self
    }

    /// Warns if the choice takes much from the weakest flow. The highest total can starve one of several unequal flows
    /// without breaking the limit on wins in a row.
    pub(super) fn note_weakest_flow(&mut self, present: Option<&Candidate>) {
        let weakest = |candidate: &Candidate| Some(candidate.solution.weakest_flow()?.mbps);
        let unequal_choice = self.best().filter(|best| !best.scenario.is_alike());
        if let Some((now, advised)) = present.and_then(weakest).zip(unequal_choice.and_then(weakest))
            && advised < NOTABLE_FALL * now
        {
            self.caveats.push(Warning::WeakestLoses { now, advised });
        }
    }

    /// Checks the choice with a second model: `renewal` if the first was accurate, and an accurate one if it was not.
    fn second_opinion(&self, runs: &mut RunCache, best: &Candidate, name: fn(&Scenario) -> String) -> Option<Warning> {
        let first = best.solution.model;
        let first_is_accurate = matches!(first, Model::Exact | Model::Simulation);
        let check_all = best.scenario.nodes <= 2 && self.candidates.len() <= MOST_CROSS_CHECKS;
        let shortlist = self.by_score().filter(|candidate| check_all || self.admits(candidate));
        let reconsider = |candidate: &Candidate| {
            let scenario = candidate.scenario.clone();
            let solution = if first_is_accurate {
                runs.solve(&scenario, Model::Renewal, self.search.bounds.extras())
            } else {
                runs.answer(&scenario.with_any_model().ok()?, self.search.bounds.extras())
            };
            Some(Candidate { scenario, solution: solution?.ok()? })
        };
        let candidates =
            shortlist.take(if check_all { usize::MAX } else { SHORTLIST }).filter_map(reconsider).collect();
        let second = Ranking::new(self.search, candidates);
        let ours = second.candidates.iter().find(|candidate| candidate.scenario == best.scenario)?;
        let is_as_good = |theirs: &Candidate| {
            ties(theirs, ours) || theirs.solution.mbps <= ours.solution.mbps * (1.0 + NOTABLE_GAIN)
        };
        let dissent = match second.best() {
            Some(theirs) if theirs.scenario == best.scenario || (second.admits(ours) && is_as_good(theirs)) => {
                return None;
            }
            Some(theirs) if second.admits(ours) => Dissent::Prefers {
                other: name(&theirs.scenario),
                gain: theirs.solution.mbps / ours.solution.mbps - 1.0,
            },
            theirs => Dissent::BreaksLimits { other: theirs.map(|theirs| name(&theirs.scenario)) },
        };
        let second = ours.solution.model;
        Some(Warning::ModelsDisagree { second, dissent, more_accurate: if first_is_accurate { first } else { second } })
    }
}

/// Whether two different candidates' throughputs are within sampling error of each other.
fn ties(one: &Candidate, other: &Candidate) -> bool {
    let error = error_of_difference(one.solution.mbps_ci, other.solution.mbps_ci);
    (one.solution.mbps - other.solution.mbps).abs() < error && one.scenario != other.scenario
}
