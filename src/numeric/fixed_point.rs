//! Solves `map(point) = point` in two variables, each between the same two bounds.

use std::ops::RangeInclusive;

use nalgebra::{Matrix2, Vector2};

use super::{Stalled, falling_root};

const TOLERANCE: f64 = 1e-10;
/// A steep map can turn the last digit of its argument into a residual of this size.
const ACCEPTABLE: f64 = 1e-7;
const BROYDEN_STEPS: usize = 40;
/// Far from the answer the map need only be evaluated to this share of the residual.
const ACCURACY_PER_RESIDUAL: f64 = 0.1;
/// A small residual counts only if the map was evaluated at least this well.
const FINAL_ACCURACY: f64 = 1e-9;
const FULL_ACCURACY: f64 = 1e-12;

struct FixedPointSearch<F> {
    map: F,
    low: f64,
    high: f64,
    calls: usize,
    most_calls: usize,
    least_residual: f64,
}

/// Solves `map(point) = point` within `bounds` on both axes, in at most `most_calls` calls. The map's second
/// argument is the accuracy wanted of it, and its last call is at the answer.
///
/// Broyden's method is quick but can wander; then two nested bracketing searches take over.
pub fn fixed_point_in_square(
    map: impl FnMut([f64; 2], f64) -> Result<[f64; 2], Stalled>,
    start: [f64; 2],
    bounds: RangeInclusive<f64>,
    most_calls: usize,
) -> Result<[f64; 2], Stalled> {
    let (low, high) = bounds.into_inner();
    let mut search = FixedPointSearch { map, low, high, calls: 0, most_calls, least_residual: f64::INFINITY };
    match search.broyden(start.into())? {
        Some(point) => Ok(point.into()),
        None => search.bracket(),
    }
}

impl<F: FnMut([f64; 2], f64) -> Result<[f64; 2], Stalled>> FixedPointSearch<F> {
    fn residual(&mut self, point: Vector2<f64>, accuracy: f64) -> Result<Vector2<f64>, Stalled> {
        if self.calls == self.most_calls {
            return Err(Stalled { steps: self.calls, residual: self.least_residual });
        }
        self.calls += 1;
        let image = Vector2::from((self.map)(point.into(), accuracy.max(FULL_ACCURACY))?);
        let residual = self.confine(image) - point;
        self.least_residual = self.least_residual.min(residual.amax());
        Ok(residual)
    }

    fn confine(&self, point: Vector2<f64>) -> Vector2<f64> {
        point.map(|coordinate| coordinate.clamp(self.low, self.high))
    }

    fn broyden(&mut self, start: Vector2<f64>) -> Result<Option<Vector2<f64>>, Stalled> {
        let mut point = self.confine(start);
        let mut residual = self.residual(point, ACCURACY_PER_RESIDUAL)?;
        // With this Jacobian the first step is a plain iteration.
        let mut jacobian = -Matrix2::<f64>::identity();
        for _ in 0..BROYDEN_STEPS {
            let Some(inverse) = jacobian.try_inverse() else { break };
            let next = self.confine(point - inverse * residual);
            let accuracy = ACCURACY_PER_RESIDUAL * residual.amax();
            let next_residual = self.residual(next, accuracy)?;
            if next_residual.amax() <= TOLERANCE && accuracy <= FINAL_ACCURACY {
                return Ok(Some(next));
            }
            let step = next - point;
            if step.norm_squared() > 0.0 {
                jacobian += (next_residual - residual - jacobian * step) * step.transpose() / step.norm_squared();
            } else if next_residual.amax() > TOLERANCE {
                break;
            }
            (point, residual) = (next, next_residual);
        }
        Ok(None)
    }

    fn bracket(&mut self) -> Result<[f64; 2], Stalled> {
        let bounds = (self.low, self.high);
        let first = falling_root(|first| self.settle_second(first).map(|(_, residual)| residual.x), bounds, TOLERANCE)?;
        let (point, residual) = self.settle_second(first)?;
        if residual.amax() <= ACCEPTABLE {
            Ok(point.into())
        } else {
            Err(Stalled { steps: self.calls, residual: residual.amax() })
        }
    }

    /// Holds the first coordinate, and solves for the second alone. Returns that point and its residual.
    fn settle_second(&mut self, first: f64) -> Result<(Vector2<f64>, Vector2<f64>), Stalled> {
        let bounds = (self.low, self.high);
        let second_residual = |second| Ok(self.residual(Vector2::new(first, second), 0.0)?.y);
        let point = Vector2::new(first, falling_root(second_residual, bounds, FULL_ACCURACY)?);
        Ok((point, self.residual(point, 0.0)?))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_point_that_plain_iteration_jumps_over() {
        let steep = |[x, y]: [f64; 2], _| Ok([1.0 / (1.0 + (400.0 * (x - 0.3)).exp()), (x + y) / 3.0]);
        let [x, y] = fixed_point_in_square(steep, [0.9, 0.9], 0.0..=1.0, 2_000).unwrap();
        let [image_x, image_y] = steep([x, y], 0.0).unwrap();
        assert!((image_x - x).abs() < 1e-9 && (image_y - y).abs() < 1e-9);
    }

    #[test]
    fn says_so_when_there_is_none() {
        let jump = |[x, y]: [f64; 2], _| Ok([if x < 0.5 { 1.0 } else { 0.0 }, y / 2.0]);
        let stalled = fixed_point_in_square(jump, [0.1, 0.1], 0.0..=1.0, 5_000).unwrap_err();
        assert!(stalled.residual > 0.4);
    }
}
