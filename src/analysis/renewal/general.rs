//! A backoff of the tagged node for any n and m, under A3 and A4 of §XII-C.
//!
//! Until the tagged node starts, the rivals' cycles do not depend on it. So one pass over its slots gives the *density*
//! of each opening: the chance that it occurs at each slot. The tagged node's counter is uniform, so running sums of
//! those densities give the chance that it collides with each opening at each offset.

use super::openings::Openings;
use super::rivals::Rivals;
use super::stages::AttemptKernel;
use crate::numeric::{absolute_sum, add_scaled};

/// A change from slot to slot of less than this share is only rounding.
const ROUNDING: f64 = 1e-13;

/// The mass of each opening, by row and exposure, whose origin is a given slot of the tagged node.
struct Densities {
    /// The last m + 1 slots, with slot t at t mod (m + 1).
    recent: Vec<Vec<f64>>,
    latest_slot: usize,
    /// The sum over every slot of the window.
    total: Vec<f64>,
}

impl Densities {
    /// The densities `slots` before the latest.
    fn before(&self, slots: usize) -> &[f64] {
        &self.recent[(self.latest_slot + self.recent.len() - slots) % self.recent.len()]
    }
}

pub struct General<'a> {
    openings: Openings<'a>,
    /// The share by which stopping a pass early may change its densities.
    accuracy: f64,
}

impl<'a> General<'a> {
    pub fn new(rivals: Rivals<'a>, accuracy: f64) -> General<'a> {
        General { openings: Openings::new(rivals), accuracy }
    }

    fn densities(&self, entry: &[f64], window: usize) -> Densities {
        let (openings, rivals) = (&self.openings, self.openings.rivals);
        let (states, width) = (rivals.states, rivals.states.m + 1);
        let zeros = vec![0.0; states.rows() * width];
        let quiet: Vec<f64> = (0..states.rows()).map(|row| rivals.quiet(row)).collect();
        let mut densities = Densities { recent: vec![zeros.clone(); width], latest_slot: 0, total: zeros.clone() };
        let mut leads: Vec<f64> = entry.chunks(2 * width - 1).flat_map(|lags| &lags[width - 1..]).copied().collect();
        let mut current = zeros;
        let mut steady_slots = 0;
        for slot in 0..window {
            let previous = densities.before(0);
            for row in 0..states.rows() {
                let cells = row * width..(row + 1) * width;
                let aligned = rivals.split_by_head_start(&leads[cells.clone()], &mut current[cells.clone()]);
                // Rivals that the tagged node leads begin to count only now.
                let resuming = if (1..width).contains(&slot) { entry[states.aligned(row) - slot] } else { 0.0 };
                current[cells.start] = previous[cells.start] * quiet[row] + aligned + resuming;
            }
            let change: f64 = current.iter().zip(previous).map(|(now, before)| (now - before).abs()).sum();
            // At worst the densities go on changing at this pace to the end of the window.
            let allowed = (self.accuracy / (window - slot) as f64).max(ROUNDING);
            steady_slots = if change < allowed * absolute_sum(&current) { steady_slots + 1 } else { 0 };
            let steady = steady_slots > width;
            add_scaled(&mut densities.total, if steady { (window - slot) as f64 } else { 1.0 }, &current);
            densities.latest_slot = slot;
            std::mem::swap(&mut densities.recent[slot % width], &mut current);
            if steady {
                break;
            }

            // The cycles that are heard after this slot lead to the states whose origin is the next.
            leads.fill(0.0);
            for exposure in 0..width {
                let opened = densities.before(openings.span(exposure) - 1);
                for row in 0..states.rows() {
                    openings.add_frozen(row, exposure, opened[row * width + exposure], &mut leads);
                }
            }
            openings.move_successes_to_winner(&mut leads);
        }
        densities
    }
}

impl AttemptKernel for General<'_> {
    fn attempt(&mut self, entry: &[f64], window: u32, outcome: &mut [f64]) {
        let (openings, rivals) = (&self.openings, self.openings.rivals);
        let (states, m) = (rivals.states, rivals.states.m);
        let (window, share) = (window as usize, 1.0 / f64::from(window));
        let densities = self.densities(entry, window);
        let mut joins = vec![0.0; m + 1];
        for row in 0..states.rows() {
            for exposure in 0..=m {
                // Each later offset needs a counter one longer, which rules out one more origin at the window's end.
                let (opening, span) = (row * (m + 1) + exposure, openings.span(exposure));
                let mut origins = densities.total[opening];
                joins.fill(0.0);
                for (later, join) in joins[m + 1 - span..].iter_mut().enumerate().take(window) {
                    *join = origins * share;
                    origins -= densities.before(later)[opening];
                }
                openings.add_joined(row, exposure, &joins, outcome);
            }
            openings.add_first(row, m, densities.total[row * (m + 1)] * rivals.quiet(row) * share, outcome);
            // With a lead of j, a counter b ≤ j ends before the rivals resume and leaves them m - j + b slots.
            for exposure in 1..=m {
                let leads = (m + 1 - exposure..=m).take(window).map(|lead| entry[states.aligned(row) - lead]);
                openings.add_first(row, exposure, leads.sum::<f64>() * share, outcome);
            }
        }
    }
}
