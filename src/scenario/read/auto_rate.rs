//! The rate `auto`: the one of greatest expected throughput at a link's SNR, less the margin.

use super::Radio;
use super::flow::own_frames;
use super::rate::MCS_COUNT;
use super::standard::standard;
use crate::network::{Levels, StationId};
use crate::parameters::{Cause, InputError, Key, Value, Values};

/// The parameter that asks for `auto`, if one does.
pub fn auto_key(values: &Values) -> Option<Key> {
    [Key::Rate, Key::Mcs].into_iter().find(|&key| values.word(key).is_some())
}

/// The parameters of a flow from one station to another, with `auto` replaced by a rate. If none works it is the slowest.
pub fn with_rate_chosen(
    radio: &Radio,
    levels: Option<&Levels>,
    (from, to): (StationId, StationId),
    values: Values,
) -> Result<Values, InputError> {
    let Some(key) = auto_key(&values) else { return Ok(values) };
    let levels = levels.ok_or(InputError::new(key, Cause::AutoNeedsLevels))?;
    let standard = standard(&values)?;
    let candidates: Vec<(Key, Value)> = if standard.phy.has_mcs() {
        let streams = values.get(Key::Streams).unwrap_or(1);
        let defined = (0..MCS_COUNT).filter(|&mcs| standard.with_mcs(mcs, streams).is_some());
        defined.map(|mcs| (Key::Mcs, Value::Whole(mcs.into()))).collect()
    } else {
        standard.legacy_rates().iter().map(|rate| (Key::Rate, Value::Number(rate.mbps()))).collect()
    };
    // These are the standard's gaps and not the network's, so that tuning the slot or the windows never moves a rate.
    let gaps = 2 * standard.sifs + i64::from(standard.first_window + 3) * standard.slot / 2;
    let [there, back] = [(from, to), (to, from)].map(|(from, to)| levels.snr_db(from, to, standard.megahertz()));
    let ack_db = values.is_on(Key::Ack).then_some(back - levels.margin_db);
    let mut best: Option<((f64, f64), Values)> = None;
    for (key, value) in candidates {
        let candidate = values.clone().with(key, value);
        let frames = own_frames(radio, &candidate)?;
        let merit = (frames.expected_mbps(gaps, there - levels.margin_db, ack_db), -frames.mbps());
        if best.as_ref().is_none_or(|(most, _)| merit > *most) {
            best = Some((merit, candidate));
        }
    }
    Ok(best.map_or(values, |(_, chosen)| chosen))
}
