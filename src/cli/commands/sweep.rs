//! `slotwise sweep`.

use serde_json::json;

use super::FIGURES;
use crate::choice::Choice;
use crate::cli::output::{Printout, table, warnings};
use crate::cli::progress;
use crate::cli::records::{self, JsonRecord, joined, number, record};
use crate::scenario::{Scenario, StudyOptions, SweepAxis};
use crate::solution::Solution;
use crate::study::sweep::default_values;
use crate::study::{Extras, StudyError};

const MOST_SWEEP_VALUES: usize = 10_000;

pub fn sweep(scenario: &Scenario, options: &StudyOptions) -> Result<Printout, StudyError> {
    let over = options.axis(scenario);
    let positions = options.positions(over, MOST_SWEEP_VALUES)?.unwrap_or_else(|| default_values(over, scenario));
    let scenarios =
        positions.iter().map(|&position| over.move_to(scenario, position)).collect::<Result<Vec<_>, _>>()?;
    let solutions = progress::complete(|runs| {
        scenarios.iter().filter_map(|scenario| runs.answer(scenario, Extras::Jain)).collect::<Result<Vec<_>, _>>()
    })?;
    let column = match over.unit() {
        "µs" => format!("{}_us", over.word()),
        "km" => format!("{}_km", over.word()),
        _ => over.word().replace('-', "_"),
    };
    let row = |((&position, moved), solution): ((&f64, &Scenario), &Solution)| {
        let swept = record([(&column, number(position)), ("value", number(position))]);
        let solution = solution.clone().warn_of(scenario.typing_mistakes().cloned());
        // The swept value stands first, and again last, so that it replaces any figure of the same name.
        joined(joined(swept.clone(), records::solution(moved, &solution, JsonRecord::new())), swept)
    };
    let rows: Vec<JsonRecord> = positions.iter().zip(&scenarios).zip(&solutions).map(row).collect();
    let figures =
        FIGURES.into_iter().chain(["beta", "beta_s", "beta_c", "beta_d", "drop"]).filter(|&figure| figure != column);
    let slot_on_air = (over == SweepAxis::Slot && scenario.radio.driver.is_some()).then_some("slot_on_air_us");
    let weakest = (!scenario.is_alike()).then_some("weakest_mbps");
    let columns: Vec<&str> = [column.as_str()].into_iter().chain(slot_on_air).chain(figures).chain(weakest).collect();
    Ok(Printout { json: json!(rows), text: table(&rows, &columns) + &warnings(&rows), rows })
}
