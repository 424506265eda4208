//! The rates of data and of ACKs, from whichever parameters name them.

use crate::choice::Choice;
use crate::radio::{Modulation, Phy, Rate, Standard};
use crate::scenario::{Cause, InputError, Key, Values};

pub fn data_rate(standard: &Standard, values: &Values) -> Result<Rate, InputError> {
    if standard.phy.has_mcs() {
        return mcs_rate(standard, values);
    }
    let rates = standard.legacy_rates();
    let rate = match values.get::<f64>(Key::Rate) {
        Some(mbps) => named_rate(standard, Key::Rate, &rates, mbps)?,
        None if standard.phy == Phy::Paper => rates[1],
        None if standard.phy == Phy::P => rates[2],
        // The fastest rate that every station has.
        None => rates.iter().copied().rfind(|rate| rate.basic).unwrap_or(rates[0]),
    };
    Ok(Rate { modulation: rate, mcs: None })
}

fn mcs_rate(standard: &Standard, values: &Values) -> Result<Rate, InputError> {
    let mut mcs = values.get(Key::Mcs).unwrap_or(if standard.phy == Phy::Ah { 2 } else { 7 });
    let mut streams = values.get(Key::Streams).unwrap_or(1);
    // 11n numbers on through the streams: MCS 15 is MCS 7 on two.
    if standard.phy == Phy::N && mcs >= 8 {
        let implied = mcs / 8 + 1;
        if values.has(Key::Streams) && streams != implied {
            let cause = Cause::StreamsAgainstMcs { mcs, implied, streams };
            return Err(InputError::new(Key::Streams, cause));
        }
        (mcs, streams) = (mcs % 8, implied);
    }
    let defined: Vec<_> = (0..12).filter_map(|mcs| Some((mcs, standard.with_mcs(mcs, streams)?))).collect();
    if let Some(mbps) = values.get::<f64>(Key::Rate) {
        let rates: Vec<_> = defined.iter().map(|(_, rate)| *rate).collect();
        let rate = named_rate(standard, Key::Rate, &rates, mbps)?;
        mcs = defined.iter().find(|(_, defined)| *defined == rate).map_or(mcs, |(mcs, _)| *mcs);
    }
    let rate = standard.with_mcs(mcs, streams).ok_or_else(|| {
        let allowed: Vec<_> = defined.iter().map(|(mcs, _)| mcs.to_string()).collect();
        let (phy, width) = (standard.phy.word(), standard.width);
        InputError::new(Key::Mcs, Cause::NoSuchMcs { phy, width, streams, mcs, allowed })
    })?;
    Ok(Rate { modulation: rate, mcs: Some((mcs, streams)) })
}

/// By default the fastest basic rate that is not above the data's.
pub fn ack_rate(standard: &Standard, values: &Values, data: &Modulation) -> Result<Modulation, InputError> {
    let rates = standard.legacy_rates();
    match values.get(Key::AckRate) {
        Some(mbps) => named_rate(standard, Key::AckRate, &rates, mbps),
        None if standard.phy == Phy::Paper => Ok(*data),
        None => Ok(rates.iter().copied().rfind(|rate| rate.basic && rate.mbps() <= data.mbps()).unwrap_or(rates[0])),
    }
}

/// The rate that `mbps` stands for. Rates such as 72.2 are quoted rounded.
fn named_rate(standard: &Standard, key: Key, rates: &[Modulation], mbps: f64) -> Result<Modulation, InputError> {
    const ROUNDING: f64 = 0.01;
    match rates.iter().find(|rate| (rate.mbps() / mbps - 1.0).abs() < ROUNDING) {
        Some(rate) if standard.phy.has_mcs() || rate.mbps() == mbps => Ok(*rate),
        _ if matches!(standard.phy, Phy::Paper | Phy::Custom) => Ok(Modulation::plain(rates[0].header, mbps)),
        _ => {
            let allowed: Vec<_> =
                rates.iter().map(|rate| ((rate.mbps() * 100.0).round() / 100.0).to_string()).collect();
            let phy = standard.phy.word();
            Err(InputError::new(key, Cause::NoSuchRate { phy, mbps: mbps.to_string(), allowed }))
        }
    }
}
