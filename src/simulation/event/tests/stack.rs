//! What stock radios add, checked against arithmetic where ns-3 has no counterpart.

use super::{by_events, event_run, with_table};
use crate::testing::{scenario, solved};
use crate::{Model, Scenario, Solution};

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not within {share} of {expected}");
}

/// The mean microseconds from one packet of 1,500 bytes to the next.
fn micros_per_packet(solution: &Solution) -> f64 {
    12_000.0 / solution.mbps
}

const HUB_11AC: &str = "phy=11ac&width=80&streams=2&aggregate=max&cycles=20000";

#[test]
fn equal_airtime_gives_each_of_two_clients_half_of_its_rate_alone() {
    let both = solved(&with_table(&format!("{HUB_11AC}&scheduler=airtime"), "name,down,mcs slow,max,0 fast,max,4"));
    for (flow, mcs) in both.flows.iter().zip([0, 4]) {
        // The gaps between frames are not counted as airtime. They are a few hundredths of either client's exchange.
        assert_near(flow.mbps, solved(&format!("{HUB_11AC}&nodes=1&mcs={mcs}")).mbps / 2.0, 0.02);
    }
    let in_order = solved(&with_table(&format!("{HUB_11AC}&scheduler=fifo"), "name,down,mcs slow,max,0 fast,max,4"));
    // In order of arrival the fast client is held to about the slow one's packets.
    assert!(in_order.flows[1].mbps < 1.5 * in_order.flows[0].mbps && in_order.mbps < 0.6 * both.mbps, "{in_order:?}");
}

/// A data frame and its ACK take 2,072 and 44 µs at 6 Mb/s, and 248 and 28 at 54.
#[test]
fn equal_airtime_counts_frames_and_not_the_gaps_between_them() {
    let table = "name,down,rate slow,max,6 fast,max,54";
    let flows = solved(&with_table("phy=11a&scheduler=airtime&cycles=50000", table)).flows;
    assert_near(flows[1].mbps / flows[0].mbps, (2_072.0 + 44.0) / (248.0 + 28.0), 0.002);
}

#[test]
fn airtime_counts_what_a_client_sends_and_banks_nothing_for_one_that_was_idle() {
    let link = "phy=11a&scheduler=airtime&cycles=100000";
    let flows = solved(&with_table(link, "name,up,down a,3,max b,,max")).flows;
    assert_near(flows[0].mbps + flows[1].mbps, flows[2].mbps, 0.01);

    // With credit, the rare client's bursts would shut out the other for as long as they last.
    let flows = solved(&with_table(link, "name,down a,max b,5")).flows;
    assert!(flows[0].access_delay_p99_ms.unwrap() < 2.5 && flows[1].lost == 0.0, "{flows:?}");
}

#[test]
fn an_upload_that_spends_a_clients_airtime_is_warned_of_and_ath10k_does_not_count_it() {
    let table = "name,up,down a,,max b,max,1";
    let [ath9k, ath10k] = ["ath9k", "ath10k"]
        .map(|driver| solved(&with_table(&format!("driver={driver}&system=openwrt&cycles=20000"), table)));
    assert!(ath9k.warning_codes.contains(&"airtime-spent".to_owned()), "{ath9k:?}");
    assert!(ath10k.flows[2].mbps > 0.95 && !ath10k.warning_codes.contains(&"airtime-spent".to_owned()), "{ath10k:?}");
    // Clients that are alike lose nothing to the scheduler, however much they upload.
    assert_eq!(solved("driver=ath9k&system=openwrt&nodes=3&up=max&down=50&cycles=20000").warning_codes, ["overload"]);
}

/// At 1 Mb/s an RTS lasts 192 + 160 µs and a CTS 192 + 112, and each is followed by a SIFS of 10.
#[test]
fn rts_at_1_mbps_adds_its_duration() {
    let link = "phy=11g&rate=54&nodes=1&cwmin=0&cwmax=0&cycles=2000";
    for solve in [solved, by_events] {
        let [without, with] = ["no", "yes"].map(|rts| solve(&format!("{link}&rts={rts}&rts-rate=1")));
        assert_near(micros_per_packet(&with) - micros_per_packet(&without), 352.0 + 10.0 + 304.0 + 10.0, 0.001);
        assert_eq!(with.gamma, 0.0);
    }
}

#[test]
fn the_rate_of_rts_is_that_of_the_senders_own_row() {
    let table = "name,to,up,down,rts-rate hub,,,,1 a,hub,max,max,11 b,hub,max,max,";
    let network = scenario(&with_table("phy=11g&rts=yes", table)).network;
    let rates: Vec<f64> = network.flows.iter().map(|flow| flow.frames.rts_rate.mbps()).collect();
    assert_eq!(rates, [11.0, 1.0, 24.0, 1.0]);
}

#[test]
fn an_auto_window_fills_a_long_clean_link_and_codel_keeps_its_queue_short() {
    let link =
        "phy=11ac&width=80&streams=2&aggregate=max&amsdu=3&layout=link&distance=30km&slot=210us&up=0&cycles=30000";
    let [small, auto, huge] =
        ["131072", "auto", "4194304"].map(|window| solved(&format!("{link}&down=tcp&tcp-window={window}")));
    assert_near(auto.mbps, huge.mbps, 0.02);
    assert!(small.mbps < 0.6 * auto.mbps, "{} {}", small.mbps, auto.mbps);
    // By Little's law a fixed window's round trip is the window over the throughput.
    assert_near(huge.flows[0].rtt_ms.unwrap(), 8.0 * 4_194_304.0 / huge.mbps / 1e3, 0.01);
    assert!((15.0..50.0).contains(&auto.flows[0].rtt_ms.unwrap()), "{:?}", auto.flows);
}

/// At these losses CUBIC is in its Reno-friendly region. Each packet then adds 2α to the square of the window, and a
/// share p of them multiply it by β², so the window's root mean square is √(2α / (1 - β²) / p), or 1.44 / √p. The better
/// known 1.22 is for evenly spaced losses and a fixed round trip, and `tcp.rs` tests that.
#[test]
fn an_auto_window_follows_the_square_root_law_on_a_lossy_link() {
    let in_flight_and_loss = |loss: f64| {
        let table = format!("name,down,down-loss a,tcp,{loss}");
        let link =
            with_table("phy=11ac&width=80&mcs=9&aggregate=1&slot=5&tcp-window=auto&attempts=5&cycles=1e6", &table);
        let flow = solved(&link).flows.remove(0);
        // The link is fast enough to keep the queue under CoDel's target, whose drops would not be random.
        assert!(flow.rtt_ms.unwrap() < 16.0, "{flow:?}");
        (flow.mbps * 1e3 * flow.rtt_ms.unwrap() / (8.0 * 1_448.0), flow.lost)
    };
    let [(many, rare), (few, frequent)] = [0.25, 0.38].map(in_flight_and_loss);
    assert!(frequent > 4.0 * rare, "{rare} {frequent}");
    assert_near(many * rare.sqrt(), 1.44, 0.1);
    assert_near(few * frequent.sqrt(), 1.44, 0.1);
    assert_near((many / few).ln() / (frequent / rare).ln(), 0.5, 0.1);
}

#[test]
fn codel_holds_an_overloaded_stock_radio_near_its_target_and_warns() {
    let link = |system| solved(&format!("phy=11a&rate=6&rules=edca&nodes=1&up=6&system={system}&cycles=100000"));
    let (plain, stock) = (link("plain"), link("linux"));
    assert_near(stock.mbps, plain.mbps, 0.02);
    assert!(plain.flows[0].delay_ms.unwrap() > 400.0 && stock.flows[0].delay_ms.unwrap() < 150.0, "{stock:?}");
    assert_near(stock.flows[0].lost, 1.0 - stock.mbps / 6.0, 0.1);
    assert_eq!((stock.drop, &stock.warning_codes[..]), (0.0, &["overload".to_owned()][..]));
}

#[test]
fn busy_takes_its_share_and_is_left_out_of_the_totals() {
    for busy in [0.1, 0.5, 0.85] {
        let quiet = solved(&format!("phy=11a&nodes=1&up=0.01&busy={busy}&seconds=500"));
        assert_near(quiet.airtime.unwrap().others, busy, 0.02);
        assert_eq!((quiet.flows.len(), quiet.stations.len(), quiet.flows[0].mbps), (1, 2, quiet.mbps));
    }
    // A saturated sender loses that share, and a little more to the neighbours' gaps and collisions.
    let alone = solved("phy=11a&nodes=1").mbps;
    for busy in [0.1, 0.3] {
        let solution = solved(&format!("phy=11a&nodes=1&busy={busy}&cycles=100000"));
        assert_eq!(solution.warnings, [""; 0]);
        let left = solution.mbps / alone;
        assert!((1.0 - 1.25 * busy..1.0 - busy).contains(&left), "{left} at {busy}");
    }
}

#[test]
fn a_run_ends_although_only_the_neighbours_send() {
    let mut run = event_run(&scenario("phy=11a&nodes=1&up=0.000001&busy=0.5"));
    run.advance(u64::MAX);
    assert!(run.solution().unwrap().warning_codes.contains(&"short-run".to_owned()));
}

#[test]
fn the_analyses_take_amsdus_and_a_threshold_and_decline_a_txop_and_neighbours_by_name() {
    let link = "phy=11ac&aggregate=8&layout=link&distance=600m";
    for keys in ["amsdu=3", "rts=2347&rts-rate=6", "rts=65535", "scheduler=airtime"] {
        let exact = solved(&format!("{link}&{keys}"));
        assert_eq!(exact.model, Model::Exact, "{keys}");
        assert_near(by_events(&format!("{link}&{keys}&cycles=200000")).mbps, exact.mbps, 0.005);
    }
    for (keys, name) in [("txop=2ms", "TXOP"), ("hub-txop=2ms", "TXOP"), ("busy=0.1", "busy")] {
        let declined = crate::solve(&scenario(&format!("{link}&{keys}&model=renewal"))).unwrap_err();
        assert!(declined.to_string().contains(name), "{declined}");
    }
}

#[test]
fn a_value_that_no_radio_allows_gets_an_error_that_names_the_limit() {
    for (link, field, limit) in [
        ("phy=11n&aggregate=8&amsdu=3", "amsdu", "4095 bytes here; allowed: up to 2 packets"),
        ("phy=11ac&amsdu=8", "amsdu", "11454 bytes here; allowed: up to 7 packets"),
        ("phy=11a&amsdu=2", "amsdu", "allowed with phy 11n"),
        ("phy=11n&rules=dcf&amsdu=2", "amsdu", "rules=edca"),
        ("phy=11a&txop=2ms", "txop", "rules=edca"),
        ("phy=11n&hub-txop=2", "hub-txop", "32us or more"),
        ("phy=11a&rts-rate=1", "rts-rate", "allowed: 6, 9"),
        ("phy=11a&rts=65536", "rts", "1 to 65535 bytes"),
        ("phy=11a&busy=0.95", "busy", "up to 89%"),
        ("phy=11n&stations=name,txop%0Afarm,5", "stations", "column txop"),
    ] {
        let error = Scenario::from_link(link).unwrap_err();
        assert!(error.field() == field && error.to_string().contains(limit), "{link}: {error}");
    }
}

#[test]
fn memory_does_not_grow_with_simulated_time() {
    let table = "name,x,y,up,down a,1km,0km,tcp,max b,0km,9km,30,tcp";
    for keys in ["scheduler=fifo", "txop=2ms&busy=0.2"] {
        let mut run =
            event_run(&scenario(&with_table(&format!("driver=mt7915&system=openwrt&cycles=1e9&{keys}"), table)));
        for _ in 0..20 {
            run.advance(5_000);
            let shared = &run.medium.shared;
            let held: u64 = (0..)
                .zip(&shared.flows)
                .map(|(flow, state)| {
                    state.batches() + shared.queues[usize::from(shared.plan.flow(flow).queue)].undelivered(flow)
                })
                .sum();
            // Two windows of 4 MB with their acknowledgements, and three queues.
            assert!(held <= 2 * (2_896 + 1_448) + 3 * 1_280, "{held}");
        }
    }
}
