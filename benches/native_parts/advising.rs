//! `slotwise advise` as a whole process, beside the latest release's, and with ten times the stations.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use slotwise::Scenario;

use crate::common::networks::cases;
use crate::peak_megabytes_of;

const REPEATS: usize = 3;
const COPIES: usize = 10;

pub fn advising() {
    println!("\nAdvice on \"sector, up\"");
    let case = cases("ns3-networks.jsonl").into_iter().find(|case| case.name() == "sector, up").expect("the case");
    let usual = case.scenario(&[]);
    let large = usual.to_builder().parameter("stations", &crowded(case.table())).build().expect("a valid table");
    let ours = env!("CARGO_BIN_EXE_slotwise");
    let (time, megabytes) = cost(ours, &usual);
    let against = std::env::var("RELEASED_SLOTWISE").map_or("no release to compare".into(), |released| {
        format!("{:.2} times the release's", time / cost(&released, &usual).0)
    });
    println!("  {:<3} clients {time:5.2} s, {megabytes} MB: {against} (target 1.5)", usual.nodes());
    let (large_time, megabytes) = cost(ours, &large);
    println!(
        "  {:<3} clients {large_time:5.2} s, {megabytes} MB: {:.1} times as long (target 15, and 256 MB)",
        large.nodes(),
        large_time / time
    );
}

/// Each client of a table whose first row is the hub, and nine more of it on the way in to the hub.
fn crowded(table: &str) -> String {
    let mut lines = table.lines();
    let mut rows: Vec<String> = lines.by_ref().take(2).map(str::to_owned).collect();
    for (line, copy) in lines.flat_map(|line| (0..COPIES).map(move |copy| (line, copy))) {
        let cells: Vec<&str> = line.split(',').collect();
        let nearer =
            |cell: &str| cell.trim_end_matches("km").parse::<f64>().expect("kilometres") * (1.0 - 0.03 * copy as f64);
        rows.push(format!(
            "{} {copy},{:.3}km,{:.3}km,{}",
            cells[0],
            nearer(cells[1]),
            nearer(cells[2]),
            cells[3..].join(",")
        ));
    }
    rows.join("\n")
}

/// The least of several timings in seconds, and the peak memory.
fn cost(program: &str, scenario: &Scenario) -> (f64, String) {
    let once = |_| {
        let (began_at, mut peak) = (Instant::now(), "?".to_owned());
        let mut child =
            Command::new(program).args(["advise", &scenario.link()]).stdout(Stdio::null()).spawn().expect("it runs");
        while child.try_wait().expect("it can be waited for").is_none() {
            peak = peak_megabytes_of(&child.id().to_string()).unwrap_or(peak);
            std::thread::sleep(Duration::from_millis(5));
        }
        assert!(child.wait().expect("it has ended").success());
        (began_at.elapsed().as_secs_f64(), peak)
    };
    (0..REPEATS).map(once).min_by(|one, other| one.0.total_cmp(&other.0)).expect("a timing")
}
