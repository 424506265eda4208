//! A station's backoff counter (IEEE 802.11-2020, 10.3.4.3 for DCF and 10.23.2.4 for EDCA). It is not stepped slot
//! by slot: the slots counted follow from when the countdown resumed.

use crate::simulation::tally::{DrawnAfter, Tally};
use crate::time::{Duration, Instant};

pub struct Countdown {
    pub slot: Duration,
    is_edca: bool,
    /// The slots left as of the countdown's latest resumption. While it is frozen, they are the slots that it will
    /// resume with.
    counter: i64,
    /// What the counter was drawn after. It is cleared when the counter first runs out or is interrupted.
    fresh: Option<DrawnAfter>,
}

impl Countdown {
    pub fn new(slot: Duration, is_edca: bool) -> Countdown {
        Countdown { slot, is_edca, counter: 0, fresh: None }
    }

    /// `drawn` counts from 1, as the paper's counters do; the standard's count from 0. With no `after`, the counter is
    /// left out of the tally.
    pub fn restart(&mut self, drawn: u32, after: Option<DrawnAfter>) {
        (self.counter, self.fresh) = (i64::from(drawn) - 1, after);
    }

    pub fn counter(&self) -> i64 {
        self.counter
    }

    pub fn is_fresh(&self) -> bool {
        self.fresh.is_some()
    }

    /// When the counter reaches zero, if the medium stays idle from `resumes` on.
    pub fn due(&self, resumes: Instant) -> Instant {
        resumes + self.counter * self.slot
    }

    /// The slots that have come off the counter. EDCA takes each off as it begins, and DCF as it ends.
    #[inline]
    pub fn counted(&self, resumes: Instant, now: Instant) -> i64 {
        if now < resumes {
            return 0;
        }
        ((now - resumes) / self.slot + i64::from(self.is_edca)).min(self.counter)
    }

    pub fn is_at_zero(&self, resumes: Instant, now: Instant) -> bool {
        self.counted(resumes, now) == self.counter
    }

    /// Stops the countdown because the medium has turned busy. Returns whether any slot was counted.
    #[inline]
    pub fn freeze(&mut self, resumes: Instant, now: Instant, tally: &mut Tally) -> bool {
        if self.fresh.is_some() && self.due(resumes) <= now {
            self.run_out(tally);
        }
        let counted = self.counted(resumes, now);
        if let Some(after) = self.fresh.take() {
            let fresh = tally.fresh_mut(after);
            fresh.drawn += self.counter as u64 + 1;
            fresh.interrupted += 1;
            fresh.left += (self.counter - counted) as u64 + 1;
        }
        self.counter -= counted;
        counted > 0
    }

    pub fn run_out(&mut self, tally: &mut Tally) {
        if let Some(after) = self.fresh.take() {
            let fresh = tally.fresh_mut(after);
            fresh.drawn += self.counter as u64 + 1;
            fresh.attempts += 1;
        }
        self.counter = 0;
    }

    /// Makes a counter that has run out due at the first slot boundary from `now` on.
    pub fn wait_for_boundary(&mut self, resumes: Instant, now: Instant) {
        self.counter = (-(resumes - now).floor_div(self.slot)).max(0);
    }
}
