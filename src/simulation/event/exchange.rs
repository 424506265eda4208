//! The frame exchange: RTS, CTS, data and ACK, and what follows its success or failure.

use super::delivery;
use super::frame::{Frame, FrameKind, Signal};
use super::shared::Shared;
use super::station::{MacState, StationMac};
use super::timeline::Fate;
use crate::simulation::draws::TrafficDraws;
use crate::simulation::tally::DrawnAfter;
use crate::time::{Duration, Instant};

/// The station's backoff, SIFS or timeout has ended. Returns whether it sends a frame now.
#[inline(always)]
pub fn expire_timer(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> bool {
    if station.state == MacState::Backoff {
        access_channel(station, now, shared);
    } else if station.state != MacState::Sifs {
        end_unanswered(station, now, shared);
        return false;
    }
    send(station, shared);
    true
}

fn end_unanswered(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    if station.state == MacState::AwaitingResponse {
        return fail(station, now, shared);
    }
    give_up(station, now, shared);
    back_off(station, DrawnAfter::Success, now, shared);
}

#[inline(always)]
fn access_channel(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    station.trace_countdown(now, shared);
    station.countdown.run_out(&mut shared.ledger.totals.tally);
    let contents = station.outbox.next_frame(shared);
    let (queue, sifs) = (shared.plan.queue(contents.queue), shared.plan.sifs);
    let data = queue.data(&contents.size);
    let after_data = if queue.wants_ack { sifs + queue.response_to(contents.size.mpdus) } else { Duration::ZERO };
    let (kind, duration, reserves) = match queue.uses_rts(&contents.size) {
        true => (FrameKind::Rts, queue.rts, 2 * sifs + queue.cts + data + after_data),
        false => (FrameKind::Data, data, after_data),
    };
    let (mpdus, packets) = (contents.size.mpdus as u16, contents.size.packets as u16);
    let access = station.access.number.wrapping_add(1);
    let frame =
        Frame { kind, to: queue.to, queue: contents.queue, mpdus, packets, first: contents.first, access, reserves };
    station.sent = Signal { start: now, end: now + duration, frame };
    (station.access.number, station.access.contents) = (access, contents);
    station.access.opens_cycle = shared.ledger.access(station.index, &station.sent, &shared.plan);
}

/// Has the station send a frame SIFS after `now`. `next.reserves` is given as counted from `now`.
#[inline(always)]
fn send_after_sifs(station: &mut StationMac, next: Frame, duration: Duration, now: Instant, sifs: Duration) {
    let frame = Frame { reserves: next.reserves - sifs - duration, ..next };
    station.sent = Signal { start: now + sifs, end: now + sifs + duration, frame };
    (station.state, station.timer) = (MacState::Sifs, now + sifs);
}

#[inline(always)]
fn send(station: &mut StationMac, shared: &mut Shared<impl TrafficDraws>) {
    let (plan, Signal { frame, end, .. }) = (&shared.plan, station.sent);
    (station.state, station.timer) = if frame.kind == FrameKind::Data {
        station.access.data_end = end;
        match plan.queue(frame.queue).wants_ack {
            true => (MacState::AwaitingResponse, end + plan.queue(frame.queue).ack_timeout),
            false => (MacState::SendingNoAck, end),
        }
    } else if frame.kind == FrameKind::Rts {
        (MacState::AwaitingResponse, end + plan.queue(frame.queue).cts_timeout)
    } else {
        (MacState::Backoff, Instant::NEVER)
    };
    station.receiver.send_until(end);
    station.set_backoff_timer(plan);
    station.outbox.count_airtime(&station.sent, shared);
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
        (true, FrameKind::Data) => take_packets(station, &signal, shared),
        (true, FrameKind::Rts | FrameKind::Cts | FrameKind::Ack) => !station.receiver.is_any_corrupted(),
    };
    if is_good {
        station.outbox.count_airtime(&signal, shared);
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

/// Receives the packets of a data frame that neither another signal nor noise has corrupted. Returns whether there were
/// any.
#[inline(always)]
fn take_packets(station: &mut StationMac, signal: &Signal, shared: &mut Shared<impl TrafficDraws>) -> bool {
    let Frame { queue, mpdus, mut first, .. } = signal.frame;
    let plan = shared.plan.queue(queue);
    let loss = plan.loss;
    let each = if mpdus > 1 { signal.subframe_duration(plan.frames.data_header) } else { Duration::ZERO };
    let (mut good, mut new) = (0, 0);
    for subframe in 0..mpdus {
        let mpdu = delivery::mpdu_at(queue, first, shared);
        first = first.wrapping_add(mpdu.packets);
        if station.receiver.is_corrupted(subframe) || (loss > 0.0 && shared.draws.is_lost(station.index, loss)) {
            continue;
        }
        good += mpdu.packets as u16;
        // A packet is delivered when its own subframe ends.
        let now = signal.end - i64::from(mpdus - 1 - subframe) * each;
        let was_idle = !station.outbox.has_packets();
        new += u16::from(delivery::receive(mpdu, now, &mut station.outbox, shared));
        if was_idle && station.outbox.has_packets() {
            station.leave_idle(now, shared);
        }
    }
    shared.ledger.deliver(signal, new);
    shared.trace(|tracer, _| tracer.receive_data(&signal.frame, good, station.receiver.is_any_corrupted()));
    good > 0
}

#[inline(always)]
fn take_response(station: &mut StationMac, response: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    shared.trace(|tracer, _| tracer.end_wait(station.index, now, Some(response)));
    if response.kind == FrameKind::Cts {
        let data = Frame { kind: FrameKind::Data, to: station.sent.frame.to, ..response };
        let duration = shared.plan.queue(data.queue).data(&station.access.contents.size);
        send_after_sifs(station, data, duration, now, shared.plan.sifs);
    } else {
        station.stage = 0;
        station.outbox.acknowledge(&station.access.contents, now, shared);
        back_off(station, DrawnAfter::Success, now, shared);
    }
}

/// An ACK is sent even if the medium is busy, but a CTS only if the NAV is clear (IEEE 802.11-2020, 10.3.2.11 and
/// 10.3.2.9).
#[inline(always)]
fn respond(station: &mut StationMac, frame: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let queue = shared.plan.queue(frame.queue);
    let (kind, duration) = match frame.kind {
        FrameKind::Data if queue.wants_ack => (FrameKind::Ack, queue.response_to(frame.mpdus.into())),
        FrameKind::Rts if station.nav.end() <= now => (FrameKind::Cts, queue.cts),
        FrameKind::Rts => return shared.trace(|tracer, _| tracer.set_fate(&frame, Fate::Unanswered)),
        FrameKind::Data | FrameKind::Cts | FrameKind::Ack => return,
    };
    // A frame shorter than SIFS can end while the station is still waiting to answer an earlier one. It then gets no
    // response.
    if station.state == MacState::Backoff {
        send_after_sifs(station, Frame { kind, to: queue.from, ..frame }, duration, now, shared.plan.sifs);
    }
}

fn fail(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    shared.trace(|tracer, _| tracer.end_wait(station.index, now, None));
    station.stage += 1;
    let drops = station.stage == shared.plan.station(station.index).windows.len();
    shared.ledger.fail(station.index, station.access.opens_cycle, drops);
    if drops {
        give_up(station, now, shared);
    }
    back_off(station, DrawnAfter::Collision, now, shared);
    if station.last_detection > station.sent.end {
        // The next cycle began during the wait, so the new counter is interrupted before it can count.
        station.countdown.freeze(station.resumes(), now, &shared.plan, &mut shared.ledger.totals.tally);
    }
}

/// The packets of the station's last access get no further attempt, and it returns to its first window.
fn give_up(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let access = &station.access;
    station.outbox.give_up(&access.contents, access.data_end, access.opens_cycle, now, shared);
    station.stage = 0;
}

/// A counter is drawn after every exchange, and runs down even if there is nothing to send (post-backoff).
#[inline(always)]
fn back_off(station: &mut StationMac, after: DrawnAfter, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    (station.state, station.held_until) = (MacState::Backoff, now);
    station.draw_counter(after, shared);
}
