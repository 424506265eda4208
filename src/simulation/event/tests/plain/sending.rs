//! The plain simulator's countdown, and the frames that it sends.

use std::cmp::Reverse;

use super::{Event, PlainSimulator, State};
use crate::simulation::draws::TrafficDraws;
use crate::simulation::event::frame::{BROADCAST, Frame, FrameKind, Signal};
use crate::simulation::event::queue::Contents;
use crate::simulation::event::room::Room;
use crate::time::{Duration, Instant};

impl<D: TrafficDraws> PlainSimulator<D> {
    pub(super) fn draw_counter(&mut self) {
        let failures = self.station().failures;
        let window = self.shared.plan.station(self.me).windows[failures];
        self.station().counter = self.shared.draws.draw(self.me, window) - 1;
    }

    /// The end of AIFS, which is the first slot boundary.
    fn resumes(&mut self) -> Instant {
        let (aifs, station) = (self.shared.plan.station(self.me).aifs, self.station());
        station.busy_until.max(station.nav_until).max(station.eifs_until).max(station.held_until) + aifs
    }

    /// The first slot boundary from now on, if the medium stays as it is.
    fn next_boundary(&mut self) -> Instant {
        let (resumes, slot) = (self.resumes(), self.shared.plan.station(self.me).slot);
        resumes + (-(resumes - self.now).floor_div(slot)).max(0) * slot
    }

    fn is_at_boundary(&mut self) -> bool {
        self.station().state == State::Contending && self.next_boundary() == self.now
    }

    pub(super) fn plan_next_boundary(&mut self) {
        let mut boundary = self.next_boundary();
        if boundary == self.station().counted_at {
            boundary = boundary + self.shared.plan.station(self.me).slot;
        }
        if std::mem::replace(&mut self.station().planned_at, boundary) != boundary {
            self.schedule(boundary, Event::CountSlot);
            self.schedule(boundary, Event::Access);
        }
    }

    /// DCF counts a slot as it ends, and EDCA as it begins.
    pub(super) fn count_slot(&mut self) {
        let now = self.now;
        if self.next_boundary() != now || self.station().counted_at == now {
            return;
        }
        self.station().counted_at = now;
        let counts = self.is_at_boundary() && (self.shared.plan.is_edca || now > self.resumes());
        let station = self.station();
        if counts && station.counter > 0 {
            (station.counter, station.lowered_at) = (station.counter - 1, now);
        }
    }

    /// At a boundary, EDCA either lowers its counter or sends. DCF may do both.
    pub(super) fn access_if_due(&mut self) {
        let now = self.now;
        let has_counted = self.shared.plan.is_edca && self.station().lowered_at == now;
        if self.is_at_boundary() && !has_counted && self.station().counter == 0 && self.station().outbox.has_packets() {
            let txop = self.shared.plan.station(self.me).txop;
            self.station().txop_end = now + txop;
            let room = if txop.is_zero() { Room::Unlimited } else { Room::WholeTxop(txop) };
            let contents = self.with_outbox(|outbox, shared| outbox.next_frame(room, now, shared));
            self.begin_exchange(contents);
        }
    }

    fn continue_txop(&mut self) {
        let (now, left) = (self.now, self.stations[usize::from(self.me)].txop_end - self.now);
        if self.station().outbox.has_packets() {
            let contents = self.with_outbox(|outbox, shared| outbox.next_frame(Room::RestOfTxop(left), now, shared));
            if contents.exchange.packets > 0 {
                return self.begin_exchange(contents);
            }
        }
        // AIFS runs from the end of the last ACK.
        self.back_off();
        self.station().held_until = now - self.shared.plan.sifs;
        let queue = self.station().contents.queue;
        let duration = self.shared.plan.queue(queue).rts;
        if duration <= left {
            let frame = Frame {
                kind: FrameKind::CfEnd,
                to: BROADCAST,
                queue,
                ..self.sent[usize::from(self.me)].last().unwrap().frame
            };
            self.send(Signal { start: now, end: now + duration, frame: Frame { reserves: Duration::ZERO, ..frame } });
        }
    }

    fn begin_exchange(&mut self, contents: Contents) {
        let station = &mut self.stations[usize::from(self.me)];
        (station.contents, station.accesses) = (contents, station.accesses.wrapping_add(1));
        let (queue, sifs) = (self.shared.plan.queue(contents.queue), self.shared.plan.sifs);
        let mut frames = vec![contents.exchange.data];
        if queue.wants_ack {
            frames.push(queue.response_to(contents.exchange.mpdus.into()));
        }
        if contents.exchange.uses_rts {
            frames.splice(..0, [queue.rts, queue.cts]);
        }
        let frame = Frame {
            kind: if contents.exchange.uses_rts { FrameKind::Rts } else { FrameKind::Data },
            to: queue.to,
            queue: contents.queue,
            mpdus: contents.exchange.mpdus,
            packets: contents.exchange.packets,
            first: contents.first,
            access: station.accesses,
            reserves: frames[1..].iter().map(|&duration| sifs + duration).sum(),
        };
        self.send(Signal { start: self.now, end: self.now + frames[0], frame });
    }

    pub(super) fn follow_up(&mut self, previous: Frame, kind: FrameKind, to: u16, duration: Duration) {
        let (sifs, start) = (self.shared.plan.sifs, self.now + self.shared.plan.sifs);
        let frame = Frame { kind, to, reserves: previous.reserves - sifs - duration, ..previous };
        self.enter(State::About(Signal { start, end: start + duration, frame }), start);
    }

    pub(super) fn enter(&mut self, state: State, until: Instant) {
        self.station().state = state;
        self.schedule(until, Event::StateEnds);
    }

    fn send(&mut self, mut sent: Signal) {
        if matches!(sent.frame.kind, FrameKind::Rts | FrameKind::Data)
            && self.shared.plan.queue(sent.frame.queue).wants_ack
        {
            sent.frame.reserves = sent.frame.reserves.max(self.station().txop_end - sent.end);
        }
        self.sent[usize::from(self.me)].push(sent);
        self.with_outbox(|outbox, shared| outbox.count_airtime(&sent, shared));
        let plan = &self.shared.plan;
        for (index, listener) in (0..).zip(&mut self.stations) {
            if let Some(delay) = plan.delay(self.me, index) {
                self.heap.push(Reverse((
                    sent.start + delay + plan.cca_time,
                    Event::Detect(listener.signals.len()),
                    index,
                )));
                listener.signals.push(sent.delayed(delay));
                listener.levels.extend(plan.has_levels().then(|| plan.levels_from(self.me)[usize::from(index)]));
            }
        }
        let timeout = self.timeout_of(&sent.frame);
        let station = self.station();
        (station.state, station.locked, station.sending_until) = (State::Contending, None, sent.end);
        station.busy_until = station.busy_until.max(sent.end);
        if sent.frame.kind == FrameKind::Data {
            station.data_end = sent.end;
            self.enter(State::SendingNoAck { until: sent.end }, sent.end);
        }
        if let Some(until) = timeout.map(|timeout| sent.end + timeout) {
            self.enter(State::Awaiting { request: sent, until }, until);
        }
    }

    pub(super) fn timeout_of(&self, frame: &Frame) -> Option<Duration> {
        let queue = self.shared.plan.queue(frame.queue);
        match frame.kind {
            FrameKind::Rts => Some(queue.cts_timeout),
            FrameKind::Data if queue.wants_ack => Some(queue.ack_timeout),
            _ => None,
        }
    }

    pub(super) fn end_state(&mut self) {
        let state = self.station().state;
        match state {
            State::About(signal) if signal.start == self.now => self.send(signal),
            State::HoldingTxop { until } if until == self.now => self.continue_txop(),
            State::Awaiting { until, .. } if until == self.now => self.fail(),
            State::SendingNoAck { until } if until == self.now => {
                self.give_up();
                self.back_off();
            }
            _ => {}
        }
    }

    pub(super) fn succeed(&mut self) {
        let (now, contents) = (self.now, self.station().contents);
        self.with_outbox(|outbox, shared| outbox.acknowledge(&contents, now, shared));
        self.station().failures = 0;
        let until = now + self.shared.plan.sifs;
        if until < self.station().txop_end { self.enter(State::HoldingTxop { until }, until) } else { self.back_off() }
    }

    pub(super) fn fail(&mut self) {
        self.station().failures += 1;
        if self.station().failures == self.shared.plan.station(self.me).windows.len() {
            self.give_up();
        }
        self.back_off();
    }

    fn give_up(&mut self) {
        let (now, contents, data_end) = (self.now, self.station().contents, self.station().data_end);
        self.with_outbox(|outbox, shared| outbox.give_up(&contents, data_end, false, now, shared));
        self.station().failures = 0;
    }

    fn back_off(&mut self) {
        self.station().state = State::Contending;
        self.station().held_until = self.now;
        self.draw_counter();
    }
}
