//! Measures the leaders again on a fresh seed, and keeps only the changes that then prove their worth.

use super::bounds::own_search;
use super::caveats::{caveats, costs};
use super::climb::Standings;
use super::measured::Measured;
use super::steps::{recipe, steps, visits};
use super::{Advice, Brief, wording};
use crate::config::Setting;
use crate::network::Length;
use crate::numeric::Sort;
use crate::scenario::{Scenario, StudyOptions};
use crate::study::search::Candidate;
use crate::study::{RunCache, all_in};
use crate::warning::Warning;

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
    let steps = steps(runs, brief, &today, &mended, &best, may_stay);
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

/// The outcome of trying to undo some of a candidate's changes.
enum Simplified {
    To(Box<Measured>),
    /// Each of the changes that were tried is needed.
    Impossible,
}

impl Brief {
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
            let simpler = match self.without_one_of(runs, &kept, singly, may_stay)? {
                Simplified::Impossible => self.without_one_of(runs, &kept, together, may_stay)?,
                found => found,
            };
            match simpler {
                Simplified::To(simpler) => kept = *simpler,
                Simplified::Impossible => return Some(kept),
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
    ) -> Option<Simplified> {
        let scenarios =
            sets.iter().filter_map(|set| self.space.scenario(&kept.config().taking(set, &self.start.mended.config)));
        let mut simpler = all_in(scenarios.map(|scenario| self.measure(runs, &scenario)))?;
        simpler.retain(|other| !kept.beats(other) && self.is_allowed(other, may_stay));
        simpler.order_by(|one, other| other.score.value.total_cmp(&one.score.value));
        for other in simpler {
            if self.tomorrow.failures(runs, &other.candidate.scenario)?.is_empty() {
                return Some(Simplified::To(other.into()));
            }
        }
        Some(Simplified::Impossible)
    }
}
