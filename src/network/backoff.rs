//! The backoff sequence of a station.

use crate::choice::choices;

choices! {
    Draw {
        Uniform = "uniform" "Uniform",
        Geometric = "geometric" "Geometric",
    }
}

/// A counter at stage k is drawn from 1..=W_k, where the standard draws from 0..=CW: W = CW + 1.
#[derive(Clone, Debug, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Backoff {
    /// One window for each attempt; never empty.
    pub windows: Vec<u32>,
    pub draw: Draw,
}

impl Backoff {
    pub fn largest(&self) -> u32 {
        self.windows.iter().copied().max().unwrap_or(1)
    }
}

/// The mean counter b of a window W.
pub fn mean_backoff(window: u32) -> f64 {
    f64::from(window + 1) / 2.0
}
