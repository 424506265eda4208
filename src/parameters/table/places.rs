//! The three ways to give a station's position, and their conversion to x and y in metres.

use geographiclib_rs::{Geodesic, InverseGeodesic};

use super::{StationRow, StationTable, TableFault};
use crate::network::Place;
use crate::parameters::input::Value;
use crate::parameters::limits::MAX_METRES;
use crate::parameters::{Cause, Kind};

/// Stations with no bearing are spread evenly over a sector this wide.
const SECTOR_DEGREES: f64 = 90.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Coordinates {
    /// x to the east and y to the north.
    Cartesian,
    /// A distance from the origin, and a bearing clockwise from north.
    Polar,
    /// Latitude and longitude on the WGS 84 ellipsoid.
    Geographic,
}

impl Coordinates {
    pub const ALL: [Coordinates; 3] = [Coordinates::Cartesian, Coordinates::Polar, Coordinates::Geographic];

    /// The name of the column for the first (0) or second (1) number of a place.
    pub fn column_name(self, part: usize) -> &'static str {
        match self {
            Coordinates::Cartesian => ["x", "y"][part],
            Coordinates::Polar => ["distance", "bearing"][part],
            Coordinates::Geographic => ["lat", "lon"][part],
        }
    }

    /// What that column accepts.
    pub fn kind(self, part: usize) -> Kind {
        match self {
            Coordinates::Cartesian => Kind::Offset(MAX_METRES),
            Coordinates::Polar => [Kind::Distance(MAX_METRES), Kind::Degrees(360.0)][part],
            Coordinates::Geographic => [Kind::Degrees(90.0), Kind::Degrees(180.0)][part],
        }
    }

    pub(super) fn value(self, part: usize, number: f64) -> Value {
        if matches!(self.kind(part), Kind::Degrees(_)) { Value::Number(number) } else { Value::Metres(number) }
    }
}

pub struct Places {
    pub places: Vec<Place>,
    /// How many stations had no bearing, and were given one.
    pub spread: usize,
    /// Whether an empty cell took the scenario's distance.
    pub used_distance: bool,
}

/// Where each row is. An empty `distance` takes `usual_metres`, and a hub with no place stands at the origin.
pub fn places(table: &StationTable, system: Coordinates, usual_metres: Option<f64>) -> Result<Places, Cause> {
    let rows = &table.rows;
    let missing = |row: &StationRow, part: usize| row.fault(system.column_name(part), TableFault::NoPlace);
    let origin = middle(rows);
    let lacks_bearing = |row: &&StationRow| {
        system == Coordinates::Polar && row.place[1].is_none() && metres_out(row, usual_metres) != Some(0.0)
    };
    let spread = rows.iter().filter(lacks_bearing).count();
    let mut bearings = (0..spread).map(|index| SECTOR_DEGREES * index as f64 / (spread.max(2) - 1) as f64);
    let mut place = |row: &StationRow| match (system, row.place) {
        (_, [None, None]) if row.to.is_none() => Ok(Place::default()),
        (Coordinates::Cartesian, [None, None]) => Err(missing(row, 0)),
        (Coordinates::Cartesian, [x, y]) => Ok(Place { x: x.unwrap_or(0.0), y: y.unwrap_or(0.0) }),
        (Coordinates::Polar, [_, bearing]) => {
            let metres = metres_out(row, usual_metres).ok_or_else(|| missing(row, 0))?;
            Ok(towards(metres, if lacks_bearing(&row) { bearings.next() } else { bearing }.unwrap_or(0.0)))
        }
        (Coordinates::Geographic, [Some(lat), Some(lon)]) => {
            let (metres, azimuth, _, _): (f64, f64, f64, f64) =
                Geodesic::wgs84().inverse(origin[0], origin[1], lat, lon);
            Ok(towards(metres, azimuth))
        }
        (Coordinates::Geographic, [lat, _]) => Err(missing(row, usize::from(lat.is_some()))),
    };
    let used_distance =
        system == Coordinates::Polar && rows.iter().any(|row| row.place[0].is_none() && row.to.is_some());
    Ok(Places { places: rows.iter().map(&mut place).collect::<Result<_, _>>()?, spread, used_distance })
}

fn metres_out(row: &StationRow, usual_metres: Option<f64>) -> Option<f64> {
    row.place[0].or(if row.to.is_none() { Some(0.0) } else { usual_metres })
}

/// The position at this distance and bearing. Rounding it to the millimetre hides the differences between platforms'
/// sines.
fn towards(metres: f64, degrees: f64) -> Place {
    let (east, north) = libm::sincos(degrees.to_radians());
    Place { x: to_millimetres(metres * east), y: to_millimetres(metres * north) }
}

pub fn to_millimetres(metres: f64) -> f64 {
    (metres * 1e3).round() / 1e3 + 0.0
}

/// The origin for latitudes and longitudes: the first hub that has them, or else the mean of all.
fn middle(rows: &[StationRow]) -> [f64; 2] {
    let located = || rows.iter().filter_map(|row| Some((row, [row.place[0]?, row.place[1]?])));
    let hub = located().find(|(row, _)| row.to.is_none()).map(|(_, place)| place);
    hub.unwrap_or_else(|| {
        let (count, first) = (located().count().max(1) as f64, located().next().map_or([0.0; 2], |(_, place)| place));
        // Offsets from the first, so that a network across the date line has its middle among its stations.
        let offset =
            |part: usize| located().map(|(_, place)| (place[part] - first[part] + 540.0) % 360.0 - 180.0).sum::<f64>();
        [0, 1].map(|part| first[part] + offset(part) / count)
    })
}
