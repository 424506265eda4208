//! The rules of a cycle, in one form for the paper's timing, DCF and EDCA.
//!
//! A node's *origin* is the time from which it counts backoff slots. It has a counter in 1..=W, and is *due* to send
//! that many slots after its origin. The standard's counters start from 0, so under its rules the origin lies one slot
//! before the countdown resumes. A node is *frozen* while it holds a counter that another's frame interrupted.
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
    /// The propagation delay plus the CCA detection time. A node that is due within this time of the first start has
    /// not yet sensed that frame, so it sends too and collides.
    pub vulnerable_period: Duration,
    /// The slots that pass without coming off an interrupted counter. It is 1 under DCF, which does not count the slot
    /// in which the medium went busy, and otherwise 0.
    pub lost_slots: i64,
    /// From the start of a successful frame to its sender's next origin.
    pub success: Duration,
    /// How much earlier than the successful sender's origin the other nodes' origin is. On a two-way link the other
    /// node sends the ACK, so it sees the medium go idle one propagation delay sooner. Otherwise this is zero.
    pub head_start: Duration,
    /// From the start of a collided frame to the origin of a node that hears it end.
    pub collision: Duration,
    /// From the start of a collided frame to the earliest next origin of its own sender.
    pub timeout: Duration,
    /// What EIFS adds to AIFS. A node that is not sending waits this much longer if it began to receive a frame that
    /// was then corrupted.
    pub eifs: Duration,
    /// The CCA detection time. A frame must start this long before the next one for other nodes to begin receiving it.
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
        let AccessRules { rules, slot, sifs, turnaround, cca_time, ack_timeout, cts_timeout: _ } = *access;
        let round_trip = 2 * (receiver_delay + turnaround);
        let mut exchange = frames.data() + sifs + frames.ack() + round_trip;
        // With RTS/CTS only the RTS can collide, as in Bianchi's own analysis.
        let (first_frame, timeout, response_header) = match rts {
            true => (frames.rts(), access.cts_timeout_for(frames), frames.rts_header()),
            false => (frames.data(), ack_timeout, frames.ack_header),
        };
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
        // If the timeout is too short for the ACK to arrive, the user gets a warning, and the figures are for the
        // shortest timeout that works.
        let timeout = timeout.max(sifs + response_header + 2 * receiver_delay);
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

    /// The paper's m: the number of whole slots in the vulnerable period.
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

    /// The next origin of the nodes that did not send in a collision, given when its first, second and last frames
    /// started. EIFS applies only if they began to receive the first frame, and runs from the end of that frame.
    #[inline]
    pub fn bystander_origin(&self, first: Duration, second: Duration, last: Duration) -> Duration {
        let eifs = if second - first >= self.cca_time { self.eifs } else { Duration::ZERO };
        last.max(first + eifs) + self.collision
    }
}
