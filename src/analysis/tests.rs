//! Properties that hold across models.

use proptest::prelude::*;

use crate::network::Model;
use crate::solve::run_model;
use crate::testing::{any_network, scenario, seeded, solved};
use crate::{Declined, Solution};

const ANALYSES: [Model; 5] = [Model::Bianchi, Model::Poisson, Model::Window, Model::Renewal, Model::Exact];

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

    /// Twice a 95% half-width is four standard errors. The rates, drops and Jain's index come with no interval, so
    /// they are compared loosely, and only where the run saw enough of the events behind them.
    #[test]
    fn exact_lies_within_the_simulations_error(link in any_network(2..=2)) {
        let (exact, run) = (solved(&format!("{link}&model=exact")), solved(&format!("{link}&model=simulation&cycles=1e6")));
        assert_in_range(&run, &link);
        prop_assert_eq!(exact.model, Model::Exact);
        prop_assert!((exact.gamma - run.gamma).abs() <= 2.0 * run.gamma_ci.unwrap(), "{exact:?} {run:?}");
        prop_assert!((exact.theta - run.theta).abs() <= 2.0 * run.theta_ci.unwrap(), "{exact:?} {run:?}");
        let handovers = run.run_length.map_or(0.0, |length| 1e6 * (1.0 - run.gamma) / length);
        if handovers > 20_000.0 && run.gamma > 0.05 {
            prop_assert!((exact.run_length.unwrap() - run.run_length.unwrap()).abs() <= 2.0 * run.run_length_ci.unwrap());
            let figures = |of: &Solution| [Some(of.beta), of.beta_s, of.beta_c, of.beta_d, of.jain, Some(of.drop + 0.05)];
            for (exact, simulated) in figures(&exact).into_iter().zip(figures(&run)) {
                prop_assert!((exact.unwrap() / simulated.unwrap() - 1.0).abs() < 0.05, "{exact:?} {simulated:?}");
            }
        }
    }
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
