use crate::testing::scenario;

/// The data frame and the ACK, in microseconds.
fn frames(link: &str) -> (f64, f64) {
    let frames = scenario(link).radio.frames;
    (frames.data().micros(), frames.ack().micros())
}

/// Worked from the formulas in `docs/parameters.md`, for the default payload of 1,500 bytes.
#[test]
fn frames_last_as_the_standards_formulas_say() {
    let cases = [
        ("phy=paper", 192.0 + 4_112.0, 192.0 + 56.0),
        ("phy=11b", 192.0 + 1_118.0, 192.0 + 11.0),
        ("phy=11b&preamble=short&rate=2", 96.0 + 6_144.0, 96.0 + 56.0),
        ("phy=11b&preamble=short&rate=1", 192.0 + 12_288.0, 192.0 + 112.0),
        ("phy=11a&rate=54", 20.0 + 57.0 * 4.0, 20.0 + 2.0 * 4.0),
        ("phy=11a&rate=9", 20.0 + 342.0 * 4.0, 20.0 + 6.0 * 4.0),
        ("phy=11g&rate=54&ack-rate=6", 20.0 + 57.0 * 4.0 + 6.0, 20.0 + 6.0 * 4.0 + 6.0),
        ("phy=11p", 40.0 + 257.0 * 8.0, 40.0 + 3.0 * 8.0),
        ("phy=11p&width=5&rate=13.5", 80.0 + 57.0 * 16.0, 80.0 + 2.0 * 16.0),
        ("phy=11n&mcs=15&width=40&guard=400ns", 40.0 + 43.2, 28.0),
        ("phy=11n&rate=65&aggregate=10", 36.0 + 476.0 * 4.0, 20.0 + 3.0 * 4.0),
        ("phy=11ac&mcs=9&width=80&streams=2", 44.0 + 4.0 * 4.0, 28.0),
        ("phy=11n&mcs=7&width=10", 72.0 + 48.0 * 8.0, 40.0 + 2.0 * 8.0),
        ("phy=11ac&mcs=7&width=5&guard=400ns", 160.0 + 48.0 * 14.4, 80.0 + 2.0 * 16.0),
        ("phy=11ax&mcs=11&guard=3.2us", 52.0 + 7.0 * 16.0, 28.0),
        ("phy=11ax&mcs=11&band=2.4", 44.0 + 95.2 + 6.0, 34.0),
        ("phy=11ah&mcs=10&payload=100", 560.0 + 187.0 * 40.0, 560.0 + 21.0 * 40.0),
        ("phy=11ah&width=2&mcs=7&guard=4us", 240.0 + 48.0 * 36.0, 240.0 + 2.0 * 40.0),
        ("phy=custom&data-time=900&ack-time=30&header-time=10", 910.0, 40.0),
    ];
    for (link, data, ack) in cases {
        let found = frames(link);
        assert!((found.0 - data).abs() < 1e-9 && found.1 == ack, "{link}: {found:?}, not {data} and {ack}");
    }
}

#[test]
fn each_driver_moves_the_slot_its_own_way() {
    let slot_and_timeout = |keys: &str| {
        let radio = scenario(&format!("phy=11a&distance=10km&{keys}")).radio;
        (radio.access.slot.nanos(), radio.access.ack_timeout.nanos())
    };
    assert_eq!(slot_and_timeout("driver=round-trip"), (78_000, 114_000));
    assert_eq!(slot_and_timeout("driver=one-way"), (43_500, 114_000));
    assert_eq!(slot_and_timeout("driver=fixed"), (9_000, 114_000));
    assert_eq!(slot_and_timeout("set-distance=451m"), (15_000, 51_000));
    assert_eq!(slot_and_timeout(""), (9_000, 45_000 + 2 * 33_356));
}

/// Durations in microseconds that ns-3's `tx-duration-test.cc` (CTTC) expects of frames of so many bytes.
#[test]
fn frames_last_as_ns3_expects() {
    // ns-3's VHT preamble there has no SIG-B, which the standard sends in every frame.
    const SIG_B: f64 = 4.0;
    // Its HE-LTF is always 8 µs, where the standard's is 16 at the longest guard.
    const LONGER_LTF: f64 = 8.0;
    let cases = [
        ("phy=11b&rate=11&preamble=SHORT", 1023, 840.0),
        ("phy=11b&rate=5.5&preamble=SHORT", 1026, 1589.0),
        ("phy=11b&rate=2&preamble=LONG", 1025, 4292.0),
        ("phy=11b&rate=11&preamble=LONG", 1536, 1310.0),
        ("phy=11n&mcs=7&width=20&guard=800ns", 14, 40.0),
        ("phy=11n&mcs=7&width=40&guard=400ns", 76, 43.2),
        ("phy=11ac&mcs=9&width=40&guard=400ns", 1536, 100.8 + SIG_B),
        ("phy=11ac&mcs=9&width=80&guard=800ns", 14, 40.0 + SIG_B),
        ("phy=11ax&mcs=0&width=20&guard=800ns", 76, 125.6),
        ("phy=11ax&mcs=0&width=20&guard=1600ns", 1536, 1570.4),
        ("phy=11ax&mcs=0&width=160&guard=1600ns", 14, 58.4),
        ("phy=11ax&mcs=0&width=160&guard=3200ns", 76, 60.0 + LONGER_LTF),
        ("phy=11ax&mcs=11&width=160&guard=800ns", 1536, 57.6),
        ("phy=11ax&mcs=11&width=80&guard=1600ns", 14, 58.4),
        ("phy=11ax&mcs=11&width=80&guard=3200ns", 76, 60.0 + LONGER_LTF),
    ];
    for (link, bytes, expected) in cases {
        let rate = scenario(link).radio.frames.rate.modulation;
        assert_eq!(
            (rate.header + rate.body(bytes)).nanos(),
            (1e3f64 * expected).round() as i64,
            "{bytes} bytes, {link}"
        );
    }
}

/// The whole table is ns-3's, under its own licence, so it is not kept here. `docs/validation.md` has the command.
#[test]
#[ignore = "needs the path of ns-3's table in FRAME_DURATIONS"]
fn frames_last_as_in_ns3s_table() {
    let mut table = csv::Reader::from_path(std::env::var("FRAME_DURATIONS").unwrap()).unwrap();
    let mut rows = 0;
    for row in table.deserialize() {
        let (bytes, mode, width, guard, preamble, expected): (u32, String, u32, u32, String, f64) = row.unwrap();
        let (family, index) = mode.split_at(mode.find(|c: char| c.is_ascii_digit()).unwrap());
        let (rate, channel) =
            (index.trim_end_matches("Mbps").replace('_', "."), format!("mcs={index}&width={width}&guard={guard}ns"));
        // The table lacks VHT's SIG-B, and HE's longer training field at the longest guard.
        let (link, lacking) = match family {
            "DsssRate" => (format!("phy=11b&rate={rate}&preamble={preamble}"), 0.0),
            "OfdmRate" => (format!("phy=11a&rate={rate}"), 0.0),
            "ErpOfdmRate" => (format!("phy=11g&rate={rate}"), 0.0),
            "HtMcs" => (format!("phy=11n&{channel}"), 0.0),
            "VhtMcs" => (format!("phy=11ac&{channel}"), 4.0),
            _ => (format!("phy=11ax&{channel}"), if guard == 3_200 { 8.0 } else { 0.0 }),
        };
        let rate = scenario(&link).radio.frames.rate.modulation;
        assert_eq!(
            (rate.header + rate.body(bytes)).nanos(),
            ((expected + lacking) * 1e3).round() as i64,
            "{bytes} bytes, {link}"
        );
        rows += 1;
    }
    assert!(rows > 0, "the table is empty");
    println!("{rows} rows agree");
}

#[test]
fn narrow_channels_take_longer_to_detect_a_frame_and_stretch_its_limit() {
    let cca_time = |link: &str| scenario(link).radio.access.cca_time.micros();
    let links = ["phy=11a", "phy=11b", "phy=11n&width=10", "phy=11p", "phy=11ac&width=5", "phy=11ah", "phy=paper"];
    assert_eq!(links.map(cca_time), [4.0, 4.0, 8.0, 8.0, 16.0, 40.0, 0.0]);
    let packets = |width| scenario(&format!("phy=11n&aggregate=64&width={width}")).radio.frames.full.mpdus;
    assert_eq!([20, 10, 5].map(packets), [28; 3]);
}

#[test]
fn the_fastest_11ac_rate_but_two_has_six_encoders() {
    // 1,164 bytes, the service field and five tails would just fit in one symbol of 9,360 bits.
    let rate = scenario("phy=11ac&width=160&streams=4&mcs=7").radio.frames.rate.modulation;
    assert_eq!([1_163, 1_164].map(|bytes| rate.body(bytes).micros()), [4.0, 8.0]);
}
