//! One answer to "what should I set?", for radios in service. `docs/advice.md` has the rules and the method.
//!
//! `start` mends what must be mended, `space` says what else can be changed, and `climb` searches that for leaders
//! that pass the trials of `robustness`. `confirm` measures them afresh and drops what is not worth a visit, and `steps`
//! puts the rest in order.

mod bounds;
mod caveats;
mod climb;
mod confirm;
mod lengths;
mod measured;
mod robustness;
mod space;
mod start;
mod steps;
#[cfg(test)]
mod tests;
mod wording;

use super::search::{Candidate, Gain, Search};
use super::{Recipe, RunCache, StudyError};
use crate::config::{Config, Setting, ValueText};
use crate::parameters::{Cause, Goal, InputError, Key};
use crate::scenario::{Scenario, StudyOptions};
use crate::solution::FlowFigures;
use crate::warning::Warning;
use bounds::ResolvedBounds;
use robustness::Robustness;
use space::SearchSpace;
use start::StartingPoint;

#[derive(Clone, Debug)]
pub struct Advice {
    pub goal: Goal,
    pub now: Candidate,
    /// The same as `now` where the advice is to change nothing.
    pub best: Candidate,
    /// The goal's figure today: Mb/s, or for the goal `delay` milliseconds.
    pub figure_now: f64,
    pub steps: Vec<AdviceStep>,
    /// Until it is, `best` is just the search's leader so far, and there are no steps.
    pub is_settled: bool,
    /// Why there is no advice, where that is not because today's settings are good.
    pub refusal: Option<String>,
    /// Sentences on all that the advice kept to, and on what that costs.
    pub bounds: Vec<String>,
    pub caveats: Vec<Warning>,
    /// The lines of all the steps, in one box.
    pub recipe: Option<Recipe>,
}

/// One visit to the radios. It has several changes where they do not help apart.
#[derive(Clone, Debug)]
pub struct AdviceStep {
    pub changes: Vec<SettingChange>,
    pub after: Scenario,
    /// The goal's figure after it.
    pub figure: f64,
    /// Over today.
    pub gain: Gain,
    /// Whether it is advised whatever it gains: to cover the distance, or to meet the user's own bounds.
    pub is_needed: bool,
    pub lines: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SettingChange {
    pub setting: Setting,
    pub from: ValueText,
    pub to: ValueText,
    /// What is lost without it, the other changes being made. It is known once the advice has settled.
    pub worth: Gain,
}

/// What every stage of the work needs.
struct Context {
    start: StartingPoint,
    space: SearchSpace,
    search: Search,
    /// The usual bounds that the radios already break, in words.
    loosened: String,
    robustness: Robustness,
}

impl SettingChange {
    pub fn between(before: &Config, after: &Config) -> Vec<SettingChange> {
        let change = |setting| SettingChange {
            setting,
            from: before.value_text(setting),
            to: after.value_text(setting),
            worth: Gain::default(),
        };
        before.difference(after).into_iter().map(change).collect()
    }
}

impl Advice {
    /// What all the steps add together.
    pub fn gain(&self) -> Gain {
        self.steps.last().map(|step| step.gain).unwrap_or_default()
    }

    /// Where the nodes are alike before and after, one flow stands for all.
    pub fn flows_before_and_after(&self) -> Vec<(FlowFigures, FlowFigures)> {
        let (now, best) = (&self.now.solution, &self.best.solution);
        if now.flows.len() == best.flows.len() {
            return now.flows.iter().cloned().zip(best.flows.iter().cloned()).collect();
        }
        let with_its_match = |before: FlowFigures| {
            let after = best.each_flow().find(|after| (&after.from, &after.to) == (&before.from, &before.to))?;
            Some((before, after))
        };
        now.each_flow().filter_map(with_its_match).collect()
    }
}

/// The advice so far; nothing until the first runs are in.
pub fn advise(runs: &mut RunCache, scenario: &Scenario, options: &StudyOptions) -> Result<Option<Advice>, StudyError> {
    if options.goal == Goal::Delay && scenario.network.flows.iter().all(|flow| flow.offered_mbps().is_none()) {
        return Err(InputError::new(Key::Goal, Cause::NoDelayToLower).into());
    }
    let start = StartingPoint::new(scenario)?;
    let space = SearchSpace::new(&start, options);
    let robustness = Robustness::new(options.goal, &start, &space);
    let Some(ResolvedBounds { search, today, loosened }) = bounds::resolve(runs, &start, options) else {
        // The first runs of the search do not depend on its bounds, so the other cores can begin on them.
        bounds::search_within_own_bounds(options).screen(runs, space.starting_scenarios())?;
        return Ok(None);
    };
    let context = Context { start, space, search, loosened, robustness };
    let Some(climbed) = climb::climb(runs, &context)? else { return Ok(None) };
    let confirmed = climbed.is_final.then(|| confirm::confirm(runs, &context, options, &climbed)).flatten();
    Ok(Some(confirmed.unwrap_or_else(|| climbed.provisional(&context, today))))
}
