//! The network allocation vector: how long a station defers to an exchange that it has overheard
//! (IEEE 802.11-2020, 10.3.2.4).

use crate::time::Instant;

pub struct Nav {
    until: Instant,
    /// If an RTS set the NAV, it is cleared at this time unless the preamble of another frame has been received by
    /// then.
    resets_at: Instant,
    /// The queue whose exchange set it.
    pub queue: u16,
}

impl Nav {
    pub const CLEAR: Nav = Nav::new(Instant::START, 0);

    pub const fn new(until: Instant, queue: u16) -> Nav {
        Nav { until, resets_at: Instant::NEVER, queue }
    }

    pub fn set_by_rts(until: Instant, resets_at: Instant, queue: u16) -> Nav {
        Nav { until, resets_at, queue }
    }

    /// When it ends if nothing more is heard.
    pub fn end(&self) -> Instant {
        self.until.min(self.resets_at)
    }

    /// A frame can only lengthen the NAV.
    pub fn extend(&mut self, announced: Nav) {
        if announced.until > self.end() {
            *self = announced;
        }
    }

    pub fn may_reset(&self) -> bool {
        self.resets_at != Instant::NEVER
    }

    pub fn hear_preamble(&mut self, ending_at: Instant) {
        if ending_at <= self.resets_at {
            self.resets_at = Instant::NEVER;
        }
    }
}
