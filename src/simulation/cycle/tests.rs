use std::collections::VecDeque;

use proptest::prelude::*;

use super::trace::{TracedCycle, follow};
use super::*;
use crate::network::Layout;
use crate::radio::Rules;
use crate::simulation::Simulation;
use crate::simulation::draws::{Draws, PerNode};
use crate::testing::{alike, scenario, seeded, solved};

/// Each node's counters, in order; then 30 for ever.
struct Scripted(Vec<VecDeque<u32>>);

impl Draws for Scripted {
    fn draw(&mut self, node: u16, _: u32) -> u32 {
        self.0[usize::from(node)].pop_front().unwrap_or(30)
    }
}

fn scripted(link: &str, counters: &[&[u32]], cycles: usize) -> Vec<TracedCycle> {
    let script = Scripted(counters.iter().map(|counters| counters.iter().copied().collect()).collect());
    follow(Channel::new(&alike(link), script), cycles)
}

/// Each node's start and next origin in microseconds, from the cycle's common origin.
fn times(cycle: &TracedCycle) -> Vec<(Option<i64>, i64)> {
    cycle
        .nodes
        .iter()
        .map(|node| (node.start.map(|start| start.nanos() / 1_000), node.next_origin.nanos() / 1_000))
        .collect()
}

/// The paper's figure of a collision and a success, with m = 7: T_c = 4514 µs and T_s = 4912 µs.
#[test]
fn scripted_draws_give_the_papers_misalignment_timeline() {
    let cycles = scripted("delay=140", &[&[2, 4, 9], &[5, 20]], 3);
    // The second node starts k = 3 slots late, hears the end first, and so resumes 3 slots ahead.
    assert_eq!(times(&cycles[0]), [(Some(40), 100 + 4_514), (Some(100), 40 + 4_514)]);
    assert_eq!((cycles[1].nodes[0].origin.nanos(), cycles[1].nodes[1].origin.nanos()), (0, -60_000));
    assert_eq!((cycles[1].nodes[0].stage, cycles[1].nodes[1].stage), (1, 1));
    // It counts those 3, the first node's 4 and the 7 of the delay, and the ACK lines both up again.
    assert_eq!(times(&cycles[1]), [(Some(80), 80 + 4_912), (None, 80 + 4_912)]);
    assert_eq!(cycles[1].nodes[1].next_counter, 20 - 3 - 4 - 7);
    assert_eq!((cycles[2].nodes[0].stage, cycles[2].nodes[1].stage, cycles[2].senders), (0, 1, 2));
}

#[test]
fn of_three_colliders_the_last_leads_by_its_gap_to_the_next_to_last() {
    let cycles = scripted("nodes=4&delay=140", &[&[1], &[3], &[8], &[9]], 1);
    assert_eq!(times(&cycles[0]), [(Some(20), 4_674), (Some(60), 4_674), (Some(160), 4_574), (None, 4_674)]);
    assert_eq!(cycles[0].nodes[3].next_counter, 1);
}

/// The rules as `docs/models.md` words them, node by node, with the standard's counters from 0. Returns each
/// cycle's winner, or for a collision the number of nodes.
fn by_the_book(alike: &Alike, mut draws: PerNode, cycles: usize) -> Vec<u16> {
    let (radio, windows, nodes) = (&alike.access, &alike.backoff.windows, alike.nodes);
    let (slot, delay, data, aifs) = (radio.slot, alike.delay, alike.frames.data(), alike.aifs);
    let receiver_delay = alike.receiver_delay;
    let timeout = radio.ack_timeout.max(radio.sifs + alike.frames.ack_header + 2 * receiver_delay);
    let paper = radio.rules == Rules::Paper;
    let cca_time = Duration::from_micros(if paper { 0 } else { 4 });
    let mut draw = |node: usize, stage: usize| i64::from(draws.draw(node as u16, windows[stage])) - i64::from(!paper);
    let (mut stages, mut resumes) = (vec![0; nodes], vec![Duration::ZERO; nodes]);
    let mut counters: Vec<i64> = (0..nodes).map(|node| draw(node, 0)).collect();
    let mut cycle = |_| {
        let due: Vec<Duration> = (0..nodes).map(|node| resumes[node] + counters[node] * slot).collect();
        let heard = *due.iter().min().unwrap() + delay + cca_time;
        let mut senders: Vec<usize> = (0..nodes).filter(|&node| due[node] <= heard).collect();
        senders.sort_by_key(|&node| due[node]);
        let (first, last) = (senders[0], senders[senders.len() - 1]);
        for node in 0..nodes {
            if senders.contains(&node) {
                stages[node] = if senders.len() == 1 { 0 } else { (stages[node] + 1) % windows.len() };
                counters[node] = draw(node, stages[node]);
            } else if resumes[node] <= heard {
                counters[node] -= (heard - resumes[node]) / slot + i64::from(radio.rules == Rules::Edca);
            }
            let ack_end = due[first] + data + receiver_delay + radio.sifs + alike.frames.ack() + 2 * radio.turnaround;
            let last_end = due[last] + data + delay;
            let idle_from = if senders.len() == 1 {
                if alike.layout == Layout::Link && node != first { ack_end } else { ack_end + receiver_delay }
            } else if paper {
                let last_heard = if node == last { senders[senders.len() - 2] } else { last };
                due[last_heard] + data + delay + radio.turnaround + radio.sifs
            } else if senders.contains(&node) {
                last_end.max(due[node] + data + timeout)
            } else if due[senders[1]] - due[first] >= cca_time {
                last_end.max(due[first] + data + delay + radio.sifs + alike.frames.slowest_ack)
            } else {
                last_end
            };
            resumes[node] = idle_from + aifs;
        }
        if senders.len() == 1 { first as u16 } else { nodes as u16 }
    };
    (0..cycles).map(&mut cycle).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_channel_plays_the_rules_as_they_are_worded(link in crate::testing::any_network(1..=12)) {
        let alike = alike(&link);
        let draws = || PerNode::new(alike.nodes);
        prop_assert_eq!(first_winners(&alike, draws(), 2_000), by_the_book(&alike, draws(), 2_000));
    }
}

#[test]
fn chunks_of_any_size_give_the_same_figures() {
    for link in ["delay=140&cycles=30011", "nodes=7&phy=11a&delay=30&precision=2%25&draw=geometric"] {
        let in_chunks = |sizes: &[u64]| {
            let mut simulation = Simulation::new(&scenario(link)).with_details();
            sizes.iter().cycle().find(|&&size| {
                simulation.advance(size);
                simulation.is_finished()
            });
            (simulation.solution().unwrap(), simulation.details())
        };
        assert_eq!(in_chunks(&[u64::MAX]), in_chunks(&[1, 997, 13]));
    }
}

/// The share of 400 seeds whose intervals for γ and Θ hold the exact value.
fn coverage(link: &str, length: &str) -> [f64; 2] {
    const SEEDS: u32 = 400;
    let truth = solved(&format!("{link}&model=exact"));
    let mut covered = [0.0; 2];
    for seed in 0..SEEDS {
        let run = solved(&format!("{link}&model=simulation&{length}&seed={seed}"));
        covered[0] += f64::from((run.gamma - truth.gamma).abs() <= run.gamma_ci.unwrap());
        covered[1] += f64::from((run.theta - truth.theta).abs() <= run.theta_ci.unwrap());
    }
    covered.map(|count| count / f64::from(SEEDS))
}

#[test]
fn intervals_cover_the_truth_about_95_times_in_100() {
    const SEQUENCE_1: &str = "windows=1,5,17,53,161,485,1457,4373";
    let cases = [
        ("delay=140", "cycles=20000"),
        ("delay=140", "precision=0.4%25"),
        ("phy=11a&layout=link&distance=10km", "cycles=5000"),
        (SEQUENCE_1, "cycles=30000"),
        (SEQUENCE_1, "cycles=200000"),
        (SEQUENCE_1, "precision=10%25"),
    ];
    for (link, length) in cases {
        // Three standard errors of a share of 95% in 400 trials.
        let shares = coverage(link, length);
        println!("{link}&{length}: {shares:?}");
        assert!(shares.iter().all(|share| (share - 0.95).abs() <= 0.033), "{link}&{length}: {shares:?}");
    }
}

#[test]
fn a_run_too_short_for_its_intervals_says_so() {
    let run = solved("windows=1,5,17,53,161,485,1457,4373&model=simulation&cycles=1000");
    assert!(run.warnings[0].contains("too few turns") && run.gamma_ci.unwrap() > 0.0, "{run:?}");
}

#[test]
fn a_run_whose_outcome_is_certain_reaches_its_precision_at_once() {
    let kept = ["phy=11a&cwmin=0&attempts=100", "phy=11a&cwmin=0&attempts=100&nodes=30&distance=500m"];
    for (link, gamma) in [(kept[0], 0.0), (kept[1], 0.0), ("windows=1x1000&nodes=50", 1.0)] {
        let mut simulation = Simulation::new(&scenario(&format!("{link}&precision=0.1%25")));
        simulation.advance(1_000_000);
        assert!(simulation.is_finished(), "{link}");
        let solution = simulation.solution().unwrap();
        assert_eq!((solution.gamma, solution.gamma_ci), (gamma, Some(0.0)), "{link}");
        assert!(solution.warning_codes.iter().all(|code| code == "channel-kept"), "{solution:?}");
    }
}

#[test]
fn geometric_counters_of_one_stage_are_bianchis_model() {
    let link = "nodes=6&windows=19&draw=geometric";
    let (run, bianchi) = (solved(link), solved(&format!("{link}&model=bianchi")));
    assert!((run.gamma - bianchi.gamma).abs() < 2.0 * run.gamma_ci.unwrap(), "{run:?}");
    assert!((run.beta_d.unwrap() - 0.1).abs() < 0.001 && (run.run_length.unwrap() - 1.2).abs() < 0.005, "{run:?}");
}

#[test]
fn details_agree_with_the_totals() {
    let scenario = scenario("nodes=3&delay=60&attempts=40&cycles=400000");
    let mut simulation = Simulation::new(&scenario).with_details();
    simulation.advance(u64::MAX);
    let (solution, details) = (simulation.solution().unwrap(), simulation.details().unwrap());
    // With no drops a node is always serving a packet that will succeed.
    let between_successes = 3.0 * scenario.radio.frames.useful_time / solution.theta;
    assert!((details.mean_access_delay.unwrap() / between_successes - 1.0).abs() < 1e-3);
    assert!(details.access_delay_99.unwrap() > 2.0 * between_successes);
    let repeats = details
        .run_lengths
        .iter()
        .scan(0.0, |last, runs| Some((runs.value - std::mem::replace(last, runs.value)) * runs.share));
    assert!((repeats.sum::<f64>() / solution.run_length.unwrap() - 1.0).abs() < 1e-3);
    assert_eq!((details.winners.len(), details.collisions_by_window.len()), (500, 3));
    let windows: Vec<f64> = details.collisions_by_window.concat().into_iter().flatten().collect();
    assert!((windows.iter().sum::<f64>() / windows.len() as f64 - solution.gamma).abs() < 0.05);
}

#[test]
fn access_delays_alone_give_the_same_figures_as_the_full_record() {
    for link in ["delay=140", "nodes=10", "nodes=5&attempts=2&cwmin=3", "nodes=1", "windows=1"] {
        let scenario = scenario(&format!("{link}&cycles=50000"));
        let finished = |mut simulation: Simulation, chunk: u64| {
            while !simulation.is_finished() {
                simulation.advance(chunk);
            }
            simulation.solution().unwrap()
        };
        let alone = finished(Simulation::new(&scenario).with_access_delays(), 97);
        assert_eq!(alone.flows[0].access_delay_p99_ms.is_some(), alone.mbps > 0.0, "{link}");
        assert_eq!(alone, finished(Simulation::new(&scenario).with_details(), u64::MAX), "{link}");
    }
}

#[test]
fn a_lone_nodes_access_delay_is_its_cycle() {
    let mut simulation = Simulation::new(&scenario("nodes=1&windows=100&cycles=200000")).with_details();
    simulation.advance(u64::MAX);
    let percentile = simulation.details().unwrap().access_delay_99.unwrap();
    assert!((percentile / (4_632e3 + 99.0 * 20e3) - 1.0).abs() < 0.016, "{percentile}");
}

#[test]
fn colliders_that_collide_again_within_an_eifs_take_the_common_origin_back() {
    let link = "nodes=7&phy=11a&rate=54&cwmin=0&cwmax=255&ack-time=5ms&delay=36us&cycles=100";
    let cycles = follow(seeded_channel(&alike(link), 1), 200);
    assert!(cycles.iter().any(|cycle| cycle.duration < Duration::ZERO));
    let solution = solved(link);
    assert!(solution.theta > 0.0 && solution.theta_ci.unwrap() < 1.0);
}
