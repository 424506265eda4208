//! Helpers for the unit tests.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::network::Alike;
use crate::{Scenario, Solution};

#[track_caller]
pub fn scenario(link: &str) -> Scenario {
    Scenario::from_link(link).unwrap()
}

#[track_caller]
pub fn alike(link: &str) -> Alike {
    Alike::try_from(&*scenario(link).network).unwrap()
}

#[track_caller]
pub fn solved(link: &str) -> Solution {
    crate::solve(&scenario(link)).unwrap()
}

/// The same cases on every run, unless `PROPTEST_RNG_SEED` asks for others.
pub fn seeded(cases: u32) -> ProptestConfig {
    let config = ProptestConfig { cases, failure_persistence: None, max_shrink_iters: 50, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        ProptestConfig { rng_seed: RngSeed::Fixed(80211), ..config }
    } else {
        config
    }
}

/// Up to eight windows in any order, tiny ones as often as large.
pub fn any_windows() -> impl Strategy<Value = String> {
    let window = prop_oneof![1..=4u32, 1..=40u32, 1..=600u32].prop_map(|window| window.to_string());
    prop::collection::vec(window, 1..=8).prop_map(|windows| windows.join(","))
}

/// A link to a network under any rules and layout, with up to 15 slots of delay.
pub fn any_network(nodes: RangeInclusive<usize>) -> impl Strategy<Value = String> {
    let rules =
        prop::sample::select(&["phy=paper&slot=9", "phy=11a", "phy=11a&rules=edca", "phy=11b&slot=3&aifsn=1"][..]);
    let delay = prop_oneof![Just(0), 0..45_000];
    (nodes, any_windows(), rules, delay, any::<bool>()).prop_map(|(nodes, windows, rules, delay, link)| {
        let layout = if link && nodes == 2 { "link" } else { "shared" };
        format!("nodes={nodes}&windows={windows}&{rules}&delay={delay}ns&layout={layout}")
    })
}
