//! Advice as lines to paste into iw, OpenWrt and hostapd, with who can follow it. A line is printed only for drivers
//! that it works on, and none holds any text of the user's.

mod distance;
mod sending;
#[cfg(test)]
mod tests;
mod windows;

use crate::choice::Choice;
use crate::radio::driver::Profile;
use crate::scenario::{Ladder, Scenario};

const RESTART_OPENWRT: &str = "uci commit wireless && wifi";

#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    /// The drivers or the program that it is for.
    pub title: String,
    pub note: String,
    pub lines: Vec<String>,
}

/// Something to set on the radios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    /// The distance setting that gives the scenario's slot and a working timeout.
    Distance,
    HubWindows(Ladder),
    ClientWindows(Ladder),
    Rts(bool),
    /// The most packets in an aggregate.
    Aggregate(u32),
}

/// How to make `changes` on the radios of `advised`, the scenario that has them. Where a driver has no stock setting
/// for one, a recipe with no lines says so.
pub fn recipes(advised: &Scenario, changes: &[Change]) -> Vec<Recipe> {
    let (mut recipes, mut hub, mut clients) = (Vec::new(), None, None);
    for &change in changes {
        match change {
            Change::Distance => recipes.extend(distance::recipes(advised)),
            Change::HubWindows(ladder) => hub = Some(ladder),
            Change::ClientWindows(ladder) => clients = Some(ladder),
            Change::Rts(is_on) => recipes.push(sending::rts(advised, is_on)),
            Change::Aggregate(packets) => recipes.extend(sending::aggregate(advised, packets)),
        }
    }
    recipes.extend(windows::recipes(advised, hub, clients));
    recipes
}

impl Recipe {
    fn without_lines(title: &str, note: String) -> Recipe {
        Recipe { title: title.into(), note, lines: Vec::new() }
    }
}

fn names<'a>(drivers: impl IntoIterator<Item = &'a Profile>) -> String {
    drivers.into_iter().map(|profile| profile.driver.label()).collect::<Vec<_>>().join(", ")
}

fn takes_uci(scenario: &Scenario) -> bool {
    scenario.possible_drivers().iter().all(|profile| profile.takes_uci)
}
