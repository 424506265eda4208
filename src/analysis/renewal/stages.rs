//! The tagged node's chain of backoff stages, and the attempt rates that it implies (§VII-C and §XII-C).
//!
//! The paper weighs each state by its stationary chance ψ. Expected totals over one service are in the same ratios.

use super::rivals::{Interruption, Rivals};
use crate::network::mean_backoff;
use crate::numeric::{Stalled, absolute_sum, add_scaled, ratio, stationary};

const MOST_SERVICES: usize = 300;
/// Later stages are left out once they cannot move any total by this share.
const NEGLIGIBLE: f64 = 1e-17;

/// The one part of the analysis that differs between its general form and its two fast special cases.
pub trait AttemptKernel {
    /// Draws a counter from `window` in the states `entry`, and writes the distribution of the state after the attempt
    /// that ends it to `outcome`, which starts as zeros.
    fn attempt(&mut self, entry: &[f64], window: u32, outcome: &mut [f64]);
}

/// Expected totals for one service of the tagged node, from its first attempt to its success or drop.
#[derive(Clone, Copy, Default)]
pub struct Service {
    attempts: f64,
    slots: f64,
    pub drop: f64,
    interruption: Interruption,
    /// The same totals for the counters drawn after a collision.
    retries: f64,
    retry_slots: f64,
    retry_interruption: Interruption,
}

impl Service {
    /// β, by (27) and (87).
    pub fn attempt_rate(&self) -> f64 {
        (self.attempts / self.slots).min(1.0)
    }

    /// β_c, by (25) and (84).
    pub fn rate_after_collision(&self) -> Option<f64> {
        ratio(self.retries - self.retry_interruption.chance, self.retry_slots - self.retry_interruption.left)
    }

    /// β_d, by (20) and (74).
    pub fn rate_when_interrupted(&self) -> Option<f64> {
        ratio(self.interruption.chance, self.interruption.left)
    }
}

/// The totals of a service in the long run. `first_entry` is the distribution of the state in which a service starts.
/// The caller passes a guess, and gets back the stationary distribution.
pub fn stationary_service(
    rivals: Rivals,
    windows: &[u32],
    kernel: &mut dyn AttemptKernel,
    first_entry: &mut Vec<f64>,
    tolerance: f64,
) -> Result<Service, Stalled> {
    let (mut service, mut next_entry) = (Service::default(), Vec::new());
    let one_service = |entry: &[f64]| {
        (service, next_entry) = follow_service(rivals, windows, kernel, entry);
        next_entry.clone()
    };
    stationary(one_service, std::mem::take(first_entry), tolerance, MOST_SERVICES)?;
    *first_entry = next_entry;
    Ok(service)
}

/// Returns the service's totals, and the distribution of the state in which the next service starts.
fn follow_service(
    rivals: Rivals,
    windows: &[u32],
    kernel: &mut dyn AttemptKernel,
    first_entry: &[f64],
) -> (Service, Vec<f64>) {
    let success = rivals.states.after_own_success();
    let most_slots: f64 = windows.iter().map(|&window| f64::from(window)).sum();
    let mut service = Service::default();
    let (mut entry, mut outcome) = (first_entry.to_vec(), vec![0.0; first_entry.len()]);
    let mut early = vec![0.0; rivals.states.m + 1];
    // `entry` is scaled to a total of 1 at each stage, so that it cannot underflow. `weight` is the chance of reaching
    // that stage.
    let (mut weight, mut delivered) = (1.0, 0.0);
    for &window in windows {
        kernel.attempt(&entry, window, &mut outcome);

        let fresh = std::mem::take(&mut entry[success]);
        let retries = weight * entry.iter().sum::<f64>();
        let interruption = rivals.first_cycle(&entry, window, &mut early);
        service.retries += retries;
        service.retry_slots += retries * mean_backoff(window);
        service.retry_interruption.add(weight, interruption);
        service.interruption.add(weight, interruption);
        entry.fill(0.0);
        if fresh != 0.0 {
            entry[success] = fresh;
            service.interruption.add(weight, rivals.first_cycle(&entry, window, &mut early));
            entry[success] = 0.0;
        }
        service.attempts += retries + weight * fresh;
        service.slots += (retries + weight * fresh) * mean_backoff(window);

        delivered += weight * std::mem::take(&mut outcome[success]);
        let size = absolute_sum(&outcome);
        weight *= size;
        let least_total = service.interruption.chance.min(service.retries);
        if weight < f64::MIN_POSITIVE || weight * most_slots < NEGLIGIBLE * least_total {
            break;
        }
        add_scaled(&mut entry, 1.0 / size, &outcome);
        outcome.fill(0.0);
    }
    for mass in &mut entry {
        *mass *= weight;
    }
    service.drop = entry.iter().sum();
    entry[success] = delivered;
    (service, entry)
}
