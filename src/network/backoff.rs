//! The backoff sequence of a station.

use crate::choice::choices;

choices! {
    Draw {
        Uniform = "uniform" "Uniform",
        Geometric = "geometric" "Geometric",
    }
}

/// The mean counter b of a window W.
pub fn mean_backoff(window: u32) -> f64 {
    f64::from(window + 1) / 2.0
}
