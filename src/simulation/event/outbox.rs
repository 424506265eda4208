//! How packets enter and leave a station's queues: saturated, Poisson and TCP sources, round-robin service, and
//! delivery.

use super::agenda::QueueEvent;
use super::frame::{Frame, Signal};
use super::plan::Source;
use super::shared::Shared;
use super::station::StationMac;
use crate::simulation::draws::TrafficDraws;
use crate::simulation::tally::DrawnAfter;
use crate::time::{Duration, Instant};

/// More packets than any run can send.
const ENDLESS: u64 = 1 << 62;
/// TCP acknowledges every second segment (delayed ACK), and each acknowledgement lets the sender queue two more.
const PACKETS_PER_REPLY: u64 = 2;

/// Starts one of the station's sources, before anything is on the air.
pub fn start_source(station: &mut StationMac, queue: u16, shared: &mut Shared<impl TrafficDraws>) {
    let packets = match shared.plan.queue(queue).source {
        Source::Saturated => ENDLESS,
        Source::Tcp { window, .. } => window,
        Source::TcpReplies { .. } => return,
        Source::Poisson { .. } => return await_arrival(station, queue, Instant::START, shared),
    };
    shared.queues[usize::from(queue)].add_untimed(packets);
    station.backlogged += 1;
}

pub fn handle_queue_event(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    match station.agenda.take_next() {
        Some(QueueEvent::Arrival { queue }) => {
            prepare_for_packets(station, queue, now, shared);
            shared.queues[usize::from(queue)].push(now);
            shared.ledger.accept(queue);
            await_arrival(station, queue, now, shared);
        }
        Some(QueueEvent::WriteOff { queue, packets, service, opened_cycle }) => {
            let lost = shared.queues[usize::from(queue)].write_off(packets);
            shared.ledger.totals.queues[usize::from(queue)].lost += lost;
            let plan = shared.plan.queue(queue);
            // In a flow without ACKs, only the packets that never arrived count as dropped, and an access counts as a
            // success if any arrived.
            shared.ledger.serve(queue, packets.into(), if plan.wants_ack { packets.into() } else { lost });
            match (plan.wants_ack, lost < u64::from(packets)) {
                (true, _) => {}
                (false, true) => shared.ledger.succeed(station.index, queue, service),
                (false, false) => shared.ledger.fail(station.index, opened_cycle, true),
            }
            if lost > 0 && matches!(plan.source, Source::Tcp { .. } | Source::TcpReplies { .. }) {
                queue_untimed(station, queue, lost, now, shared);
            }
        }
        None => {}
    }
}

/// Schedules the next arrival. A Poisson source is memoryless, so it can be paused while its queue is full. That keeps
/// even a huge offered load cheap to simulate.
fn await_arrival(station: &mut StationMac, index: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let Source::Poisson { mean_gap, capacity } = shared.plan.queue(index).source else { return };
    let queue = &mut shared.queues[usize::from(index)];
    if queue.len() < capacity {
        station.agenda.add(now + shared.draws.gap(mean_gap), QueueEvent::Arrival { queue: index });
    } else {
        queue.full_since = Some(now);
    }
}

#[inline]
fn queue_untimed(
    station: &mut StationMac,
    queue: u16,
    packets: u64,
    now: Instant,
    shared: &mut Shared<impl TrafficDraws>,
) {
    prepare_for_packets(station, queue, now, shared);
    shared.queues[usize::from(queue)].add_untimed(packets);
}

#[inline]
fn prepare_for_packets(station: &mut StationMac, queue: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let queue = &mut shared.queues[usize::from(queue)];
    if queue.is_empty() {
        queue.serving_since = now;
        station.backlogged += 1;
        if station.backlogged == 1 {
            leave_idle(station, now, shared);
        }
    }
}

/// A packet arrives at a station with empty queues. If its backoff counter has already run out, it draws a new one only
/// if the medium is busy (IEEE 802.11-2020, 10.3.4.2).
fn leave_idle(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let resumes = station.resumes();
    if !station.countdown.is_at_zero(resumes, now, &shared.plan) {
        return;
    }
    station.trace_countdown(now, shared);
    station.countdown.run_out(&mut shared.ledger.totals.tally);
    if station.receiver.busy_until().max(station.nav.end()) > now {
        station.draw_counter(DrawnAfter::Success, shared);
    } else if shared.plan.is_edca {
        station.countdown.wait_for_boundary(resumes, now, &shared.plan);
        shared.trace(|tracer, _| tracer.align(station.index, resumes));
    } else {
        station.held_until = now;
    }
}

/// The queue that the station is serving, or else the next that holds a packet.
#[inline(always)]
pub fn queue_in_turn(station: &mut StationMac, shared: &Shared<impl TrafficDraws>) -> u16 {
    let queues = &shared.plan.station(station.index).queues;
    while queues.get(station.turn).is_none_or(|&queue| shared.queues[usize::from(queue)].is_empty()) {
        station.turn = if station.turn < queues.len() { station.turn + 1 } else { 0 };
    }
    queues[station.turn]
}

/// The packets of the station's last access get no further attempt.
pub fn give_up(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let sent = station.sent.frame;
    let queue = &mut shared.queues[usize::from(sent.queue)];
    queue.give_up(sent.packets);
    let (service, opened_cycle) = (now - queue.serving_since, station.access.opens_cycle);
    let landed = station.access.data_end + shared.plan.delay(station.index, sent.to).unwrap_or_default();
    let entry = QueueEvent::WriteOff { queue: sent.queue, packets: sent.packets, service, opened_cycle };
    station.agenda.add(now.max(landed + Duration::NANOSECOND), entry);
    end_service(station, sent.queue, now, shared);
}

/// After an ACK or a drop the station returns to its first window and moves on to its next queue.
#[inline(always)]
pub fn end_service(station: &mut StationMac, index: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    (station.stage, station.turn) = (0, station.turn + 1);
    let queue = &mut shared.queues[usize::from(index)];
    queue.serving_since = now;
    station.backlogged -= u16::from(queue.is_empty());
    if let Some(since) = queue.full_since.take() {
        shared.ledger.refuse(index, since, now);
        await_arrival(station, index, now, shared);
    }
}

/// Receives the packets of a data frame that neither another signal nor noise has corrupted. Returns whether there were
/// any.
#[inline(always)]
pub fn take_packets(station: &mut StationMac, signal: &Signal, shared: &mut Shared<impl TrafficDraws>) -> bool {
    let Frame { queue, packets, first, .. } = signal.frame;
    let plan = shared.plan.queue(queue);
    let (loss, source) = (plan.loss, plan.source);
    let each = if packets > 1 { signal.subframe_duration(plan.data_preamble) } else { Duration::ZERO };
    let (mut good, mut new) = (0, 0);
    for subframe in 0..packets {
        if station.receiver.is_corrupted(subframe) || (loss > 0.0 && shared.draws.is_lost(loss)) {
            continue;
        }
        good += 1;
        let packet = shared.queues[usize::from(queue)].packet_mut(first, subframe);
        if std::mem::replace(&mut packet.delivered, true) {
            continue;
        }
        new += 1;
        // A packet is delivered when its own subframe ends.
        let now = signal.end - i64::from(packets - 1 - subframe) * each;
        match source {
            Source::Saturated => {}
            Source::Poisson { .. } => shared.ledger.record_delay(queue, now - packet.queued_at),
            Source::TcpReplies { data } => queue_untimed(station, data, PACKETS_PER_REPLY, now, shared),
            Source::Tcp { replies, .. } => {
                let unanswered = &mut shared.queues[usize::from(queue)].unanswered;
                *unanswered = (*unanswered + 1) % PACKETS_PER_REPLY;
                if *unanswered == 0 {
                    queue_untimed(station, replies, 1, now, shared);
                }
            }
        }
    }
    shared.ledger.deliver(signal, new);
    shared.trace(|tracer, _| tracer.receive_data(&signal.frame, good, station.receiver.is_any_corrupted()));
    good > 0
}
