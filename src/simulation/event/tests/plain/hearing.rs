//! What the plain simulator's stations receive, and how they answer.

use super::{Event, PlainSimulator, State};
use crate::simulation::draws::TrafficDraws;
use crate::simulation::event::delivery::Reception;
use crate::simulation::event::frame::{Frame, FrameKind, Signal};
use crate::time::Instant;

impl<D: TrafficDraws> PlainSimulator<D> {
    /// Whether any signal but the one at `index` is present between these times.
    fn is_overlapped(&mut self, index: usize, from: Instant, until: Instant) -> bool {
        let mut signals = self.station().signals.iter().enumerate();
        signals.any(|(other, signal)| other != index && signal.start < until && signal.end > from)
    }

    /// Returns whether the station locks on to the signal, which is as strong as any other.
    fn detect_equal(&mut self, index: usize) -> bool {
        let signal = self.station().signals[index];
        self.station().busy_until = self.station().busy_until.max(signal.end);
        self.station().sending_until <= signal.start && !self.is_overlapped(index, signal.start, self.now)
    }

    pub(super) fn detect(&mut self, index: usize) {
        let signal = self.station().signals[index];
        let locks = if self.shared.plan.has_levels() { self.detect_by_level(index) } else { self.detect_equal(index) };
        if !locks {
            return;
        }
        self.schedule(signal.end, Event::ReceptionEnds);
        let preamble_ends = self.now.max(signal.start + self.shared.plan.preamble(&signal.frame));
        let station = self.station();
        (station.locked, station.eifs_until) = (Some(index), Instant::START);
        station.nav_timeout.take_if(|timeout| preamble_ends <= *timeout);
        if let State::Awaiting { request, until } = station.state
            && preamble_ends <= until
        {
            self.enter(State::Awaiting { request, until: signal.end }, signal.end);
        }
    }

    /// When each subframe ends, and whether it is intact.
    fn subframes(&mut self, index: usize) -> Vec<(Instant, bool)> {
        let signal = self.station().signals[index];
        let each = signal.subframe_duration(self.shared.plan.preamble(&signal.frame));
        let mut start = signal.start;
        let ends = (0..signal.frame.subframes()).rev().map(|later| signal.end - i64::from(later) * each);
        if self.shared.plan.has_levels() {
            let ends: Vec<Instant> = ends.collect();
            return ends.iter().copied().zip(self.intact_by_level(index, &ends)).collect();
        }
        ends.map(|end| (end, !self.is_overlapped(index, std::mem::replace(&mut start, end), end))).collect()
    }

    pub(super) fn end_reception(&mut self) {
        let (now, station) = (self.now, self.station());
        let Some(index) = station.locked.take_if(|index| station.signals[*index].end == now) else { return };
        let signal @ Signal { frame, .. } = station.signals[index];
        let (subframes, is_mine) = (self.subframes(index), frame.to == self.me);
        let is_good = match frame.kind {
            FrameKind::Data if is_mine => self.take_packets(frame, &subframes),
            _ => subframes.iter().any(|&(_, is_clear)| is_clear),
        };
        if is_good && is_mine {
            self.with_outbox(|outbox, shared| outbox.count_airtime(&signal, shared));
        }
        if let State::Awaiting { request, .. } = self.station().state {
            if is_good && is_mine && frame.answers(&request.frame) {
                return self.take_response(frame, request.frame);
            }
            self.fail();
        }
        match (is_good, is_mine) {
            (false, _) => self.station().eifs_until = now + self.shared.plan.eifs,
            (true, false) if frame.kind == FrameKind::CfEnd => self.station().clear_nav(now),
            (true, false) => self.set_nav(frame),
            (true, true) => self.respond(frame),
        }
    }

    fn take_packets(&mut self, frame: Frame, subframes: &[(Instant, bool)]) -> bool {
        let loss = self.shared.plan.queue(frame.queue).loss;
        let mut reception = Reception::new(frame.queue, frame.first);
        for &(end, is_clear) in subframes {
            let is_intact = is_clear && !(loss > 0.0 && self.shared.draws.is_lost(self.me, loss));
            self.feed_outbox(end, |outbox, shared| reception.take_mpdu(is_intact, end, outbox, shared));
        }
        reception.good > 0
    }

    fn take_response(&mut self, response: Frame, request: Frame) {
        if response.kind == FrameKind::Ack {
            return self.succeed();
        }
        let (data, sifs) = (self.station().contents.exchange.data, self.shared.plan.sifs);
        let ack = self.shared.plan.queue(request.queue).response_to(request.mpdus.into());
        self.follow_up(Frame { reserves: sifs + data + sifs + ack, ..request }, FrameKind::Data, request.to, data);
    }

    fn respond(&mut self, frame: Frame) {
        let (station, queue) = (&self.stations[usize::from(self.me)], self.shared.plan.queue(frame.queue));
        let is_own_nav = station.nav_holder == queue.from && !self.shared.plan.station(queue.from).txop.is_zero();
        match frame.kind {
            _ if station.state != State::Contending => {}
            FrameKind::Rts if station.nav_until <= self.now || is_own_nav => {
                self.follow_up(frame, FrameKind::Cts, queue.from, queue.cts)
            }
            FrameKind::Data if queue.wants_ack => {
                self.follow_up(frame, FrameKind::Ack, queue.from, queue.response_to(frame.subframes().into()));
            }
            _ => {}
        }
    }

    fn set_nav(&mut self, frame: Frame) {
        let (plan, until) = (&self.shared.plan, self.now + frame.reserves);
        let waited = 2 * plan.sifs + plan.queue(frame.queue).cts + plan.preamble(&frame) + 2 * plan.slot;
        let timeout = (frame.kind == FrameKind::Rts).then_some(self.now + waited);
        let (holder, station) = (plan.queue(frame.queue).from, self.station());
        // A NAV that is about to time out counts as ending then.
        if until > station.nav_timeout.map_or(station.nav_until, |timeout| timeout.min(station.nav_until))
            && !frame.reserves.is_zero()
        {
            (station.nav_until, station.nav_timeout, station.nav_holder) = (until, timeout, holder);
            self.schedule(timeout.unwrap_or(until), Event::NavTimeout);
        }
    }
}
