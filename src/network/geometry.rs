//! Where the stations are, and who hears whom.

use std::hash::{Hash, Hasher};

use super::StationId;
use crate::time::Duration;

#[derive(Clone, Debug, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Geometry {
    /// The paper's idealised geometry. The propagation delay is `receiver_delay` between the two ends of any flow, and
    /// `delay` between any other two stations.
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
    /// The pairs of stations that cannot hear each other. The list is sorted, and each pair has its lower index first.
    pub hidden_pairs: Vec<(StationId, StationId)>,
}

impl Place {
    pub fn metres_to(self, other: Place) -> f64 {
        // `hypot` is avoided because platforms round it differently.
        let (east, north) = (other.x - self.x, other.y - self.y);
        (east * east + north * north).sqrt()
    }

    /// In degrees clockwise from north, from -180 to 180.
    pub fn bearing_to(self, other: Place) -> f64 {
        libm::atan2(other.x - self.x, other.y - self.y).to_degrees()
    }

    pub fn delay_to(self, other: Place) -> Duration {
        Duration::of_light(self.metres_to(other))
    }
}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // -0 equals 0, so the two must hash alike. Adding zero turns the first into the second.
        [self.x, self.y].map(|metres| (metres + 0.0).to_bits()).hash(state);
    }
}
