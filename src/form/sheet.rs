//! The table of stations, as cells to edit.

use super::LinkEditor;
use crate::parameters::table::Grid;
use crate::parameters::{InputError, Key, Settings};
use crate::scenario::Scenario;
use crate::screen::{CellAddress, Heading, StationSheet};

impl LinkEditor {
    pub(super) fn sheet(&self, errors: &[InputError]) -> StationSheet {
        let grid = self.grid();
        let error = errors.iter().find(|error| error.field() == Key::Stations.name());
        let phy = self.request.as_ref().map(|request| request.scenario.phy());
        StationSheet {
            headings: headings(&grid),
            missing_columns: grid.missing_columns(|key| phy.is_none_or(key.parameter().exists_on_phy)),
            error: error.map(|error| error.cause.to_string()),
            cell_at_fault: error.and_then(|error| grid.cell_at_fault(&error.cause)),
            notice: self.notice.clone(),
            rows: grid.rows,
        }
    }

    /// Stores the text that `change` makes of the table, given the cell's row and column. As in the box for pasted
    /// files, no MAC address goes into the link.
    pub(super) fn change_cell(&mut self, cell: &CellAddress, change: impl FnOnce(Grid, usize, usize) -> String) {
        // A column that an earlier edit emptied is no longer in the table.
        let mut grid = self.grid();
        if !headings(&grid).contains(&cell.heading) {
            grid = grid.with_columns([cell.heading.text.as_str()]);
        }
        let Some(column) = headings(&grid).iter().position(|heading| *heading == cell.heading) else { return };
        let table = change(grid, cell.row, column);
        let renamed = self.device_names.replace_addresses(&table);
        if renamed.is_some() {
            self.notice =
                "Each MAC address was replaced by a name such as \"device 1\", to keep it out of the link.".into();
        }
        store_table(&mut self.link.settings, &renamed.unwrap_or(table));
    }

    fn grid(&self) -> Grid {
        grid(&self.link.settings, self.request.as_ref().map(|request| &request.scenario), &self.added_columns)
    }
}

fn headings(Grid { columns, .. }: &Grid) -> Vec<Heading> {
    let heading = |(index, text): (usize, &String)| Heading {
        text: text.clone(),
        repeats: columns[..index].iter().filter(|earlier| *earlier == text).count(),
    };
    columns.iter().enumerate().map(heading).collect()
}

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

/// What moving a station of this scenario does besides moving it, if anything.
pub fn side_effect_of_a_move(scenario: &Scenario) -> Option<&'static str> {
    if scenario.has_other_coordinates() {
        return Some("The places are now given as x and y. Back brings your own columns back.");
    }
    (!scenario.has_places() && scenario.network.station_count() > 2)
        .then_some("Each station now has the place at which it is drawn, so they are no longer all one distance apart. Back undoes that.")
}
