use proptest::prelude::*;

use super::*;
use crate::testing::{alike, any_windows, seeded};

fn figures(link: &str, kernel: Kernel, spacing: Spacing) -> Vec<f64> {
    let alike = alike(link);
    let states = RivalStates::new(alike.nodes - 1, alike.timing.m(), spacing);
    let solution = solve_with(&alike, kernel, &states, &[10]).unwrap();
    let always = [solution.gamma, solution.theta, solution.beta, solution.drop + 1.0];
    always
        .into_iter()
        .chain(
            [solution.beta_s, solution.beta_c, solution.beta_d, solution.run_length, solution.jain]
                .into_iter()
                .flatten(),
        )
        .collect()
}

#[track_caller]
fn assert_close(left: &[f64], right: &[f64], tolerance: f64) {
    let close = left.iter().zip(right).all(|(left, right)| (left - right).abs() <= tolerance * right.max(1e-4));
    assert!(close && left.len() == right.len(), "{left:?}\n{right:?}");
}

#[track_caller]
fn assert_kernels_agree(link: &str, one: Kernel, other: Kernel) {
    assert_close(&figures(link, one, FINE), &figures(link, other, FINE), 1e-8);
}

const PAPERS_SEQUENCES: [&str; 6] =
    ["32,64,128,256,512,1024x2", "1,5,17,53,161,485,1457,4373", "2x4,127x4", "2,64", "2x4,64x3", "1x101,3x300"];

#[test]
fn part_one_equals_part_two_for_two_nodes_without_delay() {
    for windows in PAPERS_SEQUENCES {
        assert_kernels_agree(&format!("windows={windows}"), Kernel::NoDelay, Kernel::TwoNodes);
    }
}

#[test]
fn the_general_form_equals_both_parts_on_the_papers_sequences() {
    for windows in PAPERS_SEQUENCES {
        for nodes in [2, 3, 10, 40] {
            assert_kernels_agree(&format!("windows={windows}&nodes={nodes}"), Kernel::General, Kernel::NoDelay);
        }
        for delay in [20, 140, 800] {
            assert_kernels_agree(&format!("windows={windows}&delay={delay}"), Kernel::General, Kernel::TwoNodes);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_general_form_equals_both_parts_on_any_sequence(windows in any_windows(), nodes in 2..7, m in 1..15) {
        assert_kernels_agree(&format!("windows={windows}&nodes={nodes}"), Kernel::General, Kernel::NoDelay);
        assert_kernels_agree(&format!("windows={windows}&delay={}", 20 * m), Kernel::General, Kernel::TwoNodes);
    }
}

#[test]
fn the_grid_over_colliders_costs_no_accuracy_that_matters() {
    let every_count = Spacing { dense: usize::MAX, ratio: 1.0 };
    for link in
        ["nodes=50&delay=200", "nodes=30&delay=400", "nodes=200&delay=40", "nodes=40&delay=60&windows=2x4,127x4"]
    {
        assert_close(&figures(link, Kernel::General, COARSE), &figures(link, Kernel::General, every_count), 1e-4);
    }
    let crowded = "nodes=300&windows=2x4,64x3";
    assert_close(&figures(crowded, Kernel::NoDelay, FINE), &figures(crowded, Kernel::NoDelay, every_count), 1e-8);
}

/// Equation (19).
#[test]
fn equal_rates_give_bianchis_collision_probability() {
    for (nodes, rate) in [(2, 0.3), (5, 0.05), (40, 0.02)] {
        let states = RivalStates::new(nodes - 1, 0, FINE);
        let rates = Rates { after_success: rate, after_collision: rate, interrupted: rate };
        let system = NetworkChain::new(Rivals { states: &states, rates });
        assert!((system.long_run().unwrap().gamma - 1.0 + (1.0 - rate).powi(nodes as i32 - 1)).abs() < 1e-12);
        assert!((system.run_length().unwrap().unwrap() - nodes as f64 / (nodes - 1) as f64).abs() < 1e-11);
    }
}

/// Equation (115).
#[test]
fn two_nodes_hand_over_as_the_papers_closed_form_says() {
    for (after_success, after_collision, interrupted) in [(0.66, 0.05, 0.058), (1.0, 0.1, 0.002), (0.04, 0.9, 0.075)] {
        let states = RivalStates::new(1, 0, FINE);
        let system =
            NetworkChain::new(Rivals { states: &states, rates: Rates { after_success, after_collision, interrupted } });
        let p_12 = interrupted * (1.0 - after_success / 2.0) / (after_success + interrupted * (1.0 - after_success));
        assert!((system.run_length().unwrap().unwrap() * p_12 - 1.0).abs() < 1e-10);
    }
}
