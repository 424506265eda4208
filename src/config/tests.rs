use super::*;
use crate::testing::scenario;

/// The lines that take the radios of one link to those of the same link with `more` keys, without their comments.
fn lines(keys: &str, more: &str) -> Result<Vec<String>, Obstacle> {
    let before = scenario(&format!("layout=link&{keys}"));
    let after = more.split('&').filter_map(|pair| pair.split_once('='));
    let after = after.fold(before.to_builder(), |builder, (key, value)| builder.parameter(key, value)).build().unwrap();
    Ok(before.config.lines_to(&after.config)?.into_iter().filter(|line| !line.starts_with('#')).collect())
}

#[test]
fn each_system_gets_its_own_lines_for_the_radio_that_is_named() {
    let changes = "set-distance=9km&rts=yes&hub-cwmin=31&cwmin=63";
    assert_eq!(
        lines("driver=ath9k&system=openwrt&radio=radio1", changes).unwrap(),
        [
            "uci set wireless.radio1.distance='9000'",
            "uci set wireless.radio1.rts='1'",
            "uci commit wireless && wifi up radio1",
            "uci add_list wireless.radio1.hostapd_options='tx_queue_data2_cwmin=31'",
            "uci add_list wireless.radio1.hostapd_options='wmm_ac_be_cwmin=6'",
            "uci commit wireless && wifi up radio1",
        ]
    );
    assert_eq!(
        lines("driver=ath9k&system=linux&radio=phy1", changes).unwrap(),
        [
            "iw phy phy1 set distance 9000",
            "iw phy phy1 set rts 1",
            "rts_threshold=1",
            "tx_queue_data2_cwmin=31",
            "wmm_ac_be_cwmin=6"
        ]
    );
}

#[test]
fn lines_set_neither_an_aifsn_nor_a_burst_that_did_not_change() {
    assert_eq!(lines("driver=ath10k&system=linux&hub-aifsn=1", "hub-cwmax=127").unwrap(), ["tx_queue_data2_cwmax=127"]);
    assert_eq!(lines("driver=ath10k&system=openwrt", "hub-cwmax=127").unwrap().len(), 2);
}

#[test]
fn hostapd_is_never_left_with_a_cwmin_above_its_cwmax() {
    assert_eq!(
        lines("phy=11n&system=linux&cwmax=1023", "hub-cwmin=127").unwrap(),
        ["tx_queue_data2_cwmin=127", "tx_queue_data2_cwmax=1023"]
    );
    assert_eq!(
        lines("phy=11n&system=linux", "hub-cwmin=127").unwrap(),
        ["tx_queue_data2_cwmin=127", "tx_queue_data2_cwmax=127"]
    );
}

#[test]
fn rts_is_turned_off_on_the_running_radio_too() {
    assert_eq!(
        lines("driver=ath9k&system=openwrt&rts=yes", "rts=no").unwrap(),
        [
            "uci -q delete wireless.radio0.rts",
            "uci commit wireless && wifi up radio0",
            "iw phy $(iwinfo nl80211 phyname radio0) set rts off"
        ]
    );
    assert_eq!(lines("driver=morse&system=openwrt", "rts=no").unwrap()[0], "uci set wireless.radio0.rts='2347'");
}

#[test]
fn morse_micros_radios_get_their_own_options_and_their_timeout_again_after_a_restart() {
    let unless_longer =
        "[ \"$(morse_cli -i wlan0 get ack_timeout_adjust)\" -ge 60 ] || morse_cli -i wlan0 set ack_timeout_adjust 60";
    assert_eq!(
        lines("driver=morse&system=openwrt&width=8&set-distance=9km", "rts=yes&cwmin=31&hub-cwmin=15").unwrap(),
        [
            "uci set wireless.radio0.rts='1'",
            "uci set wireless.radio0.enable_rts_8mhz='1'",
            "uci commit wireless && wifi up radio0",
            "sleep 15",
            unless_longer,
            "uci set wireless.default_radio0.wmm_ac_be_cwmin='5'",
            "uci commit wireless && wifi up radio0",
            "sleep 15",
            unless_longer,
        ]
    );
    let adhoc = lines("driver=morse&system=linux&mode=adhoc", "set-distance=9km").unwrap();
    assert!(adhoc[0].ends_with("-ge 1060 ] || morse_cli -i wlan0 set ack_timeout_adjust 1060"), "{adhoc:?}");
    let lowered = lines("driver=morse&system=linux&set-distance=30km", "set-distance=9km").unwrap();
    assert_eq!(lowered, ["morse_cli -i wlan0 set ack_timeout_adjust 60"]);
}

#[test]
fn ath10ks_limit_counts_mpdus_of_three_packets() {
    let line = "echo '3 4' > /sys/kernel/debug/ieee80211/phy0/ath10k/htt_max_amsdu_ampdu";
    assert_eq!(lines("driver=ath10k&system=linux", "aggregate=4").unwrap(), [line]);
    // A plain radio is modelled without A-MSDUs, so its aggregate counts packets.
    assert_eq!(lines("driver=ath10k&system=plain", "aggregate=12").unwrap(), [line]);
    assert_eq!(lines("driver=ath10k&system=linux&rules=dcf", "aggregate=12").unwrap(), [line]);
    assert!(lines("driver=ath10k&system=plain&amsdu=1", "aggregate=4").unwrap()[0].starts_with("echo '1 4'"));
    assert!(lines("driver=ath10k&system=linux&amsdu=2", "aggregate=4").unwrap()[0].starts_with("echo '2 4'"));
}

#[test]
fn a_txop_is_set_on_the_access_point_and_on_openwrt_in_both_of_its_places() {
    assert_eq!(
        lines("driver=ath9k&system=linux", "hub-txop=4000&txop=992").unwrap(),
        ["tx_queue_data2_burst=4.0", "wmm_ac_be_txop_limit=31"]
    );
    let off = [
        "uci set wireless.radio0.tx_burst='0.0'",
        "uci add_list wireless.radio0.hostapd_options='tx_queue_data2_burst=0.0'",
        "uci commit wireless && wifi up radio0",
    ];
    assert_eq!(lines("driver=mt7915&system=openwrt", "hub-txop=0").unwrap(), off);
    assert_eq!(lines("driver=ath9k&system=linux&mode=mesh", "txop=2016"), Err(Obstacle::NoTxop));
}

#[test]
fn one_setting_that_cannot_be_made_leaves_no_lines_at_all() {
    let cases = [
        ("phy=11n", "slot=21", Obstacle::Slot),
        ("phy=11n", "ack-timeout=100", Obstacle::AckTimeout),
        ("phy=paper", "cwmin=63", Obstacle::NoRadio),
        ("driver=ipq4019", "set-distance=2km", Obstacle::NoDistance("ath10k-wave2")),
        ("phy=11ax&driver=round-trip", "set-distance=2km", Obstacle::NoSuchDriver),
        ("driver=mt7603", "rts=yes", Obstacle::RtsIgnored("mt7603")),
        ("driver=mt76x02", "rts=yes", Obstacle::RtsIgnored("mt76x02")),
        ("driver=mt7915&system=linux", "rts=no", Obstacle::RtsStaysOn("mt7915")),
        ("driver=ath9k&system=linux", "aggregate=12", Obstacle::Aggregate),
        ("driver=ath10k&system=plain", "aggregate=8", Obstacle::Aggregate),
        ("driver=ath9k&mode=mesh", "cwmin=31", Obstacle::NoAccessPoint),
        ("driver=ath9k&mode=adhoc", "cwmin=31", Obstacle::NoAccessPoint),
        ("phy=11a&system=linux&rules=dcf", "cwmin=31", Obstacle::NoWmm),
        ("phy=11n", "cwmin=20", Obstacle::NotDoubling),
        ("driver=ath9k", "cwmax=2047", Obstacle::CwTooLarge { driver: "ath9k", largest: 1_023 }),
    ];
    for (keys, change, obstacle) in cases {
        assert_eq!(lines(keys, &format!("hub-aifsn=4&{change}")), Err(obstacle), "{keys} {change}");
    }
    assert_eq!(lines("driver=mt76x02&phy=11a&mode=mesh", "rts=yes").unwrap(), ["iw phy phy0 set rts 1"]);
}
