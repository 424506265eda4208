//! The standard's rules against runs of ns-3.

mod common;

use common::networks::{Case, Comparison, cases};
use common::{Row, assert_within, ns3_scenario, rows};
use slotwise::{Solution, solve};

fn solve_row(row: &Row, model: &str) -> (Solution, String) {
    let scenario = ns3_scenario(row, model);
    (solve(&scenario).unwrap(), scenario.link())
}

fn nav_runs_out(solution: &Solution) -> bool {
    solution.warning_codes.iter().any(|code| code == "nav")
}

#[test]
fn the_simulation_meets_every_row_and_exact_those_within_its_rules() {
    let mut outside_the_rules = Vec::new();
    for row in rows("ns3.csv").into_iter().chain(rows("ns3-more.csv")) {
        for model in ["simulation", "exact"].into_iter().filter(|&model| model != "exact" || row.text("nodes") == "2") {
            let (solution, link) = solve_row(&row, model);
            if nav_runs_out(&solution) {
                outside_the_rules.push(format!("{model} at {}", row.text("delay_us")));
                continue;
            }
            let expected = |column| row.number(column).unwrap();
            assert_within(Some(solution.mbps), expected("mbps"), 0.015 * expected("mbps"), &link);
            assert_within(Some(solution.gamma), expected("gamma"), 0.01, &link);
            assert_within(solution.run_length, expected("run_length"), 0.08 * expected("run_length"), &link);
            assert_eq!(solution.warnings, Vec::<String>::new(), "{link}");
        }
    }
    assert_eq!(outside_the_rules, ["exact at 80"]);
}

/// The figures of a network that are beyond their tolerances.
fn misses(case: &Case) -> Vec<String> {
    let solution = solve(&case.scenario(&[("model", "simulation"), ("cycles", "300000")])).unwrap();
    let comparisons = case.compare(&solution).into_iter();
    comparisons
        .filter(|comparison| !comparison.is_met())
        .map(|Comparison { what, error, allowed, .. }| format!("{what} is off by {error:.4}, not {allowed:.4}"))
        .collect()
}

#[test]
fn the_simulation_meets_every_network() {
    let cases = cases("ns3-networks.jsonl");
    assert_eq!(cases.len(), 44);
    assert_eq!(cases.iter().flat_map(misses).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn no_flow_would_meet_its_tolerance_at_zero() {
    for case in cases("ns3-networks.jsonl").into_iter().chain(cases("ns3-more-networks.jsonl")) {
        let mut solution = solve(&case.scenario(&[("model", "simulation"), ("cycles", "2000")])).unwrap();
        for flow in &mut solution.flows {
            flow.mbps = 0.0;
        }
        for comparison in case.compare(&solution).iter().filter(|comparison| comparison.figure == "flow") {
            assert!(!comparison.is_met(), "{}", comparison.what);
        }
    }
}

/// `docs/validation.md` gives the errors of the rest, in which ns-3's shared queue or its reordering matters.
#[test]
fn the_simulation_meets_the_further_networks_that_its_rules_cover() {
    let is_covered = |case: &&Case| !case.name().contains("TCP") && case.name() != "11n sector, noise and loads";
    let cases = cases("ns3-more-networks.jsonl");
    assert_eq!(cases.iter().filter(is_covered).count(), 7);
    assert_eq!(cases.iter().filter(is_covered).flat_map(misses).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn renewal_is_near_for_three_nodes_or_more_and_says_that_it_approximates() {
    for row in rows("ns3.csv").iter().filter(|row| row.text("nodes") != "2") {
        let (solution, link) = solve_row(row, "renewal");
        assert!(solution.warnings.iter().any(|warning| warning.contains("approximately")), "{link}");
        if !nav_runs_out(&solution) {
            let expected = row.number("mbps").unwrap();
            assert_within(Some(solution.mbps), expected, 0.04 * expected, &link);
        }
    }
}
