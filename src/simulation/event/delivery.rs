//! The receiving end of a queue: it counts each packet once, and answers TCP.

use super::outbox::Outbox;
use super::plan::Source;
use super::queue::Bundle;
use super::shared::Shared;
use crate::simulation::draws::TrafficDraws;
use crate::time::Instant;

/// TCP acknowledges every second segment (delayed ACK).
const PACKETS_PER_REPLY: u64 = 2;

/// Goes through the MPDUs of one data frame at its receiver, and counts their packets.
pub struct Reception {
    queue: u16,
    /// The position in the queue of the next MPDU.
    position: u32,
    /// The packets that have arrived intact, and those of them that the receiver did not have before.
    pub good: u16,
    pub new: u16,
}

impl Reception {
    pub fn new(queue: u16, first: u32) -> Reception {
        Reception { queue, position: first, good: 0, new: 0 }
    }

    /// The next MPDU has ended, at the station whose outbox this is.
    #[inline(always)]
    pub fn take_mpdu(
        &mut self,
        is_intact: bool,
        now: Instant,
        outbox: &mut Outbox,
        shared: &mut Shared<impl TrafficDraws>,
    ) {
        loop {
            let stored = shared.queues[usize::from(self.queue)].bundle_mut(self.position);
            let bundle = *stored;
            stored.delivered |= is_intact;
            self.position = self.position.wrapping_add(1);
            if is_intact {
                self.good += bundle.packets;
                if !bundle.delivered {
                    self.new += bundle.packets;
                    deliver(&bundle, now, outbox, shared);
                }
            }
            if !bundle.is_continued {
                return;
            }
        }
    }
}

#[inline(always)]
fn deliver(bundle: &Bundle, now: Instant, outbox: &mut Outbox, shared: &mut Shared<impl TrafficDraws>) {
    let (flow, packets) = (bundle.flow, u64::from(bundle.packets));
    shared.ledger.totals.flows[usize::from(flow)].delivered += packets;
    match shared.plan.flow(flow).source {
        Source::Saturated | Source::Refilled { .. } => {}
        Source::Poisson { .. } => shared.ledger.record_delay(flow, now - bundle.arrived_at),
        Source::TcpReplies { data } => {
            shared.flows[usize::from(data)].tcp.acknowledge(PACKETS_PER_REPLY * packets, now);
            outbox.fill_tcp_window(data, now, shared);
        }
        Source::Tcp { replies, .. } => {
            let unanswered = &mut shared.flows[usize::from(flow)].unanswered;
            let answers = (*unanswered + packets) / PACKETS_PER_REPLY;
            *unanswered = (*unanswered + packets) % PACKETS_PER_REPLY;
            if answers > 0 {
                outbox.add(replies, answers, now, shared);
            }
        }
    }
}
