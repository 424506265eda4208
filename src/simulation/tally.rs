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
    /// Cycles whose outcome the other nodes' counters could not affect, as when one node is alone or keeps the channel
    /// for ever. They count towards `turns`, or such a run would wait for ever for the winner to change.
    pub uncontested: u64,
    /// The simulated time in nanoseconds. It is an integer so that the sum does not depend on how the run is cut up.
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

    /// β, the attempts for each slot counted down. Every counter ends in exactly one attempt, so this is the number of
    /// counters over their sum.
    fn attempt_rate(&self) -> Option<f64> {
        ratio(self.over_fresh(|fresh| fresh.attempts + fresh.interrupted), self.over_fresh(|fresh| fresh.drawn))
    }

    /// β_d, the attempt rate of interrupted counters, as the paper's equation (28) estimates it.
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
        // With few collisions or none, the groups hardly differ and the interval would be too narrow. So it allows at
        // least for the collisions that might have gone unseen, each of which is two attempts.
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

    /// The mean number of *turns* that a node has had. A turn ends when the node drops a packet or another node
    /// succeeds, so a run of successes by one node is a single turn. The network forgets its earlier state within a few
    /// turns, however many cycles those take.
    pub fn turns(&self, nodes: usize) -> f64 {
        (self.winner_changes + self.drops + self.uncontested) as f64 / nodes as f64
    }
}

impl AsRef<Tally> for Tally {
    fn as_ref(&self) -> &Tally {
        self
    }
}

/// The outcome of the attempt after which a backoff counter was drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawnAfter {
    Success,
    Collision,
}

/// What became of newly drawn backoff counters in their first cycle. Each either ran out or was interrupted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FreshCounters {
    /// The sum of the counters, in slots.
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
