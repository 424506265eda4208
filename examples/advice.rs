//! Holds `slotwise advise` against an exhaustive search and against ns-3, for the table in `docs/validation.md`.
//!
//! usage: NS3_NETWORK=PEER cargo run --release --example advice -- PATH_OF_SLOTWISE

#[path = "../tests/common/mod.rs"]
mod common;

use std::process::Command;

use common::networks::{Case, cases};
use common::peer::run_peer;
use serde_json::Value;
use slotwise::{Solution, solve};

/// Parameters and their values; `hub-` goes before one of the hub alone.
type Settings = Vec<(String, String)>;

const ALL_CWS: [u32; 10] = [1, 3, 7, 15, 31, 63, 127, 255, 511, 1_023];
const FINALISTS: usize = 30;
const PEER_SECONDS: f64 = 20.0;

fn main() {
    let program = std::env::args().nth(1).expect("the path of slotwise");
    println!(
        "| Case | Advice | Now | Advised | Best of the grid | Grid | ns-3 now | ns-3 advised |\n|{}",
        "---|".repeat(8)
    );
    for name in ["one far among near", "sector, up", "11n link, TCP", "sector, hidden, RTS"] {
        let case = cases("ns3-networks.jsonl").into_iter().find(|case| case.name() == name).expect("a case");
        let now = case.with_flag("rts", "no");
        let advice = advised_settings(&program, &now);
        let (advised, grid) = (applied(&now, &advice), grid(name));
        let words: Vec<String> = advice.iter().map(|(parameter, value)| format!("{parameter} {value}")).collect();
        let [ours_now, ours_advised] = [&now, &advised].map(|case| score(&measured(case, "1e6")));
        let [peer_now, peer_advised] =
            [&now, &advised].map(|case| peer_score(case).map_or("–".into(), |score| format!("{score:.2}")));
        let (words, best, size) = (words.join(", "), best_of(&now, &grid), grid.len());
        println!(
            "| {name} | {words} | {ours_now:.2} | {ours_advised:.2} | {best:.2} | {size} | {peer_now} | {peer_advised} |"
        );
    }
}

fn advised_settings(program: &str, case: &Case) -> Settings {
    let output =
        Command::new(program).args(["advise", &case.scenario(&[]).link(), "--json"]).output().expect("it runs");
    let advice: Value = serde_json::from_slice(&output.stdout).expect("JSON");
    let text = |value: &Value| value.as_str().expect("text").to_owned();
    advice["changes"]
        .as_array()
        .expect("a list")
        .iter()
        .map(|change| (text(&change["parameter"]), text(&change["to"])))
        .collect()
}

fn applied(case: &Case, settings: &Settings) -> Case {
    let given = |name: &str| settings.iter().find(|(parameter, _)| parameter == name).map(|(_, value)| value.as_str());
    let with_hub = case.clone().with_hub_cell("cwmin", given("hub-cwmin").unwrap_or("15"));
    let with_hub = with_hub.with_hub_cell("cwmax", given("hub-cwmax").unwrap_or("1023"));
    let others = settings.iter().filter(|(parameter, _)| !parameter.starts_with("hub-"));
    others.fold(with_hub, |case, (parameter, value)| case.with_flag(parameter, value))
}

/// Where the hub contends too there are two pairs of windows, and the grid is coarser.
fn grid(name: &str) -> Vec<Settings> {
    let one =
        |name: &str, values: &[u32]| values.iter().map(|value| vec![(name.to_owned(), value.to_string())]).collect();
    let windows = |prefix: &str, cws: &[u32]| {
        let pairs = cws
            .iter()
            .flat_map(|&least| cws.iter().filter(move |&&most| most >= least).map(move |&most| (least, most)));
        let named = |(least, most): (u32, u32)| {
            vec![(format!("{prefix}cwmin"), least.to_string()), (format!("{prefix}cwmax"), most.to_string())]
        };
        pairs.map(named).collect::<Vec<Settings>>()
    };
    let rts = ["no", "yes"].map(|rts| vec![("rts".to_owned(), rts.to_owned())]).into();
    let axes: Vec<Vec<Settings>> = if name.contains("TCP") {
        let cws = [1, 3, 7, 15, 63, 1_023];
        vec![
            rts,
            one("slot", &[9, 21, 39, 72]),
            one("aggregate", &[4, 16, 64]),
            windows("hub-", &cws),
            windows("", &cws),
        ]
    } else {
        vec![rts, one("slot", &(9..=93).step_by(6).collect::<Vec<_>>()), windows("", &ALL_CWS)]
    };
    axes.iter().fold(vec![Vec::new()], |so_far, axis| {
        so_far
            .iter()
            .flat_map(|settings| axis.iter().map(move |more| [settings.clone(), more.clone()].concat()))
            .collect()
    })
}

/// Every point gets a short run, and the best of them a long one on another seed.
fn best_of(now: &Case, grid: &[Settings]) -> f64 {
    let limit = 2.0 * worst_wait(&measured(now, "1e6"));
    let within =
        |solution: Solution, slack: f64| if worst_wait(&solution) <= slack * limit { score(&solution) } else { 0.0 };
    let mut points: Vec<(f64, Case)> = grid
        .iter()
        .map(|settings| applied(now, settings))
        .map(|case| (within(measured(&case, "5000"), 1.2), case))
        .collect();
    points.sort_by(|one, other| other.0.total_cmp(&one.0));
    points.iter().take(FINALISTS).map(|(_, case)| within(measured(case, "200000"), 1.0)).fold(0.0, f64::max)
}

fn measured(case: &Case, cycles: &str) -> Solution {
    solve(&case.scenario(&[("cycles", cycles), ("seed", cycles)])).expect("the simulation answers")
}

fn worst_wait(solution: &Solution) -> f64 {
    solution.flows.iter().map(|flow| flow.access_delay_p99_ms.unwrap_or(f64::MAX)).fold(0.0, f64::max)
}

fn geometric_mean(values: Vec<f64>) -> f64 {
    values.iter().product::<f64>().powf(1.0 / values.len() as f64)
}

fn score(solution: &Solution) -> f64 {
    geometric_mean(solution.flows.iter().map(|flow| flow.mbps).collect())
}

fn peer_score(case: &Case) -> Option<f64> {
    Some(geometric_mean(
        run_peer(case, PEER_SECONDS)?["flows"].as_array()?.iter().filter_map(|flow| flow["mbps"].as_f64()).collect(),
    ))
}
