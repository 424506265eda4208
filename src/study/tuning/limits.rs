//! The user's limits on unfairness and drops.

use super::{Candidate, Jain};
use crate::scenario::StudyOptions;
use crate::units::show_percent;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limits {
    pub max_run_length: Option<f64>,
    pub min_jain: Option<f64>,
    pub max_drop: Option<f64>,
    /// Whether to work out Jain's index even with no limit on it.
    pub report_jain: bool,
}

impl Limits {
    pub fn of(given: &StudyOptions) -> Limits {
        Limits {
            max_run_length: given.max_run_length,
            min_jain: given.min_jain,
            max_drop: given.max_drop,
            report_jain: false,
        }
    }

    pub(super) fn jain(self) -> Jain {
        if self.report_jain || self.min_jain.is_some() { Jain::AtHorizon } else { Jain::Skip }
    }

    /// By what share a candidate passes its worst limit; at most 0 if it keeps to them all. `benefit` is the number
    /// of half-widths by which a simulated run length is given the benefit of the doubt.
    pub(super) fn excess(self, Candidate { scenario, solution }: &Candidate, benefit: f64) -> f64 {
        // A lone node's run is endless but starves no one.
        let run_length = if scenario.nodes == 1 { Some(1.0) } else { solution.run_length };
        let run_length = run_length.map_or(f64::MAX, |length| length - benefit * solution.run_length_ci.unwrap_or(0.0));
        let excesses = [
            self.max_run_length.map(|most| run_length / most - 1.0),
            self.min_jain.map(|least| (least - solution.jain.unwrap_or(0.0)) / least.max(f64::EPSILON)),
            self.max_drop.map(|most| (solution.drop - most) / most.max(f64::EPSILON)),
        ];
        excesses.into_iter().flatten().fold(-1.0, f64::max)
    }

    /// As in "runs of at most 3 and at most 1% dropped"; empty if there is no limit.
    pub fn describe(self, horizon: u32) -> String {
        let parts = [
            self.max_run_length.map(|most| format!("a mean run of at most {most}")),
            self.min_jain.map(|least| format!("a Jain's index of at least {least} over {horizon} cycles")),
            self.max_drop.map(|most| format!("at most {} of packets dropped", show_percent(most))),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" and ")
    }
}
