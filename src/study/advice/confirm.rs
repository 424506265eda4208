//! Measures the leaders again on a fresh seed, and keeps only the changes that then prove their worth.

use super::bounds::own_search;
use super::caveats::{caveats, costs};
use super::climb::Standings;
use super::lengths::{Purpose, REPEATS, run_for};
use super::steps::{recipe, steps, visits};
use super::{Advice, Brief, wording};
use crate::config::{Config, Setting};
use crate::network::Length;
use crate::numeric::Sort;
use crate::parameters::Goal;
use crate::scenario::{Scenario, StudyOptions};
use crate::study::search::{Candidate, Gain, Score};
use crate::study::{RunCache, all_in};
use crate::warning::Warning;

/// A change that adds less is not worth a visit to the mast, however certain the gain.
pub const LEAST_GAIN: f64 = 0.03;
/// The 97.5th percentile of Student's t for the five repeats.
const STUDENT_T: f64 = 2.776;
#[derive(Clone)]
pub struct Measured {
    pub candidate: Candidate,
    pub score: Score,
}

impl Measured {
    pub fn config(&self) -> &Config {
        &self.candidate.scenario.config
    }

    /// A network that has not changed has the same run, so its gain of nothing has no error.
    pub fn gain_over(&self, other: &Measured) -> Gain {
        if self.candidate.scenario.network == other.candidate.scenario.network {
            Gain::default()
        } else {
            self.score.over(other.score)
        }
    }

    /// Whether going from `other` to this is worth a visit.
    pub fn beats(&self, other: &Measured) -> bool {
        is_worth_a_visit(self.gain_over(other))
    }
}

pub fn is_worth_a_visit(gain: Gain) -> bool {
    gain.share >= LEAST_GAIN && gain.share > gain.error
}

/// Nothing while runs are unfinished.
pub fn confirm(runs: &mut RunCache, brief: &Brief, options: &StudyOptions, standings: &Standings) -> Option<Advice> {
    let [today, mended] = [&brief.start.today, &brief.start.mended].map(|scenario| brief.measure(runs, scenario));
    // Asked for early, so that all cores have work.
    standings.leaders.first().and_then(|leader| brief.measure(runs, &leader.scenario));
    let (today, mended) = (today?, mended?);
    let may_stay = own_search(options).bounds.admit(&mended.candidate);
    let mut best = None;
    for leader in &standings.leaders {
        let pruned = brief.pruned(runs, &leader.scenario, may_stay)?;
        if brief.is_allowed(&pruned, may_stay) {
            best = Some(pruned);
            break;
        }
    }
    let is_stuck = !brief.start.is_in_reach || (best.is_none() && !may_stay);
    let best = best.unwrap_or_else(|| mended.clone());
    let steps = steps(runs, brief, [&today, &mended, &best], may_stay);
    let costs = costs(runs, brief, standings, &best);
    let caveats = caveats(runs, brief, options, &today, &best);
    let [now, advised] = [&today, &best].map(|measured| brief.at_the_users_length(runs, measured));
    let mut steps = steps?;
    Some(Advice {
        goal: brief.search.goal,
        figure_now: wording::figure(brief.search.goal, today.score),
        recipe: recipe(brief, &mut steps),
        steps,
        is_settled: true,
        refusal: is_stuck.then(|| wording::refusal(brief, &own_search(options).bounds.broken_by(&mended.candidate))),
        bounds: wording::bounds(brief).into_iter().chain(costs?).collect(),
        caveats: caveats?.into_iter().chain(is_stuck.then_some(Warning::NothingWithinLimits)).collect(),
        now: now?,
        best: advised?,
    })
}

impl Brief {
    pub fn measure(&self, runs: &mut RunCache, scenario: &Scenario) -> Option<Measured> {
        let goal = self.search.goal;
        let mut run = |purpose| self.search.measure(runs, scenario, &run_for(purpose, scenario));
        let candidate = run(Purpose::Confirming);
        let repeats = all_in((0..REPEATS).filter(|_| goal == Goal::Delay).map(|number| run(Purpose::Repeat(number))))?;
        let values: Vec<f64> = repeats.iter().map(|repeat| Score::of(goal, &repeat.solution).value).collect();
        let candidate = candidate?;
        let score = Score::of(goal, &candidate.solution);
        Some(Measured { candidate, score: Score { error: score.error.max(error_of_mean(&values)), ..score } })
    }

    fn at_the_users_length(&self, runs: &mut RunCache, Measured { candidate, .. }: &Measured) -> Option<Candidate> {
        match candidate.scenario.run.length {
            Length::Usual => Some(candidate.clone()),
            _ => self.search.measure(runs, &candidate.scenario, &candidate.scenario),
        }
    }

    /// The radios may stay as they are unless they break a bound of the user's.
    fn is_allowed(&self, measured: &Measured, may_stay: bool) -> bool {
        if *measured.config() == self.start.mended.config {
            may_stay
        } else {
            self.search.bounds.admit(&measured.candidate)
        }
    }

    /// Takes back the change that is missed least, until each one left is worth a visit. Changes that help only
    /// together are then taken back together.
    fn pruned(&self, runs: &mut RunCache, leader: &Scenario, may_stay: bool) -> Option<Measured> {
        let mut kept = self.measure(runs, leader)?;
        loop {
            let changed = self.start.mended.config.difference(kept.config());
            let singly = changed.iter().map(|&setting| vec![setting]).collect();
            let mut together = visits(&changed);
            let all_but =
                |visit: &Vec<Setting>| changed.iter().copied().filter(|setting| !visit.contains(setting)).collect();
            together.extend(together.iter().map(all_but).chain([changed.clone()]).collect::<Vec<Vec<Setting>>>());
            together.retain(|settings| settings.len() > 1);
            let mut simpler = self.without_one_of(runs, &kept, singly, may_stay)?;
            if simpler.is_empty() {
                simpler = self.without_one_of(runs, &kept, together, may_stay)?;
            }
            match simpler.pop() {
                Some(simpler) => kept = simpler,
                None => return Some(kept),
            }
        }
    }

    /// The best config that lacks one of these sets of changes and does about as well without, if there is one.
    fn without_one_of(
        &self,
        runs: &mut RunCache,
        kept: &Measured,
        sets: Vec<Vec<Setting>>,
        may_stay: bool,
    ) -> Option<Vec<Measured>> {
        let scenarios =
            sets.iter().filter_map(|set| self.space.scenario(&kept.config().taking(set, &self.start.mended.config)));
        let mut simpler = all_in(scenarios.map(|scenario| self.measure(runs, &scenario)))?;
        simpler.retain(|other| !kept.beats(other) && self.is_allowed(other, may_stay));
        simpler.order_by(|one, other| other.score.value.total_cmp(&one.score.value));
        for other in simpler {
            if self.tomorrow.failures(runs, &other.candidate.scenario)?.is_empty() {
                return Some(vec![other]);
            }
        }
        Some(Vec::new())
    }
}

/// Half the width of the 95% interval of the repeats' mean.
fn error_of_mean(values: &[f64]) -> f64 {
    let count = values.len().max(2) as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    STUDENT_T * (squares / (count * (count - 1.0))).sqrt()
}
