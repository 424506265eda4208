//! The one figure that a search seeks to raise.

use crate::numeric::error_of_difference;
use crate::parameters::Goal;
use crate::solution::{FlowFigures, Solution};

/// A score of zero is raised to this, so that any two scores have a ratio.
const LEAST_SCORE: f64 = 1e-12;

/// How good a solution is for a goal; higher is better. It is in Mb/s or, for the goal `delay`, the inverse of a time
/// in milliseconds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Score {
    pub value: f64,
    /// Half the width of its 95% interval.
    pub error: f64,
}

/// The share by which one score exceeds another, with the half-width of its 95% interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gain {
    pub share: f64,
    pub error: f64,
}

impl Score {
    /// A flow whose offered load is carried in full never counts as the weakest, however small that load is.
    pub fn of(goal: Goal, solution: &Solution) -> Score {
        let wanting = || solution.flows.iter().filter(|flow| !flow.is_satisfied());
        match goal {
            Goal::Total => Score { value: solution.mbps, error: solution.mbps_ci.unwrap_or(0.0) },
            Goal::Fair => typical_flow(solution),
            Goal::Weakest => {
                wanting().map(carried).min_by(|one, other| one.value.total_cmp(&other.value)).unwrap_or_else(|| {
                    // Every load is carried. No flow that falls short can get more than the largest load, so this score
                    // ranks above every case in which one does.
                    Score {
                        value: solution.flows.iter().filter_map(|flow| flow.offered).fold(0.0, f64::max),
                        error: 0.0,
                    }
                })
            }
            Goal::Delay => inverse_delay(solution),
        }
    }

    pub fn over(self, other: Score) -> Gain {
        let factor = self.value.max(LEAST_SCORE) / other.value.max(LEAST_SCORE);
        let error = error_of_difference(Some(self.relative_error()), Some(other.relative_error()));
        Gain { share: factor - 1.0, error: factor * error }
    }

    /// The error as a share of the value. It is capped at 1, so that a value near zero does not make it huge.
    fn relative_error(self) -> f64 {
        (self.error / self.value.max(LEAST_SCORE)).min(1.0)
    }
}

/// A flow's throughput as a score. A flow that delivered nothing has an interval of three frames, and is credited with
/// a sixth of that, so that such runs can still be ranked.
fn carried(flow: &FlowFigures) -> Score {
    let error = flow.mbps_ci.unwrap_or(0.0);
    match flow.offered.filter(|_| flow.is_satisfied()) {
        Some(offered) => Score { value: offered, error: 0.0 },
        None => Score { value: if flow.mbps > 0.0 { flow.mbps } else { error / 6.0 }.max(LEAST_SCORE), error },
    }
}

/// The score for proportional fairness: the geometric mean throughput of the greedy flows (saturated or TCP), lowered
/// for each offered load by the share of it that is lost. It ranks solutions as the product of all the flows'
/// throughputs does. If there are no greedy flows, it is the geometric mean of the loads carried.
fn typical_flow(solution: &Solution) -> Score {
    let flows = &solution.flows;
    let greedy = flows.iter().filter(|flow| flow.offered.is_none()).count();
    let (mut logarithms, mut squared_errors) = (0.0, 0.0);
    for flow in flows {
        let own = carried(flow);
        logarithms += libm::log(own.value / flow.offered.filter(|_| greedy > 0).unwrap_or(1.0));
        squared_errors += own.relative_error().powi(2);
    }
    let count = if greedy > 0 { greedy } else { flows.len().max(1) } as f64;
    let value = libm::exp(logarithms / count);
    Score { value, error: value * libm::hypot(squared_errors.sqrt() / count, shared_error(solution)) }
}

/// An upper bound on the relative error that all the greedy flows have in common: they all get more when the offered
/// loads happen to be light. It can be no larger than any one flow's error, or than the error of their sum.
fn shared_error(Solution { flows, mbps_ci, .. }: &Solution) -> f64 {
    let (loads, greedy): (Vec<&FlowFigures>, Vec<_>) = flows.iter().partition(|flow| flow.offered.is_some());
    if greedy.len() < 2 {
        return 0.0;
    }
    let of_sum = mbps_ci.unwrap_or(0.0) + loads.iter().filter_map(|flow| flow.mbps_ci).sum::<f64>();
    let sum = Score { value: greedy.iter().map(|flow| flow.mbps).sum(), error: of_sum };
    greedy.into_iter().map(carried).chain([sum]).map(Score::relative_error).fold(1.0, f64::min)
}

/// The score for the goal `delay`. The simulator gives no interval for a percentile, so this uses the relative error of
/// the same flow's mean delay, which is a lower bound.
fn inverse_delay(solution: &Solution) -> Score {
    let loaded = || solution.flows.iter().filter(|flow| flow.offered.is_some());
    let Some(worst) = worst_of(loaded(), |flow| flow.delay_p99_ms).filter(|&worst| worst > 0.0) else {
        return Score { value: LEAST_SCORE, error: 0.0 };
    };
    let flow = loaded().find(|flow| flow.delay_p99_ms == Some(worst));
    let relative_error = flow.and_then(|flow| Some(flow.delay_ms_ci? / flow.delay_ms?)).unwrap_or(0.0);
    Score { value: 1.0 / worst, error: relative_error / worst }
}

/// The largest value of `time` among the flows. It is `None` if a flow with packets to send delivered none.
pub fn worst_of<'a>(
    flows: impl Iterator<Item = &'a FlowFigures>,
    time: fn(&FlowFigures) -> Option<f64>,
) -> Option<f64> {
    let mut telling = flows.filter(|flow| time(flow).is_some() || !flow.is_satisfied());
    telling.try_fold(0.0, |worst: f64, flow| Some(worst.max(time(flow)?)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::solved;

    /// Here the greedy flows move together, since one hub serves them in turn with what a load leaves.
    #[test]
    fn a_typical_flows_interval_holds_the_figure_of_a_long_run() {
        let table = "x,down%0A1km,max%0A900m,max%0A700m,max%0A600m,max%0A300m,max%0A200m,max%0A500m,0.5";
        let score = |run: &str| Score::of(Goal::Fair, &solved(&format!("phy=11b&stations={table}&{run}")));
        let truth = score("cycles=2e6&seed=1000").value;
        let scores = (0..100).map(|seed| score(&format!("cycles=10000&seed={seed}")));
        // At a true 95%, fewer than 85 of 100 hold it about once in 25,000 tries.
        assert!(scores.filter(|score| (score.value - truth).abs() <= score.error).count() >= 85);
    }
}
