//! The JSON objects that the commands print. Their keys are a contract; `docs/command-line.md` lists them.

use serde_json::{Map, Value, json};

use crate::scenario::Scenario;
use crate::solution::Solution;
use crate::study::tuning::Candidate;
use crate::study::tuning::recipes::Recipe;

pub type Record = Map<String, Value>;

pub fn record<const N: usize>(fields: [(&str, Value); N]) -> Record {
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

pub fn joined(mut first: Record, second: Record) -> Record {
    first.extend(second);
    first
}

/// A whole number is written without a point, so that typed readers can take it as one.
pub fn number(number: f64) -> Value {
    if number.fract() == 0.0 { json!(number as i64) } else { json!(number) }
}

pub fn solution(scenario: &Scenario, solution: &Solution) -> Record {
    record([
        ("model", json!(solution.model.to_string())),
        ("nodes", json!(scenario.nodes)),
        ("delay_us", number(scenario.delay.micros())),
        ("slot_us", number(scenario.slot_on_air().micros())),
        ("m", json!(solution.m)),
        ("gamma", json!(solution.gamma)),
        ("gamma_ci", json!(solution.gamma_ci)),
        ("theta", json!(solution.theta)),
        ("theta_ci", json!(solution.theta_ci)),
        ("mbps", json!(solution.mbps)),
        ("mbps_per_node", json!(solution.mbps / scenario.nodes as f64)),
        ("beta", json!(solution.beta)),
        ("beta_s", json!(solution.beta_s)),
        ("beta_c", json!(solution.beta_c)),
        ("beta_d", json!(solution.beta_d)),
        ("run_length", json!(solution.run_length)),
        ("run_length_ci", json!(solution.run_length_ci)),
        ("drop", json!(solution.drop)),
        ("jain", json!(solution.jain)),
        ("cycles", json!(solution.cycles)),
        ("warnings", json!(solution.warnings)),
        ("warning_codes", json!(solution.warning_codes)),
    ])
}

pub fn candidate(candidate: &Candidate) -> Record {
    let Candidate { scenario, solution: figures } = candidate;
    joined(
        solution(scenario, figures),
        record([("windows", json!(scenario.backoff.windows)), ("link", json!(scenario.link()))]),
    )
}

pub fn recipe(recipe: &Recipe) -> Record {
    record([("for", json!(recipe.title)), ("note", json!(recipe.note)), ("lines", json!(recipe.lines))])
}
