//! Advice that turns stations down.

use super::*;
use crate::study::advice::power::{choices, floor_dbm};
use crate::testing::scenario;

/// Five dishes, 1 to 12 km from a sector antenna, all uploading.
const DISHES: &str = "phy=11a&rules=edca&scheduler=fifo&power=23&gain=25&stations=name,x,y,gain,beamwidth,to,up\
    %0Ahub,0km,0km,17,90,,%0As1,1km,0.4km,,,hub,max%0As2,3km,3km,,,hub,max%0As3,9km,2km,,,hub,max\
    %0As4,4km,11km,,,hub,max%0As5,0.6km,6km,,,hub,max";

#[test]
fn the_far_dishes_get_their_share_with_or_without_windows_and_the_advice_then_rests() {
    for mode in ["ap", "mesh"] {
        let first = advice(&format!("mode={mode}&rate=24&{DISHES}"));
        assert!(first.figure_now < 0.45 && parameters(&first).concat().contains(&"power"), "{}", first.sentence());
        assert!(fresh_score(Goal::Fair, &first.best.scenario, 300_000).value >= 1.9, "{}", first.sentence());
        assert!(lines(&first).iter().any(|line| line.starts_with("iw phy phy0 set txpower fixed ")));
        assert_leaves_it(&advice(&first.best.scenario.link()));
    }
}

#[test]
fn no_choice_raises_a_power_weakens_the_weakest_link_or_costs_a_rate() {
    let measured = "stations=name,up,signal,down-signal%0Aa,max,-40,-42%0Ab,0,-55,-60%0Ac,max,-84,-85";
    for link in [
        format!("rate=24&{DISHES}"),
        format!("rate=auto&noise=-80&{DISHES}"),
        format!("phy=11ac&mcs=auto&power=24.5&{measured}"),
        format!("phy=11ax&mcs=auto&aggregate=max&amsdu=7&margin=0&power=30&{measured}"),
        format!("phy=11n&mcs=7&power=30&{measured}"),
    ] {
        let (today, rates) = (scenario(&link), |it: &Scenario| {
            it.saturated_both_ways().unwrap().network.flows.iter().map(|flow| flow.frames.mbps()).collect::<Vec<_>>()
        });
        let weak_links = |it: &Scenario| {
            it.input_warnings.iter().filter(|it| it.code() == "weak-signal").cloned().collect::<Vec<_>>()
        };
        assert!(choices(&today).len() > 1, "{link}");
        for config in choices(&today) {
            let tried = scenario(&today.configured(&config).unwrap().link());
            assert!(
                today.config.power_changes(&tried.config).all(|(_, from, to)| to <= from - 3.0 && to.fract() == 0.0)
            );
            assert!(floor_dbm(tried.levels().unwrap()) >= floor_dbm(today.levels().unwrap()) - 1e-9, "{link}");
            assert_eq!((rates(&tried), weak_links(&tried)), (rates(&today), weak_links(&today)), "{link}");
        }
    }
}

#[test]
fn a_level_that_is_measured_only_the_other_way_neither_sets_the_floor_nor_lets_its_sender_be_cut() {
    let lowest = |flags: &str, column: &str| {
        let table = format!("name,distance,{column}%0Aa,1km,-55%0Ab,2km,-70");
        let today = scenario(&format!("phy=11a&rate=6&power=23&{flags}&stations={table}"));
        choices(&today).first().map(|config| config.powers.iter().map(|power| power.dbm.unwrap()).collect::<Vec<_>>())
    };
    // The budget is far too hopeful with the first gain, and far too gloomy with the second.
    for flags in ["gain=30", "gain=3", "noise=-94"] {
        assert_eq!(lowest(flags, "signal"), Some(vec![23.0, 8.0, 23.0]), "{flags}");
        assert_eq!(lowest(flags, "down-signal"), None, "{flags}");
    }
}

#[test]
fn a_noise_below_the_usual_allows_no_deeper_cut() {
    let table = "stations=name,mcs,signal%0Aa,15,-58%0Ab,0,-85";
    let lowest = |noise: i32| choices(&scenario(&format!("phy=11n&power=23&noise={noise}&{table}")))[0].powers[1].dbm;
    // MCS 15 needs 22.6 dB, and the margin 3 more.
    assert_eq!([-101, -94, -90].map(lowest), [Some(13.0), Some(13.0), Some(17.0)]);
}

#[test]
fn each_station_gets_its_own_lines_under_a_name_that_is_safe_to_paste() {
    let today =
        scenario("driver=ath9k&system=openwrt&radio=radio1&mcs=1&power=20&stations=name,signal%0A$(a);b,-50%0Ac,-60");
    let lines = today.config.lines_to(&choices(&today)[0]).unwrap();
    let expected =
        ["# On __a__b only:", "uci set wireless.radio1.txpower='10'", "uci commit wireless && wifi up radio1"];
    assert_eq!(lines, expected);
}

#[test]
fn a_driver_that_may_ignore_the_power_is_not_told_to_lower_it() {
    let found = advice(
        "driver=mt792x&mode=mesh&phy=11n&mcs=1&distance=300m&power=20&stations=name,up,signal,down-signal%0Aa,max,-45,-45%0Ab,max,-70,-70",
    );
    assert!(!parameters(&found).concat().contains(&"power"));
    assert!(
        found.bounds.iter().any(|bound| bound.contains("does not reliably send at the power")),
        "{:?}",
        found.bounds
    );
}

#[test]
fn the_advice_on_a_link_out_of_range_says_so_first() {
    let sentence = advice("phy=11a&layout=link&distance=30km&rate=auto&power=10&gain=5").sentence();
    assert!(
        sentence.starts_with("The link from node to hub (and on 1 more flow) is out of range by 29.8 dB"),
        "{sentence}"
    );
}
