//! Real time, as the scheduler sees it. `std::time::Instant` does not exist in a browser, and a test cannot set it.

use std::ops::{Add, Sub};
use std::time::Duration;

/// A moment, counted from whenever its clock began.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct WallTime(Duration);

pub trait Clock {
    fn now(&self) -> WallTime;
}

impl Add<Duration> for WallTime {
    type Output = WallTime;

    fn add(self, later_by: Duration) -> WallTime {
        WallTime(self.0 + later_by)
    }
}

impl Sub for WallTime {
    type Output = Duration;

    /// The difference is zero if `other` is later than `self`.
    fn sub(self, other: WallTime) -> Duration {
        self.0.saturating_sub(other.0)
    }
}
