//! One answer to "what should I set?", for radios in service. `docs/advice.md` has the rules and the method.
//!
//! The work has five stages. `start` corrects the distance setting if the ACK timeout is too short. `space` lists the
//! other settings that may change. `climb` searches those for the best candidates that also pass the trials in
//! `robustness`. `confirm` measures these again and drops each change that gains too little. `steps` puts the remaining
//! changes in order.

mod bounds;
mod caveats;
mod climb;
mod confirm;
mod lengths;
mod measured;
mod power;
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
    /// The advised settings. They are the same as `now` if the advice is to change nothing.
    pub best: Candidate,
    /// The goal's figure today: Mb/s, or for the goal `delay` milliseconds.
    pub figure_now: f64,
    pub steps: Vec<AdviceStep>,
    /// Whether the search has finished. Until then `best` is only the best candidate so far, and there are no steps.
    pub is_settled: bool,
    /// Why no good settings can be advised. It is `None` when there is advice, and when today's settings are already
    /// good.
    pub refusal: Option<String>,
    /// Sentences that list the bounds of the search, and say what more could be gained without them.
    pub bounds: Vec<String>,
    pub caveats: Vec<Warning>,
    /// The lines to paste for all the steps together.
    pub recipe: Option<Recipe>,
}

/// One step of the advice, after which the user may stop. It holds several changes if they help only together.
#[derive(Clone, Debug)]
pub struct AdviceStep {
    pub changes: Vec<SettingChange>,
    pub after: Scenario,
    /// The goal's figure after this step.
    pub figure: f64,
    /// The gain of this step and the earlier ones together, relative to today's settings.
    pub gain: Gain,
    /// Whether the step is advised even if it gains nothing, because it makes the ACK timeout cover the distance or
    /// meets a bound that the user set.
    pub is_needed: bool,
    pub lines: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SettingChange {
    pub setting: Setting,
    pub from: ValueText,
    pub to: ValueText,
    /// How much this change adds once all the others are made. It is known only when the search has finished.
    pub worth: Gain,
}

/// What every stage of the work needs.
struct Context {
    start: StartingPoint,
    space: SearchSpace,
    search: Search,
    /// The default bounds that today's settings already break, in words.
    loosened: String,
    robustness: Robustness,
}

impl SettingChange {
    pub fn between(before: &Config, after: &Config) -> Vec<SettingChange> {
        let change = |setting| {
            let [from, to] = before.change_texts(after, setting);
            SettingChange { setting, from, to, worth: Gain::default() }
        };
        before.difference(after).into_iter().map(change).collect()
    }
}

impl Advice {
    /// What all the steps add together.
    pub fn gain(&self) -> Gain {
        self.steps.last().map(|step| step.gain).unwrap_or_default()
    }

    /// Each flow's figures today and with the advice. If the nodes are identical in both, one flow stands for all.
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

/// The advice so far. It is `None` until the first runs have finished.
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
