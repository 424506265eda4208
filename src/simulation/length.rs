//! How long a simulation warms up, and how long it runs.

use super::batches::{share_of_full_groups, too_short};
use super::tally::Tally;
use crate::network::Length;
use crate::numeric::ratio;
use crate::solution::Solution;
use crate::warning::Warning;

const WARM_UP_TURNS: f64 = 8.0;
/// Precision is relative, so a figure near 0 would never reach it. A figure below its floor therefore needs only the
/// interval that a figure at the floor would need.
const USUAL_THETA_FLOOR: f64 = 0.1;
const FLOOR: f64 = 0.001;

#[derive(Clone, Copy, PartialEq)]
pub enum RunPhase {
    WarmingUp,
    Measuring,
    Finished,
}

/// A simulator's limits. Each simulator counts *effort* in its own units of work and not in seconds, so that a run ends
/// at the same point on every machine.
#[derive(Clone, Copy)]
pub struct Budget {
    pub warm_up_cycles: u64,
    pub most_warm_up_effort: u64,
    /// A run to a precision makes this many attempts before it trusts its intervals.
    pub least_attempts: u64,
    /// The `usual` fields apply to a run for which the user gives no length or precision.
    pub usual_precision: f64,
    pub usual_gamma_floor: f64,
    pub usual_effort: u64,
    pub most_effort: u64,
}

/// Decides when the warm-up ends, and when the run does.
#[derive(Clone, Copy)]
pub struct StopRule {
    pub length: Length,
    pub budget: Budget,
    /// The stations that send.
    pub nodes: usize,
}

impl StopRule {
    pub fn is_warmed_up(&self, tally: &Tally) -> bool {
        tally.cycles >= self.budget.warm_up_cycles && tally.turns(self.nodes) >= WARM_UP_TURNS
    }

    /// Whether to end the warm-up although the network has not settled. If one node hardly ever loses the channel, the
    /// warm-up would otherwise take far longer than a short run itself.
    pub fn gives_up_warming(&self, tally: &Tally, effort: u64) -> bool {
        let most_attempts = match self.length {
            Length::Cycles(cycles) => (10 * cycles.max(self.budget.warm_up_cycles)).max(1_000 * self.nodes as u64),
            Length::Usual | Length::Time(_) | Length::Precision(_) => u64::MAX,
        };
        tally.attempts >= most_attempts || effort >= self.budget.most_warm_up_effort
    }

    /// The share of the run that is done, as far as can be told; 1 or more at its end.
    pub fn progress(&self, tally: &Tally, effort: u64, figures: impl FnOnce() -> Option<Solution>) -> f64 {
        let most_effort = match self.length {
            Length::Cycles(cycles) => return tally.cycles as f64 / cycles as f64,
            Length::Time(time) => return tally.elapsed as f64 / time.nanos_f64(),
            Length::Usual => self.budget.usual_effort,
            Length::Precision(_) => self.budget.most_effort,
        };
        figures()
            .map_or(0.0, |figures| self.share_of_precision(tally, &figures).max(effort as f64 / most_effort as f64))
    }

    /// A warning if a finished run was too short to trust its intervals, or to reach its precision.
    pub fn warning_if_too_short(&self, tally: &Tally, figures: &Solution) -> Option<Warning> {
        if too_short(tally.turns(self.nodes)) {
            Some(Warning::RunTooShort)
        } else {
            (self.share_of_precision(tally, figures) < 1.0).then_some(Warning::PrecisionMissed)
        }
    }

    /// The run so far as a share of the length that the precision needs. An interval shrinks with the square root of
    /// the length. Each flow's interval is compared with the total throughput and not with its own, or a starving flow
    /// would keep the run going by itself.
    fn share_of_precision(&self, tally: &Tally, figures: &Solution) -> f64 {
        let (share, gamma_floor, theta_floor) = match self.length {
            Length::Cycles(_) | Length::Time(_) => return 1.0,
            Length::Usual => (self.budget.usual_precision, self.budget.usual_gamma_floor, USUAL_THETA_FLOOR),
            Length::Precision(share) => (share, FLOOR, FLOOR),
        };
        let reached = |value: f64, half_width: Option<f64>| {
            let tightness = half_width.map_or(0.0, |half_width| share * value / half_width);
            tightness * tightness
        };
        let widest_flow = figures.flows.iter().filter_map(|flow| flow.mbps_ci).fold(0.0, f64::max);
        let widest_flow_in_theta = widest_flow * ratio(figures.theta, figures.mbps).unwrap_or(0.0);
        reached(figures.gamma.max(gamma_floor), figures.gamma_ci)
            .min(reached(figures.theta.max(theta_floor), figures.theta_ci))
            .min(reached(figures.theta.max(theta_floor), Some(widest_flow_in_theta)))
            .min(share_of_full_groups(tally.turns(self.nodes)))
            .min(tally.attempts as f64 / self.budget.least_attempts as f64)
    }
}
