//! A station's contention windows, and how it draws its backoff counters from them.

use crate::choice::choices;

choices! {
    Draw {
        Uniform = "uniform" "Uniform",
        Geometric = "geometric" "Geometric",
    }
}

/// After k failed attempts a station is in backoff stage k, and draws its counter from 1..=W_k, as in the paper. The
/// standard draws from 0..=CW, so W = CW + 1.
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

/// The mean of a counter drawn from a window W. The paper calls it b.
pub fn mean_backoff(window: u32) -> f64 {
    f64::from(window + 1) / 2.0
}
