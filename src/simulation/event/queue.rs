//! The packets of one flow, or of one TCP flow's replies, from their arrival until their fate is known.
//!
//! The receiver's record of what it has is kept here too, as a mark on each packet. A sender can give a packet up
//! while it is still in flight, so such packets stay at the front until they are *written off*.

use std::collections::VecDeque;

use super::plan::QueuePlan;
use crate::time::Instant;

#[derive(Clone, Copy)]
pub struct Packet {
    sequence: u64,
    pub queued_at: Instant,
    pub delivered: bool,
}

#[derive(Default)]
pub struct Queue {
    packets: VecDeque<Packet>,
    /// How many at the front have been given up.
    given_up: usize,
    /// How many have ever been written off, wrapping. A frame's `first` counts from the first of them.
    written_off: u32,
    /// Packets whose time of arrival does not matter. They join `packets` only when they are sent.
    untimed: u64,
    next_sequence: u64,
    /// When the present service began.
    pub serving_since: Instant,
    /// While the queue is full, its arrivals are not drawn one by one.
    pub full_since: Option<Instant>,
    /// TCP packets delivered since the last reply.
    pub unanswered: u64,
}

/// The packets of a queue that go into one frame.
pub struct FrameContents {
    /// The position of the first, as in `Frame::first`.
    pub first: u32,
    pub packets: u16,
}

impl Queue {
    pub fn len(&self) -> u64 {
        (self.packets.len() - self.given_up) as u64 + self.untimed
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn push(&mut self, now: Instant) {
        self.packets.push_back(Packet { sequence: self.next_sequence, queued_at: now, delivered: false });
        self.next_sequence += 1;
    }

    pub fn add_untimed(&mut self, packets: u64) {
        self.untimed += packets;
    }

    /// Fills a frame with what is queued, within its limit and the Block Ack's reach from the oldest packet. Returns
    /// where its packets start, and how many they are.
    #[inline(always)]
    pub fn fill_frame(&mut self, plan: &QueuePlan) -> FrameContents {
        let most = self.given_up + plan.exchanges.len();
        while self.packets.len() < most && self.untimed > 0 {
            self.untimed -= 1;
            self.push(Instant::START);
        }
        let window_end = self.packets[self.given_up].sequence + plan.block_ack_window;
        let mut end = most.min(self.packets.len());
        while self.packets[end - 1].sequence >= window_end {
            end -= 1;
        }
        FrameContents {
            first: self.written_off.wrapping_add(self.given_up as u32),
            packets: (end - self.given_up) as u16,
        }
    }

    pub fn packet_mut(&mut self, first: u32, subframe: u16) -> &mut Packet {
        &mut self.packets[first.wrapping_sub(self.written_off) as usize + usize::from(subframe)]
    }

    /// Removes those of the first `packets` that the receiver has; the rest stay at the head. Every earlier frame has
    /// landed by the time of a response, so nothing given up is left. Returns how many were removed.
    #[inline(always)]
    pub fn acknowledge(&mut self, packets: u16) -> u64 {
        debug_assert_eq!(self.given_up, 0);
        let mut kept_from = usize::from(packets);
        for index in (0..usize::from(packets)).rev() {
            if !self.packets[index].delivered {
                kept_from -= 1;
                self.packets.swap(index, kept_from);
            }
        }
        for _ in 0..kept_from {
            self.packets.pop_front();
        }
        kept_from as u64
    }

    pub fn give_up(&mut self, packets: u16) {
        self.given_up += usize::from(packets);
    }

    /// Forgets the first `packets` given up, and returns how many of them never arrived.
    pub fn write_off(&mut self, packets: u16) -> u64 {
        self.given_up -= usize::from(packets);
        self.written_off = self.written_off.wrapping_add(packets.into());
        self.packets.drain(..usize::from(packets)).filter(|packet| !packet.delivered).count() as u64
    }

    #[cfg(test)]
    pub fn census(&self) -> Census {
        let undelivered = self.packets.iter().filter(|packet| !packet.delivered).count() as u64;
        Census { numbered: self.next_sequence, undelivered, untimed: self.untimed }
    }
}

/// How many packets have ever been numbered, how many of those still here the receiver lacks, and how many are to be.
#[cfg(test)]
pub struct Census {
    pub numbered: u64,
    pub undelivered: u64,
    pub untimed: u64,
}
