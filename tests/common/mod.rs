//! Reads the tables in `tests/data`.

use std::collections::HashMap;

pub struct Row(HashMap<String, String>);

pub fn rows(file: &str) -> Vec<Row> {
    let mut reader = csv::Reader::from_path(format!("{}/tests/data/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    reader.deserialize().map(|row| Row(row.unwrap())).collect()
}

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> Option<f64> {
        self.0[column].parse().ok()
    }
}

#[track_caller]
pub fn assert_within(found: Option<f64>, expected: f64, allowed: f64, what: &str) {
    assert!(
        found.is_some_and(|found| (found - expected).abs() <= allowed),
        "{what}: {found:?}, not {expected} ± {allowed}"
    );
}
