//! Short-term fairness by every model that applies, and whether Bianchi's assumption survives it.

use super::job::horizons;
use super::{Extras, Output, RunCache, Task};
use crate::network::Model;
use crate::numeric::Sort;
use crate::scenario::Scenario;
use crate::simulation::details::Details;
use crate::solution::{Declined, Solution};
use crate::units::{short, show_percent};
use crate::warning::Warning;

/// Bianchi's γ counts as safe within this share of the accurate one.
const SAFE_ERROR: f64 = 0.05;
/// Successive winners count as independent below this KL distance, in bits. For comparison, two nodes that each win
/// again two times in three are at 0.08.
const NEARLY_INDEPENDENT: f64 = 0.1;

pub struct Fairness {
    /// The most accurate first; each has a `jain_curve` over `horizons`.
    pub solutions: Vec<Solution>,
    pub details: Option<Details>,
    pub verdict: Option<Verdict>,
}

/// The answer to "Is Bianchi's model safe here?"
pub struct Verdict {
    /// It is `None` if the simulation is too short to tell.
    pub safe: Option<bool>,
    pub sentences: Vec<String>,
}

/// Jain's index against the horizon, in order of length.
pub fn jain_by_horizon(scenario: &Scenario, solution: &Solution) -> Vec<(u32, Option<f64>)> {
    let mut curve: Vec<_> =
        horizons(scenario.run.horizon).into_iter().zip(solution.jain_curve.iter().copied()).collect();
    curve.order_by_key(|(horizon, _)| *horizon);
    curve
}

/// How far the choice of the next winner is from an equal chance for every node, as a Kullback–Leibler distance in
/// bits.
pub fn distance_from_independence(nodes: usize, solution: &Solution) -> Option<f64> {
    solution.repeat_chance().filter(|_| nodes > 1).map(|repeat| kl_bits(nodes, repeat))
}

fn kl_bits(nodes: usize, repeat: f64) -> f64 {
    let term = |chance: f64, even: f64| if chance > 0.0 { chance * (chance / even).log2() } else { 0.0 };
    (term(repeat, 1.0 / nodes as f64) + term(1.0 - repeat, 1.0 - 1.0 / nodes as f64)).max(0.0)
}

/// β_d/β_s: the attempt rate of a node whose countdown was interrupted, relative to that of the last winner.
pub fn rate_ratio(solution: &Solution) -> Option<f64> {
    crate::numeric::ratio(solution.beta_d?, solution.beta_s?)
}

pub fn fairness(runs: &mut RunCache, scenario: &Scenario) -> Fairness {
    let models = [Model::Exact, Model::Simulation, Model::Renewal];
    let solutions: Vec<Solution> =
        models.into_iter().filter_map(|model| runs.solve(scenario, model, Extras::All)?.ok()).collect();
    let details =
        match runs.ask(scenario, Task::Solve(Model::Simulation, Extras::All)).as_deref().map(|reply| &reply.output) {
            Some(Output::Solved(_, details)) => details.clone(),
            _ => None,
        };
    let accurate = solutions.first().filter(|solution| solution.model != Model::Renewal);
    let verdict = match runs.solve(scenario, Model::Bianchi, Extras::None) {
        Some(Ok(bianchi)) => accurate.map(|accurate| verdict(scenario, accurate, &bianchi)),
        Some(Err(Declined::NotApplicable { reason, .. })) => Some(Verdict {
            safe: Some(false),
            sentences: vec![format!("No. It does not describe this network: {reason}.")],
        }),
        Some(Err(_)) | None => None,
    };
    Fairness { solutions, details, verdict }
}

/// Combines a test at the two ends of a confidence interval. It gives `None` if they disagree.
fn throughout([at_best, at_worst]: [bool; 2]) -> Option<bool> {
    (at_best == at_worst).then_some(at_worst)
}

fn is_close(accurate: &Solution, error: f64) -> Option<bool> {
    let margin = accurate.gamma_ci.unwrap_or(0.0);
    throughout([margin, -margin].map(|benefit| error - benefit <= SAFE_ERROR * (accurate.gamma + benefit)))
}

fn is_independent(nodes: usize, accurate: &Solution) -> Option<bool> {
    // There is no run length if there is only one node, if nothing gets through, or if one node never gives up the
    // channel.
    let Some(length) = accurate.run_length.filter(|_| nodes > 1) else {
        return Some(nodes == 1 || accurate.mbps == 0.0);
    };
    let margin = accurate.run_length_ci.unwrap_or(0.0);
    let [least, most] = [length - margin, length + margin].map(|length| 1.0 - 1.0 / length.max(1.0));
    let nearest = (1.0 / nodes as f64).clamp(least, most);
    let farthest = kl_bits(nodes, least).max(kl_bits(nodes, most));
    throughout([kl_bits(nodes, nearest), farthest].map(|bits| bits < NEARLY_INDEPENDENT))
}

fn verdict(scenario: &Scenario, accurate: &Solution, bianchi: &Solution) -> Verdict {
    let distance = distance_from_independence(scenario.nodes, accurate);
    let error = (bianchi.gamma - accurate.gamma).abs();
    let miss = match crate::numeric::ratio(error, accurate.gamma) {
        Some(share) if share >= 1.0 => format!("is {} times too high", short(share + 1.0, 2)),
        Some(share) => format!("is off by {}", show_percent(share)),
        None => format!("is {} where nothing collides", short(bianchi.gamma, 3)),
    };
    let has_intervals = !accurate.warning_codes.iter().any(|code| code == Warning::RunTooShort.code());
    let (safe, opening) = match (is_close(accurate, error), is_independent(scenario.nodes, accurate)) {
        (Some(true), Some(true)) if has_intervals => {
            (Some(true), format!("Yes. Its collision probability {miss}, and no node holds the channel for long."))
        }
        (Some(true), Some(false)) => {
            (Some(false), format!("Only for averages. Its collision probability {miss}, but it misses the long runs."))
        }
        (Some(false), _) => (Some(false), format!("No. Its collision probability {miss}.")),
        (None, Some(false)) => {
            (Some(false), format!("No. It misses the long runs, and its collision probability {miss}."))
        }
        _ => (
            None,
            format!(
                "Undecided. Its collision probability {miss}, but the simulation is too short to tell; run it for longer."
            ),
        ),
    };
    let mut sentences = vec![opening];
    if let Some((repeat, distance)) = accurate.repeat_chance().zip(distance) {
        sentences.push(format!(
            "It assumes that the last winner wins again {} of the time, like any node; here that happens {} of the \
             time. The KL distance between the two is {} bits, where 0 is independence and {} a monopoly.",
            show_percent(1.0 / scenario.nodes as f64),
            show_percent(repeat),
            short(distance, 2),
            short((scenario.nodes as f64).log2(), 2),
        ));
    }
    if let Some(ratio) = rate_ratio(accurate) {
        sentences.push(format!(
            "It also assumes one attempt rate for all; here an interrupted node attempts at {} times the last \
             winner's rate (β_d/β_s).",
            short(ratio, 2),
        ));
    }
    Verdict { safe, sentences }
}
