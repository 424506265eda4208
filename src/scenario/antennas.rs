//! The edits that only a network with signal levels has: powers, aims, and room between copies of a station.

use super::Scenario;
use crate::network::{Geometry, Level, LevelSource, Levels, Place, StationId};
use crate::parameters::limits::LEAST_LEVEL_DBM;
use crate::parameters::table::StationTable;
use crate::parameters::{InputError, Key, Value, Values};

/// A copy of a station stands this far from it, as the next house might.
const BESIDE_METRES: f64 = 10.0;
/// On a short link that is too wide a step around the peer, and this many radians are taken.
const WIDEST_STEP: f64 = 0.3;
const MOST_STEPS: u32 = 1_000;

/// To a hundredth, which keeps links short.
fn number(exact: f64) -> Value {
    Value::Number((100.0 * exact).round() / 100.0 + 0.0)
}

impl Scenario {
    pub(crate) fn levels(&self) -> Option<&Levels> {
        self.network.levels.as_deref()
    }

    /// Gives every station this power.
    pub(super) fn with_power(&self, dbm: f64) -> Result<Scenario, InputError> {
        self.edited(|values| {
            let values = self.with_measurements_moved(values, &|_| Some(dbm));
            values.with(Key::Power, Value::Number(dbm)).without_columns(&[Key::Power])
        })
    }

    /// Writes each power that changes into its station's row.
    pub(super) fn with_powers(&self, values: Values, power_of: &dyn Fn(StationId) -> Option<f64>) -> Values {
        self.with_measurements_moved(values, power_of).with_table(|mut table| {
            for (station, (row, site)) in
                table.rows.iter_mut().zip(self.levels().iter().flat_map(|it| &it.sites)).enumerate()
            {
                if let Some(dbm) = power_of(station).filter(|&dbm| Some(dbm) != site.power_dbm) {
                    row.own.set(Key::Power, Value::Number(dbm));
                }
            }
            table
        })
    }

    /// A level was measured at its sender's present power, so it moves with that.
    fn with_measurements_moved(&self, mut values: Values, power_of: &dyn Fn(StationId) -> Option<f64>) -> Values {
        let Some(levels) = self.levels() else { return values };
        let change =
            |sender: StationId| Some(power_of(sender)? - levels.sites[sender].power_dbm?).filter(|db| *db != 0.0);
        let move_levels = |station: StationId, cells: &mut Values| {
            let Some(link) = levels.sites[station].link.filter(|link| change(station).or(change(link.peer)).is_some())
            else {
                return;
            };
            // A level that is taken from the other way follows by itself, but only if both powers are known.
            let knows_powers = [station, link.peer].iter().all(|&end| levels.sites[end].power_dbm.is_some());
            for (key, sender, Level { dbm, source }) in
                [(Key::Signal, station, link.up), (Key::DownSignal, link.peer, link.down)]
            {
                if source == LevelSource::Measured || (source == LevelSource::MeasuredTheOtherWay && !knows_powers) {
                    cells.set(key, number((dbm + change(sender).unwrap_or(0.0)).clamp(LEAST_LEVEL_DBM, -0.01)));
                }
            }
        };
        if !self.has_table() {
            move_levels(1, &mut values);
        }
        values.with_table(|mut table| {
            for (station, row) in table.rows.iter_mut().enumerate() {
                move_levels(station, &mut row.own);
            }
            table
        })
    }

    /// Whether any link's level is measured and not worked out.
    pub(crate) fn has_measured_levels(&self) -> bool {
        self.levels().is_some_and(|levels| levels.ways().iter().any(|way| way.level.source == LevelSource::Measured))
    }

    pub(crate) fn gives_every_power(&self) -> bool {
        self.levels().is_some_and(|levels| levels.sites.iter().all(|site| site.power_dbm.is_some()))
    }

    /// The table with each antenna's beam and aim written out, so that another client does not change their defaults.
    pub(super) fn with_antennas_fixed(&self, mut table: StationTable) -> StationTable {
        for (row, site) in table.rows.iter_mut().zip(self.levels().iter().flat_map(|levels| &levels.sites)) {
            row.own.set(Key::Beamwidth, number(site.antenna.beamwidth));
            if self.has_places() && site.antenna.has_beam() {
                row.own.set(Key::Aim, number(site.antenna.aim));
            }
        }
        table
    }

    /// Moves each station that stands on an earlier one round its peer until it is clear, since a link budget needs a
    /// distance. The table must give its places as x and y.
    pub(super) fn with_copies_apart(&self, table: StationTable) -> StationTable {
        let (Some(levels), Geometry::Plane(_)) = (self.levels(), &self.network.geometry) else { return table };
        let place_of = |row: usize| table.rows[row].place.map(Option::unwrap_or_default);
        let mut places: Vec<Place> = (0..table.rows.len()).map(place_of).map(|[x, y]| Place { x, y }).collect();
        for (station, row) in table.rows.iter().enumerate() {
            let Some(centre) = row.to.map(|peer| places[peer]) else { continue };
            let (metres, bearing) =
                (centre.metres_to(places[station]), centre.bearing_to(places[station]).to_radians());
            let turned = |steps: u32| {
                let (east, north) =
                    libm::sincos(bearing + f64::from(steps) * (BESIDE_METRES / metres).min(WIDEST_STEP));
                Place { x: centre.x + metres * east, y: centre.y + metres * north }
            };
            let is_clear =
                |spot: &Place| places[..station].iter().all(|other| other.metres_to(*spot) > 2.0 * levels.wavelength());
            if places[..station].contains(&places[station]) {
                places[station] = (1..MOST_STEPS).map(turned).find(is_clear).unwrap_or(places[station]);
            }
        }
        table.placed_at(places)
    }
}
