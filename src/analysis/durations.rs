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
    // On a two-way link one of the two origins comes early; this is their mean.
    let success = (timing.success + lost).nanos_f64() - timing.head_start.nanos_f64() / 2.0;
    // Two colliders wait out their ACK timeouts and everyone else the end of the frames; this is the mean wait.
    let colliders = (2.0 / alike.nodes as f64).min(1.0);
    let wait = colliders * timing.collider_origin(Duration::ZERO, Duration::ZERO).nanos_f64()
        + (1.0 - colliders) * bystander_wait(alike);
    idle_slots * timing.slot.nanos_f64() + successes * success + collisions * (wait + lost.nanos_f64())
}

/// EIFS applies unless the first two frames start together, as they do at one of the 2m + 1 possible offsets. It is
/// counted from the last start, though it runs from the first; `docs/validation.md` says how little that moves.
fn bystander_wait(alike: &Alike) -> f64 {
    let timing = &alike.timing;
    let offsets = (2 * timing.m() + 1) as f64;
    timing.collision.nanos_f64() + timing.eifs.nanos_f64() * (offsets - 1.0) / offsets
}

/// Labels a solution whose durations had to be fitted.
pub fn warn_if_approximate(alike: &Alike, solution: Solution) -> Solution {
    if alike.access.rules == Rules::Paper && alike.layout == Layout::Shared {
        return solution;
    }
    let model = solution.model;
    solution.warn(Warning::ApproximateRules(model))
}
