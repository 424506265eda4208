//! Backoff sequences as people give them and read them.

use crate::config::{HOSTAPD_CWS, hostapd_accepts_cw};
use crate::parameters::input::write_runs;
use crate::parameters::{Key, Value, Values, excerpt};

/// A rule for the contention window at each backoff stage: it starts at `first` and is multiplied after each collision,
/// up to `cap`. A window is the number of values that the counter can take, so it is CW + 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BackoffRule {
    pub first: u32,
    pub multiplier: f64,
    pub cap: u32,
    pub attempts: u32,
}

impl BackoffRule {
    /// The doubling rule that has the same first window, largest window and number of attempts as `windows`.
    pub fn doubling(windows: &[u32]) -> BackoffRule {
        let cap = windows.iter().copied().fold(1, u32::max);
        BackoffRule { first: windows[0], multiplier: 2.0, cap, attempts: windows.len() as u32 }
    }

    pub fn windows(self) -> Vec<u32> {
        let cap = f64::from(self.cap);
        let unrounded = std::iter::successors(Some(f64::from(self.first)), |window| Some(window * self.multiplier));
        unrounded.take(self.attempts as usize).map(|window| window.min(cap).round().max(1.0) as u32).collect()
    }

    /// Whether doubling from its first window up to its cap gives these windows.
    pub fn doubles_to(self, windows: &[u32]) -> bool {
        windows.first() == Some(&self.first) && windows.windows(2).all(|pair| pair[1] == self.cap.min(2 * pair[0]))
    }

    /// The same rule from another first window, with the cap raised to it if need be.
    pub fn starting_at(self, first: u32) -> BackoffRule {
        BackoffRule { first, cap: self.cap.max(first), ..self }
    }

    /// The nearest doubling rule whose cap hostapd accepts.
    pub fn rounded_for_radios(self) -> BackoffRule {
        let cap = self.cap.next_power_of_two().clamp(HOSTAPD_CWS.start() + 1, HOSTAPD_CWS.end() + 1);
        BackoffRule { multiplier: 2.0, cap, ..self }
    }

    /// A rule that hostapd accepts and that gives the same windows, if there is one.
    pub fn settable_form(self) -> Option<BackoffRule> {
        let windows = self.windows();
        let reached = BackoffRule { cap: windows.iter().copied().max()?, ..self };
        let has_valid_cwmin = self.first.checked_sub(1).is_some_and(hostapd_accepts_cw);
        [self, reached]
            .map(BackoffRule::rounded_for_radios)
            .into_iter()
            .find(|form| has_valid_cwmin && form.windows() == windows)
    }

    /// Writes the rule into `values`, as CWmin and CWmax if it doubles.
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

/// The windows as people read them, cut short if there are many.
pub fn show_windows(windows: &[u32]) -> String {
    excerpt(&write_runs(windows, |window| window.to_string())).replace(',', ", ").replace('x', "×")
}
