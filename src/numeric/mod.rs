//! Numerical tools that know nothing of radios.

mod counts;
mod fixed_point;
mod histogram;
mod root;
mod sort;
mod stationary;
mod stiff;

pub use counts::CountDistribution;
pub use fixed_point::fixed_point_in_square;
pub use histogram::{Bin, Histogram, TailPoint};
pub use root::falling_root;
pub use sort::{Sort, distinct};
pub use stationary::stationary;
pub use stiff::{StiffSystem, integrate};

/// An iteration that stopped short of its tolerance.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stalled {
    pub steps: usize,
    pub residual: f64,
}

/// `target += factor * source`, over the shorter of the two.
#[inline]
pub fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target += factor * source;
    }
}

/// The sum of the products of two slices of one length.
#[inline]
pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    sum_of_pairs(left, right, |left, right| left * right)
}

#[inline]
pub fn sum(values: &[f64]) -> f64 {
    sum_of_pairs(values, values, |value, _| value)
}

pub fn absolute_sum(values: &[f64]) -> f64 {
    sum_of_pairs(values, values, |value, _| value.abs())
}

/// Keeps four running sums, so that the additions need not wait for each other.
#[inline]
fn sum_of_pairs(left: &[f64], right: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let (left_blocks, left_rest) = left.as_chunks::<4>();
    let (right_blocks, right_rest) = right.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (left, right) in left_blocks.iter().zip(right_blocks) {
        for lane in 0..4 {
            sums[lane] += term(left[lane], right[lane]);
        }
    }
    let rest = left_rest.iter().zip(right_rest).map(|(&left, &right)| term(left, right));
    sums.into_iter().chain(rest).sum()
}

/// `base` to a count that is known to be small enough for `powi`.
pub fn power(base: f64, count: usize) -> f64 {
    base.powi(count as i32)
}

/// `numerator / denominator`, if the denominator is positive.
pub fn ratio(numerator: f64, denominator: f64) -> Option<f64> {
    (denominator > 0.0).then(|| numerator / denominator).filter(|ratio| ratio.is_finite())
}

/// The least of 1, 2 and 5 times a power of ten that is not below `number`.
pub fn round_up(number: f64) -> f64 {
    let decade = 10f64.powf(number.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|digit| digit * decade).find(|&round| round >= number).unwrap_or(10.0 * decade)
}

/// Half the width of the confidence interval for the difference of two independent figures, given that of each. A
/// figure with no interval counts as exact.
pub fn error_of_difference(one: Option<f64>, other: Option<f64>) -> f64 {
    libm::hypot(one.unwrap_or(0.0), other.unwrap_or(0.0))
}
