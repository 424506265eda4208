//! The stations together: who acts next, and how a frame reaches the others.

use std::hint::select_unpredictable;

use super::frame::Signal;
use super::ledger::{Ledger, Totals};
use super::plan::Plan;
use super::queue::Queue;
use super::station::Station;
use super::tracer::Tracer;
use super::{exchange, traffic};
use crate::simulation::draws::TrafficDraws;
use crate::simulation::tally::DrawnAfter;
use crate::time::{Duration, Instant};

/// Sending a frame costs about as much as this many stations hearing it. So many signals that a station has to keep
/// in order, or packets in a frame, cost as much as one.
const WORK_OF_A_FRAME: usize = 4;
const SIGNALS_PER_WORK: usize = 16;
const PACKETS_PER_WORK: usize = 4;

/// What every station reads or adds to.
pub struct Shared<D> {
    pub plan: Plan,
    pub queues: Vec<Queue>,
    pub draws: D,
    pub ledger: Ledger,
    pub tracer: Option<Box<Tracer>>,
}

impl<D> Shared<D> {
    #[inline]
    pub fn trace(&mut self, record: impl FnOnce(&mut Tracer, &Plan)) {
        if let Some(tracer) = &mut self.tracer {
            record(tracer, &self.plan);
        }
    }
}

pub struct Medium<D> {
    pub shared: Shared<D>,
    stations: Vec<Station>,
    /// Each station's `quiet_until`. A scan of these takes the place of a heap of events.
    wakes: Vec<Instant>,
    now: Instant,
    work: u64,
}

impl<D: TrafficDraws> Medium<D> {
    /// A silent medium, and every sender with a fresh counter.
    pub fn new(plan: Plan, draws: D, ledger: Ledger) -> Medium<D> {
        let mut stations: Vec<Station> =
            (0..plan.stations.len() as u16).map(|index| Station::new(index, &plan)).collect();
        let queues = plan.queues.iter().map(|_| Queue::default()).collect();
        let mut shared = Shared { plan, queues, draws, ledger, tracer: None };
        for station in &mut stations {
            let queues = shared.plan.station(station.index).queues.clone();
            if !queues.is_empty() {
                exchange::draw_counter(station, DrawnAfter::Success, &mut shared);
            }
            queues.into_iter().for_each(|queue| traffic::start_source(station, queue, &mut shared));
            station.set_backoff_timer(&shared.plan);
        }
        let wakes = stations.iter().map(|station| station.quiet_until(&shared.plan)).collect();
        Medium { shared, stations, wakes, now: Instant::START, work: 0 }
    }

    /// The start of the last frame, or the deadline once that is reached.
    pub fn now(&self) -> Instant {
        self.now
    }

    /// The effort so far, in units of one station hearing one frame. Limits on it need no clock.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The ledger's totals, with the time so far of the queues that are still full.
    pub fn totals(&self) -> Totals {
        let mut totals = self.shared.ledger.totals.clone();
        for (totals, queue) in totals.queues.iter_mut().zip(&self.shared.queues) {
            let since = queue.full_since.unwrap_or(self.now).max(self.shared.ledger.since);
            totals.full += (self.now - since).max(Duration::ZERO);
        }
        totals
    }

    /// Plays until the ledger has counted `cycles`, or until `deadline`.
    pub fn play(&mut self, cycles: u64, deadline: Instant) {
        while self.shared.ledger.totals.tally.cycles < cycles && self.now < deadline {
            self.play_next_frame(deadline);
        }
        let ledger = &mut self.shared.ledger;
        ledger.totals.tally.elapsed = (self.now - ledger.since).nanos() as u128;
    }

    #[inline]
    pub fn play_next_frame(&mut self, deadline: Instant) {
        loop {
            let (index, wake, next_wake) = self.earliest_two();
            if wake > deadline {
                return self.stop_at(deadline);
            }
            // No one else sends before `next_wake`, so this station knows all that it can hear until then.
            let station = &mut self.stations[index];
            let sent = station.play_until(next_wake.min(deadline), &mut self.shared);
            self.wakes[index] = station.quiet_until(&self.shared.plan);
            if let Some(sent) = sent {
                return self.broadcast(index as u16, sent);
            }
        }
    }

    #[inline]
    fn earliest_two(&self) -> (usize, Instant, Instant) {
        let (mut earliest, mut first, mut second) = (0, Instant::NEVER, Instant::NEVER);
        for (index, &wake) in self.wakes.iter().enumerate() {
            second = second.min(first.max(wake));
            earliest = select_unpredictable(wake < first, index, earliest);
            first = first.min(wake);
        }
        (earliest, first, second)
    }

    #[inline]
    fn broadcast(&mut self, sender: u16, sent: Signal) {
        let Medium { shared, stations, wakes, .. } = self;
        self.now = sent.start;
        shared.ledger.send(sender, &sent);
        shared.trace(|tracer, plan| tracer.send(sender, &sent, plan));
        let mut signals = 0;
        for (station, wake) in stations.iter_mut().zip(wakes) {
            let Some(delay) = shared.plan.delay(sender, station.index) else { continue };
            let early = station.play_until(sent.start - Duration::NANOSECOND, shared);
            debug_assert_eq!(early, None, "a station sent before its wake");
            station.receiver.expect(sent.delayed(delay));
            signals += station.receiver.signals_coming();
            *wake = station.quiet_until(&shared.plan);
        }
        let packets = usize::from(sent.frame.parts());
        self.work +=
            (WORK_OF_A_FRAME + stations.len() + signals / SIGNALS_PER_WORK + packets / PACKETS_PER_WORK) as u64;
    }

    fn stop_at(&mut self, deadline: Instant) {
        for (station, wake) in self.stations.iter_mut().zip(&mut self.wakes) {
            station.play_until(deadline, &mut self.shared);
            *wake = station.quiet_until(&self.shared.plan);
        }
        self.now = deadline;
    }
}
