//! The lines that set RTS/CTS and the size of an aggregate.

use super::{RESTART_OPENWRT, Recipe, names, takes_uci};
use crate::radio::driver::Profile;
use crate::scenario::Scenario;

pub fn rts(advised: &Scenario, is_on: bool) -> Recipe {
    // The threshold is the size above which RTS is sent. Some scripts take 0 for "not set".
    let (threshold, uci) =
        if is_on { ("1", "uci set wireless.radio0.rts='1'") } else { ("off", "uci -q delete wireless.radio0.rts") };
    let mut lines = vec!["# iw".to_owned(), format!("iw phy phy0 set rts {threshold}")];
    if takes_uci(advised) {
        lines.extend(["# OpenWrt", uci, RESTART_OPENWRT].map(str::to_owned));
    }
    let note = "On every station: the threshold holds only for what that radio sends.".to_owned();
    Recipe { title: format!("RTS/CTS {}", if is_on { "on" } else { "off" }), note, lines }
}

pub fn aggregate(advised: &Scenario, packets: u32) -> Vec<Recipe> {
    let line = |profile: &Profile| profile.aggregate_line.filter(|_| packets <= profile.most_packets);
    let (able, unable): (Vec<&Profile>, _) = advised.possible_drivers().into_iter().partition(|it| line(it).is_some());
    let with_line = able.first().and_then(|first| line(first)).map(|line| Recipe {
        title: format!("Aggregates on {}", names(able.iter().copied())),
        note: "On every station, after each restart. It needs a driver built with debugfs.".into(),
        lines: vec![line(packets)],
    });
    let note =
        format!("No stock setting limits an aggregate to {packets} packets on {}.", names(unable.iter().copied()));
    with_line.into_iter().chain((!unable.is_empty()).then(|| Recipe::without_lines("Aggregates", note))).collect()
}
