//! Powers and received levels, which are held in dBm.

use super::number::{Units, quantity, split_unit};
use crate::parameters::{ParseError, excerpt};
use crate::radio::reception::to_db;

const DBM_UNITS: Units = &[(&["", "dbm", "db"], 1.0)];
const WATT_UNITS: Units = &[(&["mw", "milliwatt", "milliwatts"], 1.0), (&["w", "watt", "watts"], 1e3), (&["uw"], 1e-3)];

/// A power in dBm, or in watts with their unit. The latter is rounded to a hundredth of a dB, to keep links short.
pub fn power(text: &str) -> Result<f64, ParseError> {
    if !WATT_UNITS.iter().any(|(spellings, _)| spellings.contains(&split_unit(text).1)) {
        return quantity(text, DBM_UNITS);
    }
    Ok((100.0 * to_db(quantity(text, WATT_UNITS)?)).round() / 100.0 + 0.0)
}

/// A received level in dBm. A positive one may have lost its sign, or be a percentage or an SNR, so it is refused.
pub fn level(text: &str) -> Result<f64, ParseError> {
    // iw prints each antenna's level in brackets, after the one for all together.
    let dbm = quantity(text.split_once('[').map_or(text, |(together, _)| together.trim_end()), DBM_UNITS)?;
    if dbm < 0.0 { Ok(dbm) } else { Err(ParseError::LevelNotNegative(excerpt(text))) }
}
