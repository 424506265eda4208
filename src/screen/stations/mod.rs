//! What the stations' view shows, and the geometry of its plan.

mod labels;
#[cfg(test)]
mod tests;
mod viewport;

pub use labels::{MOST_LABELS, Side, label_sides};
pub use viewport::Viewport;

use crate::chart::Ink;
use crate::network::Place;

#[derive(Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Stations {
    pub stations: Vec<DrawnStation>,
    pub hidden_pairs: Vec<(usize, usize)>,
    /// What the plan cannot show, if anything.
    pub caption: String,

    pub airtime: Vec<Share>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct DrawnStation {
    pub name: String,
    pub ink: Ink,
    pub place: Place,
    /// The station that its row exchanges traffic with.
    pub peer: Option<usize>,
    /// What it sends and receives together.
    pub throughput: String,
    /// The share of time in which it sends.
    pub airtime: String,
    pub flows: Vec<FlowLine>,
}

/// One of a row's two flows.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct FlowLine {
    pub is_up: bool,
    pub mbps: String,
    pub delay: String,
    pub lost: String,
    pub is_starved: bool,
}

impl DrawnStation {
    pub fn is_starved(&self) -> bool {
        self.flows.iter().any(|flow| flow.is_starved)
    }

    /// Its throughput can be large although one of its two flows starves, so this says which.
    pub fn starvation(&self) -> &'static str {
        match &self.flows[..] {
            [up, down] if up.is_starved && !down.is_starved => "↑ starved",
            [up, down] if down.is_starved && !up.is_starved => "↓ starved",
            _ if self.is_starved() => "starved",
            _ => "",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Share {
    pub label: String,
    pub ink: Ink,
    pub share: f64,
}
