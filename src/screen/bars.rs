//! The geometry of the backoff's bars: which stages a bar stands for, and which window a height does.

use std::f64::consts::SQRT_2;
use std::fmt;

use crate::parameters::limits::MAX_WINDOW;

/// With more stages than this, each bar stands for several.
const MOST_BARS: usize = 32;
/// The scale reaches at least this window, which is twice the standard's largest.
const LEAST_TOP_WINDOW: u32 = 2_048;
/// The backoff stages of one bar, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
pub struct Stages {
    pub first: usize,
    pub count: usize,
}

/// A logarithmic scale, on which a window of 1 is one doubling high.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BarScale {
    doublings: f64,
}

impl Stages {
    pub fn of_each_bar(total: usize) -> impl Iterator<Item = Stages> {
        (0..total).step_by(total.div_ceil(MOST_BARS).max(1)).map(move |stage| Stages::around(stage, total))
    }

    /// The bar that holds a stage, or the last bar for a stage past the end.
    pub fn around(stage: usize, total: usize) -> Stages {
        let per_bar = total.div_ceil(MOST_BARS).max(1);
        let first = stage.min(total.saturating_sub(1)) / per_bar * per_bar;
        Stages { first, count: per_bar.min(total - first) }
    }
}

impl fmt::Display for Stages {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.count {
            1 => write!(formatter, "attempt {}", self.first + 1),
            count => write!(formatter, "attempts {} to {}", self.first + 1, self.first + count),
        }
    }
}

impl BarScale {
    /// It leaves room to double the largest window.
    pub fn fit(windows: &[u32]) -> BarScale {
        let largest = windows.iter().copied().max().unwrap_or(1);
        let top = (2 * largest.next_power_of_two()).clamp(LEAST_TOP_WINDOW, MAX_WINDOW);
        BarScale { doublings: f64::from(top.ilog2() + 1) }
    }

    pub fn share_of(self, window: u32) -> f64 {
        (f64::from(window).log2() + 1.0) / self.doublings
    }

    /// A drag stops at each power of two, and once between two of them.
    pub fn window_at(self, share: f64) -> u32 {
        let exponent = (share.min(1.0) * self.doublings - 1.0).max(0.0);
        SQRT_2.powi((2.0 * exponent).round() as i32).round() as u32
    }
}

/// An arrow key goes to the next power of two. A fine step is one slot.
pub fn stepped(window: u32, is_up: bool, is_fine: bool) -> u32 {
    let next = match (is_up, is_fine) {
        (true, true) => window + 1,
        (false, true) => window - 1,
        (true, false) => (window + 1).next_power_of_two(),
        (false, false) => window.next_power_of_two() / 2,
    };
    next.clamp(1, MAX_WINDOW)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_reaches_every_power_of_two_and_nothing_outside_the_limits() {
        let scale = BarScale::fit(&[16, MAX_WINDOW]);
        for window in (0..=MAX_WINDOW.ilog2()).map(|exponent| 1 << exponent) {
            assert_eq!(scale.window_at(scale.share_of(window)), window);
        }
        assert_eq!([-3.0, 9.0].map(|share| scale.window_at(share)), [1, MAX_WINDOW]);
    }

    #[test]
    fn the_keys_step_by_powers_of_two_or_by_one_slot() {
        assert_eq!(
            [16, 23, 1].map(|window| [true, false].map(|is_up| stepped(window, is_up, false))),
            [[32, 8], [32, 16], [2, 1]]
        );
        assert_eq!(
            [stepped(16, true, true), stepped(1, false, true), stepped(MAX_WINDOW, true, false)],
            [17, 1, MAX_WINDOW]
        );
    }

    #[test]
    fn the_bars_cover_every_stage_once() {
        for total in [0, 1, 7, 33, 401, 1_024] {
            let covered: Vec<usize> =
                Stages::of_each_bar(total).flat_map(|bar| bar.first..bar.first + bar.count).collect();
            assert_eq!(covered, (0..total).collect::<Vec<_>>());
        }
    }
}
