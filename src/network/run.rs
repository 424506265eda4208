//! Which model answers, and how long a simulation runs.

use std::hash::{Hash, Hasher};

use crate::choice::{Choice, choices};
use crate::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct RunOptions {
    /// If no model is given, the most accurate one that applies is used.
    pub model: Option<Model>,
    /// The number of cycles over which Jain's fairness index is measured. The paper calls it L.
    pub horizon: u32,
    pub length: Length,
    pub seed: u64,
}

/// How long a simulation runs after its warm-up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Length {
    /// Until the simulator's default precision is reached, or its default limit on work.
    Usual,
    Cycles(u64),
    /// Simulated time.
    Time(Duration),
    /// Until half the width of each 95% confidence interval is at most this share of its figure.
    Precision(f64),
}

impl Hash for Length {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Length::Usual => {}
            Length::Cycles(cycles) => cycles.hash(state),
            Length::Time(time) => time.hash(state),
            Length::Precision(share) => share.to_bits().hash(state),
        }
    }
}

choices! {
    /// A way to predict how a scenario behaves.
    #[non_exhaustive]
    Model {
        /// The classical fixed point: one attempt rate, and no collisions caused by delay.
        Bianchi = "bianchi" "Bianchi",
        /// Bianchi's fixed point in its form for many nodes.
        Poisson = "poisson" "Poisson form",
        /// One attempt rate, with collisions over a window as wide as the round trip.
        Window = "window" "Window",
        /// The three attempt rates of Bhattacharya and Kumar.
        Renewal = "renewal" "Renewal",
        /// The exact long-run solution of the paper's detailed model, for one or two nodes.
        Exact = "exact" "Exact",
        /// A simulation, which takes any network.
        Simulation = "simulation" "Simulation",
    }
}

impl std::fmt::Display for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.word())
    }
}
