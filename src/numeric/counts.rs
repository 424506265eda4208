//! The distribution of how many of several independent nodes do something, such as sending in a slot.

use super::{add_scaled, power};

/// Terms below this share of the largest are dropped. Their sum is below the rounding of the rest.
const TAIL: f64 = 1e-19;

/// A weight for each count from `first` on.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct CountDistribution {
    first: usize,
    weights: Vec<f64>,
}

impl CountDistribution {
    /// The terms of `(no + yes·z)^trials`: a binomial distribution if `yes + no` is 1.
    pub fn binomial(trials: usize, yes: f64, no: f64) -> CountDistribution {
        let total = power(yes + no, trials);
        if trials == 0 || yes <= 0.0 || no <= 0.0 {
            return CountDistribution { first: if yes > 0.0 { trials } else { 0 }, weights: vec![total] };
        }
        // Outward from the mode, so that nothing overflows.
        let mode = (((trials + 1) as f64 * yes / (yes + no)) as usize).min(trials);
        let rise = |count: usize| (trials - count) as f64 / (count + 1) as f64 * yes / no;
        let running_product = |weight: &mut f64, factor: f64| {
            *weight *= factor;
            (*weight > TAIL).then_some(*weight)
        };
        let mut weights = Vec::with_capacity(trials.min(64) + 1);
        weights.extend((0..mode).rev().map(|count| 1.0 / rise(count)).scan(1.0, running_product));
        weights.reverse();
        let first = mode - weights.len();
        weights.push(1.0);
        weights.extend((mode..trials).map(rise).scan(1.0, running_product));
        let scale = total / weights.iter().sum::<f64>();
        for weight in &mut weights {
            *weight *= scale;
        }
        CountDistribution { first, weights }
    }

    /// The distribution of the sum of two independent counts.
    pub fn plus(&self, other: &CountDistribution) -> CountDistribution {
        let mut weights = vec![0.0; self.weights.len() + other.weights.len() - 1];
        for (offset, weight) in self.weights.iter().enumerate() {
            add_scaled(&mut weights[offset..], *weight, &other.weights);
        }
        CountDistribution { first: self.first + other.first, weights }
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.first..).zip(self.weights.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_binomial_keeps_its_mass_and_mean() {
        let distribution =
            CountDistribution::binomial(10_000, 0.3, 0.7).plus(&CountDistribution::binomial(50, 1.0, 0.0));
        let mass: f64 = distribution.iter().map(|(_, weight)| weight).sum();
        let mean: f64 = distribution.iter().map(|(count, weight)| count as f64 * weight).sum();
        assert!((mass - 1.0).abs() < 1e-11 && (mean - 3_050.0).abs() < 1e-7, "{mass} {mean}");
        assert!(distribution.weights.len() < 1_000);
    }
}
