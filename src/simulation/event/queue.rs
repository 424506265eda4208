//! A station's queue for one receiver. It makes frames from the packets of its flows, and keeps those packets until
//! they are acknowledged or lost.
//!
//! A sender can *give up* on a packet, or drop it, while its last frame is still in flight. Such a packet stays at the
//! front of the queue until that frame has arrived. It is then *written off*: removed, and counted as lost unless the
//! receiver got it.

use std::collections::VecDeque;

use super::flow::FlowState;
use super::plan::{Plan, QueuePlan};
use crate::radio::{FrameSize, Scheduler};
use crate::time::{Duration, Instant};

#[derive(Clone, Copy)]
pub struct Packet {
    /// The sequence number of its MPDU.
    sequence: u64,
    pub arrived_at: Instant,
    pub flow: u16,
    /// For the first packet of an MPDU, how many packets that has. It is 0 for the others.
    pub mpdu_packets: u16,
    /// Whether the receiver has it. This mark stands for the receiver's Block Ack bitmap.
    pub delivered: bool,
}

#[derive(Default)]
pub struct Queue {
    /// The packets that have been put in a frame, in order of sequence number.
    sent: VecDeque<Packet>,
    /// How many at the front have been given up.
    given_up: usize,
    /// How many packets have ever been written off, wrapping on overflow. `Frame::first` includes this count, so that
    /// it stays valid when packets are removed while the frame is in flight.
    written_off: u32,
    next_sequence: u64,
    /// The sum of its flows' `queued`.
    pub queued: u64,
    /// When the packets now at the head of the queue got there. Their access delay runs from this time.
    pub serving_since: Instant,
    /// The time of the frames to and from its receiver, under the airtime scheduler.
    pub airtime: Duration,
    /// Where its flows take turns, the place among them of the next.
    turn: usize,
}

/// The time that an exchange may take.
#[derive(Clone, Copy)]
pub enum Room {
    Unlimited,
    /// The first exchange of a TXOP, which may always hold one packet.
    WholeTxop(Duration),
    RestOfTxop(Duration),
}

impl Queue {
    /// Picks the packets for the next frame: first the MPDUs to be sent again, and then as many new ones as are waiting,
    /// fit in an aggregate and in `room`, and lie within the Block Ack window.
    #[inline(always)]
    pub fn fill_frame(
        &mut self,
        own: &QueuePlan,
        room: Room,
        now: Instant,
        plan: &Plan,
        flows: &mut [FlowState],
    ) -> FrameSize {
        let packing = &own.frames.packing;
        let fits = |size: &FrameSize, before: &FrameSize| {
            let is_first = before.packets == 0;
            (is_first || packing.allows(size))
                && match room {
                    Room::Unlimited => true,
                    Room::WholeTxop(time) => is_first || own.exchange(size, plan.sifs) <= time,
                    Room::RestOfTxop(time) => own.exchange(size, plan.sifs) <= time,
                }
        };
        let mut size = FrameSize::default();
        while let Some(grown) = self.with_next_old_mpdu(&size, own, plan) {
            if !fits(&grown, &size) {
                return size;
            }
            size = grown;
        }
        let oldest = self.sent.get(self.given_up).map_or(self.next_sequence, |packet| packet.sequence);
        // An MPDU that has been sent before cannot change, so only a new one can take more packets.
        let mut open_mpdu: Option<usize> = None;
        while size.packets < own.most_packets {
            let Some(place) = self.next_flow(own, plan.scheduler, flows) else { break };
            let (flow, payload) = (own.flows[place], plan.flow(own.flows[place]).payload);
            let longer = open_mpdu.and_then(|_| packing.with_longer_amsdu(&size, payload));
            let grown = longer.unwrap_or_else(|| packing.with_new_mpdu(&size, payload));
            if !fits(&grown, &size) || (longer.is_none() && self.next_sequence >= oldest + own.block_ack_window) {
                break;
            }
            let first_of_mpdu = open_mpdu.filter(|_| longer.is_some()).unwrap_or(self.sent.len());
            self.next_sequence += u64::from(longer.is_none());
            let (sequence, arrived_at) = (self.next_sequence - 1, flows[usize::from(flow)].take(now));
            self.sent.push_back(Packet { sequence, arrived_at, flow, mpdu_packets: 0, delivered: false });
            self.sent[first_of_mpdu].mpdu_packets += 1;
            (size, open_mpdu, self.turn) = (grown, Some(first_of_mpdu), place + 1);
        }
        size
    }

    /// The frame with the next MPDU that has been sent before, if there is one.
    #[inline(always)]
    fn with_next_old_mpdu(&self, size: &FrameSize, own: &QueuePlan, plan: &Plan) -> Option<FrameSize> {
        let (packing, index) = (&own.frames.packing, self.given_up + size.packets as usize);
        let first = self.sent.get(index)?;
        let mut rest = self.sent.range(index + 1..index + usize::from(first.mpdu_packets));
        rest.try_fold(packing.with_new_mpdu(size, plan.flow(first.flow).payload), |size, packet| {
            packing.with_longer_amsdu(&size, plan.flow(packet.flow).payload)
        })
    }

    /// The place, among the queue's flows, of the one whose packet is next.
    #[inline(always)]
    fn next_flow(&self, own: &QueuePlan, scheduler: Scheduler, flows: &[FlowState]) -> Option<usize> {
        let oldest = |place: usize| flows[usize::from(own.flows[place])].oldest();
        if own.flows.len() == 1 {
            return oldest(0).map(|_| 0);
        }
        let mut waiting = (self.turn..own.flows.len()).chain(0..self.turn).filter(|&place| oldest(place).is_some());
        if scheduler == Scheduler::Fifo { waiting.min_by_key(|&place| oldest(place)) } else { waiting.next() }
    }

    /// When its first packet arrived.
    pub fn oldest(&self, own: &QueuePlan, flows: &[FlowState]) -> Option<Instant> {
        let unsent = || own.flows.iter().filter_map(|&flow| flows[usize::from(flow)].oldest()).min();
        self.sent.get(self.given_up).map(|packet| packet.arrived_at).or_else(unsent)
    }

    /// The position of the next frame's first packet, as in `Frame::first`.
    pub fn head(&self) -> u32 {
        self.written_off.wrapping_add(self.given_up as u32)
    }

    #[inline]
    pub fn packet_mut(&mut self, position: u32) -> &mut Packet {
        &mut self.sent[position.wrapping_sub(self.written_off) as usize]
    }

    /// The flows of the first `packets` at the head, one for each packet.
    #[inline]
    pub fn flows_at_head(&self, packets: u16) -> impl Iterator<Item = u16> {
        self.sent.range(self.given_up..).take(packets.into()).map(|packet| packet.flow)
    }

    /// Handles an ACK or Block Ack for the first `packets`. Those that the receiver has are removed, and `on_removal` is
    /// told the flow of each. The rest stay at the head to be sent again.
    ///
    /// By the time of a response every earlier frame has arrived, so no packet is still waiting to be written off.
    #[inline(always)]
    pub fn acknowledge(&mut self, packets: u16, mut on_removal: impl FnMut(u16)) {
        debug_assert_eq!(self.given_up, 0);
        let mut kept_from = usize::from(packets);
        for index in (0..usize::from(packets)).rev() {
            if self.sent[index].delivered {
                on_removal(self.sent[index].flow);
            } else {
                kept_from -= 1;
                self.sent.swap(index, kept_from);
            }
        }
        for _ in 0..kept_from {
            self.sent.pop_front();
        }
        self.queued -= kept_from as u64;
    }

    pub fn give_up(&mut self, packets: u16) {
        self.given_up += usize::from(packets);
        self.queued -= u64::from(packets);
    }

    /// Removes the first packet that was given up.
    pub fn write_off(&mut self) -> Option<Packet> {
        self.given_up -= 1;
        self.written_off = self.written_off.wrapping_add(1);
        self.sent.pop_front()
    }

    /// The packets of a flow that have been put in a frame, and that the receiver lacks.
    #[cfg(test)]
    pub fn undelivered(&self, flow: u16) -> u64 {
        self.sent.iter().filter(|packet| packet.flow == flow && !packet.delivered).count() as u64
    }
}
