use proptest::prelude::*;

use crate::parameters::{Key, Kind};
use crate::testing::seeded;

fn spelling(key: &str, typed: &str) -> Result<String, String> {
    let kind = Key::named(key).unwrap().parameter().kind;
    kind.read(typed).map(|value| kind.write(&value)).map_err(|cause| cause.to_string())
}

#[test]
fn text_as_people_type_it_gives_the_clean_value() {
    let lists = [
        "16 32 64 64",
        "16, 32,64 ,64",
        "16;32;64;64;",
        "16\t32\t64\t64\r\n",
        "16\r\n32\r\n64\r\n64\r\n",
        "[16, 32, 64, 64]",
        "{16 32 64x2}",
        "(16,32,64 × 2)",
        "\"16\",\"32\",\"64\",\"64\"",
        "\u{feff}16\u{a0}32\u{a0}64*2",
        "16.0,32.0,6.4e1x2",
        "16,32,\n64,64",
        "16,32,64 64",
        "１６，３２，６４Ｘ２",
        "['16', '32', '64', '64']",
    ];
    let cases: [(&str, &[&str], &str); 13] = [
        ("windows", &lists, "16,32,64x2"),
        ("means", &["1.5 32.5", "1.5;32.5"], "1.5,32.5"),
        (
            "delay",
            &["140", "140us", "140 µs", "140μs", "140\u{a0}US", "0.14ms", "0,14 ms", "1.4e2", "140 000 ns", " 140. "],
            "140us",
        ),
        ("delay", &["0,125", ".125", "125ns"], "0.125us"),
        ("delay", &["-0", "0ms"], "0us"),
        ("distance", &["10.5km", "10,5 KM", "10500m", "10 500 m", "1.05e4m", "10,500.0 m", "10.500,0 m"], "10.5km"),
        ("distance", &["26mi", "26 miles"], "41.842944km"),
        ("cycles", &["1e6", "1E+6", "1,000,000", "1.000.000", "1 000 000", "1_000_000", "1000000.0"], "1000000"),
        ("seed", &["18446744073709551615"], "18446744073709551615"),
        ("phy", &["11b", "802.11B", "IEEE 802.11b", "B", "80211b"], "11b"),
        ("rate", &["5.5", "5,5", "5.5 Mb/s", "5.5Mbps", "5500 kb/s"], "5.5"),
        ("precision", &["0.005", "0.5%", "0,5 %"], "0.005"),
        ("driver", &["round-trip", "Round trip", "round_trip"], "round-trip"),
    ];
    for (key, typings, clean) in cases {
        for typed in typings {
            assert_eq!(spelling(key, typed).as_deref(), Ok(clean), "{key}={typed:?}");
        }
    }
}

#[test]
fn bad_or_ambiguous_text_names_the_cause_and_what_is_allowed() {
    let cases = [
        ("delay", "1,500", "ambiguous: write 1500 or 1.5"),
        ("nodes", "1.000", "ambiguous: write 1000 or 1"),
        ("nodes", "2.5", "not a whole number"),
        ("nodes", "0", "out of range"),
        ("nodes", "-3", "out of range"),
        ("nodes", "1e400", "out of range"),
        ("delay", "NaN", "not a number"),
        ("delay", "inf", "not a number"),
        ("delay", "", "no value"),
        ("delay", "5km", "unit \"km\""),
        ("distance", "10", "no unit"),
        ("means", "1,5; 32,5", "decimal mark or a separator"),
        ("means", "1.2", "no whole window"),
        ("windows", "512,1,024", "such as 1,024"),
        ("windows", "16,0", "\"0\" is out of range"),
        ("windows", "2x1025", "too many stages"),
        ("windows", "2x99999999999999999999", "count"),
        ("windows", "16,,64", "entry between two separators is empty"),
        ("windows", "[]", "empty"),
        ("phy", "11z", "not known"),
    ];
    for (key, typed, cause) in cases {
        let message = spelling(key, typed).unwrap_err();
        assert!(message.contains(cause) && message.contains("; allowed: "), "{key}={typed}: {message}");
    }
    assert!(spelling("windows", &"1,".repeat(100_000)).unwrap_err().contains("too long"));
}

proptest! {
    #![proptest_config(seeded(3_000))]

    #[test]
    fn any_text_is_read_or_refused_in_one_line(text in prop_oneof!["[0-9.,;xe +\\-]{0,12}(us|km|%|µs)?", "\\PC{0,12}", ".{0,5}\n.{0,5}"]) {
        for kind in Key::ALL.iter().map(|key| key.parameter().kind).filter(|kind| !matches!(kind, Kind::Text)) {
            match kind.read(&text) {
                Ok(value) => prop_assert_eq!(kind.read(&kind.write(&value)), Ok(value)),
                Err(message) => prop_assert!(!message.to_string().contains('\n')),
            }
        }
    }

    #[test]
    fn a_list_reads_the_same_with_any_separator(
        windows in prop::collection::vec(1..=65_536u32, 1..20),
        separator in prop::sample::select(&[",", ", ", " ", ";", "; ", "\t", "\n", "\r\n", "\u{a0}"][..]),
    ) {
        let text = windows.iter().map(u32::to_string).collect::<Vec<_>>().join(separator);
        prop_assert_eq!(Kind::Windows.read(&format!("[{text}]")), Ok(super::Value::Windows(windows)));
    }
}
