//! The rules of a cycle, in one form for the paper's timing, DCF and EDCA.
//!
//! A node has an *origin* and a counter in 1..=W, and is due that many slots after its origin. The standard's
//! counters start from 0, so under its rules the origin lies one slot before the node resumes.
//! `docs/models.md` states the rules in words.

use super::AccessRules;
use crate::choice::choices;
use crate::radio::{Frames, Rules};
use crate::time::Duration;

choices! {
    /// Who sends to whom, where there is no table of stations.
    #[non_exhaustive]
    Layout {
        /// Any number of senders and their receiver, all one distance apart.
        Shared = "shared" "Shared channel",
        /// Two nodes that send to each other.
        Link = "link" "Two-way link",
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timing {
    pub slot: Duration,
    /// Whoever is due within this time of the first start sends too.
    pub vulnerable_period: Duration,
    /// Slots that a frozen node does not count: under DCF, the one in which the medium went busy.
    pub lost_slots: i64,
    /// From the start of a successful frame to its sender's next origin.
    pub success: Duration,
    /// How much earlier than that the others' origin is. On a two-way link the rival sends the ACK.
    pub head_start: Duration,
    /// From the start of a collided frame to the origin of a node that hears it end.
    pub collision: Duration,
    /// From the start of a collided frame to the earliest next origin of its own sender.
    pub timeout: Duration,
    /// The extra wait of a bystander that began to receive a frame and then lost it.
    pub eifs: Duration,
    /// The lead that a frame needs over the next for bystanders to begin receiving it.
    pub cca_time: Duration,
}

/// The vulnerable period in whole slots: a node collides with the first sender if its counter is larger by at most this
/// many. Two settings with the same three numbers have the same collisions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VulnerableSlots {
    /// Between two nodes that count from the same origin.
    pub same_origin: i64,
    /// When the node that had the last success sends first. Its origin is later than the others' by their head start.
    pub winner_first: i64,
    /// When another node sends before that one.
    pub rival_first: i64,
}

impl VulnerableSlots {
    pub fn new(vulnerable_period: Duration, head_start: Duration, slot: Duration) -> VulnerableSlots {
        VulnerableSlots {
            same_origin: vulnerable_period / slot,
            winner_first: (vulnerable_period + head_start) / slot,
            rival_first: (vulnerable_period - head_start) / slot,
        }
    }
}

impl Timing {
    pub fn new(
        access: &AccessRules,
        frames: &Frames,
        rts: bool,
        aifs: Duration,
        layout: Layout,
        delay: Duration,
        receiver_delay: Duration,
    ) -> Timing {
        let AccessRules { rules, slot, sifs, turnaround, cca_time, ack_timeout, cts_timeout } = *access;
        let round_trip = 2 * (receiver_delay + turnaround);
        let mut exchange = frames.data() + sifs + frames.ack() + round_trip;
        // With RTS/CTS only the RTS can collide, as in Bianchi's own analysis.
        let (first_frame, timeout) = if rts { (frames.rts(), cts_timeout) } else { (frames.data(), ack_timeout) };
        if rts {
            exchange += frames.rts() + sifs + frames.cts() + round_trip + sifs;
        }
        let head_start = if layout == Layout::Link { delay } else { Duration::ZERO };
        if rules == Rules::Paper {
            return Timing {
                slot,
                vulnerable_period: delay,
                lost_slots: 0,
                success: exchange + aifs,
                head_start,
                collision: first_frame + turnaround + sifs + delay + aifs,
                timeout: Duration::ZERO,
                eifs: Duration::ZERO,
                cca_time: Duration::ZERO,
            };
        }
        let to_origin = aifs - slot;
        // A timeout too short for the ACK gets a warning; the figures are then those of the shortest that works.
        let timeout = timeout.max(sifs + frames.ack_header + 2 * receiver_delay);
        Timing {
            slot,
            vulnerable_period: delay + cca_time,
            lost_slots: i64::from(rules == Rules::Dcf),
            success: exchange + to_origin,
            head_start,
            collision: first_frame + delay + to_origin,
            timeout: first_frame + timeout + to_origin,
            eifs: sifs + frames.slowest_ack,
            cca_time,
        }
    }

    /// The paper's m: the whole slots within reach.
    pub fn m(&self) -> usize {
        (self.vulnerable_period / self.slot) as usize
    }

    pub fn vulnerable_slots(&self) -> VulnerableSlots {
        VulnerableSlots::new(self.vulnerable_period, self.head_start, self.slot)
    }

    /// What a frozen node takes off its counter, if `whole_slots` pass between its origin and hearing a frame.
    #[inline]
    pub fn slots_counted(&self, whole_slots: i64) -> i64 {
        (whole_slots - self.lost_slots).max(0)
    }

    /// The next origin of a sender whose frame collided, given the last start among the other senders.
    #[inline]
    pub fn collider_origin(&self, own_start: Duration, last_other_start: Duration) -> Duration {
        (own_start + self.timeout).max(last_other_start + self.collision)
    }

    /// The next origin of those that took no part in a collision, given its first, second and last starts. EIFS
    /// runs from the end of the frame that they began to receive.
    #[inline]
    pub fn bystander_origin(&self, first: Duration, second: Duration, last: Duration) -> Duration {
        let eifs = if second - first >= self.cca_time { self.eifs } else { Duration::ZERO };
        last.max(first + eifs) + self.collision
    }
}
