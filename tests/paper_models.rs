//! Every row of `data/paper-models.csv`, at the tolerances in `data/README.md`.

mod common;

use common::{Row, assert_within, mean_and_deviation, rows};
use slotwise::{Scenario, Solution, solve};

type Figure = (&'static str, fn(&Solution) -> Option<f64>);

const FIGURES: [Figure; 7] = [
    ("gamma", |solution| Some(solution.gamma)),
    ("theta", |solution| Some(solution.theta)),
    ("beta", |solution| Some(solution.beta)),
    ("beta_s", |solution| solution.beta_s),
    ("beta_c", |solution| solution.beta_c),
    ("beta_d", |solution| solution.beta_d),
    ("run_length", |solution| solution.run_length),
];

fn rows_of(model: &str, count: usize) -> Vec<Row> {
    let rows: Vec<Row> = rows("paper-models.csv").into_iter().filter(|row| row.text("model") == model).collect();
    assert_eq!(rows.len(), count);
    rows
}

fn solve_row(row: &Row, model: &str, more: &[(&str, &str)]) -> (Solution, String) {
    let given = [("windows", row.text("windows")), ("nodes", row.text("nodes")), ("delay", row.text("delay_us"))];
    let scenario = Scenario::from_pairs(&[&given, more, &[("model", model)]].concat()).unwrap();
    let solution = solve(&scenario).unwrap();
    assert_eq!(solution.model.to_string(), model, "{:?}", solution.warnings);
    (solution, scenario.link())
}

fn assert_rows(rows: &[Row], model: &str, tolerance: fn(&str) -> f64) {
    for row in rows {
        let (solution, link) = solve_row(row, model, &[]);
        for (column, figure) in FIGURES {
            if let Some(expected) = row.number(column) {
                assert_within(
                    figure(&solution),
                    expected,
                    tolerance(column) * expected,
                    &format!("{column} of {link}"),
                );
            }
        }
    }
}

#[test]
#[should_panic(expected = "not a number")]
fn a_malformed_expected_value_fails() {
    Row([("gamma".into(), "0.2B1".into())].into()).number("gamma");
}

#[test]
fn bianchi_rows() {
    assert_rows(&rows_of("bianchi", 26), "bianchi", |_| 1e-6);
}

#[test]
fn renewal_rows() {
    assert_rows(&rows_of("renewal", 40), "renewal", |_| 1e-6);
}

#[test]
fn renewal_rows_for_jains_index() {
    for row in &rows_of("renewal", 40)[..26] {
        for horizon in ["10", "100"] {
            let (solution, link) = solve_row(row, "renewal", &[("frame", horizon)]);
            let expected = row.number(&format!("jain_{horizon}")).unwrap();
            assert_within(solution.jain, expected, 1e-6 * expected, &link);
        }
    }
}

#[test]
fn sampled_renewal_rows() {
    assert_rows(
        &rows_of("renewal-sampled", 6),
        "renewal",
        |column| if column.starts_with("beta") { 0.02 } else { 0.015 },
    );
}

#[test]
fn exact_rows() {
    assert_rows(&rows_of("exact", 18), "exact", |_| 1e-6);
}

/// The table gives a standard error for γ alone. For the other figures ours comes from the spread over seeds, and
/// the table's is taken to stand to it as it does for γ.
#[test]
fn simulation_rows() {
    const SEEDS: usize = 12;
    // Student's t at 11 degrees of freedom passes this once in 10,000 comparisons; there are 322.
    const STANDARD_ERRORS: f64 = 6.0;
    // The table has five significant digits.
    const ROUNDING: f64 = 5e-5;
    for row in rows_of("simulation", 46) {
        let run = |seed: usize| solve_row(&row, "simulation", &[("cycles", "1e6"), ("seed", &seed.to_string())]);
        let runs: Vec<(Solution, String)> = (1..=SEEDS).map(run).collect();
        let mean_and_error = |figure: fn(&Solution) -> Option<f64>| {
            let values: Vec<f64> = runs.iter().map(|(solution, _)| figure(solution).unwrap()).collect();
            let (mean, deviation) = mean_and_deviation(&values);
            (mean, deviation / (SEEDS as f64).sqrt())
        };
        let both_errors = 1f64.hypot(row.number("gamma_se").unwrap() / mean_and_error(FIGURES[0].1).1);
        for (column, figure) in FIGURES {
            let ((mean, error), expected) = (mean_and_error(figure), row.number(column).unwrap());
            let allowed = STANDARD_ERRORS * error * both_errors + ROUNDING * expected;
            assert_within(Some(mean), expected, allowed, &format!("{column} of {}", runs[0].1));
        }
    }
}

/// `exact` gives the rates and run lengths that the table has only from simulation, where they carry sampling error.
#[test]
fn exact_meets_the_simulated_rows_for_two_nodes() {
    let rows: Vec<Row> = rows_of("simulation", 46).into_iter().filter(|row| row.text("nodes") == "2").collect();
    assert_rows(&rows, "exact", |_| 0.01);
}
