//! Picks a model for a scenario and runs it.

use crate::analysis::{constant_rate, exact, renewal};
use crate::network::Model;
use crate::scenario::Scenario;
use crate::simulation::Simulation;
use crate::solution::{Declined, Solution};
use crate::warning::Warning;

/// Answers with the scenario's `model`, or without one with the most accurate that applies: `exact` for one or two
/// nodes, otherwise the simulation. Where a model is too large or does not converge, the simulation answers and a
/// warning gives the reason.
///
/// ```
/// use slotwise::{Model, Scenario, solve};
///
/// let scenario = Scenario::from_pairs(&[("nodes", "2"), ("delay", "140us")])?;
/// let solution = solve(&scenario)?;
/// assert_eq!(solution.model, Model::Exact);
/// assert!((solution.gamma - 0.281).abs() < 0.001);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve(scenario: &Scenario) -> Result<Solution, Declined> {
    let frames = [scenario.frame];
    let run = |model| Some(run_model(scenario, model, &frames));
    answer(scenario, run).expect("every model has been run to its end")
}

/// The policy of `solve`, for any way to run a model. `run` gives `None` while it has no result yet.
pub(crate) fn answer(
    scenario: &Scenario,
    mut run: impl FnMut(Model) -> Option<Result<Solution, Declined>>,
) -> Option<Result<Solution, Declined>> {
    match run(preferred_model(scenario))? {
        Err(declined @ (Declined::TooLarge { .. } | Declined::NotConverged { .. })) => {
            Some(run(Model::Simulation)?.map(|solution| solution.warn(Warning::HandedOver(declined.to_string()))))
        }
        result => Some(result),
    }
}

/// The model asked for, or else the most accurate of those that describe the scenario.
pub(crate) fn preferred_model(scenario: &Scenario) -> Model {
    scenario.model().unwrap_or_else(|| if exact::applies(scenario).is_ok() { Model::Exact } else { Model::Simulation })
}

/// Runs one model to its end, with Jain's index over each of `frames`.
fn run_model(scenario: &Scenario, model: Model, frames: &[u32]) -> Result<Solution, Declined> {
    if model != Model::Simulation {
        return analyse(scenario, model, frames);
    }
    let mut simulation = Simulation::measuring(scenario, frames);
    simulation.advance(u64::MAX);
    Ok(simulation.solution().expect("a finished simulation has figures"))
}

/// Runs any model but the simulation.
pub(crate) fn analyse(scenario: &Scenario, model: Model, frames: &[u32]) -> Result<Solution, Declined> {
    match model {
        Model::Exact => exact::solve(scenario, frames),
        Model::Renewal => renewal::solve(scenario, frames),
        _ => constant_rate::solve(scenario, model, frames),
    }
}
