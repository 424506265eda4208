//! What one station hears: when its medium is busy, which frame it locks on to, and which parts of that are hit.
//! There is no capture.

use std::collections::VecDeque;
use std::ops::Range;

use super::frame::Signal;
use super::plan::Plan;
use crate::time::{Duration, Instant};

pub struct Receiver {
    station: u16,
    time_to_notice: Duration,
    /// Signals not yet noticed, in order of arrival. A frame that starts later can arrive sooner.
    coming: VecDeque<Signal>,
    /// How many of them are for this station.
    addressed: u32,
    /// When the first of them will be noticed.
    notices_at: Instant,
    /// The end of the last signal noticed, or of the station's own frame.
    busy_until: Instant,
    locked: Option<Signal>,
    /// The parts of the locked frame that other signals overlap, in order.
    hit: Vec<Range<u16>>,
}

impl Receiver {
    pub fn new(station: u16, time_to_notice: Duration) -> Receiver {
        Receiver {
            station,
            time_to_notice,
            coming: VecDeque::new(),
            addressed: 0,
            notices_at: Instant::NEVER,
            busy_until: Instant::START,
            locked: None,
            hit: Vec::new(),
        }
    }

    pub fn busy_until(&self) -> Instant {
        self.busy_until
    }

    pub fn notices_at(&self) -> Instant {
        self.notices_at
    }

    pub fn next_signal(&self) -> Option<&Signal> {
        self.coming.front()
    }

    pub fn signals_coming(&self) -> usize {
        self.coming.len()
    }

    pub fn is_locked(&self) -> bool {
        self.locked.is_some()
    }

    pub fn locked_until(&self) -> Instant {
        self.locked.map_or(Instant::NEVER, |signal| signal.end)
    }

    /// No reception ends before this. A signal can be locked on to only after those before it have ended.
    pub fn earliest_reception(&self) -> Instant {
        self.locked.as_ref().or(self.coming.front()).map_or(Instant::NEVER, |signal| signal.end)
    }

    pub fn is_addressed(&self) -> bool {
        self.addressed > 0 || self.locked.is_some_and(|signal| signal.frame.to == self.station)
    }

    #[inline]
    pub fn expect(&mut self, signal: Signal) {
        self.addressed += u32::from(signal.frame.to == self.station);
        if self.coming.back().is_none_or(|last| last.start <= signal.start) {
            self.coming.push_back(signal);
        } else {
            self.coming.insert(self.coming.partition_point(|other| other.start <= signal.start), signal);
        }
        self.look_ahead();
    }

    /// The medium turns busy with the next signal. Returns it, and whether the station locks on to it: only if
    /// nothing else was present from its arrival until now.
    #[inline]
    pub fn notice(&mut self, plan: &Plan) -> (Signal, bool) {
        let now = self.notices_at;
        let signal = self.coming.pop_front().expect("a signal is noticed only if one is coming");
        self.addressed -= u32::from(signal.frame.to == self.station);
        let locks = self.busy_until <= signal.start && self.coming.front().is_none_or(|next| next.start >= now);
        if locks {
            self.locked = Some(signal);
            self.hit.clear();
        } else if let Some(locked) = &self.locked {
            mark_overlap(&mut self.hit, locked, &signal, plan);
        }
        self.busy_until = self.busy_until.max(signal.end);
        self.look_ahead();
        (signal, locks)
    }

    /// The locked frame ends. Signals that arrived too lately to have been noticed hit it too.
    #[inline]
    pub fn finish(&mut self, plan: &Plan) -> Signal {
        let locked = self.locked.take().expect("a reception ends only if one began");
        if self.coming.front().is_some_and(|next| next.start < locked.end) {
            for late in self.coming.iter().take_while(|other| other.start < locked.end) {
                mark_overlap(&mut self.hit, &locked, late, plan);
            }
        }
        locked
    }

    /// Whether another signal overlapped this part of the frame that has just ended.
    #[inline]
    pub fn is_hit(&self, part: u16) -> bool {
        self.hit.iter().any(|parts| parts.contains(&part))
    }

    pub fn is_any_hit(&self) -> bool {
        !self.hit.is_empty()
    }

    pub fn is_all_hit(&self, signal: &Signal) -> bool {
        self.hit.first() == Some(&(0..signal.frame.parts()))
    }

    /// Sending abandons a reception.
    pub fn send_until(&mut self, end: Instant) {
        self.locked = None;
        self.busy_until = self.busy_until.max(end);
    }

    fn look_ahead(&mut self) {
        let noticed = |signal: &Signal| (signal.start + self.time_to_notice).min(signal.end);
        self.notices_at = self.coming.front().map_or(Instant::NEVER, noticed);
    }
}

fn mark_overlap(hit: &mut Vec<Range<u16>>, locked: &Signal, other: &Signal, plan: &Plan) {
    let last_part = locked.frame.parts() - 1;
    let parts = if last_part == 0 {
        0..1
    } else {
        let each = locked.part_duration(plan.preamble(&locked.frame));
        let part_before = |time: Instant| {
            let later_parts = (locked.end - time.min(locked.end)) / each;
            (i64::from(last_part) - later_parts).max(0) as u16
        };
        part_before(other.start + Duration::NANOSECOND)..part_before(other.end) + 1
    };
    match hit.last_mut() {
        Some(last) if parts.start <= last.end => last.end = last.end.max(parts.end),
        _ => hit.push(parts),
    }
}
