//! `slotwise solve`.

use serde_json::{Value, json};

use crate::cli::output::{Printout, aligned, readable, warnings};
use crate::cli::records::{self};
use crate::scenario::Scenario;
use crate::study::StudyError;

pub fn solve(scenario: &Scenario) -> Result<Printout, StudyError> {
    const MEANINGS: [(&str, &str); 13] = [
        ("model", ""),
        ("m", "whole slots within which two starts collide"),
        ("gamma", "share of transmissions that collide"),
        ("theta", "share of time that carries data"),
        ("mbps", "throughput of all nodes together"),
        ("mbps_per_node", "throughput of each node"),
        ("beta", "attempts per slot of countdown"),
        ("beta_s", "… after a success"),
        ("beta_c", "… after a collision"),
        ("beta_d", "… once interrupted"),
        ("run_length", "mean successes in a row by one node"),
        ("drop", "share of frames dropped"),
        ("jain", "Jain's fairness index over a frame"),
    ];
    let row = records::solution(scenario, &crate::solve(scenario)?);
    let line = |(key, meaning): (&str, &str)| {
        let interval = row.get(&format!("{key}_ci")).and_then(Value::as_f64);
        let interval = interval.map_or(String::new(), |half| format!(" ± {}", crate::units::significant(half, 2)));
        vec![key.to_owned(), readable(&row[key]) + &interval, meaning.to_owned()]
    };
    let text = aligned(&MEANINGS.map(line)) + &warnings([&row]);
    Ok(Printout { json: json!(row), rows: vec![row], text })
}
