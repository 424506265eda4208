//! The parameters of a table row's flow, whose rate may be of an older PHY than the network's.

use super::Radio;
use super::auto_rate::auto_key;
use super::flow::own_frames;
use super::rate::fits_as_given;
use crate::parameters::{Cause, Key, Value, Values};
use crate::radio::{Band, Phy};

/// 11ac and 11ax stop at MCS 11, so an MCS from this one on can only be 11n's.
const FIRST_MCS_OF_11N_ALONE: u32 = 12;

/// The scenario's `values`, overridden by a row's `cells`. If the row's rate does not exist with the scenario's
/// streams, width and guard interval, three readings are tried in turn: a legacy rate, the same PHY with those three
/// left free, and each older PHY.
pub fn row_values(radio: &Radio, values: &Values, cells: &Values) -> Values {
    let (own_phy, has_rate) = (radio.standard.phy, cells.has(Key::Rate));
    if let Some(phy) = cells.get(Key::Phy).filter(|&phy| phy != own_phy) {
        return on_phy(radio, phy, values, cells);
    }
    let direct = values.clone().overlaid(cells);
    if cells.get(Key::Mcs) >= Some(FIRST_MCS_OF_11N_ALONE) && matches!(own_phy, Phy::Ac | Phy::Ax) {
        return on_phy(radio, Phy::N, values, cells);
    }
    if !has_rate || fits_as_given(&direct) {
        return direct;
    }
    let (legacy, older): (&[Phy], &[Phy]) = match (own_phy, radio.standard.band) {
        (Phy::G, _) => (&[Phy::B], &[]),
        (Phy::N, Band::TwoPointFour) => (&[Phy::G, Phy::B], &[]),
        (Phy::Ax, Band::TwoPointFour) => (&[Phy::G, Phy::B], &[Phy::N]),
        (Phy::N, _) => (&[Phy::A], &[]),
        (Phy::Ac, _) => (&[Phy::A], &[Phy::N]),
        (Phy::Ax, Band::Five) => (&[Phy::A], &[Phy::Ac, Phy::N]),
        _ => (&[], &[]),
    };
    let mut open = values.clone().without(&[Key::Streams, Key::Guard]);
    open.retain(|key| key != Key::Width || radio.standard.slowdown() > 1);
    let on = |phy: &Phy| on_phy(radio, *phy, &open, cells);
    let mut readings =
        legacy.iter().map(on).chain([direct.clone(), open.clone().overlaid(cells)]).chain(older.iter().map(on));
    // Where several readings fit, the user is told them and nothing is guessed.
    let settles = |reading: &Values| {
        own_frames(radio, reading).err().is_none_or(|error| matches!(error.cause, Cause::SeveralReadings { .. }))
    };
    readings.find(settles).unwrap_or(direct)
}

/// The row's parameters on another PHY. The scenario's rate, MCS, streams and guard interval are dropped, but not
/// `auto`. Its band is kept, and its width is narrowed to one that `phy` has.
fn on_phy(radio: &Radio, phy: Phy, values: &Values, cells: &Values) -> Values {
    let mut usual = values.clone().without(&[Key::Rate, Key::Mcs, Key::Streams, Key::Guard, Key::Width]);
    let widest = phy.widths().iter().copied().filter(|&width| width <= radio.standard.width).max();
    if let Some(width) = widest.filter(|_| values.has(Key::Width)) {
        usual.set(Key::Width, Value::Whole(width.into()));
    }
    if auto_key(values).is_some() {
        usual.set(Key::Rate, Value::Named("auto"));
    }
    usual.retain(|key| !matches!(key, Key::AckRate | Key::RtsRate) || phy != Phy::B);
    let mut row = usual.overlaid(cells);
    row.retain(|key| key == Key::Mcs || (key.parameter().exists_on_phy)(phy));
    row.with_choice(Key::Phy, phy).with_choice(Key::Band, radio.standard.band)
}
