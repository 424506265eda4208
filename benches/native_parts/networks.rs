//! The event simulator against ns-3 on the same networks, and its cost as the stations grow.

use slotwise::{Scenario, Simulation, Solution};

use crate::common::networks::{Case, cases};
use crate::common::peer::run_peer;
use crate::{REPEATS, seconds, times};

const TARGETS: [(&str, u32); 8] = [
    ("link, access point's windows", 500),
    ("11n link, TCP", 1_000),
    ("sector, up", 300),
    ("twenty stations", 300),
    ("TXOP at the hub, TCP", 1_000),
    ("TXOP, sector, single packets", 300),
    ("dishes, up", 150),
    ("twelve stations", 150),
];
/// The peer runs for this long after a warm-up of its own, which its clock includes.
const PEER_SECONDS: f64 = 4.0;
const PEER_WARM_UP: f64 = 2.0;
/// A 1,500-byte packet on air at 802.11a's 24 Mb/s.
const DATA_FRAME_SECONDS: f64 = 536e-6;

pub fn networks() {
    println!("\nThe event simulator against ns-3, in simulated seconds a second");
    let cases = [cases("ns3-networks.jsonl"), cases("ns3-stack.jsonl"), cases("ns3-signal.jsonl")].concat();
    for (name, target) in TARGETS {
        let case = cases.iter().find(|case| case.name() == name).expect("a case of that name");
        let ours = our_cost(&case.scenario(&[("cycles", "1e10")]), 200_000, simulated_seconds);
        let theirs = (0..3).filter_map(|_| peer_cost(case)).reduce(f64::min);
        println!("  {name:<30} {:6.0} {:>9} (target {target}x)", 1.0 / ours, times(ours, theirs));
    }
    println!("\nThe cost of a frame, with saturated stations spread over 8 km around a hub");
    let omnis: &[_] = &[("power", "23"), ("gain", "14"), ("beamwidth", "360")];
    let dishes: &[_] = &[("power", "23"), ("gain", "17")];
    let kinds = [("equal levels", &[][..]), ("no beams", omnis), ("dishes", dishes)];
    for ((kind, levels), stations) in kinds.into_iter().flat_map(|kind| [20, 200].map(|stations| (kind, stations))) {
        let row = |station: u32| {
            // A sunflower's pattern, which fills a disc evenly.
            let (distance, bearing) = (8.0 * (f64::from(station) / f64::from(stations)).sqrt(), station * 137 % 360);
            format!("{distance:.3}km,{bearing},max\n")
        };
        let table: String = ["distance,bearing,up\n".into()].into_iter().chain((1..=stations).map(row)).collect();
        let pairs = [&[("phy", "11a"), ("rate", "24"), ("cycles", "1e10"), ("stations", &table)], levels].concat();
        let scenario = Scenario::from_pairs(&pairs).expect("a valid table");
        let frame = our_cost(&scenario, 200_000 / u64::from(stations), frames_sent);
        println!(
            "  {kind:<13} {stations:<4} stations {:6.0} ns, or {:.1} ns a station",
            frame * 1e9,
            frame * 1e9 / f64::from(stations)
        );
    }
}

/// Seconds for each unit of the progress that `so_far` reads from the figures.
fn our_cost(scenario: &Scenario, cycles: u64, so_far: fn(&Solution) -> f64) -> f64 {
    let mut simulation = Simulation::new(scenario);
    while simulation.solution().is_none() {
        simulation.advance(cycles);
    }
    let progress = |simulation: &Simulation| so_far(&simulation.solution().expect("figures"));
    let cost = |_| {
        let before = progress(&simulation);
        seconds(|| simulation.advance(cycles)) / (progress(&simulation) - before)
    };
    (0..REPEATS).map(cost).fold(f64::INFINITY, f64::min)
}

fn simulated_seconds(solution: &Solution) -> f64 {
    solution.seconds.expect("a time")
}

/// The clients' data frames and the hub's ACKs. Air time counts the data frames even where none gets through.
fn frames_sent(solution: &Solution) -> f64 {
    let sending: f64 = solution.stations[1..].iter().filter_map(|client| client.airtime).sum();
    simulated_seconds(solution) * (sending / DATA_FRAME_SECONDS + solution.mbps * 1e6 / (8.0 * 1_500.0))
}

/// Seconds for a simulated second of the peer.
fn peer_cost(case: &Case) -> Option<f64> {
    Some(run_peer(case, PEER_SECONDS)?["wall_s"].as_f64()? / (PEER_WARM_UP + PEER_SECONDS))
}
