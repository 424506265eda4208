//! The backoff sequence, from any of the ways to give it.

use super::Radio;
use crate::network::Backoff;
use crate::parameters::{Cause, InputError, Key, Values};
use crate::radio::Mode;
use crate::scenario::BackoffRule;

const LINUX_FIRST_WINDOW: u32 = 16;
pub const STANDARD_CAP: u32 = 1024;

/// The backoff and the rule that gives it. For a list of windows, the rule is the doubling one with the same first and
/// largest window.
pub fn backoff(values: &Values, radio: &Radio) -> Result<(Backoff, BackoffRule), InputError> {
    let draw = values.or_default(Key::Draw);
    if let Some(windows) = values.windows(Key::Windows).or(values.windows(Key::Means)) {
        let backoff = Backoff { windows: windows.to_vec(), draw };
        let backoff_rule = BackoffRule::doubling(&backoff.windows);
        return Ok((backoff, backoff_rule));
    }
    let first = values.get::<u32>(Key::CwMin).map(|cw| cw + 1).or(values.get(Key::FirstWindow));
    // Linux starts at CWmin 15 on 11b too, except in ad hoc mode.
    let has_linux_default = radio.system.is_stock() && radio.mode != Mode::Adhoc;
    let first = first.unwrap_or(if has_linux_default { LINUX_FIRST_WINDOW } else { radio.standard.first_window });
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
    let attempts = values.get(Key::Attempts).unwrap_or(radio.usual_attempts());
    let backoff_rule = BackoffRule { first, multiplier, cap, attempts };
    Ok((Backoff { windows: backoff_rule.windows(), draw }, backoff_rule))
}
