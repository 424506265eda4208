//! The backoff sequence, from any of the ways to give it.

use super::input::write_runs;
use super::key::MAX_WINDOW;
use super::{Cause, InputError, Key, Value, Values, excerpt};
use crate::network::{Backoff, Draw};

const STANDARD_CAP: u32 = 1024;
const STANDARD_ATTEMPTS: u32 = 7;

/// Windows that start at `first` and are multiplied after each collision, up to `cap`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ladder {
    pub first: u32,
    pub multiplier: f64,
    pub cap: u32,
    pub attempts: u32,
}

impl Ladder {
    pub fn windows(self) -> Vec<u32> {
        let cap = f64::from(self.cap);
        let unrounded = std::iter::successors(Some(f64::from(self.first)), |window| Some(window * self.multiplier));
        unrounded.take(self.attempts as usize).map(|window| window.min(cap).round().max(1.0) as u32).collect()
    }

    /// The same rule from another first window, with the cap raised to it if need be.
    pub fn starting_at(self, first: u32) -> Ladder {
        Ladder { first, cap: self.cap.max(first), ..self }
    }

    /// Writes the ladder into `values`, as CWmin and CWmax if it doubles.
    pub(super) fn apply_to(self, values: Values) -> Values {
        let whole = |number: u32| Value::Whole(number.into());
        let values = values.with(Key::Attempts, whole(self.attempts));
        if self.multiplier == 2.0 {
            values.with(Key::CwMin, whole(self.first - 1)).with(Key::CwMax, whole(self.cap - 1))
        } else {
            let values = values.with(Key::FirstWindow, whole(self.first)).with(Key::Cap, whole(self.cap));
            values.with(Key::Multiplier, Value::Number(self.multiplier))
        }
    }
}

/// A backoff with the rule behind it; for a free list, the doubling rule with the same ends.
pub fn read_backoff(values: &Values, default_first: u32) -> Result<(Backoff, Ladder), InputError> {
    let draw = values.or_default(Key::Draw);
    if let Some(windows) = values.windows(Key::Windows).or(values.windows(Key::Means)) {
        let cap = windows.iter().copied().max().unwrap_or(MAX_WINDOW);
        let ladder = Ladder { first: windows[0], multiplier: 2.0, cap, attempts: windows.len() as u32 };
        return Ok((Backoff { windows: windows.to_vec(), draw }, ladder));
    }
    let first = values.get::<u32>(Key::CwMin).map(|cw| cw + 1).or(values.get(Key::FirstWindow));
    let first = first.unwrap_or(default_first);
    let cap = values.get::<u32>(Key::CwMax).map(|cw| cw + 1).or(values.get(Key::Cap));
    let cap = cap.unwrap_or(STANDARD_CAP.max(first));
    if cap < first {
        return Err(if values.has(Key::CwMax) {
            InputError::new(Key::CwMax, Cause::CwMaxBelowCwMin { cwmin: first - 1, cwmax: cap - 1 })
        } else {
            InputError::new(Key::Cap, Cause::CapBelowFirstWindow { first, cap })
        });
    }
    let multiplier = values.or_default(Key::Multiplier);
    let attempts = values.get(Key::Attempts).unwrap_or(STANDARD_ATTEMPTS);
    let ladder = Ladder { first, multiplier, cap, attempts };
    Ok((Backoff { windows: ladder.windows(), draw }, ladder))
}

/// The windows as people read them, cut short if there are many.
pub fn show_windows(windows: &[u32]) -> String {
    excerpt(&write_runs(windows, |window| window.to_string())).replace(',', ", ").replace('x', "×")
}
