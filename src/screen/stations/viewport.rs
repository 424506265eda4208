//! The square of ground that the plan shows.

use crate::network::Place;
use crate::numeric::round_up;
use crate::units::show_distance;

/// A new viewport is this many times as wide as the stations.
const ROOM: f64 = 1.35;
/// It is kept while the stations stay this share of its width from the edges, and span at least `LEAST_FILL` of it.
const MARGIN: f64 = 0.08;
const LEAST_FILL: f64 = 0.2;
const LEAST_METRES: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    centre: Place,
    pub metres: f64,
}

impl Viewport {
    /// One that holds `places`: `last` if it still does that well, so that the ground does not jump after every move.
    pub fn fit(places: &[Place], last: Option<Viewport>) -> Viewport {
        let extent = |part: fn(&Place) -> f64| {
            let (low, high) = places
                .iter()
                .map(|place| (part(place), part(place)))
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
                .unwrap_or_default();
            ((low + high) / 2.0, high - low)
        };
        let ((x, across), (y, down)) = (extent(|place| place.x), extent(|place| place.y));
        let span = across.max(down).max(LEAST_METRES);
        let holds = |last: &Viewport| {
            places.iter().flat_map(|&place| last.shares(place)).all(|share| (MARGIN..=1.0 - MARGIN).contains(&share))
        };
        let fitted = Viewport { centre: Place { x, y }, metres: ROOM * span };
        last.filter(|last| holds(last) && span >= LEAST_FILL * last.metres).unwrap_or(fitted)
    }

    /// Half as wide, and centred on a place.
    pub fn closer_to(self, centre: Place) -> Viewport {
        Viewport { centre, metres: (self.metres / 2.0).max(LEAST_METRES) }
    }

    /// How far across and down a place is, from 0 to 1. North is up.
    pub fn shares(self, place: Place) -> [f64; 2] {
        [0.5 + (place.x - self.centre.x) / self.metres, 0.5 - (place.y - self.centre.y) / self.metres]
    }

    /// `place` moved across and down by these shares of the width, to a round place within the square.
    pub fn moved(self, place: Place, [across, down]: [f64; 2]) -> Place {
        let (step, reach) = (round_up(self.metres / 500.0), 0.48 * self.metres);
        let settle =
            |metres: f64, centre: f64| (metres.clamp(centre - reach, centre + reach) / step).round() * step + 0.0;
        Place {
            x: settle(place.x + across * self.metres, self.centre.x),
            y: settle(place.y - down * self.metres, self.centre.y),
        }
    }

    /// A round length, as a share of the width and in words.
    pub fn scale_bar(self) -> (f64, String) {
        let metres = round_up(self.metres / 10.0);
        (metres / self.metres, show_distance(metres))
    }
}
