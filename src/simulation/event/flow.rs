//! One flow at its sender: the packets that its source has made, until they are first put in a frame.

use std::collections::VecDeque;

use super::codel::Codel;
use super::plan::{FlowPlan, Source};
use super::tcp::TcpSender;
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
    codel: Option<Codel>,
    /// The packets that CoDel has dropped since the outbox last counted them.
    pub shed: u64,
    pub tcp: TcpSender,
    /// The TCP segments that its receiver has had since the last TCP acknowledgement.
    pub unanswered: u64,
}

impl FlowState {
    pub fn new(plan: &FlowPlan) -> FlowState {
        let mut state = FlowState { codel: plan.has_codel.then(Codel::default), ..FlowState::default() };
        if let Source::Tcp { window, is_auto, .. } = plan.source {
            state.tcp = TcpSender::new(window, is_auto);
        }
        state
    }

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

    /// Takes out its oldest unsent packet that CoDel does not drop, and returns when that arrived. It must have one.
    #[inline(always)]
    pub fn take(&mut self, now: Instant) -> Instant {
        loop {
            let arrived_at = self.take_oldest();
            if !self.codel.as_mut().is_some_and(|codel| codel.drops(arrived_at, self.unsent.is_empty(), now)) {
                return arrived_at;
            }
            self.shed += 1;
        }
    }

    #[inline(always)]
    fn take_oldest(&mut self) -> Instant {
        let batch = &mut self.unsent[0];
        let arrived_at = batch.arrived_at;
        batch.packets -= 1;
        if batch.packets == 0 {
            self.unsent.pop_front();
        }
        arrived_at
    }

    #[cfg(test)]
    pub fn batches(&self) -> u64 {
        self.unsent.len() as u64
    }

    #[cfg(test)]
    pub fn unsent(&self) -> u64 {
        self.unsent.iter().map(|batch| batch.packets).sum()
    }
}
