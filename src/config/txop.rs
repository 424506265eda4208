//! A TXOP limit as hostapd takes it: the access point's own in tenths of a millisecond, and its clients' in units of
//! 32 µs. The first is rounded to those units on its way to the driver.

use crate::radio::{LONGEST_TXOP, TXOP_UNIT};

const UNIT_MICROS: u32 = (TXOP_UNIT.nanos() / 1_000) as u32;

/// The microseconds that `tx_queue_data2_burst` comes to. hostapd reads one decimal and ignores the rest.
pub fn read_burst(text: &str) -> Option<u32> {
    let (whole, decimals) = text.split_once('.').unwrap_or((text, "0"));
    let tenths = 10 * u32::from(whole.parse::<u8>().ok()?) + decimals.chars().next()?.to_digit(10)?;
    micros_in((100 * tenths + UNIT_MICROS / 2) / UNIT_MICROS)
}

pub fn write_burst(micros: u32) -> String {
    let tenths = (micros + 50) / 100;
    format!("{}.{}", tenths / 10, tenths % 10)
}

/// The microseconds that `wmm_ac_be_txop_limit` comes to.
pub fn read_units(text: &str) -> Option<u32> {
    micros_in(text.parse::<u16>().ok()?.into())
}

fn micros_in(units: u32) -> Option<u32> {
    Some(units * UNIT_MICROS).filter(|&micros| 1_000 * i64::from(micros) <= LONGEST_TXOP.nanos())
}

pub fn write_units(micros: u32) -> String {
    (micros / UNIT_MICROS).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_burst_is_rounded_as_hostapd_rounds_it() {
        assert_eq!(
            ["0", "1.0", "2.0", "2.09", "4", "15.0"].map(|text| read_burst(text).unwrap()),
            [0, 992, 2_016, 2_016, 4_000, 15_008]
        );
        assert_eq!([0, 992, 2_016, 4_000].map(write_burst), ["0.0", "1.0", "2.0", "4.0"]);
        assert_eq!(["-1", "2ms", "", "2.", "101"].map(read_burst), [None; 5]);
        assert_eq!(["3125", "65535"].map(read_units), [Some(100_000), None]);
    }
}
