//! The bounds that a search's result must keep to.

use super::Candidate;
use super::score::worst_of;
use crate::scenario::StudyOptions;
use crate::study::Extras;
use crate::units::{short, show_percent, significant};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds {
    pub max_run_length: Option<f64>,
    pub min_jain: Option<f64>,
    pub max_drop: Option<f64>,
    /// The limit on every flow's 99th-percentile wait for the channel.
    pub max_wait_ms: Option<f64>,
    /// The limit on the share of each offered load that is lost.
    pub max_loss: Option<f64>,
    /// Whether to work out Jain's index even with no bound on it.
    pub report_jain: bool,
    /// Whether to measure the waits. A bound on them needs this.
    pub report_waits: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bound {
    RunLength,
    Jain,
    Drop,
    Wait,
    Loss,
}

impl Bound {
    /// The figure that this bound applies to. It is `None` if one station never gives up the channel, or if a flow
    /// delivers nothing.
    pub fn figure(self, Candidate { scenario, solution }: &Candidate) -> Option<f64> {
        match self {
            // A station that has no rival wins every time, but starves no one.
            Bound::RunLength => solution.run_length.or((scenario.network.greedy_senders() <= 1).then_some(1.0)),
            Bound::Jain => Some(solution.jain.unwrap_or(0.0)),
            Bound::Drop => Some(solution.drop),
            Bound::Wait => worst_of(solution.flows.iter(), |flow| flow.access_delay_p99_ms),
            Bound::Loss => {
                let short_loads = solution.flows.iter().filter(|flow| flow.offered.is_some() && !flow.is_satisfied());
                Some(short_loads.map(|flow| flow.lost).fold(0.0, f64::max))
            }
        }
    }

    fn describe(self, limit: f64, horizon: u32) -> String {
        match self {
            Bound::RunLength => format!("a mean run of at most {limit}"),
            Bound::Jain => format!("a Jain's index of at least {limit} over {horizon} cycles"),
            Bound::Drop => format!("at most {} of packets dropped", show_percent(limit)),
            Bound::Wait => {
                format!("a wait for the channel of at most {} ms for 99% of each flow's packets", short(limit, 3))
            }
            Bound::Loss => format!("at most {} of each load lost", show_percent(limit)),
        }
    }

    fn show(self, figure: Option<f64>) -> String {
        match (self, figure) {
            (_, None) => "endless".into(),
            (Bound::RunLength | Bound::Jain, Some(figure)) => significant(figure, 3),
            (Bound::Drop | Bound::Loss, Some(share)) => show_percent(share),
            (Bound::Wait, Some(time)) => format!("{} ms", short(time, 3)),
        }
    }
}

impl Bounds {
    /// The bounds that the user has set, which apply to the advice and the tuners alike.
    pub fn of(given: &StudyOptions) -> Bounds {
        Bounds {
            max_run_length: given.max_run_length,
            min_jain: given.min_jain,
            max_drop: given.max_drop,
            ..Bounds::default()
        }
    }

    pub fn extras(self) -> Extras {
        match self.report_waits {
            true => Extras::JainAndDelays,
            false if self.report_jain || self.min_jain.is_some() => Extras::Jain,
            false => Extras::None,
        }
    }

    fn each(self) -> impl Iterator<Item = (Bound, f64)> {
        let all = [
            (Bound::RunLength, self.max_run_length),
            (Bound::Jain, self.min_jain),
            (Bound::Drop, self.max_drop),
            (Bound::Wait, self.max_wait_ms),
            (Bound::Loss, self.max_loss),
        ];
        all.into_iter().filter_map(|(bound, limit)| Some((bound, limit?)))
    }

    /// The largest share by which a candidate exceeds a bound; it is at most 0 if the candidate keeps to them all. A
    /// simulated run length is first lowered by `benefit` times the half-width of its 95% interval.
    pub fn excess(self, candidate: &Candidate, benefit: f64) -> f64 {
        self.each().map(|(bound, limit)| excess(bound, limit, candidate, benefit)).fold(-1.0, f64::max)
    }

    pub fn admit(self, candidate: &Candidate) -> bool {
        self.excess(candidate, 0.0) <= 0.0
    }

    /// The bounds that a candidate breaks, in words. It is empty if the candidate keeps to them all.
    pub fn broken_by(self, candidate: &Candidate) -> String {
        let broken = self.each().filter(|&(bound, limit)| excess(bound, limit, candidate, 0.0) > 0.0);
        let words = |(bound, limit): (Bound, f64)| {
            format!(
                "{} (it has {})",
                bound.describe(limit, candidate.scenario.run.horizon),
                bound.show(bound.figure(candidate))
            )
        };
        broken.map(words).collect::<Vec<_>>().join(" and ")
    }

    /// As in "a mean run of at most 3 and at most 1% of packets dropped"; empty if there is no bound.
    pub fn describe(self, horizon: u32) -> String {
        crate::text::listed(&self.each().map(|(bound, limit)| bound.describe(limit, horizon)).collect::<Vec<_>>())
    }
}

fn excess(bound: Bound, limit: f64, candidate: &Candidate, benefit: f64) -> f64 {
    let Some(figure) = bound.figure(candidate) else { return f64::MAX };
    let beyond = match bound {
        Bound::Jain => limit - figure,
        Bound::RunLength => figure - benefit * candidate.solution.run_length_ci.unwrap_or(0.0) - limit,
        Bound::Drop | Bound::Wait | Bound::Loss => figure - limit,
    };
    beyond / limit.max(f64::EPSILON)
}
