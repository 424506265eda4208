//! Confidence intervals by batch means, in constant memory.
//!
//! Successive cycles are far from independent when one node holds the channel for thousands of them. So the run is
//! cut into as many groups as leave each several *turns* long (`Tally::turns`), and the fewer groups there are, the
//! more Student's t widens the interval.

use super::tally::Tally;

const MOST_GROUPS: usize = 32;
const LEAST_GROUPS: usize = 2;
const TURNS_PER_GROUP: f64 = 4.0;
const FIRST_BATCH_CYCLES: u64 = 4;

/// The 97.5th percentile of Student's t, from one degree of freedom up.
const STUDENT_T: [f64; MOST_GROUPS - 1] = [
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228, 2.201, 2.179, 2.160, 2.145, 2.131, 2.120,
    2.110, 2.101, 2.093, 2.086, 2.080, 2.074, 2.069, 2.064, 2.060, 2.056, 2.052, 2.048, 2.045, 2.042, 2.040,
];

/// The running totals at the end of each batch. When there are too many batches, neighbours merge.
pub struct Batches {
    ends: Vec<Tally>,
    cycles_each: u64,
}

impl Batches {
    pub fn new() -> Batches {
        Batches { ends: Vec::new(), cycles_each: FIRST_BATCH_CYCLES }
    }

    /// The cycle with which the present batch ends.
    pub fn next_end(&self) -> u64 {
        (self.ends.len() as u64 + 1) * self.cycles_each
    }

    pub fn close(&mut self, tally: Tally) {
        self.ends.push(tally);
        if self.ends.len() == 2 * MOST_GROUPS {
            self.ends = self.ends.iter().skip(1).step_by(2).copied().collect();
            self.cycles_each *= 2;
        }
    }

    pub fn groups(&self, now: Tally, nodes: usize) -> Option<Groups> {
        let count =
            ((share_of_full_groups(&now, nodes) * MOST_GROUPS as f64) as usize).max(LEAST_GROUPS).min(self.ends.len());
        let inner = (1..count).map(|group| self.ends[group * self.ends.len() / count - 1]);
        (count >= LEAST_GROUPS).then(|| Groups([Tally::default()].into_iter().chain(inner).chain([now]).collect()))
    }
}

/// How much of the length needed for the full number of groups a run has, up to 1.
pub fn share_of_full_groups(tally: &Tally, nodes: usize) -> f64 {
    (tally.turns(nodes) / (TURNS_PER_GROUP * MOST_GROUPS as f64)).min(1.0)
}

/// Whether a run is too short even for the least number of groups.
pub fn too_short(tally: &Tally, nodes: usize) -> bool {
    tally.turns(nodes) < TURNS_PER_GROUP * LEAST_GROUPS as f64
}

/// Running totals at the borders of the groups, from the start of the run to its present.
pub struct Groups(Vec<Tally>);

impl Groups {
    /// Half the width of the 95% interval for the ratio of the two totals that `parts` picks.
    pub fn half_width(&self, parts: impl Fn(&Tally) -> (f64, f64)) -> Option<f64> {
        let count = self.0.len() - 1;
        let (numerator, denominator) = parts(&self.0[count]);
        let ratio = crate::numeric::ratio(numerator, denominator)?;
        let excess = |tally: &Tally| parts(tally).0 - ratio * parts(tally).1;
        let squares: f64 = self.0.windows(2).map(|ends| excess(&ends[1]) - excess(&ends[0])).map(|gap| gap * gap).sum();
        Some(STUDENT_T[count - 2] * (squares * count as f64 / (count - 1) as f64).sqrt() / denominator)
    }
}
