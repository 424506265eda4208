//! How the plain simulator's stations detect and decode signals that differ in strength. It works in dB, straight from
//! the network's levels and the formulas in `docs/models.md`.

use super::{PlainSimulator, State};
use crate::numeric::distinct;
use crate::simulation::draws::TrafficDraws;
use crate::simulation::event::frame::FrameKind;
use crate::simulation::event::receiver::levels::is_lost;
use crate::time::{Duration, Instant};

fn db(ratio: f64) -> f64 {
    10.0 * ratio.log10()
}

impl<D: TrafficDraws> PlainSimulator<D> {
    /// The SINR of a signal in the nanosecond that begins at `time`.
    fn sinr_db(&mut self, index: usize, time: Instant) -> f64 {
        let station = &self.stations[usize::from(self.me)];
        let noise = f64::from(self.shared.plan.queue(station.signals[index].frame.queue).frames.width) / 20.0;
        let is_present = |&other: &usize| {
            other != index && (station.signals[other].start..station.signals[other].end).contains(&time)
        };
        let interference: f64 = (0..station.signals.len()).filter(is_present).map(|other| station.levels[other]).sum();
        db(station.levels[index] / (noise + interference))
    }

    fn takes_over(&mut self, index: usize, locked: usize) -> bool {
        let (capture, levels) = (self.shared.plan.levels.capture, &self.station().levels);
        levels[index] >= capture * levels[locked]
    }

    /// Returns whether the station locks on to the signal.
    pub(super) fn detect_by_level(&mut self, index: usize) -> bool {
        let (now, signal, level) = (self.now, self.station().signals[index], self.station().levels[index]);
        if let Some(locked) = self.station().locked.filter(|&locked| self.takes_over(index, locked)) {
            self.station().locked = None;
            self.station().eifs_until = self.station().signals[locked].end + self.shared.plan.eifs;
            if let State::Awaiting { request, .. } = self.station().state {
                let until = now.max(request.end + self.timeout_of(&request.frame).unwrap());
                self.enter(State::Awaiting { request, until }, until);
            }
        }
        let station = self.station();
        let has_come_since = |other: usize| (signal.start..now).contains(&station.signals[other].start);
        let is_strongest =
            !(0..station.signals.len()).any(|other| has_come_since(other) && station.levels[other] > level);
        let is_free = station.locked.is_none() && station.sending_until <= now;
        let locks = is_free && is_strongest && self.sinr_db(index, now - Duration::NANOSECOND) >= 4.0;
        if locks || level >= self.shared.plan.levels.busy_level(self.me) {
            self.station().busy_until = self.station().busy_until.max(signal.end);
        }
        locks
    }

    /// Whether the part of a signal between two times is lost. `bytes` and `needed_db` are those of that part.
    fn is_part_lost(&mut self, index: usize, [from, until]: [Instant; 2], bytes: f64, needed_db: f64) -> bool {
        let edges = self.station().signals.iter().flat_map(|signal| [signal.start, signal.end]);
        let edges = distinct(edges.filter(|edge| (from..until).contains(edge)).chain([from, until]));
        let errors = |piece: &[Instant]| {
            let bytes = bytes * (piece[1] - piece[0]).nanos_f64() / (until - from).nanos_f64();
            0.105 * (bytes / 1_458.0) * 10f64.powf((needed_db - self.sinr_db(index, piece[0])) / 0.8)
        };
        let errors = edges.windows(2).map(errors).sum();
        is_lost(errors, self.me, &mut self.shared.draws)
    }

    /// Whether each subframe, which ends at its entry in `ends`, is intact.
    pub(super) fn intact_by_level(&mut self, index: usize, ends: &[Instant]) -> Vec<bool> {
        let signal = self.station().signals[index];
        let frames = &self.shared.plan.queue(signal.frame.queue).frames;
        let rate = match signal.frame.kind {
            FrameKind::Data => frames.rate.modulation,
            FrameKind::Ack => frames.ack_rate,
            FrameKind::Rts | FrameKind::Cts | FrameKind::CfEnd => frames.rts_rate,
        };
        let mut start = signal.start + self.shared.plan.preamble(&signal.frame);
        let is_taken_over = (0..self.station().signals.len()).any(|other| {
            let start = self.station().signals[other].start;
            other != index && (signal.start..signal.end).contains(&start) && self.takes_over(other, index)
        });
        let mut intact = vec![false; ends.len()];
        if is_taken_over || self.is_part_lost(index, [signal.start, start], 3.0, 0.9) {
            return intact;
        }
        for (subframe, &end) in ends.iter().enumerate() {
            let bytes = rate.mbps() * (end - start).micros() / 8.0;
            intact[subframe] =
                !self.is_part_lost(index, [std::mem::replace(&mut start, end), end], bytes, rate.needed_db);
            if intact[subframe] && signal.frame.to != self.me {
                break;
            }
        }
        intact
    }
}
