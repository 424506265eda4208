//! Advice as lines to paste into iw, OpenWrt and hostapd, with who can follow it.

use super::backoff::BackoffAdvice;
use super::slot::SlotAdvice;
use super::wording::{show_gain, show_throughput};
use super::{Candidate, Limits};
use crate::radio::driver::{METRES_PER_CLASS, class_for};
use crate::radio::{Driver, Rules};
use crate::units::show_distance;

const RESTART_OPENWRT: &str = "uci commit wireless && wifi";

#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// The drivers or the program that it is for.
    pub title: String,
    pub note: String,
    pub lines: Vec<String>,
}

impl SlotAdvice {
    /// One for each kind of driver: those within the limits first, and then the fastest.
    pub fn recipes(&self) -> Vec<Recipe> {
        let Some(advised) = self.tuning.choice() else { return Vec::new() };
        let mut by_driver: Vec<_> = self.by_driver.iter().collect();
        by_driver.sort_by(|a, b| b.1.solution.mbps.total_cmp(&a.1.solution.mbps));
        by_driver.sort_by_key(|(_, best)| !self.tuning.admits(best));
        by_driver.into_iter().map(|(driver, best)| driver_recipe(*driver, best, advised, self.tuning.limits)).collect()
    }
}

fn driver_recipe(driver: Driver, best: &Candidate, advised: &Candidate, limits: Limits) -> Recipe {
    let Candidate { scenario, solution } = best;
    let class = scenario.radio.driver.map_or(0, |(_, class)| class);
    let (slot, throughput) = (scenario.slot_on_air().to_string(), show_throughput(scenario, solution));
    let mut note = if scenario.slot_on_air() == advised.scenario.slot_on_air() {
        format!("Can follow the advice: a slot of {slot}, for {throughput}.")
    } else {
        let gain = show_gain(solution, &advised.solution);
        format!(
            "Cannot run the advised slot. The best setting gives a slot of {slot} and {throughput}, {gain} the advice."
        )
    };
    let broken = limits.broken_by(best);
    if !broken.is_empty() {
        note += &format!(" It breaks the limit of {broken}.");
    }
    let nominal = class_for(scenario.receiver_delay.light_metres());
    if class < nominal {
        let range = show_distance(scenario.radio.greatest_delay().light_metres());
        note += &format!(
            " Class {class} is below the distance's own, {nominal}, and reaches {range} at most; if ACKs are lost, raise it."
        );
    }
    let distance = if driver == Driver::OneWay { "auto".to_owned() } else { (class * METRES_PER_CLASS).to_string() };
    let lines = [
        "# iw, on every station".to_owned(),
        format!("iw phy phy0 set distance {distance}"),
        "# OpenWrt".to_owned(),
        format!("uci set wireless.radio0.distance='{distance}'"),
        RESTART_OPENWRT.to_owned(),
    ];
    Recipe { title: driver.examples().into(), note, lines: lines.into() }
}

impl BackoffAdvice {
    pub fn recipes(&self) -> Vec<Recipe> {
        let Some(Candidate { scenario, .. }) = self.tuning.choice() else { return Vec::new() };
        let aifsn = scenario.radio.aifsn;
        let Some(ladder) = scenario.ladder.settable_form() else {
            let note = "No stock driver can follow this advice: radios take only CW values of 1, 3, 7, 15, …, doubling. Keep to \
                        what can be set (settable) for advice that they can follow.";
            return vec![Recipe { title: "Drivers".into(), note: note.into(), lines: Vec::new() }];
        };
        let options = [
            format!("tx_queue_data2_cwmin={}", ladder.first - 1),
            format!("tx_queue_data2_cwmax={}", ladder.cap - 1),
            format!("tx_queue_data2_aifs={aifsn}"),
            format!("wmm_ac_be_cwmin={}", ladder.first.ilog2()),
            format!("wmm_ac_be_cwmax={}", ladder.cap.ilog2()),
            format!("wmm_ac_be_aifs={aifsn}"),
        ];
        let mut hostapd_note = "For any driver that takes hostapd's queue settings. The tx_queue lines set the access \
                                point, and the wmm lines its clients."
            .to_owned();
        if scenario.radio.access.rules != Rules::Edca {
            hostapd_note += " Clients heed them only with WMM, which means the EDCA rules.";
        }
        let uci = options.iter().map(|option| format!("uci add_list wireless.radio0.hostapd_options='{option}'"));
        let uci = uci.chain([RESTART_OPENWRT.to_owned()]).collect();
        let retries = vec![format!("iw phy phy0 set retry short {}", ladder.attempts)];
        vec![
            Recipe { title: "hostapd.conf".into(), note: hostapd_note, lines: options.into() },
            Recipe { title: "OpenWrt".into(), note: "The same settings, on the access point.".into(), lines: uci },
            Recipe { title: "iw".into(), note: "The attempts, on every station.".into(), lines: retries },
        ]
    }
}
