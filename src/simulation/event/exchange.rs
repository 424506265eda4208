//! The frame exchange: RTS, CTS, data and ACK, and what follows its success or failure.

use super::frame::{Frame, FrameKind};
use super::outbox;
use super::queue::FrameContents;
use super::shared::Shared;
use super::station::{MacState, StationMac};
use super::timeline::Fate;
use crate::simulation::draws::TrafficDraws;
use crate::simulation::tally::DrawnAfter;
use crate::time::Instant;

/// The station's backoff, SIFS or timeout has ended. Returns whether it sends a frame now.
#[inline(always)]
pub fn expire_timer(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> bool {
    if station.state == MacState::Backoff {
        access_channel(station, now, shared);
    } else if station.state != MacState::Sifs {
        end_unanswered(station, now, shared);
        return false;
    }
    send(station, now, shared);
    true
}

fn end_unanswered(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    if station.state == MacState::AwaitingResponse {
        return fail(station, now, shared);
    }
    outbox::give_up(station, now, shared);
    back_off(station, DrawnAfter::Success, now, shared);
}

#[inline(always)]
fn access_channel(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    station.trace_countdown(now, shared);
    station.countdown.run_out(&mut shared.ledger.totals.tally);
    let queue = outbox::queue_in_turn(station, shared);
    let plan = shared.plan.queue(queue);
    let FrameContents { first, packets } = shared.queues[usize::from(queue)].fill_frame(plan);
    let kind = if plan.uses_rts { FrameKind::Rts } else { FrameKind::Data };
    station.access.number = station.access.number.wrapping_add(1);
    station.sent.frame = Frame { kind, to: plan.to, queue, packets, first, access: station.access.number };
    station.access.opens_cycle = shared.ledger.access(station.index, now, &station.sent.frame, &shared.plan);
}

#[inline(always)]
fn send(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let (plan, frame) = (&shared.plan, &station.sent.frame);
    let end = now + plan.duration(frame);
    (station.state, station.timer) = if frame.kind == FrameKind::Data {
        station.access.data_end = end;
        match plan.queue(frame.queue).wants_ack {
            true => (MacState::AwaitingResponse, end + plan.ack_timeout),
            false => (MacState::SendingNoAck, end),
        }
    } else if frame.kind == FrameKind::Rts {
        (MacState::AwaitingResponse, end + plan.cts_timeout)
    } else {
        (MacState::Backoff, Instant::NEVER)
    };
    (station.sent.start, station.sent.end) = (now, end);
    station.receiver.send_until(end);
    station.set_backoff_timer(plan);
}

/// The frame that the station was receiving has ended.
#[inline(always)]
pub fn end_reception(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let signal = station.receiver.finish(&shared.plan);
    let frame = signal.frame;
    let is_good = match (frame.to == station.index, frame.kind) {
        (false, _) => {
            station.overhear(&signal, shared);
            if station.state == MacState::AwaitingResponse {
                fail(station, now, shared);
            }
            return;
        }
        (true, FrameKind::Data) => outbox::take_packets(station, &signal, shared),
        (true, FrameKind::Rts | FrameKind::Cts | FrameKind::Ack) => !station.receiver.is_any_corrupted(),
    };
    if is_good {
        shared.trace(|tracer, _| tracer.receive(&frame));
    }
    if station.state == MacState::AwaitingResponse {
        // Anything but the awaited response is a failure.
        if is_good && frame.answers(&station.sent.frame) {
            return take_response(station, frame, now, shared);
        }
        fail(station, now, shared);
    }
    if is_good {
        respond(station, frame, now, shared);
    } else {
        station.eifs_until = now + shared.plan.eifs;
    }
}

#[inline(always)]
fn take_response(station: &mut StationMac, response: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    shared.trace(|tracer, _| tracer.end_wait(station.index, now, Some(response)));
    if response.kind == FrameKind::Cts {
        station.sent.frame.kind = FrameKind::Data;
        (station.state, station.timer) = (MacState::Sifs, now + shared.plan.sifs);
    } else {
        let queue = &mut shared.queues[usize::from(response.queue)];
        shared.ledger.serve(response.queue, queue.acknowledge(response.packets), 0);
        shared.ledger.succeed(station.index, response.queue, now - queue.serving_since);
        outbox::end_service(station, response.queue, now, shared);
        back_off(station, DrawnAfter::Success, now, shared);
    }
}

/// An ACK is sent even if the medium is busy, but a CTS only if the NAV is clear (IEEE 802.11-2020, 10.3.2.11 and
/// 10.3.2.9).
#[inline(always)]
fn respond(station: &mut StationMac, frame: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let queue = shared.plan.queue(frame.queue);
    let kind = match frame.kind {
        FrameKind::Data if queue.wants_ack => FrameKind::Ack,
        FrameKind::Rts if station.nav.end() <= now => FrameKind::Cts,
        FrameKind::Rts => return shared.trace(|tracer, _| tracer.set_fate(&frame, Fate::Unanswered)),
        FrameKind::Data | FrameKind::Cts | FrameKind::Ack => return,
    };
    // A frame shorter than SIFS can end while the station is still waiting to answer an earlier one. It then gets no
    // response.
    if station.state == MacState::Backoff {
        station.sent.frame = Frame { kind, to: queue.from, ..frame };
        (station.state, station.timer) = (MacState::Sifs, now + shared.plan.sifs);
    }
}

fn fail(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    shared.trace(|tracer, _| tracer.end_wait(station.index, now, None));
    station.stage += 1;
    let drops = station.stage == shared.plan.station(station.index).windows.len();
    shared.ledger.fail(station.index, station.access.opens_cycle, drops);
    if drops {
        outbox::give_up(station, now, shared);
    }
    back_off(station, DrawnAfter::Collision, now, shared);
    if station.last_detection > station.sent.end {
        // The next cycle began during the wait, so the new counter is interrupted before it can count.
        station.countdown.freeze(station.resumes(), now, &shared.plan, &mut shared.ledger.totals.tally);
    }
}

/// A counter is drawn after every exchange, and runs down even if there is nothing to send (post-backoff).
#[inline(always)]
fn back_off(station: &mut StationMac, after: DrawnAfter, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    (station.state, station.held_until) = (MacState::Backoff, now);
    station.draw_counter(after, shared);
}
