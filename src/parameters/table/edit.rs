//! Changes to a whole table, which sweeps, tuners and the page's plan of the stations make.

use super::column::SIGNAL_KEYS;
use super::places::to_millimetres;
use super::{Coordinates, StationRow, StationTable};
use crate::network::Place;
use crate::parameters::{Key, Value};

impl StationTable {
    /// Without any cell that overrides `keys`, so that the scenario's own values hold for every row.
    pub fn without(mut self, keys: &[Key]) -> StationTable {
        for row in &mut self.rows {
            for values in [&mut row.own, &mut row.down] {
                values.retain(|key| !keys.contains(&key));
            }
        }
        self
    }

    /// The table with any row's CWmax raised, if need be, to allow a first window of `window`.
    pub fn with_caps_from(mut self, window: u32) -> StationTable {
        for row in self.rows.iter_mut().filter(|row| row.own.get(Key::CwMax).is_some_and(|cwmax: u32| cwmax < window)) {
            row.own.set(Key::CwMax, Value::Whole((window - 1).into()));
        }
        self
    }

    pub fn placed_at(mut self, places: impl IntoIterator<Item = Place>) -> StationTable {
        self.coordinates = Some(Coordinates::Cartesian);
        for (row, Place { x, y }) in self.rows.iter_mut().zip(places) {
            row.place = [x, y].map(|metres| Some(to_millimetres(metres)));
        }
        self
    }

    /// The rows that have a peer and are not themselves the peer of another row.
    pub fn clients(&self) -> Vec<usize> {
        let is_peer = |index: usize| self.rows.iter().any(|row| row.to == Some(index));
        (0..self.rows.len()).filter(|&index| self.rows[index].to.is_some() && !is_peer(index)).collect()
    }

    /// The table with its first `count` clients. If it has fewer, they are repeated from the first.
    pub fn with_clients(mut self, count: usize) -> StationTable {
        let clients = self.clients();
        for &index in clients.iter().skip(count).rev() {
            self.remove(index);
        }
        for &index in clients.iter().cycle().take(count).skip(clients.len()) {
            self.copy(index);
        }
        self
    }

    /// Adds a row like the one at `index`, under a name of its own.
    pub fn copy(&mut self, index: usize) {
        let name = self.unused_name(&self.rows[index].name, 2);
        let hides_it =
            |other: &usize| self.rows[*other].hidden.contains(&index) || self.rows[index].hidden.contains(other);
        let hidden = (0..self.rows.len()).filter(hides_it).collect();
        self.rows.push(StationRow { name, hidden, ..self.rows[index].clone() });
    }

    /// Adds a client like the last, but hidden from none and with no windows, rate or aim of its own.
    pub fn add_client(&mut self) {
        let Some(model) = self.rows.iter().rfind(|row| row.to.is_some()) else { return };
        let name = self.unused_name("station", self.rows.len());
        let mut row = StationRow { own: model.own.clone(), ..StationRow::named(name, model.to) };
        row.own.retain(|key| matches!(key, Key::Up | Key::Down) || (SIGNAL_KEYS.contains(&key) && key != Key::Aim));
        self.rows.push(row);
    }

    /// `stem` with the lowest number, from `first_number` on, that gives a name no row has.
    fn unused_name(&self, stem: &str, first_number: usize) -> String {
        let mut names = (first_number..).map(|number| format!("{stem} {number}"));
        names.find(|name| self.rows.iter().all(|row| row.name != *name)).unwrap_or_default()
    }

    /// Removes a row. The rows that exchanged traffic with it are left with no peer.
    pub fn remove(&mut self, index: usize) {
        self.rows.remove(index);
        let renumber = |other: usize| (other != index).then(|| other - usize::from(other > index));
        for row in &mut self.rows {
            row.to = row.to.and_then(renumber);
            row.hidden = row.hidden.iter().copied().filter_map(renumber).collect();
        }
    }
}
