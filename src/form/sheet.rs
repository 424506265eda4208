//! The table of stations, as cells to edit.

use crate::parameters::table::Grid;
use crate::parameters::{Key, Settings};
use crate::scenario::Scenario;

/// The cells to edit: those of the link's table, or of the one that its layout comes to. `extra` names more columns.
pub fn grid(settings: &Settings, scenario: Option<&Scenario>, extra: &[String]) -> Grid {
    let of_layout = || Some(scenario?.as_table().ok()?.settings().get(Key::Stations)?.to_owned());
    let Some(text) = settings.get(Key::Stations).map(str::to_owned).or_else(of_layout) else { return Grid::default() };
    let rate = if scenario.is_some_and(|scenario| scenario.phy().has_mcs()) { "mcs" } else { "rate" };
    Grid::of(&text)
        .with_columns(["name", "to", "up", "down", rate, "hidden"].into_iter().chain(extra.iter().map(String::as_str)))
}

/// Puts a table's text in the link. A layout's traffic is in its cells by now, so it is not left as a default too.
pub fn store_table(settings: &mut Settings, text: &str) {
    if !settings.has(Key::Stations) {
        settings.retain(|key| !matches!(key, Key::Up | Key::Down));
    }
    super::rules::edit(settings, Key::Stations, text);
}
