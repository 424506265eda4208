//! The fast case n = 2, for any delay: Part II of the paper (§XII-C1 to §XII-C3).
//!
//! The one rival succeeds whenever it interrupts, so after its first start it attempts at β_s with no lag. The
//! paper's h(b, x), (54) to (56), and double sums, (57) to (59), then come down to one first-order recurrence for the
//! density of its starts.

use super::rivals::Rivals;
use super::stages::AttemptKernel;
use crate::numeric::power;

/// Smaller chances are dropped before they turn subnormal, which would slow the loop many times over.
const VANISHED: f64 = 1e-200;

pub struct TwoNodes<'a> {
    pub rivals: Rivals<'a>,
}

impl AttemptKernel for TwoNodes<'_> {
    fn attempt(&mut self, entry: &[f64], window: u32, outcome: &mut [f64]) {
        let Rivals { states, rates } = self.rivals;
        let (m, window) = (states.m, window as usize);
        let lags = &entry[states.lags_of(1)];

        // The rival's first start, which gives the cases with no interruption, (60) to (73).
        // Index i stands for the tagged node's slot i - m; a start there is heard after slot i.
        let mut first_start = vec![0.0; window + 2 * m + 1];
        let mut after_collision = self.rivals.split_by_head_start(&lags[m..], &mut first_start[..=m]);
        let mut after_success = entry[states.after_own_success()];
        let mut successes = 0.0;
        for slot in 1..=window + m {
            first_start[slot + m] = after_collision * rates.after_collision + after_success * rates.interrupted;
            after_collision *= 1.0 - rates.after_collision;
            after_success *= 1.0 - rates.interrupted;
            if slot <= m {
                after_collision += lags[m - slot];
                continue;
            }
            successes += after_collision + after_success;
            if after_collision.abs() < VANISHED {
                after_collision = 0.0;
            }
            if after_success.abs() < VANISHED {
                after_success = 0.0;
            }
        }

        // `counting` is the mass in which the rival has won before and is counting again.
        let mut any_start = first_start.clone();
        let (mut counting, mut slots_counting) = (0.0, 0.0);
        for slot in 1..=window {
            any_start[slot + m] += counting * rates.after_success;
            slots_counting += counting;
            counting = counting * (1.0 - rates.after_success) + any_start[slot];
        }

        // Each lag is a start at a fixed offset from the tagged node's, summed over its counters: (52) and (53).
        let mut leading: f64 = any_start[m + 1..=m + window].iter().sum();
        let mut trailing: f64 = first_start[m + 1..=m + window].iter().sum();
        let share = 1.0 / window as f64;
        let collided = &mut outcome[states.lags_of(1)];
        collided[m] = leading * share;
        for lag in 1..=m {
            leading += any_start[m + 1 - lag] - any_start[m + 1 + window - lag];
            trailing += first_start[m + window + lag] - first_start[m + lag];
            let again = slots_counting * power(1.0 - rates.after_success, lag) * rates.after_success;
            collided[m - lag] = leading * share;
            collided[m + lag] = (trailing + again) * share;
        }
        outcome[states.after_own_success()] =
            (successes + slots_counting * power(1.0 - rates.after_success, m + 1)) * share;
    }
}
