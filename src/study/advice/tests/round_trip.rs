//! A config is imported, the advice's lines are pasted into it, and it is imported again.

use super::mast::Mast;
use super::*;
use crate::choice::Choice;
use crate::radio::driver::{DistanceControl, Profile, STOCK};
use crate::radio::{Driver, Mode, System};

/// Returns the parameters that the advice changed.
fn round_trip(mast: Mast) -> Vec<&'static str> {
    let first = advice(&mast.imported().link());
    let followed = mast.after(&lines(&first)).imported();
    assert_eq!(followed.network, first.best.scenario.network, "{}: {}", first.now.scenario.link(), first.sentence());
    let second = advice(&followed.link());
    assert_leaves_it(&second);
    assert_eq!(second.now.solution.mbps, first.best.solution.mbps);
    first.steps.iter().flat_map(|step| &step.changes).map(|change| change.setting.parameter_name()).collect()
}

fn distance_for(profile: &Profile) -> &'static str {
    if profile.control == DistanceControl::Nothing { "600m" } else { "9km" }
}

fn each_driver_and_mode(system: System) {
    let mut changed = Vec::new();
    for (profile, &mode) in STOCK.iter().flat_map(|profile| Mode::ALL.iter().map(move |mode| (profile, mode))) {
        let (driver, phy, distance) =
            (profile.driver.word(), profile.phys.last().unwrap().word(), distance_for(profile));
        // Hidden stations want RTS or wider windows, and a long link its distance.
        let flags = format!("driver={driver}&phy={phy}&nodes=3&hidden=yes&distance={distance}&up=max");
        let parameters = round_trip(Mast::new(system, mode, profile.driver == Driver::Morse, &flags));
        assert_eq!(
            parameters.contains(&"set-distance"),
            profile.control != DistanceControl::Nothing,
            "{flags} {mode:?}"
        );
        assert!(mode == Mode::Ap || !parameters.contains(&"cwmin"), "{flags} {mode:?}");
        changed.extend(parameters);
    }
    assert!(changed.contains(&"rts") && changed.contains(&"cwmin"));
}

#[test]
fn followed_advice_holds_on_openwrt() {
    each_driver_and_mode(System::OpenWrt);
}

#[test]
fn followed_advice_holds_on_linux() {
    each_driver_and_mode(System::Linux);
}

#[test]
fn followed_advice_holds_on_plain_radios() {
    each_driver_and_mode(System::Plain);
}

#[test]
fn followed_advice_holds_where_it_undoes_a_setting() {
    let link = "driver=ath10k&phy=11a&layout=link&distance=5km&up=0&down=max";
    let openwrt =
        ["uci set wireless.radio1.rts='1'", "uci add_list wireless.radio1.hostapd_options='tx_queue_data2_cwmin=63'"];
    let linux = ["rts_threshold=256", "tx_queue_data2_cwmin=63"];
    for (system, earlier) in [(System::OpenWrt, openwrt), (System::Linux, linux)] {
        let changed = round_trip(Mast::new(system, Mode::Ap, false, link).after(&earlier));
        assert_eq!(changed, ["set-distance", "hub-cwmin", "rts"], "{system:?}");
    }
}

#[test]
fn followed_advice_holds_where_it_lifts_ath10ks_limit_on_aggregates() {
    let limit = ["echo '3 1' > /sys/kernel/debug/ieee80211/phy1/ath10k/htt_max_amsdu_ampdu"];
    for system in [System::OpenWrt, System::Linux] {
        let mast = Mast::new(system, Mode::Mesh, false, "driver=ath10k&phy=11ac&layout=link&distance=5km&up=0");
        assert_eq!(round_trip(mast.after(&limit)), ["set-distance", "aggregate"], "{system:?}");
    }
}

#[test]
fn followed_advice_holds_where_it_sets_a_txop() {
    let link = "driver=ath9k&phy=11a&rate=54&layout=link&distance=10km&up=0&down=max";
    for system in [System::OpenWrt, System::Linux] {
        assert!(round_trip(Mast::new(system, Mode::Ap, false, link)).contains(&"hub-txop"), "{system:?}");
    }
}

#[test]
fn an_aifsn_and_a_burst_that_the_advice_does_not_list_stay_as_they_are() {
    let flags = "driver=ath10k&phy=11a&nodes=30&distance=2km&up=max";
    let mast =
        Mast::new(System::Linux, Mode::Ap, false, flags).after(&["tx_queue_data2_aifs=1", "tx_queue_data2_burst=2.0"]);
    let advice = advice(&mast.imported().link());
    assert!(lines(&advice).iter().any(|line| line.contains("cwmin")), "{}", advice.sentence());
    assert!(lines(&advice).iter().all(|line| !line.contains("aifs") && !line.contains("burst")));
    assert_eq!(mast.after(&lines(&advice)).imported().config.hub.aifsn, Some(1));
}
