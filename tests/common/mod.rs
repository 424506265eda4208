//! Reads the tables in `tests/data`.
// Each test program uses its own part of this.
#![allow(dead_code)]

pub mod networks;
pub mod peer;

use std::collections::HashMap;

use slotwise::Scenario;

pub struct Row(pub HashMap<String, String>);

pub fn rows(file: &str) -> Vec<Row> {
    read_rows(&format!("{}/tests/data/{file}", env!("CARGO_MANIFEST_DIR")))
}

pub fn read_rows(path: &str) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(|row| Row(row.unwrap())).collect()
}

/// The scenario of a row of ns-3 runs.
pub fn ns3_scenario(row: &Row, model: &str) -> Scenario {
    let same_name = ["phy", "rate", "layout", "rules", "aifsn", "nodes", "cwmin", "cwmax", "attempts", "payload"];
    let renamed = [("ack-rate", "ack_rate"), ("delay", "delay_us"), ("slot", "slot_us")];
    let columns = same_name.map(|name| (name, name)).into_iter().chain(renamed);
    let pairs: Vec<_> = columns.map(|(key, column)| (key, row.text(column))).chain([("model", model)]).collect();
    Scenario::from_pairs(&pairs).unwrap()
}

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    /// An empty cell has no number. Any other cell must hold one, or a typing mistake in a table would skip its own
    /// check.
    #[track_caller]
    pub fn number(&self, column: &str) -> Option<f64> {
        match (self.text(column), self.text(column).parse::<f64>()) {
            ("", _) => None,
            (_, Ok(number)) if number.is_finite() => Some(number),
            (text, _) => panic!("{column} holds {text:?}, which is not a number"),
        }
    }
}

#[track_caller]
pub fn assert_within(found: Option<f64>, expected: f64, allowed: f64, what: &str) {
    assert!(
        found.is_some_and(|found| (found - expected).abs() <= allowed),
        "{what}: {found:?}, not {expected} ± {allowed}"
    );
}

/// The mean of several runs' values, and the standard deviation of one.
pub fn mean_and_deviation(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (mean, (squares / (count - 1.0)).sqrt())
}
