//! Confidence intervals by batch means, in constant memory.
//!
//! The run is cut into groups of cycles, and the spread of a figure among the groups gives its interval. That needs
//! groups that are nearly independent, which short ones are not when one node holds the channel for thousands of
//! cycles. So there are only as many groups as leave several *turns* (`Tally::turns`) in each. With fewer groups,
//! Student's t makes the interval wider.

use crate::numeric::ratio;

/// The rule of three: if an event never occurred in a run, its expected count is still up to 3, at 95% confidence.
pub const UNSEEN_EVENTS: f64 = 3.0;
const MOST_GROUPS: usize = 32;
const LEAST_GROUPS: usize = 2;
const TURNS_PER_GROUP: f64 = 4.0;
const FIRST_BATCH_CYCLES: u64 = 4;

/// The 97.5th percentile of Student's t, from one degree of freedom up.
const STUDENT_T: [f64; MOST_GROUPS - 1] = [
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160, 2.145, 2.131, 2.120,
    2.110, 2.101, 2.093, 2.086, 2.080, 2.074, 2.069, 2.064, 2.060, 2.056, 2.052, 2.048, 2.045, 2.042, 2.040,
];

/// The running totals at the end of each batch of cycles. When there are too many batches, each two neighbours merge
/// into one, which keeps the memory constant.
pub struct Batches<T> {
    ends: Vec<T>,
    cycles_each: u64,
}

impl<T> Batches<T> {
    pub fn new() -> Batches<T> {
        Batches { ends: Vec::new(), cycles_each: FIRST_BATCH_CYCLES }
    }

    /// The cycle with which the present batch ends.
    pub fn next_end(&self) -> u64 {
        (self.ends.len() as u64 + 1) * self.cycles_each
    }

    pub fn close(&mut self, totals: T) {
        self.ends.push(totals);
        if self.ends.len() == 2 * MOST_GROUPS {
            self.ends = self.ends.drain(..).skip(1).step_by(2).collect();
            self.cycles_each *= 2;
        }
    }

    /// Joins the batches into groups. `now` is the present totals, and `turns` is `Tally::turns`. A run of fewer than
    /// two batches has no groups.
    pub fn groups<'a>(&'a self, now: &'a T, turns: f64) -> Option<Groups<'a, T>> {
        let wanted = (share_of_full_groups(turns) * MOST_GROUPS as f64) as usize;
        let count = wanted.max(LEAST_GROUPS).min(self.ends.len());
        let inner = (1..count).map(|group| &self.ends[group * self.ends.len() / count - 1]);
        (count >= LEAST_GROUPS).then(|| Groups(inner.chain([now]).collect()))
    }
}

/// The run's length as a share, up to 1, of the length that allows `MOST_GROUPS` groups.
pub fn share_of_full_groups(turns: f64) -> f64 {
    (turns / (TURNS_PER_GROUP * MOST_GROUPS as f64)).min(1.0)
}

/// Whether a run is too short even for the least number of groups.
pub fn too_short(turns: f64) -> bool {
    turns < TURNS_PER_GROUP * LEAST_GROUPS as f64
}

/// Running totals at the end of each group; the last are the present ones.
pub struct Groups<'a, T>(Vec<&'a T>);

impl<T> Groups<'_, T> {
    /// Half the width of the 95% interval for the ratio of the two totals that `parts` picks.
    pub fn half_width(&self, parts: impl Fn(&T) -> (f64, f64)) -> Option<f64> {
        let spread = self.spread(parts)?;
        Some(self.student_t() * spread.standard_error)
    }

    /// The same for a ratio that is dominated by rare bursts, such as a mean delay. A run that sees few bursts gives
    /// both a low figure and a narrow interval. To allow for that, this returns the longer side of the interval after
    /// the first-order (Cornish–Fisher) correction for skewness.
    pub fn half_width_if_skewed(&self, parts: impl Fn(&T) -> (f64, f64)) -> Option<f64> {
        let (spread, t) = (self.spread(parts)?, self.student_t());
        Some((t + spread.skewness.abs() * (2.0 * t * t + 1.0) / 6.0) * spread.standard_error)
    }

    fn student_t(&self) -> f64 {
        STUDENT_T[self.0.len() - 2]
    }

    fn spread(&self, parts: impl Fn(&T) -> (f64, f64)) -> Option<Spread> {
        let count = self.0.len();
        let (numerator, denominator) = parts(self.0[count - 1]);
        let overall = ratio(numerator, denominator)?;
        let (mut squares, mut cubes, mut earlier_excess) = (0.0, 0.0, 0.0);
        for (numerator, denominator) in self.0.iter().map(|totals| parts(totals)) {
            let excess = numerator - overall * denominator;
            let own = excess - std::mem::replace(&mut earlier_excess, excess);
            squares += own * own;
            cubes += own * own * own;
        }
        Some(Spread {
            standard_error: (squares * count as f64 / (count - 1) as f64).sqrt() / denominator,
            skewness: ratio(cubes, squares * squares.sqrt()).unwrap_or(0.0),
        })
    }
}

/// How uncertain a ratio over the whole run is.
struct Spread {
    standard_error: f64,
    skewness: f64,
}
