//! Maps values to positions along an axis, and picks its ticks. A `Scale` is always finite and never empty.

use super::Axis;
use crate::units::short;

/// A log axis shows at most this many decades; smaller values fall off its end.
const MOST_DECADES: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    /// The two ends, which are logarithms on a log scale. On an axis of named rows `low` is greater than `high`, so
    /// that the first row is at the top.
    low: f64,
    high: f64,
    log: bool,
}

impl Scale {
    /// A scale that holds `values`, with `margin` of its length to spare at each end.
    pub fn fit(axis: &Axis, values: impl Iterator<Item = f64>, margin: f64) -> Scale {
        if !axis.rows.is_empty() {
            return Scale { low: axis.rows.len() as f64 - 0.5, high: -0.5, log: false };
        }
        let log = axis.log;
        let usable = |value: &f64| value.abs() < 1e100 && (!log || *value > 0.0);
        let given = axis.range.filter(|(low, high)| usable(low) && usable(high) && low < high);
        let zero = (axis.from_zero && !log).then_some(0.0);
        let extent = || {
            values.chain(zero).filter(usable).map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
        };
        let (low, high) = given.or_else(extent).unwrap_or((1.0, 1.0));
        let (low, high) = if log { (low.log10().max(high.log10() - MOST_DECADES), high.log10()) } else { (low, high) };
        let spare = match high - low {
            length if length <= 1e-9 * high.abs().max(1e-9) => {
                if high == 0.0 || log {
                    0.5
                } else {
                    0.1 * high.abs()
                }
            }
            _ if given.is_some() => 0.0,
            length => margin * length,
        };
        let keeps_zero = !log && low == 0.0 && (axis.from_zero || high == 0.0);
        Scale { low: if keeps_zero { 0.0 } else { low - spare }, high: high + spare, log }
    }

    /// The same scale in another unit, with each value multiplied by `factor`, which must be positive.
    pub fn times(self, factor: f64) -> Scale {
        let convert = |end: f64| if self.log { end + factor.log10() } else { end * factor };
        Scale { low: convert(self.low), high: convert(self.high), ..self }
    }

    /// How far along the axis a value lies, from 0 at the start to 1 at the end. It is `None` for a value that a log
    /// scale cannot show.
    pub fn share_of(self, value: f64) -> Option<f64> {
        let value = if self.log { value.log10() } else { value };
        Some((value - self.low) / (self.high - self.low)).filter(|share| share.is_finite())
    }

    pub fn value_at(self, share: f64) -> f64 {
        let value = self.low + share * (self.high - self.low);
        if self.log { 10f64.powf(value) } else { value }
    }

    /// About `wanted` round values with their labels.
    pub fn ticks(self, axis: &Axis, wanted: f64) -> Vec<(f64, String)> {
        if !axis.rows.is_empty() {
            return axis.rows.iter().enumerate().map(|(row, name)| (row as f64, row_label(name))).collect();
        }
        let decades = self.high - self.low;
        let values: Vec<f64> = if self.log && decades >= 0.9 {
            let digits: &[f64] = if 3.0 * decades <= 1.5 * wanted { &[1.0, 2.0, 5.0] } else { &[1.0] };
            let exponents = (self.low.floor() as i32..=self.high.ceil() as i32)
                .step_by((decades / wanted).ceil().max(1.0) as usize);
            exponents.flat_map(|exponent| digits.iter().map(move |digit| digit * 10f64.powi(exponent))).collect()
        } else {
            let (low, high) = (self.value_at(0.0), self.value_at(1.0));
            let step = crate::numeric::round_up((high - low) / wanted).max(if axis.whole { 1.0 } else { 0.0 });
            (0..=2 * wanted as usize + 2).map(|steps| ((low / step).floor() + steps as f64) * step).collect()
        };
        let on_axis = |value: &f64| self.share_of(*value).is_some_and(|share| (-1e-9..=1.0 + 1e-9).contains(&share));
        values.into_iter().filter(on_axis).map(|value| (value, tick_label(value))).collect()
    }
}

/// Shortens a long name, which would leave no room for the plot.
fn row_label(name: &str) -> String {
    const MOST_CHARACTERS: usize = 18;
    match name.char_indices().nth(MOST_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &name[..cut]),
        None => name.to_owned(),
    }
}

fn tick_label(value: f64) -> String {
    // The value is first rounded to nine digits, since a tick that is meant to be 0.0001 may be very slightly less.
    let scientific = format!("{value:.8e}");
    match scientific.split_once('e') {
        Some((digits, exponent)) if !(-4..6).contains(&exponent.parse().unwrap_or(0)) => {
            format!("{}e{exponent}", digits.trim_end_matches('0').trim_end_matches('.'))
        }
        _ => short(value, 9),
    }
}
