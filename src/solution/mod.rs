//! The figures that every model returns, and the reasons why a model may decline to give any.

mod parts;

pub use parts::{Airtime, FlowFigures, StationFigures};

use crate::network::{Alike, Model, Network, names_of_copies};
use crate::numeric::Stalled;
use crate::warning::Warning;

/// The long-run figures of a scenario under one model. A figure that the model cannot give is `None`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Solution {
    /// The model that gave these figures.
    pub model: Model,
    /// The vulnerable period in whole slots: how long after one node starts to send another may still start, because it
    /// has not yet sensed the first.
    pub m: u32,
    /// γ, the share of channel accesses that fail. An access fails if no ACK comes back or, for a flow without ACKs, if
    /// it delivers nothing.
    pub gamma: f64,
    /// Θ, the share of time that carries successful data.
    pub theta: f64,
    /// Payload delivered by all nodes together, in Mb/s.
    pub mbps: f64,
    /// β, a node's attempts for each slot that it counts down.
    pub beta: f64,
    /// The attempt rate in the cycle after a node's own success.
    pub beta_s: Option<f64>,
    /// The attempt rate in the cycle after a node's own collision.
    pub beta_c: Option<f64>,
    /// The attempt rate once a node's countdown has been interrupted.
    pub beta_d: Option<f64>,
    /// The mean number of successes in a row by one node.
    pub run_length: Option<f64>,
    /// The share of the flows' packets that are dropped after their last attempt. TCP acknowledgements are not counted.
    pub drop: f64,
    /// Jain's fairness index of the flows' successes in the cycles that follow a success. The parameter `frame` sets
    /// how many cycles. A cycle is a success or a collision.
    pub jain: Option<f64>,
    /// Half the width of γ's 95% interval, from a simulation.
    pub gamma_ci: Option<f64>,
    /// Half the width of Θ's 95% interval, from a simulation.
    pub theta_ci: Option<f64>,
    /// Half the width of the 95% interval of `mbps`, from a simulation.
    pub mbps_ci: Option<f64>,
    /// Half the width of the run length's 95% interval, from a simulation.
    pub run_length_ci: Option<f64>,
    /// The cycles that a simulation measured, after its warm-up.
    pub cycles: Option<u64>,
    /// The simulated time that they took.
    pub seconds: Option<f64>,
    /// The figures of each flow. Identical ones may share an entry.
    pub flows: Vec<FlowFigures>,
    /// The figures of each station. Identical ones may share an entry.
    pub stations: Vec<StationFigures>,
    /// Where the channel's time goes, from the event simulator.
    pub airtime: Option<Airtime>,
    /// Reasons to doubt the figures, in plain sentences.
    pub warnings: Vec<String>,
    /// For each of `warnings`, a name that never changes, such as `ack-timeout`.
    pub warning_codes: Vec<String>,
    /// Only the analyses fill this in. It lets the throughput be worked out again for frames of another length.
    pub(crate) collisions_per_success: f64,
    /// Jain's index for each horizon that was asked for.
    pub(crate) jain_curve: Vec<Option<f64>>,
}

impl Solution {
    /// Every flow, with an entry of its own for each of several identical senders.
    ///
    /// ```
    /// let solution = slotwise::solve(&slotwise::Scenario::from_link("nodes=3&model=bianchi")?)?;
    /// let senders: Vec<String> = solution.each_flow().map(|flow| flow.from).collect();
    /// assert_eq!(senders, ["node 1", "node 2", "node 3"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn each_flow(&self) -> impl Iterator<Item = FlowFigures> {
        self.flows.iter().flat_map(|flow| {
            names_of_copies(&flow.from, flow.copies).map(|from| FlowFigures { from, copies: 1, ..flow.clone() })
        })
    }

    /// Every station, with an entry of its own for each of several identical ones.
    pub fn each_station(&self) -> impl Iterator<Item = StationFigures> {
        self.stations.iter().flat_map(|station| {
            let names = names_of_copies(&station.name, station.copies);
            names.map(|name| StationFigures { name, copies: 1, ..station.clone() })
        })
    }

    /// The figures that every model of identical nodes has. `success_rate` is the successes of all nodes in a
    /// nanosecond.
    pub(crate) fn new(alike: &Alike, model: Model, gamma: f64, success_rate: f64) -> Solution {
        Solution {
            gamma: gamma.clamp(0.0, 1.0),
            theta: success_rate.max(0.0) * alike.frames.useful_time,
            mbps: success_rate.max(0.0) * alike.frames.bits * 1e3,
            ..Solution::blank(model, alike.timing.m() as u32)
        }
        .warn_of(Warning::about_alike(alike))
    }

    /// The figures of a network in which nothing happens.
    pub(crate) fn blank(model: Model, m: u32) -> Solution {
        Solution {
            model,
            m,
            gamma: 0.0,
            theta: 0.0,
            mbps: 0.0,
            beta: 0.0,
            beta_s: None,
            beta_c: None,
            beta_d: None,
            run_length: None,
            drop: 0.0,
            jain: None,
            gamma_ci: None,
            theta_ci: None,
            mbps_ci: None,
            run_length_ci: None,
            cycles: None,
            seconds: None,
            flows: Vec::new(),
            stations: Vec::new(),
            airtime: None,
            warnings: Vec::new(),
            warning_codes: Vec::new(),
            collisions_per_success: 0.0,
            jain_curve: Vec::new(),
        }
    }

    /// Adds the figures of each flow and station, by dividing the totals equally among identical nodes.
    pub(crate) fn with_equal_shares(self, network: &Network, alike: &Alike) -> Solution {
        let flows = parts::flows_by_symmetry(network, alike, &self);
        Solution { stations: parts::stations_by_symmetry(network, alike, &self), flows, ..self }
    }

    /// Adds Jain's index for each horizon. The first horizon must be the scenario's own, since it becomes `jain`.
    pub(crate) fn with_jain(self, jain_curve: Vec<Option<f64>>) -> Solution {
        Solution { jain: jain_curve.first().copied().flatten(), jain_curve, ..self }
    }

    pub(crate) fn warn(mut self, warning: Warning) -> Solution {
        self.warnings.push(warning.to_string());
        self.warning_codes.push(warning.code().to_owned());
        self
    }

    pub(crate) fn warn_of(self, warnings: impl IntoIterator<Item = Warning>) -> Solution {
        warnings.into_iter().fold(self, Solution::warn)
    }

    pub(crate) fn longest_rtt_ms(&self) -> Option<f64> {
        self.flows.iter().filter_map(|flow| flow.rtt_ms).reduce(f64::max)
    }

    /// The flow with the least throughput among those that would send more if they could. If every offered load is
    /// carried in full, it is the flow with the least throughput of all.
    pub(crate) fn weakest_flow(&self) -> Option<&FlowFigures> {
        self.flows
            .iter()
            .min_by(|one, other| one.is_satisfied().cmp(&other.is_satisfied()).then(one.mbps.total_cmp(&other.mbps)))
    }

    /// r_11, the chance that the next success belongs to the node that had the last.
    pub(crate) fn repeat_chance(&self) -> Option<f64> {
        self.run_length.map(|length| 1.0 - 1.0 / length)
    }
}

/// Why a model gave no answer.
///
/// ```
/// use slotwise::{Declined, Model, Scenario};
///
/// let three_nodes = Scenario::builder().nodes(3).model(Model::Exact).build()?;
/// assert!(matches!(slotwise::solve(&three_nodes), Err(Declined::NotApplicable { .. })));
/// # Ok::<(), slotwise::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Declined {
    /// The scenario is not of a kind that the model describes.
    #[error("{model} does not apply: {reason}")]
    #[non_exhaustive]
    NotApplicable { model: Model, reason: String },
    /// Solving would take too much time or memory.
    #[error("{model} is too large here: {reason}")]
    #[non_exhaustive]
    TooLarge { model: Model, reason: String },
    /// The iteration stopped short of its tolerance.
    #[error("{model} did not converge: after {steps} steps the residual was {residual:.1e}")]
    #[non_exhaustive]
    NotConverged { model: Model, steps: usize, residual: f64 },
}

impl Declined {
    pub(crate) fn stalled(model: Model, Stalled { steps, residual }: Stalled) -> Declined {
        Declined::NotConverged { model, steps, residual }
    }
}

/// Jain's index when one of `nodes` has `own` successes and the rest share `others` equally: the paper's (90).
pub(crate) fn jain_index(nodes: usize, own: f64, others: f64) -> Option<f64> {
    let others_squared = if nodes > 1 { others * others / (nodes - 1) as f64 } else { 0.0 };
    let index = crate::numeric::ratio((own + others) * (own + others), nodes as f64 * (own * own + others_squared));
    index.map(|index| index.clamp(1.0 / nodes as f64, 1.0))
}
