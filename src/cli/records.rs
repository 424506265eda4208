//! The JSON objects that the commands print. Their keys are a contract; `docs/command-line.md` lists them.

use serde_json::{Map, Value, json};

use crate::choice::Choice;
use crate::scenario::Scenario;
use crate::solution::{Airtime, FlowFigures, Solution, StationFigures};
use crate::study::Recipe;
use crate::study::search::Candidate;

pub type JsonRecord = Map<String, Value>;

pub fn record<const N: usize>(fields: [(&str, Value); N]) -> JsonRecord {
    fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
}

pub fn joined(mut first: JsonRecord, second: JsonRecord) -> JsonRecord {
    first.extend(second);
    first
}

/// A whole number is written without a point, so that typed readers can take it as one.
pub fn number(number: f64) -> Value {
    if number.fract() == 0.0 { json!(number as i64) } else { json!(number) }
}

/// The record of a solution, including the keys that a command adds, `own`. New keys go only at the end, so that CSV
/// columns keep their places.
pub fn solution(scenario: &Scenario, solution: &Solution, own: JsonRecord) -> JsonRecord {
    joined(joined(main_figures(scenario, solution), own), setting_and_parts(scenario, solution))
}

fn main_figures(scenario: &Scenario, solution: &Solution) -> JsonRecord {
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
    ])
}

fn setting_and_parts(scenario: &Scenario, solution: &Solution) -> JsonRecord {
    let airtime = |Airtime { delivered, control, wasted, idle, others }| json!({ "delivered": delivered, "control": control, "wasted": wasted, "idle": idle, "others": others });
    record([
        ("warning_codes", json!(solution.warning_codes)),
        ("phy", json!(scenario.radio.standard.phy.word())),
        ("rate", number(scenario.radio.frames.mbps())),
        ("rules", json!(scenario.radio.access.rules.word())),
        ("slot_on_air_us", number(scenario.slot_on_air().micros())),
        ("mbps_ci", json!(solution.mbps_ci)),
        ("weakest_mbps", json!(solution.flows.iter().map(|flow| flow.mbps).reduce(f64::min))),
        ("seconds", json!(solution.seconds)),
        ("airtime", json!(solution.airtime.map(airtime))),
        ("rtt_ms", json!(solution.longest_rtt_ms())),
        ("flows", solution.flows.iter().map(flow).collect()),
        ("stations", solution.stations.iter().map(station).collect()),
    ])
}

pub fn flow(flow: &FlowFigures) -> JsonRecord {
    record([
        ("from", json!(flow.from)),
        ("to", json!(flow.to)),
        ("copies", json!(flow.copies)),
        ("rate", number(flow.rate)),
        ("offered", json!(flow.offered)),
        ("mbps", json!(flow.mbps)),
        ("mbps_ci", json!(flow.mbps_ci)),
        ("lost", json!(flow.lost)),
        ("delay_ms", json!(flow.delay_ms)),
        ("delay_ms_ci", json!(flow.delay_ms_ci)),
        ("delay_p99_ms", json!(flow.delay_p99_ms)),
        ("access_delay_p99_ms", json!(flow.access_delay_p99_ms)),
        ("rtt_ms", json!(flow.rtt_ms)),
        ("rtt_ms_ci", json!(flow.rtt_ms_ci)),
        ("signal_dbm", json!(flow.signal_dbm)),
        ("snr_db", json!(flow.snr_db)),
    ])
}

pub fn station(station: &StationFigures) -> JsonRecord {
    record([
        ("name", json!(station.name)),
        ("copies", json!(station.copies)),
        ("gamma", json!(station.gamma)),
        ("gamma_ci", json!(station.gamma_ci)),
        ("airtime", json!(station.airtime)),
    ])
}

pub fn candidate(candidate: &Candidate) -> JsonRecord {
    let Candidate { scenario, solution: figures } = candidate;
    solution(
        scenario,
        figures,
        record([("windows", json!(scenario.backoff.windows)), ("link", json!(scenario.link()))]),
    )
}

pub fn recipe(recipe: &Recipe) -> JsonRecord {
    record([("for", json!(recipe.title)), ("note", json!(recipe.note)), ("lines", json!(recipe.lines))])
}

/// The retries that a table has from real radios, each beside its sender's predicted γ.
pub fn retries(scenario: &Scenario, solution: &Solution) -> Vec<JsonRecord> {
    let observed = scenario.observed_retries().into_iter();
    observed
        .map(|seen| {
            record([
                ("from", json!(seen.from)),
                ("to", json!(seen.to)),
                ("retries", json!(seen.share)),
                ("gamma", json!(seen.predicted(solution))),
            ])
        })
        .collect()
}
