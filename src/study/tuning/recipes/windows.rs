//! The lines that set the windows of an access point and of its clients.

use super::{Change, RESTART_OPENWRT, Recipe, names, takes_uci};
use crate::radio::{Band, Phy, Rules};
use crate::scenario::{Ladder, Scenario};
use crate::study::tuning::backoff::BackoffAdvice;

const KEEP_TO_SETTABLE: &str = "Keep to what can be set (settable) for advice that they can follow.";

impl BackoffAdvice {
    pub fn recipes(&self) -> Vec<Recipe> {
        let Some(advised) = self.tuning.choice().map(|choice| &choice.scenario) else { return Vec::new() };
        if !advised.has_ladder() {
            return vec![not_doubling()];
        }
        let changes = [Change::HubWindows(advised.ladder), Change::ClientWindows(advised.ladder)];
        let mut recipes = super::recipes(advised, &changes);
        let attempts = advised.ladder.attempts;
        if recipes.iter().any(|recipe| !recipe.lines.is_empty())
            && attempts != self.scenario.rounded_for_radios(advised.ladder).attempts
        {
            let note = format!(
                "The figures are for {attempts} attempts, and no stock setting gives that: the driver or its rate \
                 control decides. {KEEP_TO_SETTABLE}"
            );
            recipes.push(Recipe::without_lines("Attempts", note));
        }
        recipes
    }
}

fn not_doubling() -> Recipe {
    let note = "No stock driver can follow this advice: radios take only CW values of 1, 3, 7, 15, …, doubling.";
    Recipe::without_lines("Drivers", format!("{note} {KEEP_TO_SETTABLE}"))
}

pub fn recipes(advised: &Scenario, hub: Option<Ladder>, clients: Option<Ladder>) -> Vec<Recipe> {
    if [hub, clients].into_iter().flatten().any(|ladder| ladder.settable_form().is_none()) {
        return vec![not_doubling()];
    }
    let [hub, clients] = [hub, clients].map(|ladder| ladder?.settable_form().map(without_unreached_cap));
    let Some(cw) = [hub, clients].into_iter().flatten().map(|ladder| ladder.cap - 1).max() else { return Vec::new() };
    let (able, unable): (Vec<_>, Vec<_>) =
        advised.possible_drivers().into_iter().partition(|it| it.largest_cw.is_none_or(|largest| cw <= largest));
    let largest_cw = unable.iter().find_map(|profile| profile.largest_cw);
    let too_large =
        largest_cw.map(|largest| format!("A CW above {largest} is not taken by {}.", names(unable.clone())));
    if let Some(too_large) = too_large.as_ref().filter(|_| able.is_empty()) {
        return vec![Recipe::without_lines("Drivers", format!("{too_large} {KEEP_TO_SETTABLE}"))];
    }
    let options: Vec<String> = (hub.map(|ladder| hub_options(advised, ladder)).into_iter().flatten())
        .chain(clients.map(|ladder| client_options(advised, ladder)).into_iter().flatten())
        .collect();
    let sentences = [
        Some("They go in the access point's file."),
        hub.map(|_| "The tx_queue lines set the access point itself."),
        clients.map(|_| "The wmm lines set its clients."),
        clients
            .filter(|_| advised.radio.access.rules != Rules::Edca)
            .map(|_| "Clients heed them only with WMM, which means the EDCA rules."),
        clients.filter(|_| advised.radio.aifsn < 2).map(|_| "Linux clients raise an AIFSN of 1 to 2."),
        too_large.as_deref(),
    ];
    let note = sentences.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let only = if unable.is_empty() { String::new() } else { format!(", on {}", names(able)) };
    let uci = options.iter().map(|option| format!("uci add_list wireless.radio0.hostapd_options='{option}'"));
    let openwrt = takes_uci(advised).then(|| Recipe {
        title: format!("OpenWrt{only}"),
        note: "The same settings, on the access point.".into(),
        lines: uci.chain([RESTART_OPENWRT.to_owned()]).collect(),
    });
    [Recipe { title: format!("hostapd.conf{only}"), note, lines: options }].into_iter().chain(openwrt).collect()
}

/// A cap that the windows never reach need not pass what every radio takes.
fn without_unreached_cap(ladder: Ladder) -> Ladder {
    const USUAL_CAP: u32 = 1_024;
    let reached = ladder.windows().into_iter().max().unwrap_or(ladder.cap);
    Ladder { cap: ladder.cap.min(reached.max(USUAL_CAP)), ..ladder }
}

fn hub_options(advised: &Scenario, ladder: Ladder) -> Vec<String> {
    let standard = &advised.radio.standard;
    // OpenWrt turns on bursts of 2 ms there, and the models have none.
    let has_bursts = matches!(standard.phy, Phy::Ac | Phy::Ax) && standard.band == Band::Five;
    let options = [
        format!("tx_queue_data2_cwmin={}", ladder.first - 1),
        format!("tx_queue_data2_cwmax={}", ladder.cap - 1),
        format!("tx_queue_data2_aifs={}", advised.radio.aifsn),
    ];
    options.into_iter().chain(has_bursts.then(|| "tx_queue_data2_burst=0".to_owned())).collect()
}

fn client_options(advised: &Scenario, ladder: Ladder) -> [String; 3] {
    [
        format!("wmm_ac_be_cwmin={}", ladder.first.ilog2()),
        format!("wmm_ac_be_cwmax={}", ladder.cap.ilog2()),
        format!("wmm_ac_be_aifs={}", advised.radio.aifsn),
    ]
}
