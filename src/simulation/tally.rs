//! Running totals of a simulation.

use crate::numeric::ratio;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub cycles: u64,
    pub attempts: u64,
    pub successes: u64,
    pub drops: u64,
    /// Successes by a node other than the last to succeed.
    pub handovers: u64,
    /// Cycles after which nothing is left to forget, because what the other nodes hold can no longer matter.
    pub settled: u64,
    /// In nanoseconds. A whole number, so that the order of adding cannot matter.
    pub elapsed: u128,
    pub after_success: FirstCycles,
    pub after_collision: FirstCycles,
}

impl Tally {
    #[inline]
    pub fn fresh_mut(&mut self, after: DrawnAfter) -> &mut FirstCycles {
        match after {
            DrawnAfter::Success => &mut self.after_success,
            DrawnAfter::Collision => &mut self.after_collision,
        }
    }

    fn over_fresh(&self, count: impl Fn(&FirstCycles) -> u64) -> f64 {
        (count(&self.after_success) + count(&self.after_collision)) as f64
    }

    /// β. Every counter ends in one attempt.
    pub fn attempt_rate(&self) -> Option<f64> {
        ratio(self.over_fresh(|fresh| fresh.attempts + fresh.interrupted), self.over_fresh(|fresh| fresh.drawn))
    }

    /// β_d, as the paper's (28) estimates it.
    pub fn interrupted_rate(&self) -> Option<f64> {
        ratio(self.over_fresh(|fresh| fresh.interrupted), self.over_fresh(|fresh| fresh.left))
    }

    /// How many services each node has finished, not counting those inside a run. The network forgets its state over
    /// a few such turns, however many cycles they take.
    pub fn turns(&self, nodes: usize) -> f64 {
        (self.handovers + self.drops + self.settled) as f64 / nodes as f64
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DrawnAfter {
    Success,
    Collision,
}

/// What became of fresh counters in their first cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FirstCycles {
    pub drawn: u64,
    pub attempts: u64,
    pub interrupted: u64,
    /// The slots that interrupted counters had left.
    pub left: u64,
}

impl FirstCycles {
    pub fn attempt_rate(&self) -> Option<f64> {
        ratio(self.attempts as f64, (self.drawn - self.left) as f64)
    }
}
