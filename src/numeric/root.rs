//! A root of one equation, between two bounds.

/// A root of `function`, which is at least 0 at `low` and at most 0 at `high`, to `tolerance` in its value or to
/// the last digit of its argument.
///
/// False position with the Illinois correction; a bisection follows any three steps that fail to halve the bracket.
pub fn falling_root<E>(
    mut function: impl FnMut(f64) -> Result<f64, E>,
    (mut low, mut high): (f64, f64),
    tolerance: f64,
) -> Result<f64, E> {
    let mut at_low = function(low)?;
    if at_low <= tolerance {
        return Ok(low);
    }
    let mut at_high = function(high)?;
    if at_high >= -tolerance {
        return Ok(high);
    }
    let mut earlier_widths = [f64::INFINITY; 3];
    let mut moved_low = None;
    loop {
        let (width, middle) = (high - low, (low + high) / 2.0);
        let secant = low + width * at_low / (at_low - at_high);
        let guess = if width < earlier_widths[0] / 2.0 && low < secant && secant < high { secant } else { middle };
        earlier_widths = [earlier_widths[1], earlier_widths[2], width];
        let value = function(guess)?;
        if value.abs() <= tolerance || guess <= low || guess >= high {
            return Ok(guess);
        }
        let damping = if moved_low == Some(value > 0.0) { 0.5 } else { 1.0 };
        moved_low = Some(value > 0.0);
        if value > 0.0 {
            (low, at_low, at_high) = (guess, value, at_high * damping);
        } else {
            (high, at_high, at_low) = (guess, value, at_low * damping);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn root_and_calls(function: fn(f64) -> f64) -> (f64, usize) {
        let mut calls = 0;
        let counted = |x| {
            calls += 1;
            Ok::<_, ()>(function(x))
        };
        (falling_root(counted, (0.0, 1.0), 1e-14).unwrap(), calls)
    }

    #[test]
    fn a_smooth_root_takes_few_steps() {
        let (root, calls) = root_and_calls(|x| 0.5 - x * x);
        assert!((root - 0.5f64.sqrt()).abs() < 1e-14 && calls <= 12, "{root} in {calls}");
    }

    #[test]
    fn a_jump_is_narrowed_to_the_last_digit() {
        let (root, calls) = root_and_calls(|x| if x < 0.3 { 1.0 } else { -1e-6 });
        assert!((root - 0.3).abs() < 1e-15 && calls < 250, "{root} in {calls}");
    }

    #[test]
    fn a_root_may_lie_on_a_bound() {
        assert_eq!(root_and_calls(|x| -x).0, 0.0);
        assert_eq!(root_and_calls(|x| 1.0 - x).0, 1.0);
    }
}
