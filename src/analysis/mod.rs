//! The models that are solved by calculation and not simulated. Each turns an `Alike` network into a `Solution`, or
//! declines.
//!
//! Sections (§VII-B) and equations (10) are those of Bhattacharya and Kumar, *Analytical Modeling of IEEE 802.11 Type
//! CSMA/CA Networks with Short Term Unfairness*. So are these symbols and words:
//!
//! - γ is the chance that an attempt collides, and Θ the share of time that carries data.
//! - β is a node's attempts for each slot that it counts down.
//! - n is the number of nodes, and m the vulnerable period in whole slots.
//! - A *cycle* is a backoff countdown, and the success or collision that ends it.
//! - A *service* is a packet's life from its first attempt to its success or drop.
//!
//! *Mass* is probability, or an expected number of visits, that is moved between the states of a Markov chain.

pub mod constant_rate;
mod durations;
pub mod exact;
mod jain;
pub mod mean_field;
pub mod renewal;
pub mod reuse;
#[cfg(test)]
mod tests;

use crate::network::{Alike, Draw, Model};
use crate::solution::Declined;

/// Below this share of successes among cycles, figures about runs of successes would be rounding noise.
const LEAST_SUCCESS_SHARE: f64 = 1e-8;

fn require_uniform_counters(alike: &Alike, model: Model) -> Result<(), Declined> {
    match alike.backoff.draw {
        Draw::Uniform => Ok(()),
        Draw::Geometric => Err(Declined::NotApplicable {
            model,
            reason: "it assumes that backoff counters are drawn uniformly".into(),
        }),
    }
}
