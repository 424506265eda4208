//! The cycle simulator: the paper's detailed model, sampled one cycle at a time. It is for alike nodes only.

mod channel;
mod horizons;
pub mod log;
mod streak;
#[cfg(test)]
mod tests;
pub mod trace;
mod wheel;

use super::batches::{self, Batches};
use super::details::{DetailRecorder, Details};
use super::draws::Seeded;
use super::length::{self, Ending};
use super::tally::Tally;
use crate::network::{Alike, Model, RunOptions};
use crate::numeric::ratio;
use crate::solution::Solution;
use crate::time::Duration;
use crate::warning::Warning;
use channel::Channel;
use horizons::HorizonCounter;
use log::Log;

/// Small enough that a block's log stays in the processor's cache.
const BLOCK_CYCLES: u64 = 256;
/// An event that was never seen may still be expected this often, at 95% confidence.
const UNSEEN_EVENTS: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    WarmingUp,
    Measuring,
    Finished,
}

/// Networks whose every cycle ends alike. Their channel never changes hands, and a run must not wait for it to.
#[derive(Clone, Copy, PartialEq)]
enum Certainty {
    /// A node is alone, or the first to succeed keeps the channel.
    OneSender,
    /// Every window is 1.
    AlwaysCollide,
}

impl Certainty {
    fn of(alike: &Alike) -> Option<Certainty> {
        if alike.nodes == 1 || alike.winner_keeps_channel() {
            Some(Certainty::OneSender)
        } else {
            (alike.backoff.largest() == 1).then_some(Certainty::AlwaysCollide)
        }
    }
}

pub struct CycleRun {
    alike: Alike,
    certainty: Option<Certainty>,
    length: Ending,
    phase: Phase,
    channel: Channel<Seeded>,
    log: Log,
    /// The node that had the last success.
    holder: u16,
    tally: Tally,
    batches: Batches,
    horizons: HorizonCounter,
    details: Option<Box<DetailRecorder>>,
}

impl CycleRun {
    /// Measures Jain's index over each of `horizons`.
    pub fn new(alike: &Alike, run: &RunOptions, horizons: &[u32]) -> CycleRun {
        CycleRun {
            alike: alike.clone(),
            certainty: Certainty::of(alike),
            length: Ending::of(run.length),
            phase: Phase::WarmingUp,
            channel: seeded_channel(alike, run.seed),
            log: Log::default(),
            holder: 0,
            tally: Tally::default(),
            batches: Batches::new(),
            horizons: HorizonCounter::new(alike.nodes, horizons),
            details: None,
        }
    }

    pub fn with_details(self) -> CycleRun {
        let log = Log { colliders: Some(Vec::new()), ..Log::default() };
        CycleRun { details: Some(Box::new(DetailRecorder::new(self.alike.nodes))), log, ..self }
    }

    /// Plays up to `cycles` more cycles, warm-up included.
    pub fn advance(&mut self, mut cycles: u64) {
        while cycles > 0 && !self.is_finished() {
            // Every decision is taken at a checkpoint, and checkpoints depend on the count of cycles alone.
            let checkpoint = match (self.phase, self.length) {
                (Phase::WarmingUp, _) => (self.tally.cycles + 1).next_multiple_of(length::WARM_UP_BLOCK),
                (_, Ending::Cycles(length)) => self.batches.next_end().min(length),
                _ => self.batches.next_end(),
            };
            let chunk = cycles.min(checkpoint - self.tally.cycles).min(BLOCK_CYCLES);
            self.play(chunk);
            cycles -= chunk;
            if self.tally.cycles == checkpoint {
                self.pass_checkpoint();
            }
        }
    }

    /// Whether the run has reached its length or precision.
    pub fn is_finished(&self) -> bool {
        self.phase == Phase::Finished
    }

    /// The figures so far; none during the warm-up.
    pub fn solution(&self) -> Option<Solution> {
        let (tally, nodes) = (&self.tally, self.alike.nodes);
        let solution = self.figures()?;
        Some(if !self.is_finished() {
            solution
        } else if batches::too_short(tally, nodes) {
            solution.warn(Warning::FewHandovers)
        } else if self.length.share_of_precision(tally, nodes, &solution) < 1.0 {
            solution.warn(Warning::PrecisionMissed)
        } else {
            solution
        })
    }

    /// An estimate of the share of the run that is done.
    pub fn progress(&self) -> f64 {
        self.figures().map_or(0.0, |figures| self.length.progress(&self.tally, self.alike.nodes, &figures).min(1.0))
    }

    /// About a millisecond of work, even if every node sends in every cycle.
    pub fn cycles_per_slice(&self) -> u64 {
        100_000 / self.alike.nodes as u64
    }

    pub fn details(&self) -> Option<Details> {
        self.details.as_ref().map(|recorder| recorder.details())
    }

    fn play(&mut self, cycles: u64) {
        self.log.reset(cycles as usize);
        self.channel.play(&mut self.tally, &mut self.log);
        let (tally, collision) = (&mut self.tally, self.alike.nodes as u16);
        tally.cycles += cycles;
        tally.elapsed += self.log.durations.iter().copied().sum::<Duration>().nanos() as u128;
        tally.successes += self.log.winners.iter().filter(|&&winner| winner != collision).count() as u64;
        for &winner in &self.log.winners {
            let holder = std::hint::select_unpredictable(winner == collision, self.holder, winner);
            tally.handovers += u64::from(std::mem::replace(&mut self.holder, holder) != holder);
        }
        tally.settled = match self.certainty {
            Some(Certainty::OneSender) => tally.successes,
            Some(Certainty::AlwaysCollide) => tally.attempts,
            None => 0,
        };
        self.horizons.record(&self.log.winners);
        self.details.iter_mut().for_each(|details| details.record(&self.log));
    }

    fn pass_checkpoint(&mut self) {
        if self.phase == Phase::Measuring {
            if self.tally.cycles == self.batches.next_end() {
                self.batches.close(self.tally);
            }
            if self.progress() >= 1.0 {
                self.phase = Phase::Finished;
            }
        } else if self.length.warmed_up(&self.tally, self.alike.nodes) {
            (self.phase, self.tally) = (Phase::Measuring, Tally::default());
            self.horizons.restart();
            self.details.iter_mut().for_each(|details| details.restart());
        }
    }

    fn figures(&self) -> Option<Solution> {
        let (tally, alike) = (&self.tally, &self.alike);
        let groups = self.batches.groups(*tally, alike.nodes)?;
        let (attempts, successes) = (tally.attempts as f64, tally.successes as f64);
        // Few events or none give the groups too little to differ by. A collision is two attempts.
        let least_gamma_ci = if tally.settled == 0 { 2.0 * UNSEEN_EVENTS / attempts } else { 0.0 };
        // Nor can Θ be known more closely than one rare pause moves it: two nodes that both draw from the largest
        // window stay idle for a third of it on average.
        let longest_idle = f64::from(alike.backoff.largest()) * alike.timing.slot.nanos_f64() / 3.0;
        let elapsed = tally.elapsed as f64;
        let least_rate_ci = match self.certainty {
            Some(Certainty::AlwaysCollide) => 0.0,
            Some(Certainty::OneSender) | None => UNSEEN_EVENTS.max(longest_idle * successes / elapsed) / elapsed,
        };
        let gamma_ci = groups.half_width(|tally| (tally.successes as f64, tally.attempts as f64));
        let rate_ci = groups.half_width(|tally| (tally.successes as f64, tally.elapsed as f64));
        let useful_time = alike.frames.useful_time;
        let solution = Solution {
            beta: tally.attempt_rate()?,
            beta_s: tally.after_success.attempt_rate(),
            beta_c: tally.after_collision.attempt_rate(),
            beta_d: tally.interrupted_rate(),
            run_length: ratio(successes, tally.handovers as f64),
            drop: ratio(tally.drops as f64, (tally.drops + tally.successes) as f64).unwrap_or(0.0),
            gamma_ci: gamma_ci.map(|half_width| half_width.max(least_gamma_ci).min(1.0)),
            theta_ci: rate_ci.map(|half_width| half_width.max(least_rate_ci) * useful_time),
            run_length_ci: groups.half_width(|tally| (tally.successes as f64, tally.handovers as f64)),
            cycles: Some(tally.cycles),
            ..Solution::new(alike, Model::Simulation, 1.0 - successes / attempts, successes / elapsed)
        };
        Some(solution.with_jain(self.horizons.indices()))
    }
}

fn seeded_channel(alike: &Alike, seed: u64) -> Channel<Seeded> {
    Channel::new(alike, Seeded::new(seed, alike.backoff.draw))
}
