//! The user's limits on unfairness and drops.

use super::{Candidate, Extras};
use crate::scenario::StudyOptions;
use crate::study::tuning::show_run_length;
use crate::units::{show_percent, significant};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds {
    pub max_run_length: Option<f64>,
    pub min_jain: Option<f64>,
    pub max_drop: Option<f64>,
    /// Whether to work out Jain's index even with no limit on it.
    pub report_jain: bool,
}

impl Bounds {
    pub fn of(given: &StudyOptions) -> Bounds {
        Bounds {
            max_run_length: given.max_run_length,
            min_jain: given.min_jain,
            max_drop: given.max_drop,
            report_jain: false,
        }
    }

    pub fn extras(self) -> Extras {
        if self.report_jain || self.min_jain.is_some() { Extras::Jain } else { Extras::None }
    }

    /// By what share a candidate passes its worst limit; at most 0 if it keeps to them all. `benefit` is the number
    /// of half-widths by which a simulated run length is given the benefit of the doubt.
    pub fn excess(self, Candidate { scenario, solution }: &Candidate, benefit: f64) -> f64 {
        // A lone node's run is endless but starves no one.
        let run_length = solution.run_length.or((scenario.network.greedy_senders() <= 1).then_some(1.0));
        let run_length = run_length.map_or(f64::MAX, |length| length - benefit * solution.run_length_ci.unwrap_or(0.0));
        let excesses = [
            self.max_run_length.map(|most| run_length / most - 1.0),
            self.min_jain.map(|least| (least - solution.jain.unwrap_or(0.0)) / least.max(f64::EPSILON)),
            self.max_drop.map(|most| (solution.drop - most) / most.max(f64::EPSILON)),
        ];
        excesses.into_iter().flatten().fold(-1.0, f64::max)
    }

    /// Those of the limits that a candidate breaks, in words; empty if it keeps to them all.
    pub fn broken_by(self, candidate: &Candidate) -> String {
        let none = Bounds::default();
        let each = [
            Bounds { max_run_length: self.max_run_length, ..none },
            Bounds { min_jain: self.min_jain, ..none },
            Bounds { max_drop: self.max_drop, ..none },
        ];
        let Candidate { scenario, solution } = candidate;
        let found =
            [show_run_length(solution), significant(solution.jain.unwrap_or(0.0), 3), show_percent(solution.drop)];
        let broken = each.into_iter().zip(found).filter(|(limit, _)| limit.excess(candidate, 0.0) > 0.0);
        let words = broken.map(|(limit, found)| format!("{} (it has {found})", limit.describe(scenario.run.horizon)));
        words.collect::<Vec<_>>().join(" and ")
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
