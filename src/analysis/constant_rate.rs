//! Bianchi's fixed point and its two relatives, in which every node attempts at one rate β whatever just happened
//! (§III-B).
//!
//! All three solve β = G(γ) and γ = 1 - (1 - ξ)^(n-1), and differ in ξ, the chance that one rival collides with
//! an attempt: β for `bianchi`, 1 - e^(-β) for `poisson`, and for `window` the chance that the rival's counter is
//! within 2m + 1. The last is our reading of Simo-Reigadas et al., from the description in §X-A.

use std::convert::Infallible;

use super::{durations, require_uniform_counters};
use crate::network::{Alike, Model, mean_backoff};
use crate::numeric::{falling_root, power, ratio};
use crate::solution::{Declined, Solution};
use crate::warning::Warning;

pub fn solve(alike: &Alike, model: Model, horizons: &[u32]) -> Result<Solution, Declined> {
    if model == Model::Window {
        require_uniform_counters(alike, model)?;
    }
    let (windows, nodes, m) = (&alike.backoff.windows, alike.nodes, alike.timing.m());
    // Γ(β) is (2) for `bianchi` and (3) for `poisson`.
    let chance_per_rival = |gamma| match model {
        Model::Window => counter_within(windows, gamma, 2 * m + 1),
        Model::Poisson => -(-attempt_rate(windows, gamma)).exp_m1(),
        _ => attempt_rate(windows, gamma),
    };
    let roots = fixed_points(windows, |gamma| 1.0 - power(1.0 - chance_per_rival(gamma), nodes - 1));
    let gamma = roots[0];
    let (beta, per_rival) = (attempt_rate(windows, gamma), chance_per_rival(gamma));

    // These are counts for each slot of countdown. An attempt that collides with x rivals shares one busy period with
    // them, so it counts as 1/(x + 1) of one.
    let successes = nodes as f64 * beta * power(1.0 - per_rival, nodes - 1);
    let busy_periods = beta / per_rival * (1.0 - power(1.0 - per_rival, nodes));
    let elapsed = durations::elapsed(alike, 1.0, successes, busy_periods - successes);

    let mut solution = Solution {
        beta,
        // Every node is equally likely to have each success (§XVII-A).
        run_length: ratio(nodes as f64, nodes as f64 - 1.0).filter(|_| successes > 0.0),
        drop: power(gamma, windows.len()),
        collisions_per_success: ratio(busy_periods - successes, successes).unwrap_or(0.0),
        ..Solution::new(alike, model, gamma, successes / elapsed)
    };
    if roots.len() > 1 {
        solution = solution.warn(Warning::SeveralFixedPoints(roots.len()));
    }
    if model != Model::Window && m > 0 && nodes > 1 {
        solution = solution.warn(Warning::IgnoresDelay(model));
    }
    let jain = horizons.iter().map(|_| (successes > 0.0).then_some(1.0)).collect();
    Ok(durations::warn_if_approximate(alike, solution.with_jain(jain)))
}

/// Every solution of (4), `collision_chance(γ) = γ`, that a scan finds, in rising order; there is at least one.
pub fn fixed_points(windows: &[u32], collision_chance: impl Fn(f64) -> f64) -> Vec<f64> {
    // Windows that never shrink give a single solution.
    let pieces = if windows.is_sorted() { 1 } else { 256 };
    let excess = |gamma: f64| collision_chance(gamma) - gamma;
    let mut roots = Vec::new();
    let mut sign = 1.0;
    for piece in 0..pieces {
        let (low, high) = (f64::from(piece) / f64::from(pieces), f64::from(piece + 1) / f64::from(pieces));
        if sign * excess(high) <= 0.0 {
            let Ok(root) = falling_root(|gamma| Ok::<_, Infallible>(sign * excess(gamma)), (low, high), 1e-15);
            roots.push(root);
            sign = -sign;
        }
    }
    roots
}

/// G(γ) of (1): attempts per slot of countdown, if each attempt collides with chance `gamma`.
pub fn attempt_rate(windows: &[u32], gamma: f64) -> f64 {
    over_stages(windows, gamma, |_| 1.0) / over_stages(windows, gamma, mean_backoff)
}

/// The chance that a counter seen in a random slot of countdown is at most `slots`.
fn counter_within(windows: &[u32], gamma: f64, slots: usize) -> f64 {
    let visits = |window: u32| {
        let (window, reached) = (f64::from(window), f64::from(window).min(slots as f64));
        reached * (window - (reached - 1.0) / 2.0) / window
    };
    (over_stages(windows, gamma, visits) / over_stages(windows, gamma, mean_backoff)).min(1.0)
}

/// Σ γ^k · term(W_k).
fn over_stages(windows: &[u32], gamma: f64, term: impl Fn(u32) -> f64) -> f64 {
    windows.iter().rev().fold(0.0, |later, &window| term(window) + gamma * later)
}
