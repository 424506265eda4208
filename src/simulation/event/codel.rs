//! CoDel (RFC 8289), with which Linux keeps a flow's queue short. Once packets have waited too long for a whole
//! interval, it drops one as it leaves the queue, and then more, ever faster, until the wait is short again.

use crate::time::{Duration, Instant};

/// mac80211's values, from `ieee80211_txq_setup_flows`.
const TARGET: Duration = Duration::from_millis(20);
const INTERVAL: Duration = Duration::from_millis(100);
/// If dropping begins again within this many intervals, it resumes at the rate that it had reached.
const INTERVALS_REMEMBERED: i64 = 16;

#[derive(Clone, Copy, Default)]
pub struct Codel {
    /// When the wait will have been above the target for an interval, if it is above it now.
    too_long_from: Option<Instant>,
    is_dropping: bool,
    next_drop: Instant,
    /// The drops so far, which set the rate of dropping, and their number when dropping last began.
    drops: u32,
    drops_at_start: u32,
}

impl Codel {
    /// The queue has emptied, or the wait is short again.
    #[inline]
    pub fn stand_down(&mut self) {
        (self.too_long_from, self.is_dropping) = (None, false);
    }

    /// Whether to drop the packet that is about to leave the queue after this wait.
    #[inline]
    pub fn drops(&mut self, wait: Duration, now: Instant) -> bool {
        if wait < TARGET {
            self.stand_down();
            return false;
        }
        let due = if self.is_dropping { self.next_drop } else { *self.too_long_from.get_or_insert(now + INTERVAL) };
        if now >= due {
            self.count_drop(now);
        }
        now >= due
    }

    fn count_drop(&mut self, now: Instant) {
        if std::mem::replace(&mut self.is_dropping, true) {
            self.drops = self.drops.saturating_add(1);
        } else {
            let is_recent = now - self.next_drop < INTERVALS_REMEMBERED * INTERVAL;
            self.drops = if is_recent { (self.drops - self.drops_at_start).max(1) } else { 1 };
            (self.drops_at_start, self.next_drop) = (self.drops, now);
        }
        self.next_drop = self.next_drop + Duration::from_micros_f64(INTERVAL.micros() / f64::from(self.drops).sqrt());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The times of the drops, if a packet leaves each millisecond after a wait that `wait` gives.
    fn drop_times(until: i64, wait: impl Fn(i64) -> i64) -> Vec<i64> {
        let (mut codel, at) = (Codel::default(), |millis| Instant::START + Duration::from_millis(millis));
        (0..until).filter(|&now| codel.drops(Duration::from_millis(wait(now)), at(now))).collect()
    }

    #[test]
    fn drops_begin_after_an_interval_above_the_target_and_speed_up_with_the_root_of_their_number() {
        assert_eq!(drop_times(400, |_| 20), [100, 200, 271, 329, 379]);
        assert_eq!(drop_times(400, |_| 19), [0; 0]);
        assert_eq!(drop_times(400, |now| if now % 90 == 0 { 0 } else { 500 }), [0; 0]);
    }

    #[test]
    fn dropping_resumes_at_its_old_rate_after_a_short_pause() {
        assert_eq!(drop_times(560, |now| if now == 399 { 0 } else { 20 })[5..], [500, 550]);
    }
}
