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
    pub unsent: u64,
    /// When the unsent packets arrived, in order. It stays empty unless the flow `is_timed`.
    batches: VecDeque<Batch>,
    pub is_timed: bool,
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
    /// `is_fifo` is whether the scheduler goes by the order of arrival.
    pub fn new(plan: &FlowPlan, is_fifo: bool) -> FlowState {
        let is_timed = is_fifo || plan.has_codel || matches!(plan.source, Source::Poisson { .. });
        let mut state = FlowState { is_timed, codel: plan.has_codel.then(Codel::default), ..FlowState::default() };
        if let Source::Tcp { window, is_auto, .. } = plan.source {
            state.tcp = TcpSender::new(window, is_auto);
        }
        state
    }

    #[inline(always)]
    pub fn add(&mut self, packets: u64, now: Instant) {
        self.unsent += packets;
        self.queued += packets;
        if self.is_timed {
            self.batches.push_back(Batch { arrived_at: now, packets });
        }
    }

    /// When its oldest unsent packet arrived, if it has one and is timed.
    #[inline(always)]
    pub fn oldest(&self) -> Option<Instant> {
        if self.is_timed { self.batches.front().map(|batch| batch.arrived_at) } else { None }
    }

    /// How many unsent packets arrived with the oldest, counting that one.
    pub fn as_old_as_oldest(&self) -> u64 {
        self.batches.front().map_or(self.unsent, |batch| batch.packets)
    }

    /// Lets CoDel drop the oldest packets, just before some are taken. It always spares the last.
    #[inline(always)]
    pub fn shed_overdue(&mut self, now: Instant) {
        while let Some(codel) = &mut self.codel
            && let Some(oldest) = self.batches.front()
            && self.unsent > 1
            && codel.drops(now - oldest.arrived_at, now)
        {
            self.take(1);
            self.shed += 1;
        }
    }

    /// Takes out its oldest unsent packets.
    #[inline(always)]
    pub fn take(&mut self, mut packets: u64) {
        self.unsent -= packets;
        if !self.is_timed {
            return;
        }
        while let Some(batch) = self.batches.front_mut() {
            if batch.packets > packets {
                batch.packets -= packets;
                return;
            }
            packets -= batch.packets;
            self.batches.pop_front();
        }
        if let Some(codel) = &mut self.codel {
            codel.stand_down();
        }
    }

    #[cfg(test)]
    pub fn batches(&self) -> u64 {
        self.batches.len() as u64
    }
}
