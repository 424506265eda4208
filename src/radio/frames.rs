//! The data frame and its acknowledgement: their rates, sizes and durations.

use super::Standard;
use super::modulation::Modulation;
use crate::choice::Choice;
use crate::radio::{Phy, Rules};
use crate::scenario::{InputError, Key, Values};
use crate::time::Duration;

const LLC_BYTES: u32 = 8;
const MAC_HEADER_BYTES: u32 = 24;
const QOS_BYTES: u32 = 2;
const CHECKSUM_BYTES: u32 = 4;
const DELIMITER_BYTES: u32 = 4;
const ACK_BYTES: u32 = 14;
/// A Block Ack is this plus its bitmap, of 64 bits or, for larger aggregates, 256.
const BLOCK_ACK_BYTES: u32 = 24;
const LONGEST_AGGREGATE: Duration = Duration::from_micros(5_484);
/// 11ah is too slow for that limit; a frame's length field there counts up to 511 symbols of 40 µs.
const LONGEST_11AH_BODY: Duration = Duration::from_micros(511 * 40);
const LARGEST_11N_AGGREGATE_BYTES: u32 = 65_535;

#[derive(Clone, Debug, PartialEq)]
pub struct Frames {
    pub data_header: Duration,
    pub data_body: Duration,
    pub ack_header: Duration,
    pub ack_body: Duration,
    /// An ACK at the lowest rate, which EIFS leaves room for.
    pub slowest_ack: Duration,
    pub mbps: f64,
    pub ack_mbps: f64,
    /// The MCS and the number of streams, from 11n on.
    pub mcs: Option<(u32, u32)>,
    pub payload: u32,
    /// Packets in a frame. It is less than was asked for if no more fit.
    pub packets: u32,
    /// The payload bits that a success delivers.
    pub bits: f64,
    /// The part of a success that counts towards Θ.
    pub useful_time: f64,
}

impl Frames {
    pub(super) fn new(standard: &Standard, rules: Rules, values: &Values) -> Result<Frames, InputError> {
        let (data, mcs) = data_rate(standard, values)?;
        let ack = ack_rate(standard, values, &data)?;
        let is_paper = standard.phy == Phy::Paper;
        let payload = values.count(Key::Payload).unwrap_or(if is_paper { 1_028 } else { 1_500 });
        let qos = if rules == Rules::Edca { QOS_BYTES } else { 0 };
        // The paper's 1,028 bytes are the whole frame.
        let packet = payload + if is_paper { 0 } else { LLC_BYTES + MAC_HEADER_BYTES + qos + CHECKSUM_BYTES };
        let wanted = values.count(Key::Aggregate).unwrap_or(1);
        let packets = (2..=wanted).rev().find(|&count| fits(standard.phy, &data, packet, count)).unwrap_or(1);
        let ack_bytes = match packets {
            1 => ACK_BYTES,
            2..=64 => BLOCK_ACK_BYTES + 8,
            _ => BLOCK_ACK_BYTES + 32,
        };
        let data_time = values.time(Key::DataTime);
        let bits = match data_time {
            Some(time) if is_paper && !values.has(Key::Payload) => time.nanos_f64() * data.mbps() / 1e3,
            _ => f64::from(8 * payload * packets),
        };
        let slowest = standard.legacy_rates()[0];
        let header_time = values.time(Key::HeaderTime);
        let ack_time = values.time(Key::AckTime);
        Ok(Frames {
            data_header: header_time.unwrap_or(data.header),
            data_body: data_time.unwrap_or_else(|| data.body(frame_bytes(standard.phy, packet, packets))),
            ack_header: header_time.unwrap_or(ack.header),
            ack_body: ack_time.unwrap_or_else(|| ack.body(ack_bytes)),
            slowest_ack: header_time.unwrap_or(slowest.header)
                + slowest.body(ACK_BYTES).max(ack_time.unwrap_or_default()),
            mbps: data.mbps(),
            ack_mbps: ack.mbps(),
            mcs,
            payload,
            packets,
            bits,
            useful_time: data_time.map_or(bits * 1e3 / data.mbps(), |time| time.nanos_f64()),
        })
    }

    pub fn data(&self) -> Duration {
        self.data_header + self.data_body
    }

    pub fn ack(&self) -> Duration {
        self.ack_header + self.ack_body
    }
}

/// From 11ac on even a lone packet travels as an aggregate, behind a delimiter.
fn frame_bytes(phy: Phy, packet: u32, packets: u32) -> u32 {
    if packets == 1 && !matches!(phy, Phy::Ac | Phy::Ax) {
        return packet;
    }
    let subframe = DELIMITER_BYTES + packet;
    (packets - 1) * subframe.next_multiple_of(4) + subframe
}

fn fits(phy: Phy, rate: &Modulation, packet: u32, packets: u32) -> bool {
    let bytes = frame_bytes(phy, packet, packets);
    let in_time = rate.header + rate.body(bytes) <= LONGEST_AGGREGATE;
    match phy {
        Phy::N => packets <= 64 && in_time && bytes <= LARGEST_11N_AGGREGATE_BYTES,
        Phy::Ax => in_time,
        Phy::Ah => packets <= 64 && rate.body(bytes) <= LONGEST_11AH_BODY,
        _ => packets <= 64 && in_time,
    }
}

pub(super) fn data_rate(standard: &Standard, values: &Values) -> Result<(Modulation, Option<(u32, u32)>), InputError> {
    if standard.phy.has_mcs() {
        return mcs_rate(standard, values).map(|(rate, mcs, streams)| (rate, Some((mcs, streams))));
    }
    let rates = standard.legacy_rates();
    let rate = match values.number(Key::Rate) {
        Some(mbps) => named_rate(standard, Key::Rate, &rates, mbps)?,
        None if standard.phy == Phy::Paper => rates[1],
        None if standard.phy == Phy::P => rates[2],
        // The fastest rate that every station has.
        None => rates.iter().copied().rfind(|rate| rate.basic).unwrap_or(rates[0]),
    };
    Ok((rate, None))
}

fn mcs_rate(standard: &Standard, values: &Values) -> Result<(Modulation, u32, u32), InputError> {
    let mut mcs = values.count(Key::Mcs).unwrap_or(if standard.phy == Phy::Ah { 2 } else { 7 });
    let mut streams = values.count(Key::Streams).unwrap_or(1);
    // 11n numbers on through the streams: MCS 15 is MCS 7 on two.
    if standard.phy == Phy::N && mcs >= 8 {
        let implied = mcs / 8 + 1;
        if values.has(Key::Streams) && streams != implied {
            let reason = format!("MCS {mcs} has {implied} streams, not {streams}; allowed: {implied}, or MCS 0 to 7");
            return Err(InputError::new(Key::Streams, reason));
        }
        (mcs, streams) = (mcs % 8, implied);
    }
    let defined: Vec<_> = (0..12).filter_map(|mcs| Some((mcs, standard.with_mcs(mcs, streams)?))).collect();
    if let Some(mbps) = values.number(Key::Rate) {
        let rates: Vec<_> = defined.iter().map(|(_, rate)| *rate).collect();
        let rate = named_rate(standard, Key::Rate, &rates, mbps)?;
        mcs = defined.iter().find(|(_, defined)| *defined == rate).map_or(mcs, |(mcs, _)| *mcs);
    }
    let rate = standard.with_mcs(mcs, streams).ok_or_else(|| {
        let allowed: Vec<_> = defined.iter().map(|(mcs, _)| mcs.to_string()).collect();
        let channel = format!("{} at {} MHz on {streams} stream(s)", standard.phy.word(), standard.width);
        InputError::new(Key::Mcs, format!("{channel} has no MCS {mcs}; allowed: {}", allowed.join(", ")))
    })?;
    Ok((rate, mcs, streams))
}

/// By default the fastest basic rate that is not above the data's.
fn ack_rate(standard: &Standard, values: &Values, data: &Modulation) -> Result<Modulation, InputError> {
    let rates = standard.legacy_rates();
    match values.number(Key::AckRate) {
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
            Err(InputError::new(key, format!("{phy} has no rate of {mbps} Mb/s here; allowed: {}", allowed.join(", "))))
        }
    }
}
