//! Input that is valid as it stands, and yet is probably not what was meant.

use super::{Scenario, read};
use crate::choice::Choice;
use crate::parameters::table::unread_columns;
use crate::parameters::{Cause, InputError, Key, Settings, Value, Values, excerpt};
use crate::radio::Phy;
use crate::warning::Warning;

/// hostapd's `wmm_ac_*` lines take exponents up to this.
const GREATEST_EXPONENT: u32 = 15;
/// Without a CWmax beside it, only a usual exponent for CWmin is suspect.
const GREATEST_USUAL_CWMIN_EXPONENT: u32 = 6;

/// Refuses `11,2` as a rate where it names two of the PHY's, or none. `5,5` is one rate with a decimal comma.
pub fn refuse_two_rates(settings: &Settings, values: &Values) -> Result<(), InputError> {
    let has_any_rate = matches!(read::phy(values), Phy::Paper | Phy::Custom);
    for key in [Key::Rate, Key::AckRate].into_iter().filter(|_| !has_any_rate) {
        let Some((typed, (before, after))) = settings.get(key).and_then(|typed| Some((typed, typed.split_once(',')?)))
        else {
            continue;
        };
        let is_rate = |text: &str| {
            let with_it = |value: Value| read::scenario(values.clone().with(key, value));
            key.parameter()
                .kind
                .read(text)
                .is_ok_and(|value| !with_it(value).is_err_and(|error| error.field() == key.name()))
        };
        if is_rate(before) && (is_rate(after) || !is_rate(typed)) {
            return Err(InputError::new(key, Cause::SeveralValues(excerpt(typed))));
        }
    }
    Ok(())
}

/// Warnings about the text itself, which a variation on the scenario does not inherit.
pub fn warnings(settings: &Settings, scenario: &Scenario) -> Vec<Warning> {
    let Scenario { values, radio, .. } = scenario;
    let repeats = settings.repeated().map(|(key, last)| Warning::Repeated { name: key.name(), last: excerpt(last) });
    let rows = values.table().into_iter().flat_map(|table| &table.rows).map(|row| &row.own);
    let unread = settings.get(Key::Stations).map(unread_columns).unwrap_or_default();
    let plain =
        radio.profile().filter(|_| scenario.lacks_system()).map(|profile| Warning::PlainRadio(profile.driver.word()));
    repeats.chain(plain).chain([values].into_iter().chain(rows).find_map(exponents)).chain(unread).collect()
}

fn exponents(values: &Values) -> Option<Warning> {
    let (cwmin, cwmax) = (values.get::<u32>(Key::CwMin)?, values.get::<u32>(Key::CwMax));
    let are_small = cwmax.map_or(cwmin <= GREATEST_USUAL_CWMIN_EXPONENT, |cwmax| cwmax <= GREATEST_EXPONENT);
    let are_usual_cws = [cwmin].into_iter().chain(cwmax).all(|cw| (cw + 1).is_power_of_two());
    (are_small && !are_usual_cws).then_some(Warning::LooksLikeExponents { cwmin, cwmax })
}
