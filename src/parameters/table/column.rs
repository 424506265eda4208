//! The columns of a station table.

use super::Coordinates;
use crate::parameters::{Key, Kind};

/// Parameters that a row may set for both its flows or, with the prefix `down-`, for its downlink alone.
pub const FLOW_KEYS: [Key; 11] = [
    Key::Phy,
    Key::Rate,
    Key::Mcs,
    Key::Streams,
    Key::Width,
    Key::Guard,
    Key::Payload,
    Key::Aggregate,
    Key::Amsdu,
    Key::Loss,
    Key::Ack,
];
const STATION_KEYS: [Key; 8] =
    [Key::CwMin, Key::CwMax, Key::Windows, Key::Attempts, Key::Aifsn, Key::Txop, Key::Rts, Key::RtsRate];

/// Parameters of a row's antenna and of its link's signal.
pub const SIGNAL_KEYS: [Key; 8] =
    [Key::Power, Key::Gain, Key::Beamwidth, Key::Aim, Key::ExtraLoss, Key::Signal, Key::DownSignal, Key::Noise];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Column {
    Name,
    /// The first or second number of a place.
    Place(Coordinates, usize),
    To,
    Own(Key),
    Down(Key),
    Hidden,
    /// The share of transmissions that a real radio counted as retries.
    UpRetries,
    DownRetries,
}

impl Column {
    /// In the order in which tables are written.
    pub fn all() -> impl Iterator<Item = Column> {
        let places = Coordinates::ALL.into_iter().flat_map(|system| [0, 1].map(|part| Column::Place(system, part)));
        let own = [Key::Up, Key::Down].into_iter().chain(FLOW_KEYS).chain(STATION_KEYS).chain(SIGNAL_KEYS);
        let settings = own.map(Column::Own).chain(FLOW_KEYS.map(Column::Down));
        [Column::Name].into_iter().chain(places).chain([Column::To]).chain(settings).chain([
            Column::Hidden,
            Column::UpRetries,
            Column::DownRetries,
        ])
    }

    pub fn name(self) -> String {
        match self {
            Column::Name => "name".into(),
            Column::Place(system, part) => system.column_name(part).into(),
            Column::To => "to".into(),
            Column::Own(key) => key.name().into(),
            Column::Down(key) => format!("down-{}", key.name()),
            Column::Hidden => "hidden".into(),
            Column::UpRetries => "retries".into(),
            Column::DownRetries => "down-retries".into(),
        }
    }

    /// The kind of value that its cells hold. It is `None` for the columns that hold station names.
    pub fn kind(self) -> Option<Kind> {
        match self {
            Column::Place(system, part) => Some(system.kind(part)),
            Column::Own(key) | Column::Down(key) => Some(key.parameter().kind),
            Column::UpRetries | Column::DownRetries => Some(Kind::Fraction(0.0, 1.0)),
            Column::Name | Column::To | Column::Hidden => None,
        }
    }
}
