//! The packets of one flow, or its TCP acknowledgements, from their arrival until they are delivered or lost.
//!
//! Which packets the receiver has is recorded here too, as a mark on each packet. A sender can *give up* on a packet,
//! or drop it, while its last frame is still in flight. Such a packet stays at the front of the queue until that frame
//! has arrived. It is then *written off*: removed, and counted as lost unless the receiver got it.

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
    /// How many packets have ever been written off, wrapping on overflow. `Frame::first` includes this count, so that
    /// it stays valid when packets are removed while the frame is in flight.
    written_off: u32,
    /// Waiting packets of a saturated or TCP source. Their arrival times are not needed, so they are only counted, and
    /// join `packets` when they are first sent.
    untimed: u64,
    next_sequence: u64,
    /// When the packets now at the head of the queue got there. Their access delay runs from this time.
    pub serving_since: Instant,
    /// When the queue became full, if it is. Its arrivals are not simulated while it stays full.
    pub full_since: Option<Instant>,
    /// TCP segments delivered since the last TCP acknowledgement.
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

    /// Picks the packets for the next frame: as many as are queued, fit in an aggregate and lie within the Block Ack
    /// window.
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

    /// Handles an ACK or Block Ack for the first `packets`. Those that the receiver has are removed, and the rest stay
    /// at the head to be sent again. Returns how many were removed.
    ///
    /// By the time of a response every earlier frame has arrived, so no packet is still waiting to be written off.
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

/// For tests that no packet goes missing: how many have been given a sequence number, how many in the queue the
/// receiver lacks, and how many have no number yet.
#[cfg(test)]
pub struct Census {
    pub numbered: u64,
    pub undelivered: u64,
    pub untimed: u64,
}
