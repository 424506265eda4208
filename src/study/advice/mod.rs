//! One answer to "what should I set?": a search over everything that the radios can be set to.
//!
//! `space` says what can be changed, `race` finds the leaders with short runs, and `confirm` measures them again on
//! seeds that the race never saw. `docs/models.md` has the method.

mod confirm;
mod judge;
mod race;
mod space;
#[cfg(test)]
mod tests;
mod wording;

pub use judge::AdviceBounds;

use super::Recipe;
use super::{RunCache, StudyError};
use crate::parameters::{Cause, Goal, InputError, Key};
use crate::scenario::{Scenario, StudyOptions};
use crate::solution::FlowFigures;
use crate::study::search::Candidate;
use crate::warning::Warning;
use judge::Judge;
use space::Space;

#[derive(Clone, Debug)]
pub struct Advice {
    pub goal: Goal,
    pub bounds: AdviceBounds,
    pub now: Candidate,
    /// The same as `now` where the advice is to change nothing.
    pub best: Candidate,
    /// The most valuable first.
    pub changes: Vec<Change>,
    /// What all of them together add.
    pub gain: Gain,
    /// Until it is, `best` is just the race's leader so far, and the changes have no gains.
    pub is_settled: bool,
    pub caveats: Vec<Warning>,
    pub recipes: Vec<Recipe>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// As in links; `hub-` goes before a parameter of the hubs alone.
    pub parameter: &'static str,
    pub from: String,
    pub to: String,
    /// `from`, as people read it.
    pub today: String,
    /// As in "turn RTS/CTS on".
    pub words: String,
    /// What is lost without it, the other changes being made.
    pub gain: Option<Gain>,
    /// Whether the advice would break a limit or lose its ACKs without it, whatever it gains.
    pub is_needed: bool,
}

/// By what share the goal's figure improves, with the half-width of its 95% interval.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gain {
    pub share: f64,
    pub error: f64,
}

impl Advice {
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
    // Advice rests on the accurate models alone.
    let present = scenario.with_any_model()?;
    let space = Space::new(&present, options.settable);
    let Some(judge) = Judge::new(runs, &space, options) else { return Ok(None) };
    let Some(standings) = race::search(runs, &space, &judge) else { return Ok(None) };
    let confirmed = standings.is_final.then(|| confirm::confirm(runs, &space, &judge, &standings.leaders)).flatten();
    Ok(Some(confirmed.unwrap_or_else(|| confirm::provisional(&space, &judge, &standings.leaders))))
}
