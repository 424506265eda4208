//! The receiving end of a queue: it counts each packet once, and answers TCP.

use super::outbox::Outbox;
use super::plan::Source;
use super::shared::Shared;
use crate::simulation::draws::TrafficDraws;
use crate::time::Instant;

/// TCP acknowledges every second segment (delayed ACK).
pub const PACKETS_PER_REPLY: u64 = 2;

/// Where an MPDU's packets are in their queue.
#[derive(Clone, Copy)]
pub struct Mpdu {
    queue: u16,
    first: u32,
    pub packets: u32,
}

/// The MPDU that begins at this position of a queue.
#[inline(always)]
pub fn mpdu_at<D>(queue: u16, first: u32, shared: &mut Shared<D>) -> Mpdu {
    Mpdu { queue, first, packets: shared.queues[usize::from(queue)].packet_mut(first).mpdu_packets.into() }
}

/// The MPDU has arrived intact at the station whose outbox this is. Returns whether it is new there.
#[inline(always)]
pub fn receive(mpdu: Mpdu, now: Instant, outbox: &mut Outbox, shared: &mut Shared<impl TrafficDraws>) -> bool {
    (0..mpdu.packets).all(|offset| receive_packet(mpdu.queue, mpdu.first.wrapping_add(offset), now, outbox, shared))
}

#[inline(always)]
fn receive_packet(
    queue: u16,
    position: u32,
    now: Instant,
    outbox: &mut Outbox,
    shared: &mut Shared<impl TrafficDraws>,
) -> bool {
    let packet = shared.queues[usize::from(queue)].packet_mut(position);
    if std::mem::replace(&mut packet.delivered, true) {
        return false;
    }
    let (flow, delay) = (packet.flow, now - packet.arrived_at);
    let totals = &mut shared.ledger.totals.flows[usize::from(flow)];
    totals.delivered += 1;
    match shared.plan.flow(flow).source {
        Source::Saturated | Source::Refilled { .. } => {}
        Source::Poisson { .. } => shared.ledger.record_delay(flow, delay),
        Source::TcpReplies { data } => {
            totals.delay += delay.micros();
            shared.flows[usize::from(data)].tcp.acknowledge(PACKETS_PER_REPLY, now);
            outbox.fill_tcp_window(data, now, shared);
        }
        Source::Tcp { replies, .. } => {
            totals.delay += delay.micros();
            let unanswered = &mut shared.flows[usize::from(flow)].unanswered;
            *unanswered = (*unanswered + 1) % PACKETS_PER_REPLY;
            if *unanswered == 0 {
                outbox.add(replies, 1, now, shared);
            }
        }
    }
    true
}
