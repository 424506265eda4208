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

/// Parameters and their values. One that applies to the hub alone begins with `hub-`.
type Settings = Vec<(String, String)>;

/// The CW values that the advice may use unless small windows are allowed.
const CWMINS: [u32; 7] = [15, 31, 63, 127, 255, 511, 1_023];
const HUB_CWMAXES: [u32; 3] = [63, 255, 1_023];
const FINALISTS: usize = 30;
const PEER_SECONDS: f64 = 20.0;

fn main() {
    let program = std::env::args().nth(1).expect("the path of slotwise");
    println!(
        "| Case | Advice | Now | Advised | Best of the grid | Grid | ns-3 now | ns-3 advised | Weakest flow: ours, ns-3 |\n|{}",
        "---|".repeat(9)
    );
    for name in ["one far among near", "sector, up", "11n link, TCP", "sector, hidden, RTS"] {
        let case = cases("ns3-networks.jsonl").into_iter().find(|case| case.name() == name).expect("a case");
        let now = case.with_flag("rts", "no");
        let advice = advised_settings(&program, &now);
        let (advised, grid) = (applied(&now, &advice), grid(name));
        let words: Vec<String> = advice.iter().map(|(parameter, value)| format!("{parameter} {value}")).collect();
        let [ours_now, ours_advised] = [&now, &advised].map(|case| throughputs(&measured(case, "1e6")));
        let [peer_now, peer_advised] = [&now, &advised].map(peer_throughputs);
        let means = [&ours_now, &ours_advised, &peer_now, &peer_advised].map(|flows| show(flows, geometric_mean));
        let weakest = [&ours_advised, &peer_advised]
            .map(|flows| show(flows, |flows| flows.iter().copied().fold(f64::MAX, f64::min)));
        let words = if words.is_empty() { "leave it".into() } else { words.join(", ") };
        let (best, size) = (best_of(&now, &grid), grid.len());
        println!(
            "| {name} | {words} | {} | {best:.2} | {size} | {} | {} |",
            means[..2].join(" | "),
            means[2..].join(" | "),
            weakest.join(", ")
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

/// Where the hub contends too, its windows and the aggregate are searched as well, and the grid is coarser.
fn grid(name: &str) -> Vec<Settings> {
    let one =
        |name: &str, values: &[u32]| values.iter().map(|value| vec![(name.to_owned(), value.to_string())]).collect();
    let rts = ["no", "yes"].map(|rts| vec![("rts".to_owned(), rts.to_owned())]).into();
    let axes: Vec<Vec<Settings>> = if name.contains("TCP") {
        let (slots, cwmins) = (one("slot", &[9, 15, 21, 30, 39, 72]), &CWMINS[..3]);
        vec![
            rts,
            slots,
            one("aggregate", &[4, 16, 64]),
            one("hub-cwmin", cwmins),
            one("hub-cwmax", &HUB_CWMAXES),
            one("cwmin", cwmins),
        ]
    } else {
        vec![rts, one("slot", &(9..=93).step_by(6).collect::<Vec<_>>()), one("cwmin", &CWMINS)]
    };
    axes.iter().fold(vec![Vec::new()], |so_far, axis| {
        so_far
            .iter()
            .flat_map(|settings| axis.iter().map(move |more| [settings.clone(), more.clone()].concat()))
            .collect()
    })
}

/// The best score on the grid, with none of the advice's bounds or trials. Every point gets a short run, and the best
/// of them get a long one with another seed.
fn best_of(now: &Case, grid: &[Settings]) -> f64 {
    let score = |case: &Case, cycles| geometric_mean(&throughputs(&measured(case, cycles)));
    let mut points: Vec<(f64, Case)> =
        grid.iter().map(|settings| applied(now, settings)).map(|case| (score(&case, "5000"), case)).collect();
    points.sort_by(|one, other| other.0.total_cmp(&one.0));
    points.iter().take(FINALISTS).map(|(_, case)| score(case, "200000")).fold(0.0, f64::max)
}

fn measured(case: &Case, cycles: &str) -> Solution {
    solve(&case.scenario(&[("cycles", cycles), ("seed", cycles)])).expect("the simulation answers")
}

fn geometric_mean(values: &[f64]) -> f64 {
    values.iter().product::<f64>().powf(1.0 / values.len() as f64)
}

fn show(flows: &[f64], figure: fn(&[f64]) -> f64) -> String {
    if flows.is_empty() { "–".into() } else { format!("{:.2}", figure(flows)) }
}

fn throughputs(solution: &Solution) -> Vec<f64> {
    solution.flows.iter().map(|flow| flow.mbps).collect()
}

/// Each flow's throughput in ns-3. It is empty if `NS3_NETWORK` names no program.
fn peer_throughputs(case: &Case) -> Vec<f64> {
    let report = run_peer(case, PEER_SECONDS).unwrap_or_default();
    report["flows"].as_array().into_iter().flatten().filter_map(|flow| flow["mbps"].as_f64()).collect()
}
