//! Where the stations are, and who hears whom.

use std::hash::{Hash, Hasher};

use super::StationId;
use crate::time::Duration;

#[derive(Clone, Debug, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Geometry {
    /// The paper's idealisation: `receiver_delay` between the two ends of any flow, and `delay` between all others.
    Uniform { delay: Duration, receiver_delay: Duration },
    /// A place for each station.
    Plane(Vec<Place>),
}

/// In metres east and north of any origin.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Place {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Hearing {
    /// Whether stations hear only those that they exchange traffic with, as with dish antennas.
    pub peers_only: bool,
    /// Sorted, with the lower index first in each.
    pub hidden_pairs: Vec<(StationId, StationId)>,
}

impl Place {
    pub fn metres_to(self, other: Place) -> f64 {
        // Not `hypot`, which platforms round differently.
        let (east, north) = (other.x - self.x, other.y - self.y);
        (east * east + north * north).sqrt()
    }

    pub fn delay_to(self, other: Place) -> Duration {
        Duration::of_light(self.metres_to(other))
    }
}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Adding zero turns -0 into 0, which it equals.
        [self.x, self.y].map(|metres| (metres + 0.0).to_bits()).hash(state);
    }
}
