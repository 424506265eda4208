//! The cycle lengths that the approximate models use. They know only the paper's rules, in which every success
//! lasts T_s and every collision T_c, as in (15); other rules are fitted into that form here.

use crate::network::{Alike, Layout};
use crate::radio::Rules;
use crate::solution::Solution;
use crate::time::Duration;
use crate::warning::Warning;

/// The time taken by `idle_slots` of countdown and by the given numbers of successes and collisions.
pub fn elapsed(alike: &Alike, idle_slots: f64, successes: f64, collisions: f64) -> f64 {
    let timing = &alike.timing;
    let lost = if alike.nodes > 1 { timing.lost_slots * timing.slot } else { Duration::ZERO };
    // On a two-way link one node resumes earlier than the other by the head start, so the mean of the two is used.
    let success = (timing.success + lost).nanos_f64() - timing.head_start.nanos_f64() / 2.0;
    // The two colliding nodes wait for their ACK timeouts, and the others only for the frames to end. This is the mean
    // over all nodes.
    let colliders = (2.0 / alike.nodes as f64).min(1.0);
    let wait = colliders * timing.collider_origin(Duration::ZERO, Duration::ZERO).nanos_f64()
        + (1.0 - colliders) * bystander_wait(alike);
    idle_slots * timing.slot.nanos_f64() + successes * success + collisions * (wait + lost.nanos_f64())
}

/// The mean time that a collision costs a node that is not in it. EIFS applies unless the first two frames start
/// together, as they do at one of their 2m + 1 possible offsets. EIFS is counted from the last frame here, although it
/// really runs from the first; `docs/validation.md` shows that the difference is small.
fn bystander_wait(alike: &Alike) -> f64 {
    let timing = &alike.timing;
    let offsets = (2 * timing.m() + 1) as f64;
    timing.collision.nanos_f64() + timing.eifs.nanos_f64() * (offsets - 1.0) / offsets
}

/// Adds a warning if the network's rules had to be fitted to the paper's form.
pub fn warn_if_approximate(alike: &Alike, solution: Solution) -> Solution {
    if alike.access.rules == Rules::Paper && alike.layout == Layout::Shared {
        return solution;
    }
    let model = solution.model;
    solution.warn(Warning::ApproximateRules(model))
}
