//! Prints the tables of `docs/validation.md`.
//!
//! usage: cargo run --release --example validation -- models | ns3 | networks | dcf FILE | radios FILE

#[path = "../tests/common/mod.rs"]
mod common;

use common::networks::cases;
use common::{Row, ns3_scenario, read_rows, rows};
use slotwise::{Scenario, Solution, solve};

const NODES: [u32; 6] = [2, 3, 5, 10, 20, 50];
const DELAYS_IN_SLOTS: [u32; 7] = [0, 1, 2, 5, 10, 20, 40];

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["models"] => models(),
        ["ns3"] => ns3(),
        ["networks"] => networks(),
        ["dcf", file] => dcf(&read_rows(file)),
        ["radios", file] => radios(&read_rows(file)),
        _ => eprintln!("usage: validation models | ns3 | networks | dcf FILE | radios FILE"),
    }
}

fn solved(link: &str) -> Solution {
    solve(&Scenario::from_link(link).expect("a valid link")).expect("a model that applies")
}

fn percent(found: f64, expected: f64) -> f64 {
    100.0 * (found / expected - 1.0)
}

fn print_table(header: &[String], rows: impl IntoIterator<Item = Vec<String>>) {
    println!("| {} |\n|{}", header.join(" | "), "---|".repeat(header.len()));
    for row in rows {
        println!("| {} |", row.join(" | "));
    }
    println!();
}

fn models() {
    let header: Vec<String> = ["n".to_owned()].into_iter().chain(DELAYS_IN_SLOTS.map(|m| format!("m = {m}"))).collect();
    for (name, first_window) in [("802.11b", 32), ("802.11a", 16)] {
        let link = |nodes: u32, m: u32| format!("first-window={first_window}&nodes={nodes}&delay={}", 20 * m);
        let truth = NODES
            .map(|nodes| DELAYS_IN_SLOTS.map(|m| solved(&format!("{}&model=simulation&cycles=2e7", link(nodes, m)))));
        println!("### {name} windows\n");
        for model in ["simulation", "exact", "renewal", "window", "bianchi"] {
            println!("`{model}`\n");
            let row = |(nodes, truth): (&u32, &[Solution; 7])| {
                let cell = |(&m, truth): (&u32, &Solution)| match model {
                    "simulation" => format!("{:.4} / {:.4}", truth.gamma, truth.theta),
                    _ => errors(&solved(&format!("{}&model={model}", link(*nodes, m))), truth),
                };
                [nodes.to_string()].into_iter().chain(DELAYS_IN_SLOTS.iter().zip(truth).map(cell)).collect()
            };
            print_table(
                &header,
                NODES.iter().zip(&truth).take(if model == "exact" { 1 } else { NODES.len() }).map(row),
            );
        }
        let widest = truth.iter().flatten().filter_map(|run| Some(run.gamma_ci? / run.gamma)).fold(0.0, f64::max);
        println!("The simulation's 95% intervals on γ are at most ±{:.2}%.\n", 100.0 * widest);
    }
}

fn errors(solution: &Solution, truth: &Solution) -> String {
    let show = |percent: f64| match percent.abs() {
        1_000.0.. => ">1000".to_owned(),
        9.95.. => format!("{percent:+.0}"),
        _ => format!("{percent:+.1}"),
    };
    if solution.cycles.is_some() {
        return "declines".into();
    }
    format!("{} / {}", show(percent(solution.gamma, truth.gamma)), show(percent(solution.theta, truth.theta)))
}

fn ns3() {
    let header = ["Runs", "Model", "Rows", "Mb/s", "γ", "Run length"].map(str::to_owned);
    let (mut table, mut outliers) = (Vec::new(), Vec::new());
    for file in ["ns3.csv", "ns3-more.csv"] {
        for (model, two_nodes) in [
            ("simulation", None),
            ("exact", Some(true)),
            ("renewal", Some(true)),
            ("renewal", Some(false)),
            ("bianchi", None),
        ] {
            let mut worst = [0.0f64; 3];
            let mut count = 0;
            for row in rows(file).iter().filter(|row| two_nodes.is_none_or(|two| two == (row.text("nodes") == "2"))) {
                let solution = solve(&ns3_scenario(row, model)).expect("a model that applies");
                let expected = |column| row.number(column).expect("a number");
                let run_length = percent(solution.run_length.unwrap_or(0.0), expected("run_length"));
                let errors = [percent(solution.mbps, expected("mbps")), solution.gamma - expected("gamma"), run_length];
                // The analyses warn where a NAV runs out, and there the simulation is the event simulator's.
                let bianchi = solve(&ns3_scenario(row, "bianchi")).expect("a model that applies");
                if bianchi.warning_codes.iter().any(|code| code == "nav") {
                    let case =
                        format!("{} nodes, {}, {} µs", row.text("nodes"), row.text("rules"), row.text("delay_us"));
                    let cells =
                        [format!("{:+.1}%", errors[0]), format!("{:+.3}", errors[1]), format!("{:+.0}%", errors[2])];
                    outliers.extend((model == "simulation").then(|| [case].into_iter().chain(cells).collect()));
                } else {
                    count += 1;
                    for figure in 0..3 {
                        worst[figure] = worst[figure].max(errors[figure].abs());
                    }
                }
            }
            let which = if model != "renewal" {
                ""
            } else if two_nodes == Some(true) {
                ", n = 2"
            } else {
                ", n > 2"
            };
            let names = [format!("`{file}`"), format!("`{model}`{which}"), count.to_string()];
            table.push(
                [names, [format!("{:.1}%", worst[0]), format!("{:.3}", worst[1]), format!("{:.1}%", worst[2])]]
                    .concat(),
            );
        }
    }
    print_table(&header, table);
    print_table(&["Case", "Mb/s", "γ", "Run length"].map(str::to_owned), outliers);
}

/// The error of greatest size in each figure, for each network.
fn networks() {
    let header = ["Network", "Mb/s", "γ", "Worst flow", "Worst delay"].map(str::to_owned);
    let row = |case: &common::networks::Case| {
        let solution = solve(&case.scenario(&[("model", "simulation"), ("cycles", "1e6")])).expect("figures");
        let comparisons = case.compare(&solution);
        let cell = |figure| {
            let errors = comparisons.iter().filter(|each| each.figure == figure).map(|each| each.error);
            match errors.max_by(|one, other| one.abs().total_cmp(&other.abs())) {
                Some(error) if figure == "gamma" => format!("{error:+.3}"),
                Some(error) => format!("{:+.1}%", 100.0 * error),
                None => String::new(),
            }
        };
        [case.name().to_owned()].into_iter().chain(["mbps", "gamma", "flow", "delay"].map(cell)).collect()
    };
    for file in
        ["ns3-networks.jsonl", "ns3-more-networks.jsonl", "ns3-stack.jsonl", "ns3-signal.jsonl", "ns3-advised.jsonl"]
    {
        print_table(&header, cases(file).iter().map(row));
    }
}

fn dcf(rows: &[Row]) {
    let error = |row: &Row| {
        let link = format!(
            "phy=11a&rate={}&ack-rate={}&nodes={}",
            row.text("rate_mbps"),
            row.text("ack_rate_mbps"),
            row.text("n")
        );
        percent(
            solved(&format!("{link}&attempts=1024&precision=0.1%25")).mbps,
            row.number("throughput_mbps").expect("a number"),
        )
    };
    let errors: Vec<f64> = rows.iter().filter(|row| row.text("collision_model") == "difs").map(error).collect();
    let (least, most) =
        errors.iter().fold((f64::MAX, f64::MIN), |(least, most), &error| (least.min(error), most.max(error)));
    println!("{} rows, from {least:+.2}% to {most:+.2}%", errors.len());
}

/// The least and greatest error on each source of measurements, for a plain radio and for stock Linux. The file's columns
/// are `source`, `flags` and `measured_mbps`.
fn radios(rows: &[Row]) {
    let mut sources: Vec<&str> = rows.iter().map(|row| row.text("source")).collect();
    sources.dedup();
    let error = |row: &Row, system: &str| {
        let keys = row.text("flags").trim_start_matches("--").replace(" --", "&").replace(' ', "=");
        percent(solved(&format!("{keys}&system={system}")).mbps, row.number("measured_mbps").expect("a number"))
    };
    let line = |source: &str| {
        let own = || rows.iter().filter(move |row| row.text("source") == source);
        let range = |system: &str| {
            let errors: Vec<f64> = own().map(|row| error(row, system)).collect();
            let [least, most] = [f64::min, f64::max].map(|pick| errors.iter().copied().reduce(pick).unwrap_or(0.0));
            format!("{least:+.1} to {most:+.1}%")
        };
        vec![source.to_owned(), own().count().to_string(), range("plain"), range("linux")]
    };
    print_table(&["Source", "Rows", "`plain`", "`linux`"].map(str::to_owned), sources.into_iter().map(line));
}
