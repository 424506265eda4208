//! Variations that treat hubs and clients apart, which takes a table.

use super::{Ladder, Scenario, read};
use crate::network::{MAX_STATIONS, Station, StationId, names_of_copies};
use crate::parameters::input::Load;
use crate::parameters::{Cause, InputError, Key, Settings, Value};
use crate::table::{Row, StationTable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// A station that others exchange traffic with.
    Hub,
    Client,
}

impl Scenario {
    /// The same network as a table with no places, in which every two stations are the scenario's distance apart.
    pub(crate) fn as_table(&self) -> Result<Scenario, InputError> {
        let ([hub, client], false) = (&self.network.stations[..], self.has_table()) else { return Ok(self.clone()) };
        if self.network.station_count() > MAX_STATIONS {
            return Err(InputError::new(Key::Nodes, Cause::TooManyUnlikeNodes(MAX_STATIONS - 1)));
        }
        let [up, down] = read::layout_loads(&self.values, self.layout);
        let client_row = |name: String| {
            let mut row = Row::named(name, Some(0));
            let loads = [(Key::Up, up), (Key::Down, down)].into_iter().filter(|(_, load)| *load != Load::None);
            loads.for_each(|(key, load)| row.own.set(key, Value::Load(load)));
            row
        };
        let clients = names_of_copies(&client.name, client.copies).map(client_row);
        let table = StationTable {
            rows: [Row::named(hub.name.clone(), None)].into_iter().chain(clients).collect(),
            coordinates: None,
        };
        self.edited(|values| values.without(&[Key::Up, Key::Down]).with(Key::Stations, Value::Table(table.into())))
    }

    /// The stations of a role that contend for the channel. The windows of the others do not matter.
    pub(crate) fn contenders(&self, role: Role) -> Vec<StationId> {
        let clients = self.values.table().map_or(vec![1], |table| table.clients());
        let has_role = |id: &StationId| clients.contains(id) == (role == Role::Client);
        (0..self.network.stations.len()).filter(has_role).filter(|&id| self.network.contends(id)).collect()
    }

    /// With doubling windows for the hubs and for the clients, from a first window to a cap. A station keeps its own
    /// value for either that is not given, and its attempts.
    pub(crate) fn with_role_windows(
        &self,
        hubs: [Option<u32>; 2],
        clients: [Option<u32>; 2],
    ) -> Result<Scenario, InputError> {
        let ladders = |scenario: &Scenario| {
            let of_role = |(role, wanted): (Role, [Option<u32>; 2])| {
                let ladder = move |id: StationId| {
                    (id, (wanted != [None; 2]).then(|| ladder(&scenario.network.stations[id], wanted)))
                };
                scenario.contenders(role).into_iter().map(ladder).collect::<Vec<_>>()
            };
            [(Role::Hub, hubs), (Role::Client, clients)].map(of_role).concat()
        };
        match &ladders(self)[..] {
            all if all.iter().all(|(_, ladder)| ladder.is_none()) => Ok(self.clone()),
            all @ [(_, Some(common)), ..] if all.iter().all(|(_, ladder)| *ladder == Some(*common)) => {
                self.with_ladder(*common)
            }
            _ => {
                let tabled = self.as_table()?;
                let set_rows = |mut table: StationTable| {
                    for (id, ladder) in ladders(&tabled) {
                        ladder.into_iter().for_each(|ladder| self.set_ladder(&mut table.rows[id], ladder));
                    }
                    table
                };
                tabled.edited(|values| values.with_table(set_rows))
            }
        }
    }

    /// With these parameters in the row of each hub, under any that it has of its own.
    pub(crate) fn with_hub_settings(&self, settings: &Settings) -> Result<Scenario, InputError> {
        let cells = settings.read().map_err(|mut errors| errors.swap_remove(0))?;
        let set_rows = |mut table: StationTable| {
            for hub in table.rows.iter().filter_map(|row| row.to).collect::<Vec<_>>() {
                table.rows[hub].own = cells.clone().overlaid(&table.rows[hub].own);
            }
            table
        };
        self.as_table()?.edited(|values| values.with_table(set_rows))
    }

    /// A row's CWmin and CWmax take the scenario's multiplier, so where that is not 2 the row needs a list.
    fn set_ladder(&self, row: &mut Row, ladder: Ladder) {
        if self.ladder.multiplier != 2.0 {
            return row.own.set(Key::Windows, Value::Windows(ladder.windows()));
        }
        row.own = ladder.apply_to(std::mem::take(&mut row.own));
        row.own.retain(|key| key != Key::Attempts || ladder.attempts != self.ladder.attempts);
    }
}

fn ladder(Station { backoff, .. }: &Station, [first, cap]: [Option<u32>; 2]) -> Ladder {
    let own = Ladder::doubling(backoff);
    Ladder { cap: cap.unwrap_or(own.cap), ..own }.starting_at(first.unwrap_or(own.first))
}
