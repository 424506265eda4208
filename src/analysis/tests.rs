//! Properties that hold across models.

use proptest::prelude::*;

use crate::network::Model;
use crate::solve::run_model;
use crate::testing::{any_network, by_cycles, scenario, seeded, solved};
use crate::{Declined, Solution};

const ANALYSES: [Model; 5] = [Model::Bianchi, Model::Poisson, Model::Window, Model::Renewal, Model::Exact];

const CYCLES: f64 = 1e6;
const SHORT_CYCLES: f64 = 1e4;
const SHORT_RUNS: u32 = 32;
/// The 200 cases make up to 1,800 comparisons. Student's t at 31 degrees of freedom passes this once in two million,
/// so one run of the test in a thousand fails by chance.
const STANDARD_ERRORS: f64 = 6.3;
/// A 95% half-width is 2.04 standard errors.
const HALF_WIDTHS: f64 = STANDARD_ERRORS / 2.04;
const ROUNDING: f64 = 1e-9;

fn assert_in_range(solution: &Solution, link: &str) {
    let shares = [solution.gamma, solution.theta, solution.beta, solution.drop].map(Some);
    let optional = [solution.beta_s, solution.beta_c, solution.beta_d, solution.jain];
    let in_range = shares.into_iter().chain(optional).flatten().all(|share| (0.0..=1.0).contains(&share));
    assert!(
        in_range && solution.run_length.is_none_or(|length| length.is_finite() && length >= 1.0),
        "{link}: {solution:?}"
    );
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_analysis_converges_to_figures_in_range(link in prop_oneof![any_network(2..=2), any_network(1..=30)]) {
        for model in ANALYSES {
            let scenario = scenario(&link);
            match run_model(&scenario.network, &scenario.run, model, &[10]) {
                Ok(solution) => assert_in_range(&solution, &link),
                Err(declined) => prop_assert!(model == Model::Exact && matches!(declined, Declined::NotApplicable { .. }), "{declined}"),
            }
        }
    }

    /// The rates, drops and Jain's index have no interval, so their errors come from the spread of shorter runs, where
    /// those see enough of the events behind them.
    #[test]
    fn exact_lies_within_the_simulations_error(link in any_network(2..=2)) {
        let exact = solved(&format!("{link}&model=exact"));
        let run = by_cycles(&format!("{link}&cycles={CYCLES}"));
        assert_in_range(&run, &link);
        prop_assert_eq!(exact.model, Model::Exact);
        let is_near = |exact: f64, simulated: f64, allowed: f64| (exact - simulated).abs() <= allowed + ROUNDING;
        prop_assert!(is_near(exact.gamma, run.gamma, HALF_WIDTHS * run.gamma_ci.unwrap()), "{exact:?} {run:?}");
        prop_assert!(is_near(exact.theta, run.theta, HALF_WIDTHS * run.theta_ci.unwrap()), "{exact:?} {run:?}");
        let winner_changes = run.run_length.map_or(0.0, |length| CYCLES * (1.0 - run.gamma) / length);
        if winner_changes > 20_000.0 && run.gamma > 0.05 {
            let allowed = HALF_WIDTHS * run.run_length_ci.unwrap();
            prop_assert!(is_near(exact.run_length.unwrap(), run.run_length.unwrap(), allowed), "{exact:?} {run:?}");
            for (index, error) in standard_errors(&link).into_iter().enumerate() {
                let (exact, simulated) = (other_figures(&exact)[index], other_figures(&run)[index]);
                prop_assert!(is_near(exact, simulated, STANDARD_ERRORS * error), "{index}: {exact} {simulated} {error}");
            }
        }
    }
}

fn other_figures(of: &Solution) -> [f64; 6] {
    [of.beta, of.beta_s.unwrap(), of.beta_c.unwrap(), of.beta_d.unwrap(), of.jain.unwrap(), of.drop]
}

/// The standard errors of `other_figures` in a run of `CYCLES`. None is less than one event, seen or not, would make.
fn standard_errors(link: &str) -> [f64; 6] {
    let run = |seed| other_figures(&by_cycles(&format!("{link}&cycles={SHORT_CYCLES}&seed={}", 100 + seed)));
    let runs: Vec<[f64; 6]> = (0..SHORT_RUNS).map(run).collect();
    std::array::from_fn(|figure| {
        let mean = runs.iter().map(|run| run[figure]).sum::<f64>() / f64::from(SHORT_RUNS);
        let variance = runs.iter().map(|run| (run[figure] - mean).powi(2)).sum::<f64>() / f64::from(SHORT_RUNS - 1);
        (variance * SHORT_CYCLES / CYCLES).sqrt().max(1.0 / CYCLES)
    })
}

#[test]
fn one_node_one_stage_and_all_ones_are_answers() {
    for model in ["bianchi", "window", "renewal", "exact", "simulation"] {
        let alone = solved(&format!("nodes=1&model={model}"));
        assert_eq!((alone.gamma, alone.beta_c, alone.beta_d, alone.run_length), (0.0, None, None, None), "{model}");
        assert!((alone.theta - 4_112.0 / (4_632.0 + 330.0)).abs() < 2e-4, "{model}");
        for delay in [0, 60] {
            let jammed = solved(&format!("windows=1x3&delay={delay}&model={model}"));
            let found = (jammed.gamma, jammed.theta, jammed.beta, jammed.beta_d, jammed.drop, jammed.run_length);
            assert_eq!(found, (1.0, 0.0, 1.0, None, 1.0, None), "{model}");
        }
        assert!((solved(&format!("windows=9&model={model}")).beta - 0.2).abs() < 1e-3, "{model}");
    }
}

#[test]
fn the_window_model_is_bianchis_without_delay_and_rises_with_it() {
    let (bianchi, window) = (solved("nodes=5&model=bianchi"), solved("nodes=5&model=window"));
    assert!((bianchi.gamma - window.gamma).abs() < 1e-13 && (bianchi.theta - window.theta).abs() < 1e-13);
    // One stage of 10, and 2m + 1 = 3: the counter is at most 3 with chance (10 + 9 + 8)/55.
    assert!((solved("windows=10&delay=20&model=window").gamma - 27.0 / 55.0).abs() < 1e-13);
}

#[test]
fn the_poisson_form_solves_its_equation() {
    let poisson = solved("nodes=20&model=poisson");
    assert!((poisson.gamma - 1.0 + (-19.0 * poisson.beta).exp()).abs() < 1e-13);
}

#[test]
fn several_fixed_points_are_reported() {
    let solution = solved("nodes=20&windows=1000,1x300&model=bianchi");
    assert!(solution.gamma < 0.1 && solution.warnings[0].contains("3 solutions"), "{solution:?}");
}

#[test]
fn a_model_that_is_too_large_hands_over_to_the_simulation() {
    for link in ["windows=65536x1024&model=exact", "windows=8x600&delay=200", "nodes=40&delay=4000&model=renewal"] {
        let solution = solved(&format!("{link}&cycles=1000"));
        assert_eq!(solution.model, Model::Simulation);
        assert!(solution.warnings.iter().any(|warning| warning.contains("is too large here")), "{solution:?}");
    }
}

#[test]
fn under_dcf_a_first_window_of_one_captures_the_channel() {
    for model in ["exact", "simulation&cycles=1000"] {
        let solution = solved(&format!("phy=11a&cwmin=0&model={model}"));
        assert!(solution.gamma == 0.0 && solution.warnings[0].contains("for ever"), "{solution:?}");
    }
}
