use proptest::prelude::*;

use super::*;
use crate::choice::Choice;
use crate::parameters::{InputErrorKind, WhenUnset};
use crate::testing::{any_network, scenario, seeded};

#[test]
fn each_way_to_give_a_backoff_gives_its_windows() {
    let cases: [(&str, &[u32]); 7] = [
        ("", &[32, 64, 128, 256, 512, 1024, 1024]),
        ("phy=11a", &[16, 32, 64, 128, 256, 512, 1024]),
        ("cwmin=15&cwmax=63&attempts=4", &[16, 32, 64, 64]),
        ("cwmin=2047&attempts=2", &[2048, 2048]),
        ("first-window=10&multiplier=1.5&cap=30&attempts=4", &[10, 15, 23, 30]),
        ("first-window=4&multiplier=0.25&attempts=3", &[4, 1, 1]),
        ("means=1.5,32.5", &[2, 64]),
    ];
    for (link, windows) in cases {
        assert_eq!(scenario(link).backoff.windows, windows, "{link}");
    }
}

#[test]
fn every_key_is_in_the_manual() {
    let manual = include_str!("../../docs/parameters.md");
    let missing: Vec<_> = Key::ALL.iter().filter(|key| !manual.contains(&format!("`{}`", key.name()))).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn m_is_exact_at_its_edges() {
    let m = |link| scenario(link).m();
    assert_eq!([m("delay=139.999"), m("delay=140"), m("delay=0.3&slot=0.1"), m("distance=42km")], [6, 7, 3, 7]);
    assert_eq!([m("phy=11a&delay=4.999"), m("phy=11a&delay=5")], [0, 1]);
}

#[test]
fn parameters_that_do_not_fit_together_name_the_field() {
    let cases = [
        ("delay=1&distance=1km", "delay", "conflicts with distance"),
        ("windows=2&cwmin=1", "windows", "conflicts with cwmin"),
        ("cwmin=31&cwmax=15", "cwmax", "31 or more"),
        ("layout=link&nodes=3", "nodes", "2 nodes"),
        ("delay=5140", "delay", "256 slots"),
        ("phy=11a&rate=11", "rate", "6, 9, 12"),
        ("phy=11a&mcs=1", "mcs", "11n, 11ac"),
        ("phy=11ac&mcs=9", "mcs", "no MCS 9"),
        ("phy=11n&mcs=15&streams=1", "streams", "2 streams"),
        ("phy=11n&width=80", "width", "20 MHz, 40 MHz"),
        ("nodez=3", "nodez", "did you mean nodes?"),
        ("v=2&nodes=3", "v", "newer"),
        ("nodes=3&nodes=4", "nodes", "twice"),
        ("hello", "link", "key=value"),
    ];
    for (link, field, cause) in cases {
        let error = Scenario::from_link(link).unwrap_err();
        assert!(error.field() == field && error.cause.to_string().contains(cause), "{link}: {error}");
    }
}

#[test]
fn a_link_survives_a_chat_program() {
    let clean = "#v=1&nodes=3&delay=140us&windows=2,64";
    let mangled = [
        "https://example.org/slotwise/#v=1&nodes=3&delay=140us&windows=2,64",
        "https://example.org/slotwise/?v=1&nodes=3&delay=140us&windows=2,64",
        "https://example.org/?utm_source=chat#v=1&nodes=3&delay=140us&windows=2,64",
        "<https://example.org/#v=1&nodes=3&delay=140us&windows=2,64>.",
        "(https://example.org/#v=1&nodes=3&delay=140us&windows=2,64)",
        "https://example.org/#v%3D1%26nodes%3D3%26delay%3D140us%26windows%3D2%2C64",
        "https://example.org/%23v=1&nodes=3&delay=140us&windows=2%2C64",
        "https%3A%2F%2Fexample.org%2F%23v%3D1%26nodes%3D3%26delay%3D140us%26windows%3D2%252C64",
        "#v=1%26nodes=3%26delay=140us%26windows=2,64",
        "#v=1&amp;nodes=3&amp;delay=140+%C2%B5s&amp;windows=2+64",
        " v=1&Nodes=3&&delay=1.4e+2&windows=[2,%2064]\n",
    ];
    for link in mangled {
        assert_eq!(scenario(link).link(), clean, "{link}");
    }
    assert_eq!(scenario("https://example.org/slotwise/").link(), "#v=1");
}

#[test]
fn a_well_formed_link_is_decoded_once() {
    let text = |link: &str, key| Link::read_strictly(link).unwrap().settings.get(key).unwrap().to_owned();
    assert_eq!(text("#v=1&hide=a%2541", Key::Hide), "a%41");
    assert_eq!(text("#v=1&windows=2%252C64", Key::Windows), "2,64");
    assert_eq!(text("#v=1&hide=exact%252Cwindow", Key::Hide), "exact,window");
}

#[test]
fn a_bad_key_is_reported_and_the_rest_is_kept() {
    let (link, problems) = Link::read("#v=1&colour=red&nodes=many&pin.delay=20");
    assert_eq!(problems.iter().map(InputError::field).collect::<Vec<_>>(), ["colour"]);
    assert_eq!(link.write(), "#v=1&nodes=many&pin=yes&pin.delay=20us");
    assert!(Link::read(&"a".repeat(1_000_000)).1[0].cause.to_string().contains("too long"));
}

#[test]
fn warnings_appear_where_the_link_or_the_rules_fail() {
    let warnings = |link: &str| scenario(link).warnings().iter().map(ToString::to_string).collect::<String>();
    assert!(warnings("phy=11a&layout=link&distance=2km&set-distance=0").contains("greatest range is 1.35 km"));
    assert_eq!(warnings("phy=11a&layout=link&distance=1.3km&set-distance=0"), "");
    assert_eq!(warnings("phy=11a&layout=link&distance=10km&coverage-class=20"), "");
    assert!(warnings("phy=11a&layout=link&distance=10km&coverage-class=19").contains("will not work"));
    assert!(warnings("phy=11a&layout=link&distance=10km&ack-timeout=100").contains("will not work"));
    assert!(warnings("phy=11a&layout=link&rate=54&payload=100&distance=20km").contains("not much longer"));
    assert!(
        warnings("phy=11a&distance=30km").contains("NAV") && warnings("phy=11a&layout=link&distance=30km").is_empty()
    );
    assert!(warnings("phy=11n&mcs=0&aggregate=64").contains("only 2 of the 64"));
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_scenario_comes_back_from_its_link(link in any_network(1..=10_000), metres in 0.0..114_750.0, seed: u64) {
        let distance = if link.contains("coverage-class") { String::new() } else { format!("&set-distance={metres}m") };
        let original = scenario(&format!("{link}{distance}&seed={seed}"));
        prop_assert_eq!(scenario(&original.link()), original);
    }

    #[test]
    fn whatever_was_typed_comes_back_from_the_link(typed in "(\\PC{0,6}|%[0-9A-F]{2}){0,3}[.,&#=+]?") {
        let mut link = Link::default();
        link.settings.insert(Key::Seed, &format!("?{typed}"));
        link.pin = Some(link.settings.clone());
        prop_assert_eq!(Link::read_strictly(&link.write()), Ok(link));
    }

    #[test]
    fn any_address_is_read_or_refused(address in "[#?v=1&%2a-z.,+]{0,40}|\\PC{0,20}") {
        if let Err(error) = Scenario::from_link(&address) {
            prop_assert!(!error.cause.to_string().is_empty() && !error.to_string().contains('\n'));
        }
    }
}

#[test]
fn giving_a_declared_default_changes_nothing() {
    for key in Key::ALL.iter().filter(|key| key.describes_scenario()) {
        let WhenUnset::Is(text) = key.parameter().when_unset else { continue };
        let phy = Phy::ALL.iter().find(|&&phy| (key.parameter().exists_on_phy)(phy)).unwrap().word();
        let (plain, given) = (scenario(&format!("phy={phy}")), scenario(&format!("phy={phy}&{}={text}", key.name())));
        assert_eq!((plain.network, plain.run), (given.network, given.run), "{key:?}");
    }
}

#[test]
fn a_list_where_one_value_is_wanted_is_called_that() {
    let lists = [
        "phy=11n&mcs=7,0",
        "phy=11b&rate=11,2",
        "phy=11n&rate=65,13",
        "phy=11a&rate=6,12,24",
        "cwmin=15 31",
        "distance=5km;9km",
        "phy=11a,11n",
        "phy=11ac&width=20/40",
    ];
    for link in lists {
        let message = Scenario::from_link(link).unwrap_err().to_string();
        assert!(message.contains("two values") && message.contains("station table"), "{link}: {message}");
    }
    let rates = ["phy=11b&rate=5,5", "phy=11n&guard=400ns&rate=72,2", "rate=11,2"]
        .map(|link| scenario(link).radio.frames.mbps());
    assert_eq!(rates.map(|mbps| (10.0 * mbps).round()), [55.0, 722.0, 112.0]);
}

#[test]
fn likely_slips_are_taken_as_given_with_a_warning() {
    let warnings =
        |pairs: &[(&str, &str)]| crate::solve(&Scenario::from_pairs(pairs).unwrap()).unwrap().warnings.concat();
    assert!(warnings(&[("cwmin", "7"), ("cwmin", "15")]).contains("the last, \"15\", is used"));
    assert!(warnings(&[("cwmin", "4"), ("cwmax", "10")]).contains("exponents for 15 and 1023"));
    assert!(warnings(&[("cwmin", "5")]).contains("exponent for 31"));
    assert_eq!(warnings(&[("cwmin", "7"), ("cwmin", "7"), ("cwmax", "15")]), "");
}

#[test]
fn a_frame_that_no_radio_can_send_gets_a_warning_with_the_limit() {
    let warnings = |link: &str| scenario(link).warnings().iter().map(ToString::to_string).collect::<String>();
    let cases = [
        ("11a&payload=65535", "4095"),
        ("11b&payload=4060", "4095"),
        ("11ah&mcs=0", "21000 µs"),
        ("11n&mcs=0&payload=5000", "5484 µs"),
        ("11ax&payload=12000", "11454"),
    ];
    for (keys, limit) in cases {
        assert!(warnings(&format!("phy={keys}")).contains(&format!("limit is {limit}")), "{keys}");
    }
    assert_eq!(warnings("phy=11a&payload=4059") + &warnings("payload=65535"), "");
}

#[test]
fn giving_the_data_time_that_was_computed_leaves_theta_as_it_was() {
    for phy in Phy::ALL.iter().map(|phy| phy.word()) {
        let plain = scenario(&format!("phy={phy}"));
        let given = scenario(&format!("phy={phy}&data-time={}", plain.radio.frames.data_body.micros()));
        assert_eq!(crate::solve(&plain).unwrap().theta, crate::solve(&given).unwrap().theta, "{phy}");
    }
    assert!(crate::testing::solved("phy=11a&data-time=100").theta < 1.0);
}

#[test]
fn the_builder_gives_what_the_same_link_gives() {
    let built =
        Scenario::builder().nodes(3).delay(std::time::Duration::from_nanos(40_500)).phy(Phy::N).rate_mbps(6.5).mcs(3);
    let built = built
        .payload_bytes(700)
        .contention_window(7, 63)
        .windows(&[1, 100, 200])
        .model(Model::Renewal)
        .cycles(500)
        .seed(9);
    let link = "nodes=3&delay=40.5&phy=11n&mcs=3&payload=700&windows=1,100,200&model=renewal&cycles=500&seed=9";
    assert_eq!(built.build(), Ok(scenario(link)));
    let kind = |builder: ScenarioBuilder| builder.build().unwrap_err().kind();
    let errors = [
        Scenario::builder().distance_metres(f64::NAN),
        Scenario::builder().parameter("colour", "red"),
        Scenario::builder().mcs(1),
    ];
    assert_eq!(
        errors.map(kind),
        [InputErrorKind::Unreadable, InputErrorKind::UnknownParameter, InputErrorKind::Unsupported]
    );
}

#[test]
fn a_table_with_no_client_cannot_be_swept_over_its_nodes() {
    let pair = scenario("phy=11a&stations=name,to,up%0Aa,b,max%0Ab,a,max");
    assert!(SweepAxis::Nodes.move_to(&pair, 3.0).unwrap_err().to_string().contains("no client to repeat"));
}

#[test]
fn a_sweep_keeps_the_stock_hubs_own_cwmax() {
    let stock = scenario("driver=ath9k&system=linux&layout=link");
    for (over, position) in [(SweepAxis::FirstWindow, 32.0), (SweepAxis::Attempts, 9.0)] {
        let config = over.move_to(&stock, position).unwrap().config;
        assert_eq!((config.hub.cwmax, config.clients.cwmax), (Some(63), Some(1_023)), "{over:?}");
    }
}

#[test]
fn a_table_made_from_a_layout_is_the_same_network() {
    for link in [
        "layout=link&distance=10km&phy=11a",
        "nodes=5&delay=40",
        "nodes=3&phy=11n&distance=2km&up=1&down=tcp&hidden=yes",
        "layout=link&driver=mt7915&system=openwrt&distance=3km",
    ] {
        let plain = scenario(&format!("{link}&cycles=2000"));
        let tabled = scenario(&plain.as_table().unwrap().link());
        let figures = |scenario: &Scenario| {
            crate::solve(scenario).map(|solution| (solution.model, solution.gamma, solution.mbps))
        };
        assert!(tabled.has_table() && figures(&tabled) == figures(&plain), "{link}");
    }
}

#[test]
fn a_slot_of_ones_own_keeps_all_that_a_stock_driver_gives() {
    for keys in [
        "driver=mt7915&system=openwrt&width=80",
        "driver=ath10k&system=linux",
        "driver=morse&system=openwrt",
        "driver=ath5k&system=linux",
    ] {
        let stock = scenario(&format!("{keys}&layout=link&distance=3km"));
        let slotted = stock.with_slot(stock.slot_on_air()).unwrap().network;
        assert_eq!(
            (&slotted.stations, slotted.scheduler),
            (&stock.network.stations, stock.network.scheduler),
            "{keys}"
        );
        assert!(slotted.flows[0].frames.are_like(&stock.network.flows[0].frames), "{keys}");
    }
}

#[test]
fn a_neighbour_fills_its_frames_whatever_this_network_does() {
    let next_door = |aggregate: &str| {
        let network = scenario(&format!("driver=ath10k&system=openwrt&layout=link&aggregate={aggregate}"))
            .with_neighbour()
            .unwrap()
            .network;
        (network.flows.last().unwrap().frames.clone(), network.stations.last().unwrap().txop)
    };
    assert_eq!(next_door("2"), next_door("max"));
}

#[test]
fn the_highest_threshold_of_a_sweep_is_rts_off_and_an_axis_with_no_effect_is_refused() {
    let off = scenario("phy=11ac&width=80&aggregate=max");
    assert_eq!(SweepAxis::Rts.move_to(&off, SweepAxis::Rts.position(&off)).unwrap().network, off.network);
    let stock = scenario("driver=mt7915&system=openwrt&down=tcp");
    assert_eq!(
        [SweepAxis::Txop, SweepAxis::HubTxop, SweepAxis::TcpWindow].map(|axis| axis.holds(&stock)),
        [false, true, false]
    );
    for (link, why) in [
        ("phy=11a&over=txop", "rules=edca"),
        ("phy=11a&by=amsdu", "allowed with phy 11n"),
        ("phy=11a&over=rts-rate", "RTS/CTS"),
        ("over=tcp-window&by=rts", "TCP"),
        ("phy=11ac&over=hub-txop", "hub's TXOP"),
    ] {
        let error = Scenario::from_link(link).unwrap_err();
        assert!(["over", "by"].contains(&error.field()) && error.to_string().contains(why), "{error}");
    }
}

#[test]
fn a_setting_that_is_cut_or_that_the_stock_radio_lacks_is_warned_of() {
    let warnings = |link: &str| scenario(link).warnings().iter().map(ToString::to_string).collect::<String>();
    for (link, words) in [
        ("phy=11ac&aggregate=max&mcs=0&amsdu=7", "A-MSDUs of 2."),
        ("driver=mt7915&system=openwrt&rts=no", "whatever the threshold"),
        ("driver=mt7603&system=openwrt&rts=500", "ignores the RTS threshold"),
        ("driver=ath9k&system=linux&mode=mesh&txop=2ms", "Only an access point"),
        ("driver=mt7915&system=linux&mode=mesh&amsdu=4", "builds no A-MSDUs"),
        ("driver=ath9k&system=linux&amsdu=2", "builds no A-MSDUs"),
        ("phy=11a&stations=x,y,busy%0A1km,0km,0.2", "give busy for the whole network"),
    ] {
        assert!(warnings(link).contains(words), "{link}: {}", warnings(link));
    }
    assert_eq!(["driver=mt7915&system=openwrt&mcs=0", "driver=mt7603&system=openwrt&rts=no"].map(warnings), ["", ""]);
}

#[test]
fn a_tcp_window_is_read_in_the_units_that_people_type() {
    let bytes =
        |text: &str| scenario(&format!("up=tcp&tcp-window={text}")).network.flows[0].tcp_window_bytes().unwrap();
    assert_eq!(["4.1MB", "16MiB", "128K", "1.5M", "9000"].map(bytes), [4_100_000, 1 << 24, 1 << 17, 3 << 19, 9_000]);
}
