//! The frame exchange: RTS, CTS, data and ACK, and what follows its success or failure.

use super::delivery::Reception;
use super::frame::{BROADCAST, Frame, FrameKind, Signal};
use super::plan::Exchange;
use super::queue::Contents;
use super::room::Room;
use super::shared::Shared;
use super::station::{MacState, StationMac};
use super::timeline::Fate;
use crate::simulation::draws::TrafficDraws;
use crate::simulation::tally::DrawnAfter;
use crate::time::{Duration, Instant};

/// The station's backoff, SIFS or timeout has ended. Returns whether it sends a frame now.
#[inline(always)]
pub fn expire_timer(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> bool {
    let sends = match station.state {
        MacState::Backoff => {
            access_channel(station, now, shared);
            true
        }
        MacState::Sifs => true,
        MacState::HoldingTxop => continue_txop(station, now, shared),
        MacState::AwaitingResponse | MacState::SendingNoAck => {
            end_unanswered(station, now, shared);
            false
        }
    };
    if sends {
        send(station, shared);
    }
    sends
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
    station.access.txop_end = now + station.txop;
    let room = if station.txop.is_zero() { Room::Unlimited } else { Room::WholeTxop(station.txop) };
    let contents = station.outbox.next_frame(room, now, shared);
    begin_exchange(station, contents, now, shared);
}

/// The next exchange follows if one fits in the TXOP, and otherwise a CF-End if that does (IEEE 802.11-2020, 10.23.2.8
/// and 10.23.2.10). Returns whether either does.
#[inline(never)]
fn continue_txop(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> bool {
    let left = station.access.txop_end - now;
    let next = station.outbox.has_packets().then(|| station.outbox.next_frame(Room::RestOfTxop(left), now, shared));
    if let Some(contents) = next.filter(|contents| contents.exchange.packets > 0) {
        begin_exchange(station, contents, now, shared);
        return true;
    }
    back_off(station, DrawnAfter::Success, now - shared.plan.sifs, shared);
    let cf_end = shared.plan.queue(station.sent.frame.queue).rts;
    if cf_end <= left {
        let frame = Frame { kind: FrameKind::CfEnd, to: BROADCAST, reserves: Duration::ZERO, ..station.sent.frame };
        station.sent = Signal { start: now, end: now + cf_end, frame };
    }
    cf_end <= left
}

#[inline(always)]
fn begin_exchange(station: &mut StationMac, contents: Contents, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let (Contents { exchange, first, .. }, queue) = (contents, shared.plan.queue(contents.queue));
    let Exchange { mpdus, packets, uses_rts, data, whole, .. } = exchange;
    let (kind, duration) = if uses_rts { (FrameKind::Rts, queue.rts) } else { (FrameKind::Data, data) };
    let reserves = if queue.wants_ack { reserved(station, now + duration, whole - duration) } else { Duration::ZERO };
    let access = station.access.number.wrapping_add(1);
    let frame = Frame { kind, to: queue.to, queue: contents.queue, mpdus, packets, first, access, reserves };
    station.sent = Signal { start: now, end: now + duration, frame };
    (station.access.number, station.access.contents) = (access, contents);
    station.access.opens_cycle = shared.ledger.access(station.index, &station.sent, &shared.plan);
}

/// An RTS or data frame that ends at `end` reserves the rest of its exchange, or of its TXOP if that is longer.
#[inline(always)]
fn reserved(station: &StationMac, end: Instant, rest_of_exchange: Duration) -> Duration {
    rest_of_exchange.max(station.access.txop_end - end)
}

#[inline(always)]
fn send_after_sifs(station: &mut StationMac, frame: Frame, duration: Duration, now: Instant, sifs: Duration) {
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
    station.set_backoff_timer();
    station.outbox.count_airtime(&station.sent, shared);
}

/// The frame that the station was receiving has ended.
#[inline(always)]
pub fn end_reception(station: &mut StationMac, signal: Signal, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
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
        (true, _) => !station.receiver.is_any_corrupted(),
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
    let Frame { queue, mpdus, first, .. } = signal.frame;
    let plan = shared.plan.queue(queue);
    let loss = plan.loss;
    let each = if mpdus > 1 { signal.subframe_duration(plan.frames.data_header) } else { Duration::ZERO };
    let mut reception = Reception::new(queue, first);
    let is_any_corrupted = station.receiver.is_any_corrupted();
    for subframe in 0..mpdus {
        let is_lost = (is_any_corrupted && station.receiver.is_corrupted(subframe))
            || (loss > 0.0 && shared.draws.is_lost(station.index, loss));
        // A packet is delivered when its own subframe ends.
        let now = signal.end - i64::from(mpdus - 1 - subframe) * each;
        let was_idle = !station.outbox.has_packets();
        reception.take_mpdu(!is_lost, now, &mut station.outbox, shared);
        if was_idle && station.outbox.has_packets() {
            station.leave_idle(now, shared);
        }
    }
    let Reception { good, new, .. } = reception;
    shared.ledger.deliver(signal, new);
    shared.trace(|tracer, _| tracer.receive_data(&signal.frame, good, is_any_corrupted));
    good > 0
}

#[inline(always)]
fn take_response(station: &mut StationMac, response: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    shared.trace(|tracer, _| tracer.end_wait(station.index, now, Some(response)));
    if response.kind == FrameKind::Cts {
        let (Exchange { data, after_data, .. }, sifs) = (station.access.contents.exchange, shared.plan.sifs);
        let reserves = reserved(station, now + sifs + data, after_data);
        send_after_sifs(station, Frame { kind: FrameKind::Data, reserves, ..station.sent.frame }, data, now, sifs);
    } else {
        station.stage = 0;
        station.outbox.acknowledge(&station.access.contents, now, shared);
        if now + shared.plan.sifs < station.access.txop_end {
            (station.state, station.timer) = (MacState::HoldingTxop, now + shared.plan.sifs);
        } else {
            back_off(station, DrawnAfter::Success, now, shared);
        }
    }
}

/// An ACK is sent even if the medium is busy, but a CTS only if the NAV is clear or is that of the asker's own TXOP
/// (IEEE 802.11-2020, 10.3.2.11 and 10.3.2.9).
#[inline(always)]
fn respond(station: &mut StationMac, frame: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let queue = shared.plan.queue(frame.queue);
    let holds_txop =
        || !shared.plan.station(queue.from).txop.is_zero() && shared.plan.queue(station.nav.queue).from == queue.from;
    let (kind, duration) = match frame.kind {
        FrameKind::Data if queue.wants_ack => (FrameKind::Ack, queue.response_to(frame.mpdus.into())),
        FrameKind::Rts if station.nav.end() <= now || holds_txop() => (FrameKind::Cts, queue.cts),
        FrameKind::Rts => return shared.trace(|tracer, _| tracer.set_fate(&frame, Fate::Unanswered)),
        FrameKind::Data | FrameKind::Cts | FrameKind::Ack | FrameKind::CfEnd => return,
    };
    // A frame shorter than SIFS can end while the station is still waiting to answer an earlier one. It then gets no
    // response.
    if station.state == MacState::Backoff {
        let reserves = frame.reserves - shared.plan.sifs - duration;
        send_after_sifs(station, Frame { kind, to: queue.from, reserves, ..frame }, duration, now, shared.plan.sifs);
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
        station.countdown.freeze(station.resumes(), now, &mut shared.ledger.totals.tally);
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
