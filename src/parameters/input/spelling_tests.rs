use crate::parameters::Link;
use crate::scenario::Scenario;
use crate::testing::scenario;

#[test]
fn radios_are_understood_as_people_write_them_and_their_links_come_back() {
    let cases: &[(&str, &[&str])] = &[
        ("phy=11n&width=20", &["phy=HT20", "phy=wifi4", "phy=Wi-Fi 4", "phy=11na", "phy=WIFI_STANDARD_80211n"]),
        ("phy=11ac&width=80", &["phy=VHT80", "phy=wifi5&width=VHT80", "phy=VHT80&width=80", "phy=VHT80&band=5"]),
        ("phy=11ax", &["phy=HE20", "phy=wifi6", "phy=wifi6e", "phy=11ax&band=6", "phy=11ax&band=6115MHz"]),
        (
            "phy=11n&band=2.4",
            &[
                "phy=11ng",
                "phy=802.11b/g/n",
                "phy=11n&band=2g",
                "phy=11n&band=2437",
                "driver=mt7628&attempts=7&ack-timeout=39",
            ],
        ),
        ("phy=11n&band=5", &["phy=11n&band=5g", "phy=11n&band=5.8", "phy=11n&band=5,8 GHz"]),
        ("phy=11a", &["phy=NOHT", "phy=no-HT&band=5g"]),
        ("phy=11g", &["phy=NOHT&band=2.4", "band=2g&phy=noht", "phy=NOHT&band=2437"]),
        ("phy=11ah", &["phy=halow", "phy=s1g", "phy=11ah&band=900MHz", "phy=11ah&band=868"]),
        ("phy=11n&width=40", &["phy=11n&width=HT40%2B", "phy=HT40-", "phy=11n&width=40%2B"]),
        ("phy=11n&width=10", &["phy=HT20&width=10"]),
        (
            "phy=11n&streams=2",
            &["phy=11n&streams=2x2", "phy=11n&streams=2SS", "phy=11n&streams=3x3:2", "phy=11n&streams=2T2R"],
        ),
        ("phy=11n&mcs=15", &["phy=11n&mcs=MCS15", "phy=11n&rate=MCS 15", "mcs=HtMcs15", "phy=11n&rate=130&streams=2"]),
        ("phy=11n&mcs=7", &["phy=11n&mcs=HtMcs7", "phy=11n&guard=long", "phy=11n&guard=800"]),
        (
            "phy=11a&rate=54",
            &["phy=11a&rate=OfdmRate54Mbps", "phy=11a&mcs=OfdmRate54Mbps", "phy=11a&rate=54&band=5&streams=1"],
        ),
        ("phy=11a&rate=54", &["phy=11a&rate=54&guard=long&aggregate=max"]),
        ("phy=11b&rate=5.5", &["phy=11b&rate=DsssRate5_5Mbps&width=20", "phy=11b&rate=5.5&band=2.4&width=22"]),
        (
            "phy=11n&mcs=15&guard=400ns",
            &["phy=11n&rate=144.4", "phy=11n&rate=144", "phy=11n&rate=144,4", "phy=11n&mcs=15&guard=SGI"],
        ),
        (
            "phy=11n&guard=400ns",
            &["phy=11n&guard=short", "phy=11n&guard=400", "phy=11n&rate=72.2 MBit/s MCS 7 short GI"],
        ),
        ("phy=11ah&guard=4us", &["phy=11ah&guard=short"]),
        ("phy=11ac&width=80&streams=2&mcs=9&guard=400ns", &["phy=VHT80&rate=866", "phy=11ac&streams=2&rate=867"]),
        ("distance=4.572m", &["distance=15ft", "distance=15 feet"]),
        ("attempts=1024", &["attempts=inf", "attempts=Unlimited"]),
        ("driver=mt792x", &["driver=MT7921"]),
        ("driver=ath10k&aggregate=max", &["driver=ath10k-ct&aggregate=on", "driver=QCA988x&aggregate=MAX"]),
        ("driver=ath9k&distance=9km&set-distance=auto", &["driver=ath9k&distance=9km&set-distance=dynack"]),
    ];
    for (plain, spellings) in cases {
        for spelt in *spellings {
            let read = Scenario::from_link(spelt).unwrap_or_else(|error| panic!("{spelt}: {error}"));
            assert_eq!(read.network, scenario(plain).network, "{spelt}");
            assert_eq!(Link::read_strictly(spelt).unwrap().write(), read.link(), "{spelt}");
            assert_eq!(scenario(&read.link()), read, "{spelt}");
        }
    }
}

#[test]
fn what_is_untrue_or_reads_two_ways_is_refused_with_the_readings() {
    let cases = [
        ("phy=11ac&rate=866", "mcs 9, streams 2, width 80, guard 400ns; or mcs 9, streams 1, width 160, guard 400ns"),
        ("phy=11n&rate=100", "no rate of 100"),
        ("phy=HT20&width=40", "conflicts with width"),
        ("phy=11ac&mcs=HtMcs7", "conflicts with phy"),
        ("phy=11ac&band=2.4", "11ac does not have 2.4 GHz"),
        ("phy=NOHT&band=6", "11a does not have 6 GHz"),
        ("phy=11n&band=6", "11n does not have 6 GHz"),
        ("phy=11b&width=40", "no such setting"),
        ("phy=11a&streams=2", "no such setting"),
        ("phy=11n&mcs=MCS7 MCS0", "mcs: "),
        ("phy=11n&streams=8x8", "out of range"),
    ];
    for (link, message) in cases {
        let error = Scenario::from_link(link).unwrap_err().to_string();
        assert!(error.contains(message), "{link}: {error}");
    }
}

#[test]
fn a_row_may_have_an_older_rate_and_then_sends_single_packets() {
    let flows = |table: &str, link: &str| {
        let scenario = scenario(link).to_builder().parameter("stations", table).build().unwrap();
        let flows = scenario.network.flows.iter();
        flows.map(|flow| (flow.frames.mbps().round(), flow.frames.full.mpdus > 1)).collect::<Vec<_>>()
    };
    let mixed = "rate,down-mcs,down-rate\n6,15,\n144.4,VhtMcs3,\n54,,24";
    let expected = [(6.0, false), (270.0, true), (144.0, true), (234.0, true), (54.0, false), (24.0, false)];
    assert_eq!(flows(mixed, "phy=VHT80&streams=2x2&aggregate=max"), expected);
    assert_eq!(flows("rate,down-rate\n1,54", "phy=11ng&aggregate=max"), [(1.0, false), (54.0, false)]);
    assert_eq!(flows("phy,down-phy,down-mcs\n11a,HT20,7", "phy=11ax&aggregate=8"), [(24.0, false), (65.0, true)]);
}
