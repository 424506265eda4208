//! Takes one station's events in order of time, and hands each to the part of the station that deals with it.
//!
//! Only a frame can affect another station. So a station is left alone until it might send one, or until someone else
//! does, and then catches up on all that it has heard.
//!
//! `LEVELS` is whether signals differ in strength. It is a constant, so that networks without levels pay nothing for them.

use super::agenda::QueueEvent;
use super::exchange;
use super::shared::Shared;
use super::station::{MacState, StationMac};
use crate::simulation::draws::TrafficDraws;
use crate::time::{Duration, Instant};

/// Handles the station's events up to `limit`, or until it sends a frame. Returns whether it sent one.
///
/// If several events fall at the same instant, CCA detection comes last. So a station whose backoff ends just as it
/// detects a frame still sends.
#[inline(always)]
pub fn run_until<const LEVELS: bool>(
    station: &mut StationMac,
    limit: Instant,
    shared: &mut Shared<impl TrafficDraws>,
) -> bool {
    loop {
        let (reception_ends, detection) = (station.receiver.locked_until(), station.receiver.next_detection());
        let own_event = station.outbox.agenda.next_at().min(station.timer);
        if reception_ends.min(detection).min(own_event) > limit {
            return false;
        }
        if reception_ends <= own_event.min(detection) {
            let signal = station.finish_reception::<LEVELS>(shared);
            exchange::end_reception(station, signal, reception_ends, shared);
        } else if detection < own_event {
            station.detect::<LEVELS>(detection, shared);
        } else if station.outbox.agenda.next_at() <= station.timer {
            handle_queue_event(station, own_event, shared);
        } else if exchange::expire_timer(station, own_event, shared) {
            return true;
        }
        station.set_backoff_timer();
    }
}

fn handle_queue_event(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    let Some(event) = station.outbox.agenda.take_next() else { return };
    let was_idle = !station.outbox.has_packets();
    station.outbox.handle(event, now, shared);
    if was_idle && station.outbox.has_packets() {
        station.leave_idle(now, shared);
    }
    if let QueueEvent::Arrival { flow } = event {
        station.outbox.await_arrival(flow, now, shared);
    }
}

/// `run_until` as a call, so that the page's worker holds only one copy of it for signal levels.
#[inline(never)]
pub fn run_by_levels_until(station: &mut StationMac, limit: Instant, shared: &mut Shared<impl TrafficDraws>) -> bool {
    run_until::<true>(station, limit, shared)
}

/// Like `run_until`, for a time in which the station cannot send: `limit` must be before its `quiet_until`.
#[inline(never)]
pub fn run_quietly_until<const LEVELS: bool>(
    station: &mut StationMac,
    limit: Instant,
    shared: &mut Shared<impl TrafficDraws>,
) {
    let has_sent =
        if LEVELS { run_by_levels_until(station, limit, shared) } else { run_until::<false>(station, limit, shared) };
    debug_assert!(!has_sent, "a station sent while it should have been quiet");
}

/// Handles the station's events before `now`, which must not be later than its `quiet_until`.
#[inline(always)]
pub fn catch_up<const LEVELS: bool>(station: &mut StationMac, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
    if station.state != MacState::Backoff || station.receiver.is_addressed() || station.outbox.agenda.next_at() < now {
        return run_quietly_until::<LEVELS>(station, now - Duration::NANOSECOND, shared);
    }
    // Most stations are only overhearing other stations' frames, and this shorter loop is enough for them.
    loop {
        let (reception_ends, detection) = (station.receiver.locked_until(), station.receiver.next_detection());
        if reception_ends.min(detection) >= now {
            return station.set_backoff_timer();
        }
        if reception_ends <= detection {
            let signal = station.finish_reception::<LEVELS>(shared);
            station.overhear(&signal, shared);
        } else {
            station.detect::<LEVELS>(detection, shared);
        }
    }
}
