//! The frame exchange: RTS, CTS, data and ACK, and what follows its success or failure.

use super::countdown::Countdown;
use super::frame::{Frame, FrameKind, Signal};
use super::medium::Shared;
use super::station::{Access, State, Station};
use super::timeline::Fate;
use super::traffic;
use crate::simulation::draws::TrafficDraws;
use crate::simulation::tally::DrawnAfter;
use crate::time::Instant;

/// Returns the frame that the station sends now, if any.
#[inline]
pub fn expire_timer(station: &mut Station, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> Option<Signal> {
    let frame = match station.state {
        State::Backoff => access_channel(station, now, shared),
        State::Sifs(frame) => frame,
        State::AwaitingResponse(sent) => {
            fail(station, sent, now, shared);
            return None;
        }
        State::SendingNoAck(sent) => {
            traffic::give_up(station, sent, now, shared);
            back_off(station, DrawnAfter::Success, now, shared);
            return None;
        }
    };
    Some(send(station, frame, now, shared))
}

#[inline]
fn access_channel(station: &mut Station, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> Frame {
    shared.trace(|tracer, plan| tracer.stop_counting(station, now, plan));
    station.countdown.run_out(&mut shared.ledger.totals.tally);
    let queue = traffic::queue_in_turn(station, shared);
    let plan = shared.plan.queue(queue);
    let (first, packets) = shared.queues[usize::from(queue)].fill_frame(plan);
    let kind = if plan.uses_rts { FrameKind::Rts } else { FrameKind::Data };
    let frame = Frame { kind, to: plan.to, queue, packets, first, access: station.access.number.wrapping_add(1) };
    let opens_cycle = shared.ledger.access(station.index, now, &frame, &shared.plan);
    station.access = Access { number: frame.access, opens_cycle, ..station.access };
    frame
}

#[inline]
fn send(station: &mut Station, frame: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> Signal {
    let (end, queue) = (now + shared.plan.duration(&frame), shared.plan.queue(frame.queue));
    station.receiver.send_until(end);
    (station.state, station.timer) = match frame.kind {
        FrameKind::Cts | FrameKind::Ack => (State::Backoff, Instant::NEVER),
        FrameKind::Rts => (State::AwaitingResponse(frame), end + shared.plan.cts_timeout),
        FrameKind::Data if queue.wants_ack => (State::AwaitingResponse(frame), end + shared.plan.ack_timeout),
        FrameKind::Data => (State::SendingNoAck(frame), end),
    };
    if frame.kind == FrameKind::Data {
        station.access.data_end = end;
    }
    station.access.heard_signal = false;
    station.set_backoff_timer(&shared.plan);
    Signal { start: now, end, frame }
}

/// The frame that the station locked on to ends.
#[inline]
pub fn end_reception(station: &mut Station, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let signal = station.receiver.finish(&shared.plan);
    let frame = signal.frame;
    let is_addressee = frame.to == station.index;
    let is_good = if is_addressee && frame.kind == FrameKind::Data {
        traffic::take_packets(station, &signal, shared)
    } else {
        !station.receiver.is_all_hit(&signal)
    };
    let received = (is_good && is_addressee).then_some(frame);
    shared.trace(|tracer, _| received.iter().for_each(|frame| tracer.receive(frame)));
    if let State::AwaitingResponse(sent) = station.state {
        end_wait(station, sent, received, now, shared);
    }
    if !is_good {
        station.eifs_until = now + shared.plan.eifs;
    } else if is_addressee {
        respond(station, frame, now, shared);
    } else {
        let (until, resets_at) = shared.plan.nav(&frame, now);
        station.nav.extend(until, resets_at);
        shared.trace(|tracer, _| tracer.update_nav(station, now));
    }
}

/// Anything but the awaited response is a failure.
#[inline]
fn end_wait(
    station: &mut Station,
    sent: Frame,
    received: Option<Frame>,
    now: Instant,
    shared: &mut Shared<impl TrafficDraws>,
) {
    let awaited = if sent.kind == FrameKind::Rts { FrameKind::Cts } else { FrameKind::Ack };
    if received != Some(Frame { kind: awaited, to: station.index, ..sent }) {
        return fail(station, sent, now, shared);
    }
    shared.trace(|tracer, _| tracer.end_wait(station.index, now, received));
    if awaited == FrameKind::Cts {
        (station.state, station.timer) = (State::Sifs(Frame { kind: FrameKind::Data, ..sent }), now + shared.plan.sifs);
    } else {
        let queue = &mut shared.queues[usize::from(sent.queue)];
        queue.acknowledge(sent.packets);
        shared.ledger.succeed(station.index, sent.queue, now - queue.serving_since);
        traffic::end_service(station, sent.queue, now, shared);
        back_off(station, DrawnAfter::Success, now, shared);
    }
}

/// An ACK goes whatever the medium, and a CTS only if the NAV is clear (IEEE 802.11-2020, 10.3.2.11 and 10.3.2.9).
#[inline]
fn respond(station: &mut Station, frame: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let queue = shared.plan.queue(frame.queue);
    let kind = match frame.kind {
        FrameKind::Data if queue.wants_ack => FrameKind::Ack,
        FrameKind::Rts if station.nav.end() <= now => FrameKind::Cts,
        FrameKind::Rts => return shared.trace(|tracer, _| tracer.set_fate(&frame, Fate::Unanswered)),
        FrameKind::Data | FrameKind::Cts | FrameKind::Ack => return,
    };
    // A frame shorter than SIFS can end while the response to another is still to go.
    if matches!(station.state, State::Backoff) {
        (station.state, station.timer) = (State::Sifs(Frame { kind, to: queue.from, ..frame }), now + shared.plan.sifs);
    }
}

fn fail(station: &mut Station, sent: Frame, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    shared.trace(|tracer, _| tracer.end_wait(station.index, now, None));
    station.stage += 1;
    let drops = station.stage == shared.plan.station(station.index).windows.len();
    shared.ledger.fail(station.index, station.access.opens_cycle, drops);
    if drops {
        traffic::give_up(station, sent, now, shared);
    }
    back_off(station, DrawnAfter::Collision, now, shared);
    if station.access.heard_signal {
        // The next cycle began during the wait, so the new counter is interrupted before it can count.
        station.countdown.freeze(station.resumes(), now, &shared.plan, &mut shared.ledger.totals.tally);
    }
}

/// A counter is drawn after every exchange, and runs down even with nothing to send.
#[inline]
pub fn back_off(station: &mut Station, after: DrawnAfter, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    (station.state, station.held_until) = (State::Backoff, now);
    draw_counter(station, after, shared);
}

#[inline]
pub fn draw_counter(station: &mut Station, after: DrawnAfter, shared: &mut Shared<impl TrafficDraws>) {
    let window = shared.plan.station(station.index).windows[station.stage];
    station.countdown = Countdown::fresh(shared.draws.draw(station.index, window), after);
}
