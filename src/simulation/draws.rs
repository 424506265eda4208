//! Where backoff counters, arrivals and noise come from.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::network::{Draw, mean_backoff};
use crate::time::Duration;

/// A geometric counter is cut off at this many windows, which it passes with a chance below e^-16.
const GEOMETRIC_WINDOWS: u32 = 16;
/// The longest time between two arrivals, in nanoseconds. It is longer than any run, yet can be added to any time in a
/// run without overflow.
const LONGEST_GAP: f64 = 4e18;

/// The simulator takes its counters from outside, so that tests can script them.
pub trait Draws {
    /// A counter of at least 1, and at most `largest(window)`.
    fn draw(&mut self, node: u16, window: u32) -> u32;

    fn largest(&self, window: u32) -> u32 {
        window
    }
}

/// The further random draws that the event simulator needs.
pub trait TrafficDraws: Draws {
    /// The time to the next Poisson arrival; `mean` is in nanoseconds.
    fn gap(&mut self, station: u16, mean: f64) -> Duration;

    /// Whether noise corrupts an MPDU at this station.
    fn is_lost(&mut self, station: u16, chance: f64) -> bool;
}

/// Random draws from a seed. The generator is a fixed algorithm and the arithmetic has fixed widths, so that a seed
/// gives the same draws on every platform.
pub struct SeededDraws {
    generator: Xoshiro256PlusPlus,
    distribution: Draw,
}

impl SeededDraws {
    pub fn new(seed: u64, distribution: Draw) -> SeededDraws {
        SeededDraws { generator: Xoshiro256PlusPlus::seed_from_u64(seed), distribution }
    }

    #[cold]
    fn geometric(&self, bits: u64, window: u32) -> u32 {
        let failures = -exponential(bits) / libm::log1p(-1.0 / mean_backoff(window));
        (failures as u32).saturating_add(1).min(self.largest(window))
    }
}

impl Draws for SeededDraws {
    #[inline]
    fn draw(&mut self, _: u16, window: u32) -> u32 {
        let bits = self.generator.next_u64();
        match self.distribution {
            // 47 random bits times a 17-bit window fit in 64; the bias is below 2^-31.
            Draw::Uniform => 1 + (((bits >> 17) * u64::from(window)) >> 47) as u32,
            Draw::Geometric => self.geometric(bits, window),
        }
    }

    fn largest(&self, window: u32) -> u32 {
        if self.distribution == Draw::Geometric { GEOMETRIC_WINDOWS * window } else { window }
    }
}

impl TrafficDraws for SeededDraws {
    fn gap(&mut self, _: u16, mean: f64) -> Duration {
        Duration::from_nanos((mean * exponential(self.generator.next_u64()) + 0.5).min(LONGEST_GAP) as i64)
    }

    #[inline]
    fn is_lost(&mut self, _: u16, chance: f64) -> bool {
        uniform(self.generator.next_u64()) <= chance
    }
}

/// A uniform number above 0 and up to 1.
fn uniform(bits: u64) -> f64 {
    ((bits >> 11) + 1) as f64 / (1u64 << 53) as f64
}

/// An exponential number with mean 1. It uses libm, because each platform's own logarithm may round differently, and
/// `rand_distr` would call the platform's.
fn exponential(bits: u64) -> f64 {
    -libm::log(uniform(bits))
}

/// Gives each node its own stream of counters, so that the order in which nodes draw cannot matter.
#[cfg(test)]
pub struct PerNode(Vec<SeededDraws>);

#[cfg(test)]
impl PerNode {
    pub fn new(nodes: usize) -> PerNode {
        PerNode((0..nodes as u64).map(|seed| SeededDraws::new(seed, Draw::Uniform)).collect())
    }
}

#[cfg(test)]
impl Draws for PerNode {
    fn draw(&mut self, node: u16, window: u32) -> u32 {
        self.0[usize::from(node)].draw(node, window)
    }
}
