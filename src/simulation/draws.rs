//! Where backoff counters come from.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::network::{Draw, mean_backoff};

/// A geometric counter is cut off at this many windows, which it passes with a chance below e^-16.
const GEOMETRIC_WINDOWS: u32 = 16;

/// The simulator takes its counters from outside, so that tests can script them.
pub trait Draws {
    /// A counter of at least 1, and at most `largest(window)`.
    fn draw(&mut self, node: u16, window: u32) -> u32;

    fn largest(&self, window: u32) -> u32 {
        window
    }
}

/// A named generator and fixed-width arithmetic, so that a seed means the same on every platform.
pub struct Seeded {
    generator: Xoshiro256PlusPlus,
    law: Draw,
}

impl Seeded {
    pub fn new(seed: u64, law: Draw) -> Seeded {
        Seeded { generator: Xoshiro256PlusPlus::seed_from_u64(seed), law }
    }

    #[cold]
    fn geometric(&self, bits: u64, window: u32) -> u32 {
        // libm, because each platform's own logarithm may round differently.
        let uniform = ((bits >> 11) + 1) as f64 / (1u64 << 53) as f64;
        let failures = libm::log(uniform) / libm::log1p(-1.0 / mean_backoff(window));
        (failures as u32).saturating_add(1).min(self.largest(window))
    }
}

impl Draws for Seeded {
    #[inline]
    fn draw(&mut self, _: u16, window: u32) -> u32 {
        let bits = self.generator.next_u64();
        match self.law {
            // 47 random bits times a 17-bit window fit in 64; the bias is below 2^-31.
            Draw::Uniform => 1 + (((bits >> 17) * u64::from(window)) >> 47) as u32,
            Draw::Geometric => self.geometric(bits, window),
        }
    }

    fn largest(&self, window: u32) -> u32 {
        if self.law == Draw::Geometric { GEOMETRIC_WINDOWS * window } else { window }
    }
}
