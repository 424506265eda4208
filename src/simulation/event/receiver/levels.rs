//! Reception where signals differ in strength: a frame is detected and decoded by its SINR, and a much stronger one takes
//! over the receiver. `docs/models.md` states the rules.

use std::ops::Range;

use super::{Receiver, add_range};
use crate::radio::reception::{ErrorRate, survival};
use crate::simulation::draws::TrafficDraws;
use crate::simulation::event::frame::Signal;
use crate::simulation::event::plan::Plan;
use crate::time::{Duration, Instant};

/// With fewer errors expected than the first of these a packet arrives, and with more than the second it is lost. Neither
/// needs a draw, and most packets are one or the other.
const SURELY_INTACT: f64 = 1e-7;
const SURELY_LOST: f64 = 20.0;

/// What a station makes of a signal at the CCA time after its arrival.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// It ends the reception of a weaker frame.
    pub takes_over: bool,
    pub locks: bool,
    pub makes_busy: bool,
}

/// Draws whether a packet in which so many errors are expected is lost.
#[inline]
pub fn is_lost(errors: f64, station: u16, draws: &mut impl TrafficDraws) -> bool {
    errors > SURELY_INTACT && (errors > SURELY_LOST || draws.is_lost(station, 1.0 - survival(errors)))
}

impl Receiver {
    /// Adds a signal that was sent at `now` and will arrive here at this level.
    #[inline]
    pub fn expect_at(&mut self, signal: Signal, level: f64, now: Instant) {
        self.forget_ended(now);
        let place = self.insert(signal);
        if place == self.levels.len() { self.levels.push(level) } else { self.levels.insert(place, level) }
    }

    /// Forgets the oldest signals, as far as they overlap none that may still be received.
    #[inline]
    fn forget_ended(&mut self, now: Instant) {
        const WORTH_FORGETTING: usize = 16;
        if self.next < self.forgets_at {
            return;
        }
        let needed = if self.is_locked() { self.locked } else { self.next };
        let needed_from = self.signals.get(needed).map_or(now, |signal| signal.start.min(now));
        let ended = self.signals[..needed].iter().take_while(|signal| signal.end < needed_from).count();
        self.signals.drain(..ended);
        self.levels.drain(..ended);
        (self.next, self.locked) = (self.next - ended, self.locked.saturating_sub(ended));
        self.forgets_at = self.next + WORTH_FORGETTING;
    }

    /// Whether the next signal will make the medium busy even if the station does not lock on to it.
    #[inline]
    pub fn is_next_strong(&self) -> bool {
        self.levels[self.next] >= self.busy_level
    }

    /// No reception ends before this. A short frame may take over from a long one, and so end sooner.
    #[inline]
    pub fn earliest_reception_by_levels(&self) -> Instant {
        self.signals[self.next..].iter().fold(self.locked_until, |earliest, signal| earliest.min(signal.end))
    }

    /// What CCA is about to make of the next signal.
    #[inline]
    pub fn judge(&self, plan: &Plan) -> Verdict {
        let takes_over = self.is_locked() && self.can_take_over(self.next, plan);
        let is_free = (takes_over || !self.is_locked()) && self.sending_until <= self.next_detection;
        let locks = is_free && self.is_next_clear(plan);
        Verdict { takes_over, locks, makes_busy: locks || self.is_next_strong() }
    }

    #[inline]
    fn can_take_over(&self, signal: usize, plan: &Plan) -> bool {
        self.levels[signal] >= plan.levels.capture * self.levels[self.locked]
    }

    /// Whether the next signal's SINR is enough to lock on to it. If so, no stronger frame can have arrived since it did.
    #[inline]
    fn is_next_clear(&self, plan: &Plan) -> bool {
        let now = self.next_detection;
        let noise = plan.levels.errors_of(&self.signals[self.next].frame).noise;
        let mut bearable = self.levels[self.next] / plan.levels.detection - noise;
        for index in (self.next + 1..self.signals.len()).take_while(|&later| self.signals[later].start < now) {
            bearable -= self.levels[index];
        }
        // The latest signals are the likeliest to be present, and one of them usually settles it.
        for (signal, level) in self.signals[..self.next].iter().zip(&self.levels[..self.next]).rev() {
            if bearable < 0.0 || self.past_until < now {
                break;
            }
            bearable -= if signal.end >= now { *level } else { 0.0 };
        }
        bearable >= 0.0
    }

    /// Carries out the verdict on the next signal.
    #[inline]
    pub fn accept(&mut self, verdict: Verdict) {
        let end = self.signals[self.next].end;
        if verdict.locks {
            (self.locked, self.locked_until, self.overlapped_until) = (self.next, end, self.past_until);
        } else if verdict.takes_over {
            self.locked_until = Instant::NEVER;
        }
        if verdict.makes_busy {
            self.busy_until = self.busy_until.max(end);
        }
        self.past_until = self.past_until.max(end);
        self.next += 1;
        self.next_detection = self.next_signal().map_or(Instant::NEVER, |next| next.start + self.cca_time);
    }

    /// The locked frame ends, and each of its subframes is drawn as intact or corrupted. For another station's frame
    /// that stops at the first intact one, since one is enough to set the NAV.
    #[inline]
    pub fn finish_by_levels(&mut self, plan: &Plan, draws: &mut impl TrafficDraws) -> Signal {
        let signal = self.signals[self.locked];
        let first = if self.overlapped_until > signal.start { 0 } else { self.locked };
        let later = self.signals[self.next..].iter().take_while(|other| other.start < signal.end).count();
        let others = first..self.next + later;
        self.locked_until = Instant::NEVER;
        self.corrupted.clear();

        let (errors, subframes) = (plan.levels.errors_of(&signal.frame), signal.frame.subframes());
        let preamble = plan.preamble(&signal.frame).min(signal.end - signal.start);
        let (body_starts, level) = (signal.start + preamble, self.levels[self.locked]);
        let is_taken_over = (self.next..others.end).any(|late| self.can_take_over(late, plan));
        let (all_at_once, _) = self.interference(others.clone(), signal.start..signal.end);
        let at_worst = |rate: ErrorRate, time| rate.errors(time, (errors.noise + all_at_once) / level);
        let (header_at_worst, body_at_worst) =
            (at_worst(errors.header, preamble), at_worst(errors.body, signal.end - body_starts));
        let mut is_part_lost = |this: &Receiver, at_worst: f64, rate: ErrorRate, time: Range<Instant>| {
            at_worst > SURELY_INTACT
                && is_lost(this.errors_in(time, rate, errors.noise, others.clone()), this.station, draws)
        };
        if is_taken_over || is_part_lost(self, header_at_worst, errors.header, signal.start..body_starts) {
            self.corrupted.push(0..subframes);
        } else if body_at_worst > SURELY_INTACT {
            let (each, mut start) = (signal.subframe_duration(preamble), body_starts);
            for subframe in 0..subframes {
                let end = signal.end - i64::from(subframes - 1 - subframe) * each;
                if is_part_lost(self, body_at_worst, errors.body, std::mem::replace(&mut start, end)..end) {
                    add_range(&mut self.corrupted, subframe..subframe + 1);
                } else if signal.frame.to != self.station {
                    break;
                }
            }
        }
        signal
    }

    /// The sum of the levels of those `others` that overlap `time`, and the next instant at which one starts or ends.
    #[inline]
    fn interference(&self, others: Range<usize>, time: Range<Instant>) -> (f64, Instant) {
        let (mut sum, mut next_change) = (0.0, Instant::NEVER);
        for index in others.filter(|&index| index != self.locked) {
            let Signal { start, end, .. } = self.signals[index];
            if start >= time.end {
                return (sum, next_change.min(start));
            } else if end > time.start {
                (sum, next_change) = (sum + self.levels[index], next_change.min(end));
            }
        }
        (sum, next_change)
    }

    /// The errors expected in a part of the locked frame, piece by piece. It stops counting once the part is surely lost.
    fn errors_in(&self, time: Range<Instant>, rate: ErrorRate, noise: f64, others: Range<usize>) -> f64 {
        let (mut errors, mut now) = (0.0, time.start);
        while now < time.end && errors <= SURELY_LOST {
            let (interference, next_change) = self.interference(others.clone(), now..now + Duration::NANOSECOND);
            let until = next_change.min(time.end);
            errors += rate.errors(until - now, (noise + interference) / self.levels[self.locked]);
            now = until;
        }
        errors
    }
}
