//! Runs ns-3 on a case, through the program that `NS3_NETWORK` names. It takes a hub at the origin, in the first
//! row, on 802.11a, n or ac.

use std::collections::HashMap;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

use super::networks::Case;

const METRES_PER_MICROSECOND: f64 = 299.792_458;
/// A packet of 1,500 bytes with its headers, delimiter and padding.
const SUBFRAME_BYTES: u32 = 1_544;

/// The level of each station at each other, by a link budget at 5,500 MHz. There are none without a power.
fn level_lines(case: &Case, rows: &[HashMap<String, String>]) -> String {
    let number = |row: usize, column: &str| {
        let text = rows[row].get(column).filter(|cell| !cell.is_empty()).cloned().or_else(|| case.flag(column))?;
        text.trim_end_matches("km").parse::<f64>().ok()
    };
    let offset =
        |from: usize, to: usize| ["x", "y"].map(|axis| 1e3 * (number(to, axis).unwrap() - number(from, axis).unwrap()));
    let gain = |from: usize, to: usize| {
        let peers = if from == 0 { 1..rows.len() } else { 0..1 };
        let dbi = number(from, "gain").unwrap_or(0.0);
        let of_dish = (peers.len() == 1 && dbi >= 10.0).then(|| (27_000.0 / 10f64.powf(dbi / 10.0)).sqrt());
        let Some(beamwidth) = number(from, "beamwidth").or(of_dish).filter(|&degrees| degrees < 360.0) else {
            return dbi;
        };
        let add_unit =
            |[x, y]: [f64; 2], [east, north]: [f64; 2]| [x + east / east.hypot(north), y + north / east.hypot(north)];
        let ([x, y], [east, north]) = (peers.map(|peer| offset(from, peer)).fold([0.0; 2], add_unit), offset(from, to));
        let angle = (x * north - y * east).atan2(x * east + y * north).to_degrees();
        dbi - (12.0 * (angle / beamwidth).powi(2)).min(25.0)
    };
    let line = |(from, to): (usize, usize)| {
        let [east, north] = offset(from, to);
        let loss = 20.0 * (4.0 * std::f64::consts::PI * east.hypot(north) * 5_500.0 / METRES_PER_MICROSECOND).log10();
        Some(format!("level {from} {to} {}\n", number(from, "power")? + gain(from, to) + gain(to, from) - loss))
    };
    let pairs = (0..rows.len()).flat_map(|from| (0..rows.len()).map(move |to| (from, to)));
    pairs.filter(|(from, to)| from != to).filter_map(line).collect()
}

/// The peer's report on so many simulated seconds; nothing if there is no peer.
pub fn run_peer(case: &Case, seconds: f64) -> Option<Value> {
    let rows: Vec<HashMap<String, String>> =
        csv::Reader::from_reader(case.table().as_bytes()).deserialize().collect::<Result<_, _>>().expect("a table");
    let has_mcs = case.flag("mcs").is_some();
    let is_11ac = case.flag("phy")? == "11ac";
    let has_qos = has_mcs || case.flag("rules").is_some_and(|rules| rules == "edca");
    let (mut input, mut farthest) = (String::new(), 0.0f64);
    for (index, row) in rows.iter().enumerate() {
        let cell = |column| row.get(column).filter(|cell| !cell.is_empty()).cloned().or_else(|| case.flag(column));
        let [x, y] = ["x", "y"].map(|axis| 1e3 * row[axis].trim_end_matches("km").parse::<f64>().expect("kilometres"));
        farthest = farthest.max(x.hypot(y));
        let (cwmin, cwmax) = (cell("cwmin").unwrap_or("15".into()), cell("cwmax").unwrap_or("1023".into()));
        input += &format!("station {x} {y} {cwmin} {cwmax} {}\n", 2 + u8::from(has_qos));
        input.extend(cell("txop").map(|txop| format!("txop {index} {}\n", txop.trim_end_matches("us"))));
        let streams = cell("streams").unwrap_or("1".into());
        let mode = if has_mcs {
            format!("{}Mcs{}", if is_11ac { "Vht" } else { "Ht" }, cell("mcs")?)
        } else {
            format!("OfdmRate{}Mbps", cell("rate")?)
        };
        for (column, from, to) in [("up", index, 0), ("down", 0, index)] {
            input.extend(cell(column).map(|load| format!("flow {from} {to} {load} {mode} {streams} 1500 0\n")));
        }
        for name in cell("hidden").unwrap_or_default().split_whitespace() {
            input += &format!("hidden {index} {}\n", rows.iter().position(|other| other["name"] == name)?);
        }
    }
    input += &level_lines(case, &rows);
    let [mpdus, amsdu] =
        ["aggregate", "amsdu"].map(|name| case.flag(name).map_or(1, |count| count.parse::<u32>().expect("a count")));
    let ampdu_bytes = (mpdus * amsdu * SUBFRAME_BYTES).min(if is_11ac { 1_048_575 } else { 65_535 });
    let mut peer = Command::new(std::env::var_os("NS3_NETWORK")?)
        .arg(format!("--phy={}", case.flag("phy")?))
        .arg(format!("--qos={has_qos}"))
        .arg(format!("--rts={}", case.flag("rts").is_some_and(|rts| rts == "yes")))
        .arg(format!("--slot={}", case.flag("slot").unwrap_or("9".into()).trim_end_matches("us")))
        .arg(format!("--ampdu={}", if mpdus > 1 { ampdu_bytes } else { 0 }))
        .arg(format!("--amsdu={}", if amsdu > 1 { amsdu * SUBFRAME_BYTES } else { 0 }))
        .args(case.flag("width").map(|width| format!("--width={width}")))
        .args(case.flag("tcp-window").map(|bytes| format!("--window={bytes}")))
        .arg(format!("--extra={}", 2.0 * farthest / METRES_PER_MICROSECOND))
        .arg(format!("--seconds={seconds}"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("the peer starts");
    peer.stdin.take().expect("a pipe").write_all(input.as_bytes()).expect("the peer reads");
    serde_json::from_slice(&peer.wait_with_output().ok()?.stdout).ok()
}
