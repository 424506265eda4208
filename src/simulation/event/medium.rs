//! The stations together: who acts next, and how a frame reaches the others.

use std::hint::select_unpredictable;

use super::dispatch;
use super::frame::FrameKind;
use super::ledger::{Ledger, Totals};
use super::plan::Plan;
use super::shared::Shared;
use super::station::StationMac;
use crate::simulation::draws::TrafficDraws;
use crate::simulation::tally::DrawnAfter;
use crate::time::{Duration, Instant};

/// One unit of work is one station hearing one frame. Sending a frame costs about this many units.
const WORK_OF_A_FRAME: usize = 4;
/// This many signals waiting in a station's list cost one unit, and so do `PACKETS_PER_WORK` packets in a frame.
const SIGNALS_PER_WORK: usize = 16;
const PACKETS_PER_WORK: usize = 4;
const WORK_OF_AN_ARRIVAL: u64 = 3;

pub struct Medium<D> {
    pub shared: Shared<D>,
    stations: Vec<StationMac>,
    /// Each station's `quiet_until`. A scan of these takes the place of a heap of events.
    quiet_until: Vec<Instant>,
    earliest: Earliest,
    /// For each station, those that hear it, with their delays.
    listeners: Vec<Vec<Listener>>,
    now: Instant,
    work: u64,
}

#[derive(Clone, Copy)]
struct Listener {
    station: usize,
    /// The propagation delay from the sender.
    delay: Duration,
}

impl<D: TrafficDraws> Medium<D> {
    /// A silent medium, and every sender with a fresh counter.
    pub fn new(plan: Plan, draws: D, ledger: Ledger) -> Medium<D> {
        let mut stations: Vec<StationMac> =
            (0..plan.stations.len() as u16).map(|index| StationMac::new(index, &plan)).collect();
        let mut shared = Shared::new(plan, draws, ledger);
        for station in &mut stations {
            if !shared.plan.station(station.index).queues.is_empty() {
                station.draw_counter(DrawnAfter::Success, &mut shared);
            }
            station.outbox.start(&mut shared);
            station.set_backoff_timer();
        }
        let quiet_until: Vec<Instant> = stations.iter().map(|station| station.quiet_until::<false>()).collect();
        let listeners_of = |sender: &StationMac| {
            let with_delay = |other: &StationMac| {
                Some(Listener { station: other.index.into(), delay: shared.plan.delay(sender.index, other.index)? })
            };
            stations.iter().filter_map(with_delay).collect()
        };
        let (earliest, listeners) = (Earliest::of(&quiet_until), stations.iter().map(listeners_of).collect());
        Medium { shared, stations, quiet_until, earliest, listeners, now: Instant::START, work: 0 }
    }

    /// The start of the last frame, or the deadline once that is reached.
    pub fn now(&self) -> Instant {
        self.now
    }

    /// The work so far, in units of one station hearing one frame. Unlike a limit on time, a limit on this ends a run
    /// at the same point on every machine.
    pub fn work(&self) -> u64 {
        self.work + WORK_OF_AN_ARRIVAL * self.shared.ledger.arrivals
    }

    /// The ledger's totals, with the time so far of each flow that is still at its limit or has packets in flight.
    pub fn totals(&self) -> Totals {
        let mut totals = self.shared.ledger.totals.clone();
        for (index, (totals, flow)) in totals.flows.iter_mut().zip(&self.shared.flows).enumerate() {
            totals.delay += self.shared.ledger.uncounted_flight(index, self.now);
            let since = flow.full_since.unwrap_or(self.now).max(self.shared.ledger.since);
            totals.full += (self.now - since).max(Duration::ZERO);
        }
        totals
    }

    /// Simulates until the ledger has counted `cycles`, or until `deadline`.
    pub fn simulate(&mut self, cycles: u64, deadline: Instant) {
        self.simulate_stretch(cycles, u64::MAX, deadline);
    }

    /// Like `simulate`, but it also stops when the neighbours have sent this many frames.
    pub fn simulate_stretch(&mut self, cycles: u64, neighbours_frames: u64, deadline: Instant) {
        let goes_on = |medium: &Self| {
            let ledger = &medium.shared.ledger;
            ledger.totals.tally.cycles < cycles && ledger.neighbours_frames < neighbours_frames && medium.now < deadline
        };
        if self.shared.plan.has_levels() {
            while goes_on(self) {
                self.next_frame::<true>(deadline);
            }
        } else {
            while goes_on(self) {
                self.next_frame::<false>(deadline);
            }
        }
        let ledger = &mut self.shared.ledger;
        ledger.horizons.count_recorded();
        ledger.totals.tally.elapsed = (self.now - ledger.since).nanos().into();
    }

    pub fn simulate_next_frame(&mut self, deadline: Instant) {
        if self.shared.plan.has_levels() {
            self.next_frame::<true>(deadline)
        } else {
            self.next_frame::<false>(deadline)
        }
    }

    #[inline]
    fn next_frame<const LEVELS: bool>(&mut self, deadline: Instant) {
        loop {
            let Earliest { station: index, time, others_time } = self.earliest;
            if time > deadline {
                return self.stop_at::<LEVELS>(deadline);
            }
            // No other station sends before `others_time`, so this one already knows of every signal that can reach it
            // until then.
            let station = &mut self.stations[index];
            let has_sent = match LEVELS {
                true => dispatch::run_by_levels_until(station, others_time.min(deadline), &mut self.shared),
                false => dispatch::run_until::<false>(station, others_time.min(deadline), &mut self.shared),
            };
            self.quiet_until[index] = station.quiet_until::<LEVELS>();
            if has_sent {
                return self.broadcast::<LEVELS>(index);
            }
            self.earliest = Earliest::of(&self.quiet_until);
        }
    }

    #[inline]
    fn broadcast<const LEVELS: bool>(&mut self, sender: usize) {
        let Medium { shared, stations, quiet_until, .. } = self;
        let sent = stations[sender].sent;
        self.now = sent.start;
        shared.ledger.send(sender as u16, &sent);
        shared.trace(|tracer, plan| tracer.send(sender as u16, &sent, plan));
        let listeners = &self.listeners[sender];
        let mut signals = 0;
        for &Listener { station: listener, delay } in listeners {
            let station = &mut stations[listener];
            if station.has_event_before(sent.start) {
                dispatch::catch_up::<LEVELS>(station, sent.start, shared);
            }
            if LEVELS {
                station.receiver.expect_at(
                    sent.delayed(delay),
                    shared.plan.levels_from(sender as u16)[listener],
                    sent.start,
                );
            } else {
                station.receiver.expect(sent.delayed(delay));
            }
            signals += station.receiver.signals_coming();
            quiet_until[listener] = station.quiet_until::<LEVELS>();
        }
        self.earliest = Earliest::of(quiet_until);
        let packets = if sent.frame.kind == FrameKind::Data { usize::from(sent.frame.packets) } else { 1 };
        self.work +=
            (WORK_OF_A_FRAME + stations.len() + signals / SIGNALS_PER_WORK + packets / PACKETS_PER_WORK) as u64;
    }

    fn stop_at<const LEVELS: bool>(&mut self, deadline: Instant) {
        for (station, time) in self.stations.iter_mut().zip(&mut self.quiet_until) {
            dispatch::run_quietly_until::<LEVELS>(station, deadline, &mut self.shared);
            *time = station.quiet_until::<LEVELS>();
        }
        (self.now, self.earliest) = (deadline, Earliest::of(&self.quiet_until));
    }
}

/// The station with the earliest `quiet_until`, that time, and the earliest such time among the other stations.
#[derive(Clone, Copy)]
struct Earliest {
    station: usize,
    time: Instant,
    others_time: Instant,
}

impl Earliest {
    #[inline(always)]
    fn of(quiet_until: &[Instant]) -> Earliest {
        if let [one, other] = *quiet_until {
            return Earliest { station: usize::from(other < one), time: one.min(other), others_time: one.max(other) };
        }
        let mut earliest = Earliest { station: 0, time: Instant::NEVER, others_time: Instant::NEVER };
        for (station, &time) in quiet_until.iter().enumerate() {
            earliest = Earliest {
                station: select_unpredictable(time < earliest.time, station, earliest.station),
                time: earliest.time.min(time),
                others_time: earliest.others_time.min(earliest.time.max(time)),
            };
        }
        earliest
    }
}
