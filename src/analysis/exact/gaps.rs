//! The time differences at which two nodes collide.
//!
//! The *holder* is the node that had the last success. The *gap* is the time at which the other node is due to send,
//! minus the time at which the holder is. It is a whole number of slots plus a fraction of a slot, its *phase*, and
//! only a few phases ever occur.
//!
//! After a collision the two nodes resume counting at different times. That difference is the *lag*, which the paper
//! calls the misalignment (§IX-A). A lag is never longer than the vulnerable period, and nor is a gap that collides, so
//! the two are numbered in the same way.

use std::ops::Range;

use crate::network::Timing;
use crate::time::Duration;

/// The colliding gaps of one phase: `offset + j·slot` for j from `low` to `high`.
pub struct Phase {
    pub offset: Duration,
    pub low: i64,
    pub high: i64,
    first_index: usize,
}

impl Phase {
    pub fn indices(&self) -> Range<usize> {
        self.first_index..self.first_index + (self.high - self.low + 1) as usize
    }
}

pub struct Gaps {
    /// The first phase is that of the lag after a success.
    pub phases: Vec<Phase>,
    /// The whole slots in the lag after a success, not counting its phase.
    pub lag_after_success: i64,
    /// For each colliding gap, the index of the lag that it leaves.
    pub lag_after: Vec<usize>,
    /// For each colliding gap, the time from each node's start to its next origin, summed over both.
    pub busy_time: Vec<f64>,
}

impl Gaps {
    pub fn new(timing: &Timing) -> Gaps {
        let lag_after_success = (-timing.head_start).floor_div(timing.slot);
        let mut gaps = Gaps { phases: Vec::new(), lag_after_success, lag_after: Vec::new(), busy_time: Vec::new() };
        gaps.index_of(timing, -timing.head_start);
        let mut done = 0;
        while let Some(&Phase { offset, low, high, .. }) = gaps.phases.get(done) {
            for gap in (low..=high).map(|slots| offset + slots * timing.slot) {
                let (holder, other) =
                    (timing.collider_origin(Duration::ZERO, gap), timing.collider_origin(gap, Duration::ZERO));
                let lag = gaps.index_of(timing, other - holder);
                gaps.lag_after.push(lag);
                gaps.busy_time.push((holder + other - gap).nanos_f64());
            }
            done += 1;
        }
        gaps
    }

    pub fn len(&self) -> usize {
        self.lag_after.len()
    }

    /// The index of a gap that lies within the vulnerable period. Its phase is added if it is new.
    fn index_of(&mut self, timing: &Timing, gap: Duration) -> usize {
        let Timing { slot, vulnerable_period, .. } = *timing;
        let offset = gap - gap.floor_div(slot) * slot;
        let position = self.phases.iter().position(|phase| phase.offset == offset).unwrap_or_else(|| {
            let first_index = self.phases.last().map_or(0, |phase| phase.indices().end);
            let (low, high) =
                (-(vulnerable_period + offset).floor_div(slot), (vulnerable_period - offset).floor_div(slot));
            self.phases.push(Phase { offset, low, high, first_index });
            self.phases.len() - 1
        });
        let phase = &self.phases[position];
        phase.first_index + (gap.floor_div(slot) - phase.low) as usize
    }
}
