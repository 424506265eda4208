//! One flow at its sender: the packets that its source has made, until they are first put in a frame.

use std::collections::VecDeque;

use crate::time::Instant;

/// Packets that arrived at the same time.
#[derive(Clone, Copy)]
struct Batch {
    arrived_at: Instant,
    packets: u64,
}

#[derive(Default)]
pub struct FlowState {
    unsent: VecDeque<Batch>,
    /// Its packets that are unsent, or sent and neither acknowledged nor given up.
    pub queued: u64,
    /// When it reached its limit, if it is there. Its arrivals are not simulated while it stays there.
    pub full_since: Option<Instant>,
    /// The TCP segments that its receiver has had since the last TCP acknowledgement.
    pub unanswered: u64,
}

impl FlowState {
    #[inline]
    pub fn add(&mut self, packets: u64, now: Instant) {
        self.unsent.push_back(Batch { arrived_at: now, packets });
        self.queued += packets;
    }

    /// When its oldest unsent packet arrived, if it has one.
    #[inline]
    pub fn oldest(&self) -> Option<Instant> {
        self.unsent.front().map(|batch| batch.arrived_at)
    }

    /// Takes out its oldest unsent packet, which must exist, and returns when that arrived.
    #[inline]
    pub fn take(&mut self) -> Instant {
        let batch = &mut self.unsent[0];
        let arrived_at = batch.arrived_at;
        batch.packets -= 1;
        if batch.packets == 0 {
            self.unsent.pop_front();
        }
        arrived_at
    }

    #[cfg(test)]
    pub fn unsent(&self) -> u64 {
        self.unsent.iter().map(|batch| batch.packets).sum()
    }
}
