//! How long a simulation warms up, and how long it runs.

use super::batches::share_of_full_groups;
use super::tally::Tally;
use crate::network::Length;
use crate::solution::Solution;

/// Enough to fill the longest horizon of Jain's index.
const WARM_UP_CYCLES: u64 = 10_000;
const WARM_UP_TURNS: f64 = 8.0;
const MOST_WARM_UP_ATTEMPTS: u64 = 30_000_000;
/// The warm-up may end after every so many cycles.
pub const WARM_UP_BLOCK: u64 = 250;
const LEAST_ATTEMPTS: u64 = 500_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Cycles(u64),
    /// Until the half-widths of γ and Θ are `share` of their values, or of `floor` where that is larger.
    Precision {
        share: f64,
        floor: f64,
        most_attempts: u64,
    },
}

impl Ending {
    pub fn of(length: Length) -> Ending {
        match length {
            Length::Cycles(cycles) => Ending::Cycles(cycles),
            Length::Precision(share) => Ending::Precision { share, floor: 0.001, most_attempts: 2_000_000_000 },
            Length::Usual => Ending::Precision { share: 0.002, floor: 0.1, most_attempts: 100_000_000 },
        }
    }

    /// Where the channel hardly ever changes hands, the warm-up gives up well before it outlasts a short run.
    pub fn warmed_up(self, tally: &Tally, nodes: usize) -> bool {
        let most_attempts = match self {
            Ending::Cycles(cycles) => (10 * cycles.max(WARM_UP_CYCLES)).max(1_000 * nodes as u64),
            Ending::Precision { .. } => u64::MAX,
        };
        let settled = tally.cycles >= WARM_UP_CYCLES && tally.turns(nodes) >= WARM_UP_TURNS;
        settled || tally.attempts >= most_attempts.min(MOST_WARM_UP_ATTEMPTS)
    }

    /// The share of the run that is done, as far as can be told; 1 or more at its end.
    pub fn progress(self, tally: &Tally, nodes: usize, figures: &Solution) -> f64 {
        match self {
            Ending::Cycles(cycles) => tally.cycles as f64 / cycles as f64,
            Ending::Precision { most_attempts, .. } => {
                self.share_of_precision(tally, nodes, figures).max(tally.attempts as f64 / most_attempts as f64)
            }
        }
    }

    /// The run so far as a share of what the precision needs. An interval shrinks with the root of the length.
    pub fn share_of_precision(self, tally: &Tally, nodes: usize, figures: &Solution) -> f64 {
        let Ending::Precision { share, floor, .. } = self else { return 1.0 };
        let reached = |value: f64, half_width: Option<f64>| {
            let tightness = half_width.map_or(0.0, |half_width| share * value.max(floor) / half_width);
            tightness * tightness
        };
        let intervals = reached(figures.gamma, figures.gamma_ci).min(reached(figures.theta, figures.theta_ci));
        intervals.min(share_of_full_groups(tally, nodes)).min(tally.attempts as f64 / LEAST_ATTEMPTS as f64)
    }
}
