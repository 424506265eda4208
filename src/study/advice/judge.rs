//! What a plan is worth under the goal, and whether it keeps within the bounds.

use std::sync::Arc;

use super::space::{Plan, Space};
use crate::network::{Length, Model, Traffic};
use crate::parameters::Goal;
use crate::scenario::{Scenario, StudyOptions};
use crate::solution::{FlowFigures, Solution};
use crate::solve::preferred_model;
use crate::study::search::{Bounds, Candidate};
use crate::study::{Extras, RunCache};

/// Of the run that finds today's worst wait.
const BASELINE_CYCLES: u64 = 60_000;
const ALLOWED_GROWTH: f64 = 2.0;
/// Only one packet of each run waits for the channel, so past this length the 99th percentile begins to miss them.
const LONGEST_VISIBLE_RUN: f64 = 50.0;
/// A shorter delay is not to be had by losing more than this further share of packets.
const MOST_EXTRA_LOSS: f64 = 0.01;
/// Nor is throughput to be had by dropping more packets than this, or twice as many as today. Real TCP slows down at each drop,
/// which the simulator leaves out, so it gets a tenth.
const TOLERATED_DROP: f64 = 0.01;

/// What the advice must keep within.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AdviceBounds {
    /// For every flow's 99th percentile.
    pub access_delay_ms: Option<f64>,
    /// Whether that is twice today's worst, and not the user's own limit.
    pub follows_today: bool,
    /// For the mean run, where the user has set no limit on waiting.
    run_length: Option<f64>,
    /// For every loaded flow, when the goal is delay.
    lost: Option<f64>,
    /// For all packets together, where the user has set no limit on drops.
    drop: Option<f64>,
    pub limits: Bounds,
}

#[derive(Clone)]
pub struct Trial {
    pub plan: Plan,
    /// Its throughputs are `exact`'s where that applies.
    pub measured: Arc<Candidate>,
    /// Positive, and the more the better.
    pub score: f64,
}

pub struct Judge {
    pub goal: Goal,
    pub bounds: AdviceBounds,
    pub today: Trial,
}

impl AdviceBounds {
    /// The same bounds, with those that follow from today's figures taken from this measurement of them.
    pub fn following(self, goal: Goal, Candidate { scenario, solution }: &Candidate) -> AdviceBounds {
        let lost = (goal == Goal::Delay).then(|| worst_loss(solution) + MOST_EXTRA_LOSS);
        let has_tcp = scenario.network.flows.iter().any(|flow| matches!(flow.traffic, Traffic::Tcp { .. }));
        let tolerated = if has_tcp { TOLERATED_DROP / 10.0 } else { TOLERATED_DROP };
        let drop = self.limits.max_drop.is_none().then(|| tolerated.max(ALLOWED_GROWTH * solution.drop));
        if !self.follows_today {
            return AdviceBounds { lost, drop, ..self };
        }
        let has_rivals = scenario.network.greedy_senders() > 1;
        AdviceBounds {
            access_delay_ms: worst_access_delay(solution).map(|worst| ALLOWED_GROWTH * worst),
            run_length: solution
                .run_length
                .filter(|_| has_rivals)
                .map(|run| LONGEST_VISIBLE_RUN.max(ALLOWED_GROWTH * run)),
            lost,
            drop,
            ..self
        }
    }

    /// The greatest share by which any bound is passed; at most 0 if all are kept.
    pub fn excess(&self, candidate: &Candidate) -> f64 {
        let solution = &candidate.solution;
        let over = |bound: Option<f64>, figure: Option<f64>| {
            bound.map(|bound| figure.map_or(f64::MAX, |figure| figure / bound - 1.0))
        };
        let excesses = [
            over(self.access_delay_ms, worst_access_delay(solution)),
            over(self.run_length, solution.run_length),
            over(self.drop, Some(solution.drop)),
            over(self.lost, Some(worst_loss(solution))),
        ];
        excesses.into_iter().flatten().fold(self.limits.excess(candidate, 0.0), f64::max)
    }
}

impl Judge {
    pub fn new(runs: &mut RunCache, space: &Space, options: &StudyOptions) -> Option<Judge> {
        let today = measure(runs, options.goal, Plan::default(), &space.present, Length::Cycles(BASELINE_CYCLES), 0)?;
        let given = AdviceBounds {
            access_delay_ms: options.max_access_delay.map(|most| most.micros() / 1e3),
            follows_today: options.max_access_delay.is_none(),
            run_length: None,
            lost: None,
            drop: None,
            limits: Bounds::of(options),
        };
        Some(Judge { goal: options.goal, bounds: given.following(options.goal, &today.measured), today })
    }
}

/// A finished simulation, on the seed that lies `seed_offset` past the scenario's own.
pub fn measure(
    runs: &mut RunCache,
    goal: Goal,
    plan: Plan,
    scenario: &Scenario,
    length: Length,
    seed_offset: u64,
) -> Option<Trial> {
    let sampled = scenario.run_for(length, scenario.run.seed.wrapping_add(seed_offset));
    let ((simulated, exact), has_finished) = runs.track(|runs| {
        let exact =
            (preferred_model(scenario) == Model::Exact).then(|| runs.solve(scenario, Model::Exact, Extras::Jain));
        (runs.solve(&sampled, Model::Simulation, Extras::JainAndDelays), exact.flatten().and_then(Result::ok))
    });
    let simulated = simulated.filter(|_| has_finished)?.ok()?;
    let solution = match exact {
        Some(exact) => with_waits_of(exact, &simulated),
        None => simulated,
    };
    Some(Trial {
        plan,
        score: score(goal, &solution),
        measured: Arc::new(Candidate { scenario: scenario.clone(), solution }),
    })
}

/// No analysis gives percentiles.
fn with_waits_of(mut exact: Solution, simulated: &Solution) -> Solution {
    for (flow, sampled) in exact.flows.iter_mut().zip(&simulated.flows) {
        flow.access_delay_p99_ms = sampled.access_delay_p99_ms;
    }
    exact
}

fn score(goal: Goal, solution: &Solution) -> f64 {
    // A flow that delivered nothing in a short run is credited with half a frame, so that such plans can be ranked.
    let carried =
        |flow: &FlowFigures| if flow.mbps > 0.0 { flow.mbps } else { flow.mbps_ci.unwrap_or(0.0) / 6.0 }.max(1e-12);
    let flows = &solution.flows;
    match goal {
        // The geometric mean ranks as the product does, and its gain is that of a typical flow.
        Goal::Fair => libm::exp(flows.iter().map(|flow| libm::log(carried(flow))).sum::<f64>() / flows.len() as f64),
        Goal::Total => solution.mbps.max(1e-12),
        Goal::Weakest => flows.iter().map(carried).fold(f64::MAX, f64::min),
        Goal::Delay => 1.0 / worst_delay(solution).unwrap_or(1e12),
    }
}

/// Nothing if a flow got no packet through.
pub fn worst_access_delay(solution: &Solution) -> Option<f64> {
    solution.flows.iter().try_fold(0.0, |worst: f64, flow| Some(worst.max(flow.access_delay_p99_ms?)))
}

pub fn worst_delay(solution: &Solution) -> Option<f64> {
    loaded(solution).try_fold(0.0, |worst: f64, flow| Some(worst.max(flow.delay_p99_ms?)))
}

fn worst_loss(solution: &Solution) -> f64 {
    loaded(solution).map(|flow| flow.lost).fold(0.0, f64::max)
}

fn loaded(solution: &Solution) -> impl Iterator<Item = &FlowFigures> {
    solution.flows.iter().filter(|flow| flow.offered.is_some())
}
