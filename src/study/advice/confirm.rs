//! Measures the race's leaders again on fresh seeds, and keeps only the changes that then prove their worth. A winner
//! of many noisy runs is partly lucky, so its own figures would flatter it.

use std::ops::RangeInclusive;

use super::judge::{AdviceBounds, Judge, Trial, measure};
use super::space::{Knob, Plan, Space};
use super::wording::describe;
use super::{Advice, Change, Gain};
use crate::network::Length;
use crate::numeric::Sort;
use crate::study::RunCache;
use crate::study::search::Candidate;
use crate::warning::Warning;

/// The race uses offset 0.
const REPEAT_SEEDS: RangeInclusive<u64> = 1..=5;
const REPEAT_CYCLES: u64 = 40_000;
/// The 97.5th percentile of Student's t for five repeats. A difference of two means has at least their 4 degrees of freedom.
const STUDENT_T: f64 = 2.776;
const REPORTED_SEED: u64 = 6;
const REPORTED_CYCLES: u64 = 300_000;
/// A change that gains less is not worth anyone's trouble, however certain the gain.
const LEAST_GAIN: f64 = 0.01;
/// Under a cap this low, stations fall into step, and their figures turn on a few microseconds.
const TINY_WINDOW: u32 = 4;

/// A plan's score over the repeats.
struct Estimate {
    mean: f64,
    squared_error: f64,
    is_allowed: bool,
}

impl Gain {
    fn between(better: &Estimate, worse: &Estimate) -> Gain {
        let factor = better.mean / worse.mean;
        let relative = |estimate: &Estimate| estimate.squared_error / (estimate.mean * estimate.mean);
        Gain { share: factor - 1.0, error: STUDENT_T * factor * (relative(better) + relative(worse)).sqrt() }
    }

    /// Positive if the gain is both beyond its error and worth having.
    fn proof(self) -> f64 {
        self.share - self.error.max(LEAST_GAIN)
    }
}

struct Referee<'a> {
    space: &'a Space,
    judge: &'a Judge,
    bounds: AdviceBounds,
}

/// Nothing while runs are unfinished.
pub fn confirm(runs: &mut RunCache, space: &Space, judge: &Judge, leaders: &[Trial]) -> Option<Advice> {
    let mut referee = Referee { space, judge, bounds: judge.bounds };
    let now = referee.reported(runs, Plan::default());
    // Asked for early, so that all cores have work.
    referee.estimate(runs, Plan::default());
    leaders.first().and_then(|leader| referee.worth_of_each(runs, leader.plan));
    let now = now?;
    referee.bounds = judge.bounds.following(judge.goal, &now);
    let today = referee.estimate(runs, Plan::default())?;
    let advice = |best: Candidate, changes, gain, caveats| Advice {
        goal: judge.goal,
        bounds: referee.bounds,
        recipes: Vec::new(),
        now: now.clone(),
        best,
        changes,
        gain,
        is_settled: true,
        caveats,
    };
    for leader in leaders {
        let (plan, changes) = referee.pruned(runs, leader.plan)?;
        let (estimate, best) = (referee.estimate(runs, plan)?, referee.reported(runs, plan)?);
        let gain = Gain::between(&estimate, &today);
        let is_allowed = estimate.is_allowed && referee.bounds.excess(&best) <= 0.0;
        if is_allowed && !changes.is_empty() && (gain.proof() > 0.0 || !today.is_allowed) {
            let caps = [Knob::HubCap, Knob::ClientCap].map(|knob| space.value(plan, knob));
            let caveats = caps.into_iter().flatten().any(|cap| cap <= TINY_WINDOW).then_some(Warning::TinyWindows);
            return Some(Advice {
                recipes: vec![crate::study::Recipe::between(&space.present.config, &best.scenario.config)],
                ..advice(best, changes, gain, caveats.into_iter().collect())
            });
        }
    }
    let caveats = (!today.is_allowed).then_some(Warning::NothingWithinLimits).into_iter().collect();
    Some(advice(now.clone(), Vec::new(), Gain::default(), caveats))
}

/// The race's leader as it stands, for as long as there is nothing better to show.
pub fn provisional(space: &Space, judge: &Judge, leaders: &[Trial]) -> Advice {
    let leader = leaders.first().filter(|leader| leader.score > judge.today.score).unwrap_or(&judge.today);
    Advice {
        goal: judge.goal,
        bounds: judge.bounds,
        now: Candidate::clone(&judge.today.measured),
        best: Candidate::clone(&leader.measured),
        changes: leader.plan.changed().map(|knob| describe(space, leader.plan, knob)).collect(),
        gain: Gain { share: leader.score / judge.today.score - 1.0, error: 0.0 },
        is_settled: false,
        caveats: Vec::new(),
        recipes: Vec::new(),
    }
}

impl Referee<'_> {
    /// The figures that the user is shown, from a run of the user's length if one is set.
    fn reported(&self, runs: &mut RunCache, plan: Plan) -> Option<Candidate> {
        let scenario = self.space.scenario(plan).ok()?;
        let length = Some(scenario.run.length)
            .filter(|&length| length != Length::Usual)
            .unwrap_or(Length::Cycles(REPORTED_CYCLES));
        measure(runs, self.judge.goal, plan, &scenario, length, REPORTED_SEED)
            .map(|trial| Candidate::clone(&trial.measured))
    }

    fn estimate(&self, runs: &mut RunCache, plan: Plan) -> Option<Estimate> {
        // Leaving out one change can put the delay past its limit in slots.
        let Ok(scenario) = self.space.scenario(plan) else {
            return Some(Estimate { mean: self.judge.today.score, squared_error: 0.0, is_allowed: false });
        };
        let repeat = |seed| measure(runs, self.judge.goal, plan, &scenario, Length::Cycles(REPEAT_CYCLES), seed);
        let trials: Vec<Trial> = all_in(REPEAT_SEEDS.map(repeat))?;
        let count = trials.len() as f64;
        let mean = trials.iter().map(|trial| trial.score).sum::<f64>() / count;
        let squares: f64 = trials.iter().map(|trial| (trial.score - mean) * (trial.score - mean)).sum();
        let within = trials.iter().filter(|trial| self.bounds.excess(&trial.measured) <= 0.0).count();
        let is_allowed = self.space.works(plan, &scenario) && 2 * within > trials.len();
        Some(Estimate { mean, squared_error: squares / (count * (count - 1.0)), is_allowed })
    }

    /// Each change of a plan, with what is lost without it.
    fn worth_of_each(&self, runs: &mut RunCache, plan: Plan) -> Option<Vec<(Knob, Gain, bool)>> {
        let whole = self.estimate(runs, plan);
        let others = all_in(plan.changed().map(|knob| self.estimate(runs, plan.without(knob))))?;
        let whole = whole?;
        Some(
            plan.changed()
                .zip(others)
                .map(|(knob, other)| (knob, Gain::between(&whole, &other), !other.is_allowed))
                .collect(),
        )
    }

    /// Leaves out the least proven change until all that remain are proven or needed.
    fn pruned(&self, runs: &mut RunCache, mut plan: Plan) -> Option<(Plan, Vec<Change>)> {
        loop {
            let mut worth = self.worth_of_each(runs, plan)?;
            let unproven = worth.iter().filter(|(_, gain, is_needed)| !is_needed && gain.proof() <= 0.0);
            if let Some((knob, ..)) = unproven.min_by(|one, other| one.1.share.total_cmp(&other.1.share)) {
                plan = plan.without(*knob);
                continue;
            }
            worth.order_by(|one, other| other.1.share.total_cmp(&one.1.share));
            let change =
                |(knob, gain, is_needed)| Change { gain: Some(gain), is_needed, ..describe(self.space, plan, knob) };
            return Some((plan, worth.into_iter().map(change).collect()));
        }
    }
}

/// Unlike collecting into an `Option`, this asks for every run even when the first is missing.
fn all_in<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}
