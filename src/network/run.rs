//! Which model answers, and how long a simulation runs.

use crate::choice::{Choice, choices};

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
        /// The stationary law of the detailed model, for one or two nodes.
        Exact = "exact" "Exact",
        /// The detailed model, sampled.
        Simulation = "simulation" "Simulation",
    }
}

impl std::fmt::Display for Model {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(self.word())
    }
}
