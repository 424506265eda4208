//! The lines that set the distance.

use super::{RESTART_OPENWRT, Recipe, names};
use crate::choice::Choice;
use crate::numeric::Sort;
use crate::radio::driver::{DistanceControl, METRES_PER_CLASS, Profile, class_for, round_trip};
use crate::scenario::{Scenario, TIMEOUT_MARGIN};
use crate::study::search::Candidate;
use crate::study::tuning::slot::SlotAdvice;
use crate::study::tuning::wording::{show_gain, show_throughput};
use crate::units::show_distance;

/// One recipe for each group of drivers that can give the scenario's slot.
pub fn recipes(advised: &Scenario) -> Vec<Recipe> {
    let is_as_set = advised.radio.profile().is_some() && advised.radio.class_is_set && advised.keeps_timeout_margin();
    let followers = if is_as_set { vec![advised.clone()] } else { advised.followers() };
    if followers.is_empty() {
        let note = format!(
            "No stock setting gives a slot of {} and keeps a margin of {TIMEOUT_MARGIN} on the timeout here.",
            advised.slot_on_air()
        );
        return vec![Recipe::without_lines("Distance", note)];
    }
    let opening = format!("It gives a slot of {}.", advised.slot_on_air());
    grouped(&followers, |setting| setting).iter().map(|group| recipe(group, &opening)).collect()
}

impl SlotAdvice {
    /// One for each group of drivers that are set alike: those within the limits first, and then the fastest.
    pub fn recipes(&self) -> Vec<Recipe> {
        let mut groups = grouped(&self.by_driver, |best| &best.scenario);
        groups.order_by(|a, b| b[0].solution.mbps.total_cmp(&a[0].solution.mbps));
        groups.order_by_key(|group| !self.tuning.admits(group[0]));
        let recipe = |group: &Vec<&Candidate>| {
            recipe(&group.iter().map(|best| &best.scenario).collect::<Vec<_>>(), &self.worth(group[0]))
        };
        groups.iter().map(recipe).chain(out_of_reach(&self.out_of_reach)).collect()
    }

    fn worth(&self, best: &Candidate) -> String {
        let Candidate { scenario, solution } = best;
        let (slot, throughput) = (scenario.slot_on_air(), show_throughput(scenario, solution));
        let worth = match self.tuning.choice() {
            None => format!("The best setting gives a slot of {slot} and {throughput}."),
            Some(advised) if advised.scenario.slot_on_air() == slot => {
                format!("Can follow the advice: a slot of {slot}, for {throughput}.")
            }
            Some(advised) => format!(
                "Cannot run the advised slot. The best setting gives a slot of {slot} and {throughput}, {} the advice.",
                show_gain(solution, &advised.solution)
            ),
        };
        match self.tuning.limits.broken_by(best) {
            broken if broken.is_empty() => worth,
            broken => format!("{worth} It breaks the limit of {broken}."),
        }
    }
}

/// Puts together the drivers that take the same lines and then behave the same.
fn grouped<T>(items: &[T], setting: impl Fn(&T) -> &Scenario) -> Vec<Vec<&T>> {
    let mut groups: Vec<Vec<&T>> = Vec::new();
    for item in items {
        let is_alike = |other: &Scenario| {
            let one = setting(item);
            (lines(one), one.slot_on_air(), one.radio.frames.packets)
                == (lines(other), other.slot_on_air(), other.radio.frames.packets)
        };
        match groups.iter_mut().find(|group| is_alike(setting(group[0]))) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

fn recipe(group: &[&Scenario], opening: &str) -> Recipe {
    let (first, profiles) = (group[0], group.iter().filter_map(|setting| setting.radio.profile()));
    let spare = group.iter().map(|setting| -setting.network.timeout_shortfall()).min().unwrap_or_default();
    let mut title = names(profiles.clone());
    let mut note = opening.to_owned();
    let lines = lines(first);
    if first.radio.is_auto {
        title += " with distance auto";
        note += " It needs a driver built with CONFIG_ATH9K_DYNACK, and has to be set again after each restart, since \
                 OpenWrt's own option takes only a number. The slot is an estimate of what the driver will measure.";
    } else {
        let (class, own_class) = (class(first), class_for(first.receiver_delay.light_metres()));
        note += &format!(" The timeout has {spare} to spare; advice keeps at least {TIMEOUT_MARGIN}.");
        if lines.is_empty() {
            note += " There is no distance setting, and none is needed here.";
        } else if class < own_class {
            note += &format!(" Class {class} is below the distance's own, {own_class}; if ACKs are lost, raise it.");
        }
    }
    note += &provenance(&profiles.collect::<Vec<_>>());
    Recipe { title, note, lines }
}

fn provenance(profiles: &[&Profile]) -> String {
    let distinct = |part: fn(&Profile) -> &'static str| {
        let parts: Vec<&str> = profiles.iter().map(|profile| part(profile)).collect();
        let firsts = parts.iter().enumerate().filter(|(index, part)| !parts[..*index].contains(part));
        firsts.map(|(_, part)| *part).collect::<Vec<_>>().join("; ")
    };
    let (sources, inferred) = (distinct(|profile| profile.source), distinct(|profile| profile.inferred));
    format!(" Read from {sources}. Inferred, not documented: {inferred}.")
}

fn class(setting: &Scenario) -> u32 {
    setting.radio.driver.map_or(0, |(_, class)| class)
}

fn lines(setting: &Scenario) -> Vec<String> {
    let metres = class(setting) * METRES_PER_CLASS;
    match setting.radio.profile().map(|profile| profile.control) {
        _ if setting.radio.is_auto => vec!["# iw, on every station".into(), "iw phy phy0 set distance auto".into()],
        Some(DistanceControl::SlotAndTimeouts | DistanceControl::Timeouts) => vec![
            "# iw, on every station".into(),
            format!("iw phy phy0 set distance {metres}"),
            "# OpenWrt".into(),
            format!("uci set wireless.radio0.distance='{metres}'"),
            RESTART_OPENWRT.into(),
        ],
        Some(DistanceControl::ExtraTimeout) => vec![
            "# On every station, once its interface is up".into(),
            format!("morse_cli -i wlan0 set ack_timeout_adjust {}", round_trip(class(setting)).micros()),
        ],
        Some(DistanceControl::Nothing) | None => Vec::new(),
    }
}

/// Says why each of these drivers has no setting that works.
fn out_of_reach(scenarios: &[Scenario]) -> Option<Recipe> {
    let reason = |scenario: &Scenario| {
        let profile = scenario.radio.profile().filter(|_| !scenario.radio.is_auto || scenarios.len() == 1)?;
        let limit = match profile.longest_timeout(&scenario.radio.standard) {
            _ if profile.control == DistanceControl::Nothing => "has no distance setting".to_owned(),
            Some(longest) => {
                let reach = show_distance(scenario.radio.greatest_delay_with(longest).light_metres());
                format!("{} past {reach} on this channel", if profile.wraps() { "wraps" } else { "does not reach" })
            }
            None => "has no class so high".to_owned(),
        };
        Some(format!("{} {limit}", profile.driver.label()))
    };
    let reasons: Vec<String> = scenarios.iter().filter_map(reason).collect();
    let note = format!("No setting keeps a margin of {TIMEOUT_MARGIN} on the timeout: {}.", reasons.join("; "));
    (!reasons.is_empty()).then(|| Recipe::without_lines("Out of reach", note))
}
