//! The models that need no sampling. Each maps an `Alike` network to a `Solution`, or declines.
//!
//! Sections (§VII-B) and equations (10) are those of Bhattacharya and Kumar, *Analytical Modeling of IEEE 802.11 Type
//! CSMA/CA Networks with Short Term Unfairness*.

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
