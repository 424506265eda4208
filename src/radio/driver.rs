//! What drivers do with the distance setting.

use crate::choice::choices;
use crate::time::Duration;

choices! {
    Driver {
        RoundTrip = "round-trip" "Slot grows by the round trip",
        OneWay = "one-way" "Slot grows by one way",
        Fixed = "fixed" "Slot stays as it is",
    }
}

pub const MAX_COVERAGE_CLASS: u64 = 255;
pub const METRES_PER_CLASS: u32 = 450;
pub const ROUND_TRIP_PER_CLASS: Duration = Duration::from_micros(3);

/// The coverage class that `iw phy … set distance` picks.
pub fn class_for(metres: f64) -> u32 {
    (metres.round() as u32).div_ceil(METRES_PER_CLASS).min(MAX_COVERAGE_CLASS as u32)
}

/// The round trip that a coverage class allows for.
pub fn round_trip(class: u32) -> Duration {
    i64::from(class) * ROUND_TRIP_PER_CLASS
}

impl Driver {
    pub fn added_slot(self, class: u32) -> Duration {
        match self {
            Driver::RoundTrip => round_trip(class),
            Driver::OneWay => round_trip(class) / 2,
            Driver::Fixed => Duration::ZERO,
        }
    }

    /// The Linux drivers that behave this way.
    pub fn examples(self) -> &'static str {
        match self {
            Driver::RoundTrip => "ath9k, ath10k (QCA988x, QCA6174), mt76x02",
            Driver::OneWay => "ath9k with distance auto",
            Driver::Fixed => "mt7603, mt7615, mt7915, mt792x, mt7996, Morse Micro",
        }
    }
}
