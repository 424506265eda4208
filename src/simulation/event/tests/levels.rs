//! Each rule of signal levels at its edge, on scripted draws. The noise is -94 dBm unless a test sets it.
//!
//! Stations a and b send to the hub. With a counter of c, a frame starts at 34 + 9c microseconds.

use super::timelines::{ScriptedDraws, frames};
use super::with_table;
use crate::simulation::event::timeline::Fate::{self, Collided, Partly, Received, Unheard};
use crate::simulation::event::timeline::Timeline;
use crate::time::{Duration, Instant};

/// Both stations are at the hub, but for b's `metres`.
fn link(flags: &str, [a, b]: [f64; 2], metres: f64) -> String {
    let table = format!("name,x,y,to,up,signal hub,0m,0m,,, a,0m,0m,hub,max,{a} b,{metres}m,0m,hub,max,{b}");
    with_table(&format!("down-signal=-50&{flags}"), &table)
}

fn fates(timeline: &Timeline) -> [Fate; 2] {
    [1, 2].map(|station| frames(timeline, station)[0].2.1)
}

/// The fates of two hidden stations' first frames, at 6 Mb/s.
fn first_fates(flags: &str, signals: [f64; 2], counters: [u32; 2], metres: f64) -> [Fate; 2] {
    let link = link(&format!("phy=11a&rate=6&hidden=yes&{flags}"), signals, metres);
    fates(&ScriptedDraws::of(&[&[], &counters[..1], &counters[1..]]).timeline(&link, 4))
}

#[test]
fn a_frame_over_7_db_below_the_noise_is_ignored() {
    // The weak frame adds 0.8 dB to the noise, which takes the other from 4.3 dB to below detection.
    assert_eq!(first_fates("", [-89.7, -101.0], [0, 0], 0.0), [Collided, Collided]);
    assert_eq!(first_fates("", [-89.7, -101.1], [0, 0], 0.0), [Received, Unheard]);
}

#[test]
fn a_station_locks_on_from_an_sinr_of_4_db() {
    assert_eq!(first_fates("", [-90.0, -120.0], [0, 0], 0.0)[0], Received);
    assert_eq!(first_fates("", [-90.1, -120.0], [0, 0], 0.0)[0], Collided);
    assert_eq!(first_fates("", [-50.0, -54.1], [0, 0], 0.0), [Received, Collided]);
    assert_eq!(first_fates("", [-50.0, -53.9], [0, 0], 0.0), [Collided, Collided]);
}

#[test]
fn a_stronger_frame_wins_if_it_arrives_within_the_cca_time() {
    // Light takes 3.9 µs for 1,170 m, and 4.1 µs for 1,230 m.
    assert_eq!(first_fates("", [-60.0, -54.0], [0, 0], 1_170.0), [Collided, Received]);
    assert_eq!(first_fates("", [-60.0, -54.0], [0, 0], 1_230.0), [Collided, Collided]);
}

#[test]
fn a_later_frame_takes_over_only_from_the_capture_threshold_on() {
    assert_eq!(first_fates("", [-70.0, -60.0], [0, 20], 0.0), [Collided, Received]);
    assert_eq!(first_fates("", [-70.0, -60.1], [0, 20], 0.0), [Collided, Collided]);
    assert_eq!(first_fates("capture=6", [-70.0, -64.0], [0, 20], 0.0), [Collided, Received]);
    assert_eq!(first_fates("capture=no", [-70.0, -30.0], [0, 20], 0.0), [Collided, Collided]);
    // A frame that takes over must still be clear enough to lock on to.
    assert_eq!(first_fates("capture=2", [-70.0, -67.0], [0, 20], 0.0), [Collided, Collided]);
    assert_eq!(first_fates("capture=no", [-60.0, -70.0], [0, 20], 0.0), [Received, Collided]);
}

#[test]
fn a_frame_holds_a_station_back_if_it_is_locked_on_to_or_reaches_minus_82_dbm() {
    let b_defers = |flags: &str, signal: f64| {
        let timeline = ScriptedDraws::of(&[&[], &[0], &[10]]).timeline(&link(flags, [signal, -40.0], 0.0), 3);
        frames(&timeline, 2)[0].0 > 150.0
    };
    // At this noise b cannot lock on.
    assert!(b_defers("phy=11a&noise=-80", -82.0) && !b_defers("phy=11a&noise=-80", -82.1));
    assert!(b_defers("phy=11n&width=40&noise=-80", -78.9) && !b_defers("phy=11n&width=40&noise=-80", -79.1));
    assert!(b_defers("phy=11a", -90.0) && !b_defers("phy=11a", -90.1));
}

/// The chances of loss that are drawn for until just after a's first frame.
fn chances(flags: &str, signals: [f64; 2], b_counter: u32, micros: i64) -> Vec<f64> {
    let mut medium =
        ScriptedDraws::of(&[&[], &[0], &[b_counter]]).medium(&link(&format!("hidden=yes&{flags}"), signals, 0.0));
    medium.simulate(u64::MAX, Instant::START + Duration::from_micros(micros));
    medium.shared.draws.chances
}

#[track_caller]
fn assert_chance(found: &[f64], errors: f64) {
    assert!(found.len() == 1 && (found[0] / (1.0 - (-errors).exp()) - 1.0).abs() < 0.005, "{found:?}, {errors}");
}

#[test]
fn errors_add_up_over_the_pieces_of_a_frame() {
    // The body lasts 516 µs, which is 1,548 bytes at 24 Mb/s. That rate's T is 9.7 dB.
    let errors = |bytes: f64, sinr_db: f64| 0.105 * bytes / 1_458.0 * 10f64.powf((9.7 - sinr_db) / 0.8);
    assert_chance(&chances("phy=11a", [-84.3, -120.0], 400, 580), errors(1_548.0, 9.7));
    assert_chance(&chances("phy=11a", [-83.5, -120.0], 400, 580), errors(1_548.0, 10.5));
    // From 484 µs on, a frame as strong as the noise takes 3 dB from the last 86 µs.
    assert_chance(&chances("phy=11a", [-82.5, -94.0], 50, 580), errors(1_290.0, 11.5) + errors(258.0, 11.5 - 3.01));
}

#[test]
fn the_header_is_three_bytes_at_the_lowest_rate_and_an_ack_has_its_own_errors() {
    let of_6_mbps = |bytes: f64| 0.105 * bytes / 1_458.0 * 10f64.powf((0.9 - 2.0) / 0.8);
    // The second frame arrives 9 µs into the header's 20, at 2 dB below the first.
    assert_chance(&chances("phy=11a&rate=6", [-50.0, -52.0], 1, 2_115)[..1], of_6_mbps(3.0 * 11.0 / 20.0));

    let link = "phy=11a&nodes=1&signal=-50&down-signal=-86";
    let mut medium = ScriptedDraws::of(&[&[], &[0]]).medium(link);
    medium.simulate(u64::MAX, Instant::START + Duration::from_micros(620));
    assert_chance(&medium.shared.draws.chances, 0.105 * 24.0 / 1_458.0 * 10f64.powf((9.7 - 8.0) / 0.8));
}

#[test]
fn two_streams_need_3_db_more_than_one() {
    let [one, two] = [("mcs=4", -81.2), ("mcs=12&payload=3038", -78.19)]
        .map(|(flags, signal)| chances(&format!("phy=11n&{flags}"), [signal, -120.0], 400, 410));
    assert!(one.len() == 1 && two.len() == 1 && (two[0] / one[0] / 2.0 - 1.0).abs() < 0.08, "{one:?} {two:?}");
}

#[test]
fn an_aggregate_loses_only_the_packets_that_a_rival_overlaps() {
    let table = "name,to,up,signal,aggregate hub,,,, a,hub,max,-60,8 b,hub,max,-62,1";
    let link = with_table("phy=11n&mcs=7&hidden=yes", table);
    // Each packet lasts 190 µs from 79 on, and b's frame lasts from 493 to 721.
    assert_eq!(fates(&ScriptedDraws::of(&[&[], &[0], &[50]]).timeline(&link, 3)), [Partly(6), Collided]);
}

#[test]
fn an_ack_that_takes_over_from_another_links_ack_is_in_time() {
    // Both hubs send at once. The nearer client's ACK reaches the other hub first, and ends before the preamble of that
    // hub's own ACK does.
    let table = "name,x,y,to,down east,0m,0m,, farm,8km,0m,east,max north,0m,10m,, village,0m,6010m,north,max";
    let link = with_table("phy=11a&power=23&gain=25", table);
    let timeline = ScriptedDraws::of(&[&[0], &[], &[0], &[]]).timeline(&link, 4);
    assert_eq!([1, 3].map(|client| frames(&timeline, client)[0].2.1), [Received; 2]);
}
