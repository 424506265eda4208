//! A second simulator of the same rules, written for plainness and not for speed. It takes every event from one heap in
//! order of time, steps each countdown slot by slot, and searches all signals for overlaps.
//!
//! It shares the outboxes with the real simulator, since they know nothing of the medium. The rest is its own.

mod hearing;
mod levels;
mod sending;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::simulation::draws::TrafficDraws;
use crate::simulation::event::agenda::QueueEvent;
use crate::simulation::event::frame::Signal;
use crate::simulation::event::outbox::Outbox;
use crate::simulation::event::queue::Contents;
use crate::simulation::event::shared::Shared;
use crate::time::Instant;

/// Events at the same instant are taken in this order. An event that has been overtaken does nothing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    NavTimeout,
    ReceptionEnds,
    CountSlot,
    Queue,
    StateEnds,
    Access,
    /// CCA detects the signal with this index.
    Detect(usize),
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Contending,
    /// The station will send this frame, whatever the medium.
    About(Signal),
    Awaiting {
        request: Signal,
        until: Instant,
    },
    SendingNoAck {
        until: Instant,
    },
    HoldingTxop {
        until: Instant,
    },
}

struct Station {
    state: State,
    outbox: Outbox,
    contents: Contents,
    accesses: u16,
    failures: usize,
    data_end: Instant,
    txop_end: Instant,
    counter: u32,
    /// The last slot boundary that was counted, the last that lowered the counter, and the next that is in the heap.
    counted_at: Instant,
    lowered_at: Instant,
    planned_at: Instant,
    /// Every signal that has reached it or will.
    signals: Vec<Signal>,
    /// The level of each, if they differ.
    levels: Vec<f64>,
    locked: Option<usize>,
    sending_until: Instant,
    busy_until: Instant,
    nav_until: Instant,
    nav_timeout: Option<Instant>,
    /// The station whose exchange set the NAV.
    nav_holder: u16,
    eifs_until: Instant,
    held_until: Instant,
}

pub struct PlainSimulator<D> {
    pub shared: Shared<D>,
    /// Each station's frames.
    pub sent: Vec<Vec<Signal>>,
    stations: Vec<Station>,
    heap: BinaryHeap<Reverse<(Instant, Event, u16)>>,
    now: Instant,
    /// The station whose event is being handled.
    me: u16,
}

impl<D: TrafficDraws> PlainSimulator<D> {
    pub fn run(shared: Shared<D>, deadline: Instant) -> PlainSimulator<D> {
        let count = shared.plan.stations.len() as u16;
        let (sent, stations) = (vec![Vec::new(); count.into()], (0..count).map(Station::new).collect());
        let mut simulator =
            PlainSimulator { shared, sent, stations, heap: BinaryHeap::new(), now: Instant::START, me: 0 };
        for station in 0..count {
            simulator.me = station;
            simulator.start();
        }
        while let Some(Reverse((now, event, me))) = simulator.heap.pop().filter(|next| next.0.0 <= deadline) {
            (simulator.now, simulator.me) = (now, me);
            simulator.handle(event);
        }
        simulator
    }

    fn start(&mut self) {
        if !self.shared.plan.station(self.me).queues.is_empty() {
            self.draw_counter();
        }
        self.with_outbox(Outbox::start);
        self.plan_next_boundary();
    }

    fn handle(&mut self, event: Event) {
        let now = self.now;
        match event {
            Event::NavTimeout if self.station().nav_timeout == Some(now) => self.station().clear_nav(now),
            Event::ReceptionEnds => self.end_reception(),
            Event::CountSlot => self.count_slot(),
            Event::Queue if self.station().outbox.agenda.next_at() == now => self.take_queue_event(),
            Event::StateEnds => self.end_state(),
            Event::Access => self.access_if_due(),
            Event::Detect(index) => self.detect(index),
            Event::NavTimeout | Event::Queue => {}
        }
        self.plan_next_boundary();
    }

    fn station(&mut self) -> &mut Station {
        &mut self.stations[usize::from(self.me)]
    }

    fn schedule(&mut self, time: Instant, event: Event) {
        self.heap.push(Reverse((time, event, self.me)));
    }

    fn with_outbox<T>(&mut self, act: impl FnOnce(&mut Outbox, &mut Shared<D>) -> T) -> T {
        let outbox = &mut self.stations[usize::from(self.me)].outbox;
        let result = act(outbox, &mut self.shared);
        let next = outbox.agenda.next_at();
        if next != Instant::NEVER {
            self.schedule(next, Event::Queue);
        }
        result
    }

    /// Like `with_outbox`, for an act that may bring an idle station a packet at the time `arrival`.
    fn feed_outbox(&mut self, arrival: Instant, act: impl FnOnce(&mut Outbox, &mut Shared<D>)) {
        let was_idle = !self.station().outbox.has_packets();
        self.with_outbox(act);
        let (is_edca, station) = (self.shared.plan.is_edca, self.station());
        if !was_idle
            || !station.outbox.has_packets()
            || station.counter > 0
            || matches!(station.state, State::HoldingTxop { .. })
        {
            return;
        }
        if station.busy_until > arrival || station.nav_until > arrival {
            self.draw_counter();
        } else if is_edca {
            station.lowered_at = Instant::START;
        } else {
            station.held_until = arrival;
        }
    }

    fn take_queue_event(&mut self) {
        let (now, event) = (self.now, self.station().outbox.agenda.take_next().unwrap());
        self.feed_outbox(now, |outbox, shared| outbox.handle(event, now, shared));
        if let QueueEvent::Arrival { flow } = event {
            self.with_outbox(|outbox, shared| outbox.await_arrival(flow, now, shared));
        }
    }
}

impl Station {
    fn new(index: u16) -> Station {
        Station {
            state: State::Contending,
            outbox: Outbox::new(index),
            contents: Contents::default(),
            accesses: 0,
            failures: 0,
            data_end: Instant::START,
            txop_end: Instant::START,
            counter: 0,
            counted_at: Instant::START,
            lowered_at: Instant::START,
            planned_at: Instant::START,
            signals: Vec::new(),
            levels: Vec::new(),
            locked: None,
            sending_until: Instant::START,
            busy_until: Instant::START,
            nav_until: Instant::START,
            nav_timeout: None,
            nav_holder: 0,
            eifs_until: Instant::START,
            held_until: Instant::START,
        }
    }

    fn clear_nav(&mut self, now: Instant) {
        (self.nav_until, self.nav_timeout) = (self.nav_until.min(now), None);
    }
}
