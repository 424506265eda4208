//! Running totals of a simulation.

use super::batches::{Groups, UNSEEN_EVENTS};
use crate::numeric::ratio;
use crate::solution::Solution;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub cycles: u64,
    pub attempts: u64,
    pub successes: u64,
    pub drops: u64,
    /// Successes by a node other than the last to succeed.
    pub winner_changes: u64,
    /// Cycles after which nothing is left to forget, because what the other nodes hold can no longer matter.
    pub uncontested: u64,
    /// In nanoseconds. A whole number, so that the order of adding cannot matter.
    pub elapsed: i128,
    pub after_success: FreshCounters,
    pub after_collision: FreshCounters,
}

impl Tally {
    #[inline]
    pub fn fresh_mut(&mut self, after: DrawnAfter) -> &mut FreshCounters {
        match after {
            DrawnAfter::Success => &mut self.after_success,
            DrawnAfter::Collision => &mut self.after_collision,
        }
    }

    fn over_fresh(&self, count: impl Fn(&FreshCounters) -> u64) -> f64 {
        (count(&self.after_success) + count(&self.after_collision)) as f64
    }

    /// β. Every counter ends in one attempt.
    fn attempt_rate(&self) -> Option<f64> {
        ratio(self.over_fresh(|fresh| fresh.attempts + fresh.interrupted), self.over_fresh(|fresh| fresh.drawn))
    }

    /// β_d, as the paper's (28) estimates it.
    fn interrupted_rate(&self) -> Option<f64> {
        ratio(self.over_fresh(|fresh| fresh.interrupted), self.over_fresh(|fresh| fresh.left))
    }

    pub fn collision_share(&self) -> f64 {
        1.0 - ratio(self.successes as f64, self.attempts as f64).unwrap_or(1.0)
    }

    /// Fills in the figures that both simulators read from a tally, and their intervals if there are `groups`.
    pub fn report<T: AsRef<Tally>>(&self, groups: Option<&Groups<T>>, solution: Solution) -> Solution {
        let successes_per = |count: fn(&Tally) -> u64| {
            groups?.half_width(|totals| (totals.as_ref().successes as f64, count(totals.as_ref()) as f64))
        };
        // Few events or none give the groups too little to differ by. A collision is two attempts.
        let least_gamma_ci = 2.0 * UNSEEN_EVENTS / self.attempts as f64;
        Solution {
            beta: self.attempt_rate().unwrap_or(0.0),
            beta_s: self.after_success.attempt_rate(),
            beta_c: self.after_collision.attempt_rate(),
            beta_d: self.interrupted_rate(),
            run_length: ratio(self.successes as f64, self.winner_changes as f64),
            drop: ratio(self.drops as f64, (self.drops + self.successes) as f64).unwrap_or(0.0),
            gamma_ci: successes_per(|tally| tally.attempts).map(|half_width| half_width.max(least_gamma_ci).min(1.0)),
            run_length_ci: successes_per(|tally| tally.winner_changes),
            cycles: Some(self.cycles),
            seconds: Some(self.elapsed as f64 / 1e9),
            ..solution
        }
    }

    /// How many services each node has finished, not counting those inside a run. The network forgets its state over
    /// a few such turns, however many cycles they take.
    pub fn turns(&self, nodes: usize) -> f64 {
        (self.winner_changes + self.drops + self.uncontested) as f64 / nodes as f64
    }
}

impl AsRef<Tally> for Tally {
    fn as_ref(&self) -> &Tally {
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawnAfter {
    Success,
    Collision,
}

/// What became of fresh counters in their first cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FreshCounters {
    pub drawn: u64,
    pub attempts: u64,
    pub interrupted: u64,
    /// The slots that interrupted counters had left.
    pub left: u64,
}

impl FreshCounters {
    fn attempt_rate(&self) -> Option<f64> {
        ratio(self.attempts as f64, (self.drawn - self.left) as f64)
    }
}
