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

fn simulate(case: &Case) -> Solution {
    solve(&case.scenario(&[("model", "simulation"), ("cycles", "300000")])).unwrap()
}

/// The figures of a network that are beyond their tolerances.
fn misses(case: &Case) -> Vec<String> {
    let comparisons = case.compare(&simulate(case)).into_iter();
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
fn the_simulation_meets_every_network_with_a_stock_radios_features() {
    let cases = cases("ns3-stack.jsonl");
    assert_eq!(cases.len(), 17);
    assert_eq!(cases.iter().flat_map(misses).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_simulation_meets_every_network_with_signal_levels() {
    let cases = [cases("ns3-signal.jsonl"), cases("ns3-advised.jsonl")].concat();
    assert_eq!(cases.len(), 18);
    assert_eq!(cases.iter().flat_map(misses).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn no_flow_would_meet_its_tolerance_at_zero() {
    for case in ["ns3-networks.jsonl", "ns3-more-networks.jsonl", "ns3-stack.jsonl", "ns3-signal.jsonl"]
        .into_iter()
        .flat_map(cases)
    {
        let mut solution = solve(&case.scenario(&[("model", "simulation"), ("cycles", "2000")])).unwrap();
        for flow in &mut solution.flows {
            flow.mbps = 0.0;
        }
        for comparison in case.compare(&solution).iter().filter(|comparison| comparison.figure == "flow") {
            assert!(!comparison.is_met(), "{}", comparison.what);
        }
    }
}

/// A network that needs something which the rules leave out. `docs/validation.md` gives the reasons.
struct KnownMiss {
    case: &'static str,
    is_warned_of_queues: bool,
    /// The size of the worst error in each figure that misses.
    errors: &'static [(&'static str, f64)],
}

const KNOWN_MISSES: [KnownMiss; 5] = [
    KnownMiss {
        case: "TCP up and down a sector",
        is_warned_of_queues: true,
        errors: &[("mbps", 0.076), ("gamma", 0.085), ("flow", 0.276)],
    },
    KnownMiss { case: "TCP with RTS, against a load", is_warned_of_queues: false, errors: &[("mbps", 0.032)] },
    KnownMiss { case: "11n sector, noise and loads", is_warned_of_queues: false, errors: &[("delay", 0.302)] },
    KnownMiss {
        case: "11n link, TCP both ways",
        is_warned_of_queues: true,
        errors: &[("mbps", 0.063), ("flow", 0.031)],
    },
    KnownMiss {
        case: "TCP against a saturated flow",
        is_warned_of_queues: true,
        errors: &[("mbps", 0.126), ("gamma", 0.116), ("flow", 0.353)],
    },
];

#[test]
fn the_simulation_meets_every_further_network_but_its_known_misses() {
    let mut cases = cases("ns3-more-networks.jsonl");
    cases.retain(|case| KNOWN_MISSES.iter().all(|known| known.case != case.name()));
    assert_eq!(cases.len(), 11);
    assert_eq!(cases.iter().flat_map(misses).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn each_known_miss_has_its_documented_size_and_meets_its_other_figures() {
    let cases = cases("ns3-more-networks.jsonl");
    for KnownMiss { case: name, is_warned_of_queues, errors } in KNOWN_MISSES {
        let case = cases.iter().find(|case| case.name() == name).unwrap();
        let solution = simulate(case);
        assert_eq!(solution.warning_codes.iter().any(|code| code == "tcp-queues"), is_warned_of_queues, "{name}");
        let comparisons = case.compare(&solution);
        assert!(!comparisons.iter().all(Comparison::is_met), "{name} no longer misses");
        for comparison in comparisons.iter().filter(|comparison| !comparison.is_met()) {
            assert!(errors.iter().any(|(figure, _)| *figure == comparison.figure), "{} misses too", comparison.what);
        }
        for (figure, documented) in errors {
            let of_figure = comparisons.iter().filter(|comparison| comparison.figure == *figure);
            let worst = of_figure.map(|comparison| comparison.error.abs()).max_by(f64::total_cmp);
            // Both are our own runs against the same run of ns-3, so only our sampling error parts them.
            assert_within(worst, *documented, 0.005 + 0.05 * documented, &format!("{name}: {figure}"));
        }
    }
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
