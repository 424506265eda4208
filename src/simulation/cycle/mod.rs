//! The cycle simulator, which samples the paper's detailed model one cycle at a time. A cycle is a backoff countdown
//! and the success or collision that ends it. It takes only identical, saturated nodes.

mod channel;
mod horizons;
pub mod log;
mod sender;
mod streak;
#[cfg(test)]
mod tests;
pub mod trace;
mod two_winners;
mod wheel;

use super::access_delays::AccessDelays;
use super::batches::{Batches, UNSEEN_EVENTS};
use super::details::{DetailRecorder, Details};
use super::draws::SeededDraws;
use super::length::{Budget, RunPhase, StopRule};
use super::tally::Tally;
use crate::network::{Alike, Length, Model, Network, RunOptions};
use crate::numeric::ratio;
use crate::solution::Solution;
use crate::time::Duration;
use channel::Channel;
use horizons::JainCounter;
use log::Log;

/// Small enough that a block's log stays in the processor's cache.
const BLOCK_CYCLES: u64 = 256;
/// The warm-up may end after every so many cycles.
const WARM_UP_BLOCK: u64 = 250;
/// Effort is counted in attempts.
const BUDGET: Budget = Budget {
    // Enough to fill the longest horizon of Jain's index.
    warm_up_cycles: 10_000,
    most_warm_up_effort: 30_000_000,
    least_attempts: 500_000,
    usual_precision: 0.002,
    usual_gamma_floor: 0.1,
    usual_effort: 100_000_000,
    most_effort: 2_000_000_000,
};

/// Networks in which every cycle ends the same way. The winner never changes in them, so a run must not wait for it to.
#[derive(Clone, Copy, PartialEq)]
enum CertainOutcome {
    /// A node is alone, or the first to succeed keeps the channel.
    OneSender,
    /// Every window is 1.
    AlwaysCollide,
}

impl CertainOutcome {
    fn of(alike: &Alike) -> Option<CertainOutcome> {
        if alike.nodes == 1 || alike.winner_keeps_channel() {
            Some(CertainOutcome::OneSender)
        } else {
            (alike.backoff.largest() == 1).then_some(CertainOutcome::AlwaysCollide)
        }
    }
}

pub struct CycleRun {
    network: Network,
    alike: Alike,
    certain_outcome: Option<CertainOutcome>,
    stop_rule: StopRule,
    phase: RunPhase,
    /// The cycle at which the run next decides whether to end its warm-up or stop. Deciding only at such points makes
    /// the result independent of how the caller cuts the run into chunks.
    checkpoint: u64,
    channel: Channel<SeededDraws>,
    log: Log,
    tally: Tally,
    batches: Batches<Tally>,
    horizons: JainCounter,
    recorder: Recorder,
}

/// What is recorded beyond the totals. Each costs more time a cycle than the one before.
enum Recorder {
    Nothing,
    AccessDelays(AccessDelays),
    Details(Box<DetailRecorder>),
}

impl CycleRun {
    /// Measures Jain's index over each of `horizons`.
    pub fn new(network: &Network, alike: &Alike, run: &RunOptions, horizons: &[u32]) -> CycleRun {
        CycleRun {
            network: network.clone(),
            alike: alike.clone(),
            certain_outcome: CertainOutcome::of(alike),
            stop_rule: StopRule { length: run.length, budget: BUDGET, nodes: alike.nodes },
            checkpoint: WARM_UP_BLOCK,
            phase: RunPhase::WarmingUp,
            channel: seeded_channel(alike, run.seed),
            log: Log::default(),
            tally: Tally::default(),
            batches: Batches::new(),
            horizons: JainCounter::new(alike.nodes, horizons),
            recorder: Recorder::Nothing,
        }
    }

    pub fn with_access_delays(self) -> CycleRun {
        let log = Log { drops: Some(Vec::new()), ..Log::default() };
        CycleRun { recorder: Recorder::AccessDelays(AccessDelays::new(self.alike.nodes)), log, ..self }
    }

    pub fn with_details(self) -> CycleRun {
        let log = Log { colliders: Some(Vec::new()), drops: Some(Vec::new()), ..Log::default() };
        CycleRun { recorder: Recorder::Details(Box::new(DetailRecorder::new(self.alike.nodes))), log, ..self }
    }

    /// Simulates up to `cycles` more cycles, warm-up included.
    pub fn advance(&mut self, mut cycles: u64) {
        while cycles > 0 && !self.is_finished() {
            let chunk = cycles.min(self.checkpoint - self.tally.cycles).min(BLOCK_CYCLES);
            self.simulate(chunk);
            cycles -= chunk;
            if self.tally.cycles == self.checkpoint {
                self.pass_checkpoint();
            }
        }
    }

    /// Whether the run has reached its length or precision.
    pub fn is_finished(&self) -> bool {
        self.phase == RunPhase::Finished
    }

    /// The figures so far; none during the warm-up.
    pub fn solution(&self) -> Option<Solution> {
        let mut solution = self.figures()?.with_equal_shares(&self.network, &self.alike);
        let access_delay = match &self.recorder {
            Recorder::Nothing => None,
            Recorder::AccessDelays(delays) => delays.percentile_99(),
            Recorder::Details(details) => details.delays.percentile_99(),
        };
        for flow in &mut solution.flows {
            flow.access_delay_p99_ms = access_delay.map(|nanos| nanos / 1e6);
        }
        let too_short = self.stop_rule.warning_if_too_short(&self.tally, &solution).filter(|_| self.is_finished());
        Some(solution.warn_of(too_short))
    }

    /// An estimate of the share of the run that is done.
    pub fn progress(&self) -> f64 {
        match self.phase {
            RunPhase::WarmingUp => 0.0,
            _ if self.batches.groups(&self.tally, self.tally.turns(self.alike.nodes)).is_none() => 0.0,
            _ => self.stop_rule.progress(&self.tally, self.tally.attempts, || self.figures()).min(1.0),
        }
    }

    /// The number of cycles that takes about a millisecond, even if every node sends in every cycle.
    pub fn cycles_per_slice(&self) -> u64 {
        100_000 / self.alike.nodes as u64
    }

    pub fn details(&self) -> Option<Details> {
        match &self.recorder {
            Recorder::Details(recorder) => Some(recorder.details()),
            Recorder::Nothing | Recorder::AccessDelays(_) => None,
        }
    }

    fn simulate(&mut self, cycles: u64) {
        self.log.reset(cycles as usize);
        self.channel.simulate(&mut self.tally, &mut self.log);
        let (tally, collision) = (&mut self.tally, self.alike.nodes as u16);
        tally.cycles += cycles;
        tally.elapsed += i128::from(self.log.durations.iter().copied().sum::<Duration>().nanos());
        tally.successes += self.log.winners.iter().filter(|&&winner| winner != collision).count() as u64;
        tally.uncontested = match self.certain_outcome {
            Some(CertainOutcome::OneSender) => tally.successes,
            Some(CertainOutcome::AlwaysCollide) => tally.attempts,
            None => 0,
        };
        self.horizons.record(&self.log.winners);
        match &mut self.recorder {
            Recorder::Nothing => {}
            Recorder::AccessDelays(delays) => delays.record(&self.log),
            Recorder::Details(details) => details.record(&self.log),
        }
    }

    fn pass_checkpoint(&mut self) {
        if self.phase == RunPhase::Measuring {
            if self.tally.cycles == self.batches.next_end() {
                self.batches.close(self.tally);
            }
            if self.progress() >= 1.0 {
                self.phase = RunPhase::Finished;
            }
        } else if self.stop_rule.is_warmed_up(&self.tally)
            || self.stop_rule.gives_up_warming(&self.tally, self.tally.attempts)
        {
            (self.phase, self.tally) = (RunPhase::Measuring, Tally::default());
            self.horizons.restart();
            match &mut self.recorder {
                Recorder::Nothing => {}
                Recorder::AccessDelays(delays) => delays.restart(),
                Recorder::Details(details) => details.restart(),
            }
        }
        self.checkpoint = self.next_checkpoint();
    }

    fn next_checkpoint(&self) -> u64 {
        let (simulated, batch_end) = (self.tally.cycles, self.batches.next_end());
        match (self.phase, self.stop_rule.length) {
            (RunPhase::WarmingUp, _) => simulated + WARM_UP_BLOCK,
            (_, Length::Cycles(cycles)) => batch_end.min(cycles),
            (_, Length::Time(_)) => {
                // Half of the cycles that seem to be left, so that the run closes in on its time.
                let left = ratio(simulated as f64, self.progress()).map_or(0.0, |all| all - simulated as f64);
                batch_end.min(simulated + ((left / 2.0) as u64).max(1))
            }
            (_, Length::Usual | Length::Precision(_)) => batch_end,
        }
    }

    fn figures(&self) -> Option<Solution> {
        let (tally, alike) = (&self.tally, &self.alike);
        let groups = self.batches.groups(tally, tally.turns(alike.nodes))?;
        let (successes, elapsed) = (tally.successes as f64, tally.elapsed as f64);
        // The interval of Θ must allow for one long idle period that the run may not have seen. Two nodes that both
        // draw from the largest window stay idle for a third of it on average.
        let longest_idle = f64::from(alike.backoff.largest()) * alike.timing.slot.nanos_f64() / 3.0;
        let least_rate_ci = match self.certain_outcome {
            Some(CertainOutcome::AlwaysCollide) => 0.0,
            Some(CertainOutcome::OneSender) | None => UNSEEN_EVENTS.max(longest_idle * successes / elapsed) / elapsed,
        };
        let rate_ci = groups.half_width(|tally| (tally.successes as f64, tally.elapsed as f64));
        let rate_ci = rate_ci.map(|half_width| half_width.max(least_rate_ci));
        let solution = Solution::new(alike, Model::Simulation, tally.collision_share(), successes / elapsed);
        let solution = tally.report(Some(&groups), solution);
        let solution = Solution {
            gamma_ci: if tally.uncontested > 0 { Some(0.0) } else { solution.gamma_ci },
            theta_ci: rate_ci.map(|half_width| half_width * alike.frames.useful_time),
            mbps_ci: rate_ci.map(|half_width| half_width * alike.frames.bits * 1e3),
            ..solution
        };
        Some(solution.with_jain(self.horizons.indices()))
    }
}

fn seeded_channel(alike: &Alike, seed: u64) -> Channel<SeededDraws> {
    Channel::new(alike, SeededDraws::new(seed, alike.backoff.draw))
}

/// The winner of each of the first cycles; for a collision, the number of nodes.
#[cfg(test)]
pub fn first_winners(alike: &Alike, draws: impl super::draws::Draws, cycles: usize) -> Vec<u16> {
    let mut log = Log::default();
    log.reset(cycles);
    Channel::new(alike, draws).simulate(&mut Tally::default(), &mut log);
    log.winners
}
