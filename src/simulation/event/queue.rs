//! A station's queue for one receiver. It makes frames from the packets of its flows, and keeps those packets until
//! they are acknowledged or lost.
//!
//! A sender can *give up* on a packet, or drop it, while its last frame is still in flight. Such a packet stays at the
//! front of the queue until that frame has arrived. It is then *written off*: removed, and counted as lost unless the
//! receiver got it.

use std::collections::VecDeque;

use super::flow::FlowState;
use super::plan::{Exchange, Plan, QueuePlan};
use super::room::{Limits, Room};
use crate::radio::{FrameSize, Scheduler};
use crate::time::{Duration, Instant};

/// Packets of one flow that follow each other in one MPDU. They are handled together for speed, and most MPDUs are a
/// single bundle.
#[derive(Clone, Copy)]
pub struct Bundle {
    /// The sequence number of its MPDU.
    sequence: u64,
    /// When its first packet arrived, if the flow keeps such times.
    pub arrived_at: Instant,
    pub flow: u16,
    pub packets: u16,
    /// Whether the next bundle belongs to the same MPDU.
    pub is_continued: bool,
    /// Whether the receiver has it. This mark stands for the receiver's Block Ack bitmap.
    pub delivered: bool,
}

#[derive(Default)]
pub struct Queue {
    /// What has been put in a frame, in order of sequence number.
    sent: VecDeque<Bundle>,
    /// How many bundles at the front have been given up.
    given_up: usize,
    /// How many bundles have ever been written off, wrapping on overflow. `Contents::first` includes this count, so that
    /// it stays valid when bundles are removed while the frame is in flight.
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

/// The bundles at the head of a queue that go into one frame.
#[derive(Clone, Copy, Default)]
pub struct Contents {
    pub queue: u16,
    pub bundles: u16,
    /// The position of the first, counting those that have been written off.
    pub first: u32,
    pub exchange: Exchange,
}

impl Queue {
    /// Picks the packets for the next frame: first the MPDUs to be sent again, and then as many new ones as are waiting,
    /// fit in an aggregate and in `room`, and lie within the Block Ack window.
    #[inline(always)]
    pub fn fill_frame(
        &mut self,
        index: u16,
        room: Room,
        now: Instant,
        plan: &Plan,
        flows: &mut [FlowState],
    ) -> Contents {
        let own = plan.queue(index);
        let first = self.written_off.wrapping_add(self.given_up as u32);
        let flow = own.flows[0];
        if let ([exchange], Room::Unlimited) = (&own.by_packets[..], room) {
            // Most networks send one packet a frame, which needs no counting.
            if self.sent.len() == self.given_up {
                self.push_mpdu(flow, now, &mut flows[usize::from(flow)]);
            }
            return Contents { queue: index, bundles: 1, first, exchange: *exchange };
        }
        let (exchange, bundles) = match own.by_packets.is_empty() {
            true => self.build_frame(own, room, now, plan, flows),
            false => self.count_out_frame(own, room, now, &mut flows[usize::from(flow)]),
        };
        Contents { queue: index, bundles, first, exchange }
    }

    /// Fills a frame whose MPDUs are all alike. Returns its exchange and its number of bundles.
    #[inline(never)]
    fn count_out_frame(&mut self, own: &QueuePlan, room: Room, now: Instant, flow: &mut FlowState) -> (Exchange, u16) {
        let within = |time: Duration| own.by_packets.partition_point(|exchange| exchange.whole <= time);
        let most = self.given_up
            + match room {
                Room::Unlimited => own.by_packets.len(),
                Room::WholeTxop(time) => within(time).max(1),
                Room::RestOfTxop(time) => within(time),
            };
        let in_window = self.window_end(own).saturating_sub(self.next_sequence);
        let room_left = in_window.min(most.saturating_sub(self.sent.len()) as u64);
        if flow.is_timed {
            for _ in 0..room_left {
                if flow.unsent == 0 {
                    break;
                }
                self.push_mpdu(own.flows[0], now, flow);
            }
        } else {
            self.push_untimed(own.flows[0], room_left.min(flow.unsent), flow);
        }
        let packets = most.min(self.sent.len()) - self.given_up;
        (own.by_packets.get(packets.wrapping_sub(1)).copied().unwrap_or_default(), packets as u16)
    }

    /// Like `count_out_frame`, for MPDUs of any sizes.
    #[inline(never)]
    fn build_frame(
        &mut self,
        own: &QueuePlan,
        room: Room,
        now: Instant,
        plan: &Plan,
        flows: &mut [FlowState],
    ) -> (Exchange, u16) {
        let limits = Limits::new(own, room, plan.sifs);
        let (mut size, mut end) = self.old_mpdus(&limits, plan);
        if end == self.sent.len() {
            size = self.add_new_mpdus(size, &limits, now, plan, flows);
            end = self.sent.len();
        }
        (own.exchange(&size, plan.sifs), (end - self.given_up) as u16)
    }

    /// The first sequence number past the Block Ack window.
    #[inline(always)]
    fn window_end(&self, own: &QueuePlan) -> u64 {
        self.sent.get(self.given_up).map_or(self.next_sequence, |bundle| bundle.sequence) + own.block_ack_window
    }

    /// Moves a flow's oldest packets into the latest MPDU.
    #[inline(always)]
    fn push(&mut self, flow: u16, packets: u16, state: &mut FlowState) {
        let (sequence, arrived_at) = (self.next_sequence - 1, state.oldest().unwrap_or_default());
        state.take(packets.into());
        self.sent.push_back(Bundle { sequence, arrived_at, flow, packets, is_continued: false, delivered: false });
    }

    /// Makes an MPDU of the flow's oldest packet that CoDel spares.
    #[inline(always)]
    fn push_mpdu(&mut self, flow: u16, now: Instant, state: &mut FlowState) {
        state.shed_overdue(now);
        self.next_sequence += 1;
        self.push(flow, 1, state);
    }

    /// Makes an MPDU of each of so many packets, all at once.
    fn push_untimed(&mut self, flow: u16, packets: u64, state: &mut FlowState) {
        let like =
            Bundle { sequence: 0, arrived_at: Instant::START, flow, packets: 1, is_continued: false, delivered: false };
        let first = self.next_sequence;
        self.sent.extend((0..packets as usize).map(|offset| Bundle { sequence: first + offset as u64, ..like }));
        self.next_sequence += packets;
        state.take(packets);
    }

    /// The frame with as many of the MPDUs that were sent before as fit, and the index in `sent` at which those end.
    #[inline(always)]
    fn old_mpdus(&self, limits: &Limits, plan: &Plan) -> (FrameSize, usize) {
        let packing = &limits.own.frames.packing;
        let (mut size, mut end) = (FrameSize::default(), self.given_up);
        let (mut grown, mut joins) = (size, false);
        for (index, bundle) in (self.given_up..).zip(self.sent.range(self.given_up..)) {
            grown = packing.with_packets(&grown, plan.flow(bundle.flow).payload, bundle.packets.into(), joins);
            joins = bundle.is_continued;
            if !joins {
                if !limits.allow(&grown, grown.mpdus == 1) {
                    break;
                }
                (size, end) = (grown, index + 1);
            }
        }
        (size, end)
    }

    #[inline(always)]
    fn add_new_mpdus(
        &mut self,
        mut size: FrameSize,
        limits: &Limits,
        now: Instant,
        plan: &Plan,
        flows: &mut [FlowState],
    ) -> FrameSize {
        let (own, packing) = (limits.own, &limits.own.frames.packing);
        let window_end = self.window_end(own);
        // An MPDU that has been sent before cannot change, so only a new one can take more packets.
        let old_mpdus = size.mpdus;
        while size.packets < own.most_packets {
            let Some(place) = self.next_flow(own, plan.scheduler, flows) else { break };
            let flow = own.flows[place];
            let (source, state) = (plan.flow(flow), &mut flows[usize::from(flow)]);
            let joins = size.mpdus > old_mpdus && packing.has_room_in_amsdu(&size, source.payload);
            if !joins && self.next_sequence >= window_end {
                break;
            }
            state.shed_overdue(now);
            let keeps_order = own.flows.len() > 1 && plan.scheduler == Scheduler::Fifo;
            let waiting = if keeps_order { state.as_old_as_oldest() } else { state.unsent };
            let mut packets = waiting.min(source.largest_bundle.min(own.most_packets - size.packets).into()) as u32;
            size = loop {
                let grown = packing.with_packets(&size, source.payload, packets, joins);
                if (packets == 1 || packing.allows_amsdu(&grown)) && limits.allow(&grown, grown.packets == 1) {
                    break grown;
                }
                packets -= 1;
                if packets == 0 {
                    return size;
                }
            };
            match self.sent.back_mut().filter(|_| joins) {
                Some(previous) => previous.is_continued = true,
                None => self.next_sequence += 1,
            }
            self.push(flow, packets as u16, state);
            self.turn = place + 1;
        }
        size
    }

    /// The place, among the queue's flows, of the one whose packet is next.
    #[inline(always)]
    fn next_flow(&self, own: &QueuePlan, scheduler: Scheduler, flows: &[FlowState]) -> Option<usize> {
        let state = |place: usize| &flows[usize::from(own.flows[place])];
        if own.flows.len() == 1 {
            return (state(0).unsent > 0).then_some(0);
        }
        let mut waiting = (self.turn..own.flows.len()).chain(0..self.turn).filter(|&place| state(place).unsent > 0);
        if scheduler == Scheduler::Fifo { waiting.min_by_key(|&place| state(place).oldest()) } else { waiting.next() }
    }

    /// When its first packet arrived.
    pub fn oldest(&self, own: &QueuePlan, flows: &[FlowState]) -> Option<Instant> {
        let unsent = || own.flows.iter().filter_map(|&flow| flows[usize::from(flow)].oldest()).min();
        self.sent.get(self.given_up).map(|bundle| bundle.arrived_at).or_else(unsent)
    }

    #[inline(always)]
    pub fn bundle_mut(&mut self, position: u32) -> &mut Bundle {
        &mut self.sent[position.wrapping_sub(self.written_off) as usize]
    }

    #[inline]
    pub fn at_head(&self, bundles: u16) -> impl Iterator<Item = &Bundle> {
        self.sent.range(self.given_up..).take(bundles.into())
    }

    /// Handles an ACK or Block Ack for the first `bundles`. Those that the receiver has are removed, and each is passed to
    /// `on_removal`. The rest stay at the head to be sent again. Returns how many packets were removed.
    ///
    /// By the time of a response every earlier frame has arrived, so no packet is still waiting to be written off.
    #[inline(always)]
    pub fn acknowledge(&mut self, bundles: u16, mut on_removal: impl FnMut(&Bundle)) -> u64 {
        debug_assert_eq!(self.given_up, 0);
        let (mut kept_from, mut removed) = (usize::from(bundles), 0);
        for index in (0..usize::from(bundles)).rev() {
            let bundle = &self.sent[index];
            if bundle.delivered {
                removed += u64::from(bundle.packets);
                on_removal(bundle);
            } else {
                kept_from -= 1;
                self.sent.swap(index, kept_from);
            }
        }
        if kept_from == self.sent.len() {
            self.sent.clear()
        } else {
            drop(self.sent.drain(..kept_from))
        }
        self.queued -= removed;
        removed
    }

    pub fn give_up(&mut self, sent: &Contents) {
        self.given_up += usize::from(sent.bundles);
        self.queued -= u64::from(sent.exchange.packets);
    }

    /// Removes the first bundle that was given up.
    pub fn write_off(&mut self) -> Option<Bundle> {
        self.given_up -= 1;
        self.written_off = self.written_off.wrapping_add(1);
        self.sent.pop_front()
    }

    /// The packets of a flow that have been put in a frame, and that the receiver lacks.
    #[cfg(test)]
    pub fn undelivered(&self, flow: u16) -> u64 {
        let own = self.sent.iter().filter(|bundle| bundle.flow == flow && !bundle.delivered);
        own.map(|bundle| u64::from(bundle.packets)).sum()
    }
}
