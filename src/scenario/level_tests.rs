//! The link budget, the rate `auto`, and what is said about levels.

use super::{Scenario, SweepAxis};
use crate::testing::{scenario, solved};

fn table(flags: &str, rows: &str) -> String {
    format!("phy=11a&{flags}&stations={}", rows.replace(' ', "%0A"))
}

#[track_caller]
fn assert_level(link: &str, (from, to): (usize, usize), dbm: f64) {
    let found = scenario(link).levels().unwrap().dbm(from, to);
    assert!((found - dbm).abs() < 0.01, "{found} for {dbm}");
}

fn codes(link: &str) -> Vec<&'static str> {
    scenario(link).warnings().iter().map(|warning| warning.code()).collect()
}

fn error(link: &str) -> String {
    Scenario::from_link(link).unwrap_err().to_string()
}

/// Over 10 km at 5,500 MHz the free-space loss is 32.45 + 20 + 74.81 = 127.26 dB.
const TEN_KM: &str = "layout=link&distance=10km&power=20&gain=16";

#[test]
fn the_budget_adds_the_power_and_gains_and_takes_off_the_losses() {
    assert_level(&format!("phy=11a&{TEN_KM}"), (0, 1), -75.26);
    assert_level(&format!("phy=11a&{TEN_KM}&extra-loss=4.5"), (1, 0), -79.76);
    assert_level(&format!("phy=11g&{TEN_KM}"), (0, 1), -68.19);
    assert_level(&format!("phy=11ah&{TEN_KM}"), (0, 1), -59.68);
    assert_level(&format!("phy=11n&{TEN_KM}&frequency=2.437GHz"), (0, 1), -68.19);
    let losses = table("power=20&gain=16", "name,x,y,to,extra-loss hub,0m,0m,,2 a,10km,0m,hub,5");
    assert_level(&losses, (1, 0), -82.26);
    let solution = solved("phy=11n&width=40&layout=link&distance=10km&power=20&gain=16&mcs=1&cycles=500");
    assert!((solution.flows[0].snr_db.unwrap() - (-75.26 + 94.0 - 3.01)).abs() < 0.01);
}

#[test]
fn an_antenna_loses_3_db_at_the_edge_of_its_beam_and_at_most_25() {
    for (aim, loss) in [("90", 0.0), ("120", 3.0), ("30", 12.0), ("-90", 25.0), ("E", 0.0)] {
        let link = table("power=20&gain=16", &format!("name,x,y,to,beamwidth,aim hub,0m,0m,,60,{aim} a,10km,0m,hub,,"));
        assert_level(&link, (0, 1), -75.26 - loss);
    }
}

#[test]
fn only_a_station_with_one_peer_and_10_dbi_has_a_beam_and_a_hub_aims_between_its_clients() {
    let rows = "name,x,y,to,gain hub,0m,0m,,20 a,9km,0m,hub,10 b,0m,1km,hub,9.9";
    let sites = scenario(&table("power=20", rows)).levels().unwrap().sites.clone();
    let antennas: Vec<_> =
        sites.iter().map(|site| (site.antenna.beamwidth.round(), site.antenna.aim.round())).collect();
    assert_eq!(antennas, [(360.0, 45.0), (52.0, -90.0), (360.0, 180.0)]);
}

#[test]
fn a_measured_level_outranks_the_budget_and_stands_in_where_there_is_none() {
    let measured = format!("phy=11a&{TEN_KM}&signal=-60");
    assert_level(&measured, (1, 0), -60.0);
    assert_level(&measured, (0, 1), -75.26);
    assert_eq!(codes(&measured), ["budget-in-doubt", "line-of-sight"]);

    // With no antennas given, the way back follows from the measurement and the two powers.
    assert_level(&table("up=max", "name,distance,power,signal hub,0m,26, a,10km,20,-60"), (0, 1), -54.0);

    let no_antennas = table("power=20", "name,distance,signal a,1km,-50 b,9km,-70");
    assert_level(&no_antennas, (1, 2), -70.0);

    let only_measured = table("up=max", "name,signal,down-signal a,-50,-55 b,-70,");
    for (pair, dbm) in [((1, 0), -50.0), ((0, 1), -55.0), ((0, 2), -70.0), ((1, 2), -70.0), ((2, 1), -70.0)] {
        assert_level(&only_measured, pair, dbm);
    }
    assert_eq!(codes(&only_measured), ["levels-assumed"; 2]);
}

#[test]
fn auto_takes_the_rate_that_a_budget_worked_by_hand_gives() {
    // The SNR is 94 - 75.26 = 18.74 dB, or 15.74 with the margin. 36 Mb/s needs 12.8, and at 48, which needs 17.0, a
    // packet has 4.2 errors. With no margin, 54 loses 4% and 48 nothing, but 54 is 8% faster with its overheads.
    let rate = |flags: &str| scenario(&format!("{TEN_KM}&{flags}")).network.flows[0].frames.mbps();
    assert_eq!(["phy=11a&rate=auto", "phy=11a&mcs=auto", "phy=11a&rate=auto&margin=0"].map(rate), [36.0, 36.0, 54.0]);
    // MCS 4 needs 12.8 dB. Two streams or 40 MHz leave 12.73, where it loses an eighth and still beats MCS 3. Both
    // together leave 9.72, which is MCS 3's.
    let rates = ["", "streams=2", "width=40", "width=40&streams=2"]
        .map(|more| rate(&format!("phy=11n&mcs=auto&aggregate=max&{more}")));
    assert_eq!(rates, [39.0, 78.0, 81.0, 108.0]);
    assert_eq!(rate("phy=11b&rate=auto&preamble=short&extra-loss=30"), 1.0);
}

#[test]
fn auto_is_chosen_for_each_row_and_direction() {
    let rows = "name,signal,down-signal,rate a,-60,-80, b,-60,-60,12";
    let rates: Vec<f64> =
        scenario(&table("rate=auto", rows)).network.flows.iter().map(|flow| flow.frames.mbps()).collect();
    assert_eq!(rates, [54.0, 24.0, 12.0, 12.0]);
    let older = scenario("phy=11n&mcs=auto&stations=name,signal,phy%0Aa,-84,11a");
    assert_eq!(older.network.flows[0].frames.mbps(), 18.0);
}

#[test]
fn a_link_out_of_range_says_by_how_much_and_carries_nothing() {
    let solution = solved(&format!("phy=11a&rate=auto&{TEN_KM}&extra-loss=20&cycles=500"));
    assert!(solution.warnings.iter().any(|it| it.contains("out of range by 8.3 dB")), "{:?}", solution.warnings);
    assert_eq!(solution.mbps, 0.0);
    assert!(!solution.warning_codes.contains(&"hidden-ends".to_owned()));
    assert_eq!(codes(&format!("phy=11a&rate=54&{TEN_KM}")), ["weak-signal", "line-of-sight"]);
    let two_links = scenario(&table("rate=6", "name,signal a,-88 b,-99")).warnings();
    assert!(
        two_links
            .iter()
            .any(|it| it.to_string().contains("from b to hub (and on 3 more flows) is out of range by 12 dB"))
    );
}

#[test]
fn every_frame_of_an_exchange_is_judged() {
    for (link, code) in [
        ("phy=11a&nodes=1&signal=-50&down-signal=-92", "out-of-range"),
        ("phy=11ac&mcs=auto&streams=4&aggregate=8&nodes=1&signal=-89&down-signal=-89&margin=0", "out-of-range"),
        ("phy=11a&rate=auto&ack-rate=54&nodes=1&signal=-80&down-signal=-80", "weak-signal"),
        ("phy=11a&rate=6&rts=yes&rts-rate=54&nodes=1&signal=-80&down-signal=-80", "weak-signal"),
        ("phy=11a&stations=up,down,rate,down-rate,signal,down-signal%0Amax,max,54,6,-50,-86.9", "weak-signal"),
    ] {
        assert_eq!(codes(link), [code], "{link}");
    }
    for (tenths, flags) in
        (400..860).step_by(3).flat_map(|tenths| ["margin=0&payload=60", "aggregate=max"].map(|it| (tenths, it)))
    {
        let dbm = -f64::from(tenths) / 10.0;
        assert!(!codes(&format!("phy=11ac&mcs=auto&{flags}&signal={dbm}")).contains(&"weak-signal"), "{dbm} {flags}");
    }
}

#[test]
fn powers_and_levels_are_read_as_people_type_them() {
    for (typed, kept) in [
        ("power=200mW", "power=23.01"),
        ("power=0.5 W", "power=26.99"),
        ("power=%2B23 dBm", "power=23"),
        ("power=−3dBm", "power=-3"),
        ("signal=−70,5 dBm", "signal=-70.5"),
        ("signal=-65 [-68, -67] dBm&power=20dB", "power=20&signal=-65"),
        ("power=1&gain=23dBi", "gain=23"),
        ("power=1&capture=off", "capture=no"),
    ] {
        assert!(scenario(&format!("phy=11a&distance=1km&{typed}")).link().contains(kept), "{typed}");
    }
    assert_level(&table("up=max", "name,Tx-power(mW),RSSI(dBm) hub,100, a,100,−61"), (1, 0), -61.0);
}

#[test]
fn levels_that_cannot_be_known_are_refused() {
    for (link, words) in [
        ("phy=11a&signal=70".to_owned(), "is not negative"),
        ("phy=11a&power=0mW&distance=1km".into(), "out of range"),
        ("phy=11a&power=20".into(), "give a distance"),
        ("power=20&distance=1km".into(), "phy paper has no such setting"),
        ("phy=11n&mcs=auto".into(), "auto picks the rate by the signal"),
        ("phy=11a&power=20&distance=1km&aim=90".into(), "needs the stations' places"),
        ("phy=11n&band=5&power=20&distance=1km&frequency=2412".into(), "not in the band given"),
        (table("power=20", "name,x,y a,1km,0m b,1km,0m"), "a and b are at one place"),
        (table("up=max", "name,signal a,-60 b,"), "the level from b to hub is not known"),
        (table("up=max", "name,x,y,power hub,0m,0m, a,1km,0m,20"), "the level from hub to a is not known"),
        (table("up=max", "name,signal hub,-60 a,-60"), "this row has no link"),
        (table("up=max", "name,signal a,-60 b,60%25"), "the unit \"%\""),
    ] {
        assert!(error(&link).contains(words), "{link}: {}", error(&link));
    }
}

#[test]
fn without_a_power_or_signal_the_other_parameters_change_nothing() {
    let (plain, unused) = ("phy=11n&distance=5km", "phy=11n&distance=5km&gain=20&noise=-60&frequency=2412&capture=3");
    assert_eq!(scenario(plain).network, scenario(unused).network);
    assert!(codes(unused).contains(&"unused-parameter"));
}

#[test]
fn a_measured_level_moves_with_its_senders_power() {
    for link in ["phy=11a&layout=link&power=20&signal=-60".to_owned(), table("power=20", "name,signal a,-60")] {
        let moved = SweepAxis::Power.move_to(&scenario(&link), 12.0).unwrap().link();
        assert_level(&moved, (1, 0), -68.0);
        assert_level(&moved, (0, 1), -68.0);
    }
    assert!(error("phy=11a&signal=-60&over=power").contains("present power"));
}

#[test]
fn copies_of_a_client_stand_apart_and_leave_the_antennas_as_they_are() {
    let link = scenario(&table("power=20&gain=20", "name,x,y a,3km,4km"));
    for grown in [link.with_one_more_client().unwrap(), SweepAxis::Nodes.move_to(&link, 5.0).unwrap()] {
        let (before, after) = (link.levels().unwrap(), grown.levels().unwrap());
        assert!(after.ways().iter().all(|way| (way.level.dbm - before.dbm(0, 1)).abs() < 0.02));
    }
}

#[test]
fn the_network_next_door_keeps_clear_of_a_second_dish_on_the_mast() {
    let beside = scenario(&table("power=20", "name,x,y,to a,0m,0m, b,8km,0m,a c,0m,10m, d,0m,6km,c")).with_neighbour();
    assert_eq!(beside.unwrap().network.stations.len(), 6);
}

#[test]
fn a_skipped_column_of_a_link_budget_is_warned_of() {
    for (header, words) in [
        ("Antenna(dBi)", "if it is gain"),
        ("Loss(dB)", "if it is extra-loss"),
        ("EIRP(dBm)", "if it is power"),
        ("Tx-signal", "signal, down-signal or noise"),
        ("Frequency(MHz)", "give frequency for the whole network"),
    ] {
        let read = scenario(&table("power=20", &format!("name,x,y,{header} a,1km,0m,1")));
        assert!(read.warnings().iter().any(|warning| warning.to_string().contains(words)), "{header}");
        assert_eq!(read.network.flows[0].loss, 0.0);
    }
}

#[test]
fn a_column_that_only_shares_a_header_with_the_budget_is_skipped() {
    let without = scenario(&table("rate=6", "name,distance a,1km b,2km"));
    for (header, one, other) in [
        ("Power", "solar", "24V"),
        ("power", "PoE", "?"),
        ("Signal", "good", "4/5"),
        ("RSSI", "78%25", "60%25"),
        ("Signal(%25)", "78", "60"),
    ] {
        let link = table("rate=6", &format!("name,distance,{header} a,1km,{one} b,2km,{other}"));
        assert_eq!(scenario(&link).network, without.network, "{header}");
        assert!(codes(&link).contains(&"unread-column"), "{header}");
    }
    assert!(error(&table("rate=6", "name,distance,power a,1km,20 b,2km,solar")).contains("not a number"));
    assert!(error(&table("rate=6", "name,distance,signal a,1km,60 b,2km,70")).contains("not negative"));
}

#[test]
fn a_skipped_column_leaves_room_for_the_real_one() {
    assert_level(&table("up=max", "name,Signal(%25),RSSI a,78,-60"), (1, 0), -60.0);
    assert_level(&table("up=max", "name,Signal(%25),Signal(dBm) a,78,-60"), (1, 0), -60.0);
}

#[test]
fn a_mistyped_cell_of_the_grid_or_in_decibels_is_refused() {
    assert!(error(&table("rate=6", "name,x,y,to,power hub,0m,0m,, a,1km,0m,hub,2o")).contains("column power"));
    assert!(error(&table("power=20", "name,distance,Gain a,1km,23dBd")).contains("column gain"));
}

#[test]
fn a_sweep_names_no_one_rate_if_a_row_has_auto() {
    let read = scenario(&table("power=20&gain=16", "name,distance,rate a,1km,auto"));
    assert!(read.swept_radio_in_words().contains("the rate auto"));
}
