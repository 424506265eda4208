//! `slotwise solve`.

use serde_json::{Value, json};

use crate::cli::output::{Printout, aligned, flow_tables, readable, retries_table, warnings};
use crate::cli::progress;
use crate::cli::records::{self, JsonRecord};
use crate::scenario::Scenario;
use crate::study::{Extras, StudyError};

pub fn solve(scenario: &Scenario) -> Result<Printout, StudyError> {
    const MEANINGS: [(&str, &str); 13] = [
        ("model", ""),
        ("m", "whole slots within which two transmissions can start and collide"),
        ("gamma", "share of transmissions that collide"),
        ("theta", "share of time that carries data"),
        ("mbps", "throughput of all nodes together"),
        ("mbps_per_node", "throughput of each node, on average"),
        ("beta", "attempts per slot of countdown"),
        ("beta_s", "… after a success"),
        ("beta_c", "… after a collision"),
        ("beta_d", "… after another node interrupts the countdown"),
        ("run_length", "mean successes in a row by one node"),
        ("drop", "share of packets dropped"),
        ("jain", "Jain's fairness index over the horizon (--frame)"),
    ];
    let solution =
        progress::complete(|runs| runs.answer(scenario, Extras::JainAndDelays)).expect("every run has finished")?;
    let mut row = records::solution(scenario, &solution, JsonRecord::new());
    row["flows"] = solution.each_flow().map(|flow| records::flow(&flow)).collect();
    row["stations"] = solution.each_station().map(|station| records::station(&station)).collect();
    let defaults = scenario.stock_defaults();
    row.insert("defaults".into(), json!(defaults));
    let line = |(key, meaning): (&str, &str)| {
        let interval = row.get(&format!("{key}_ci")).and_then(Value::as_f64);
        let interval = interval.map_or(String::new(), |half| format!(" ± {}", crate::units::significant(half, 2)));
        vec![key.to_owned(), readable(&row[key]) + &interval, meaning.to_owned()]
    };
    let text = format!("{}\n{}{}", aligned(&MEANINGS.map(line)), flow_tables(&solution), warnings([&row]));
    let mut text = text + &retries_table(&records::retries(scenario, &solution));
    text.extend(scenario.stock_defaults_in_words().map(|sentence| format!("{sentence}\n")));
    Ok(Printout { json: json!(row), rows: vec![row], text })
}
