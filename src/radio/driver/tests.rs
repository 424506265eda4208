use super::{RtsControl, STOCK};
use crate::Scenario;
use crate::choice::Choice;
use crate::scenario::TIMEOUT_MARGIN;
use crate::testing::scenario;

/// The slot, and the ACK timeout as drivers count it, in microseconds.
fn times(link: &str) -> (f64, f64) {
    let radio = scenario(link).radio;
    (radio.access.slot.micros(), radio.driver_timeout().micros())
}

fn codes(link: &str) -> Vec<&'static str> {
    scenario(&format!("system=plain&{link}")).warnings().iter().map(|warning| warning.code()).collect()
}

#[test]
fn each_driver_sets_the_slot_and_timeout_of_its_source() {
    let at_class_10 = [
        ("ath9k&phy=11a", 39.0, 55.0),
        ("ath9k&width=10", 43.0, 91.0),
        ("ath9k&width=5&band=2.4", 51.0, 147.0),
        ("ath9k&band=2.4&width=40", 39.0, 94.0),
        ("ath9k&phy=11b", 50.0, 94.0),
        ("ath5k&phy=11a", 39.0, 55.0),
        ("ath10k", 39.0, 55.0),
        ("mt76x02", 39.0, 55.0),
        ("mt7603", 9.0, 54.0),
        ("mt7615", 9.0, 58.0),
        ("mt7915&phy=11b", 20.0, 78.0),
        ("mt792x", 9.0, 58.0),
        ("mt7996&band=6", 9.0, 58.0),
        ("morse", 52.0, 282.0),
        ("ath10k-wave2", 9.0, 29.0),
        ("mt76x02-usb", 9.0, 29.0),
        ("qca9887", 39.0, 55.0),
        ("qca9377", 39.0, 55.0),
        ("qca9563&band=2.4", 39.0, 94.0),
        ("ath11k", 9.0, 29.0),
        ("ath12k&band=6", 9.0, 29.0),
    ];
    for (keys, slot, timeout) in at_class_10 {
        assert_eq!(times(&format!("coverage-class=10&driver={keys}")), (slot, timeout), "{keys}");
    }
    let access = scenario("driver=ath9k&band=2.4").radio.access;
    assert_eq!((access.ack_timeout - access.cts_timeout).micros(), 16.0);
    assert_eq!(times("driver=ath9k&distance=9km&set-distance=auto"), (39.0, 85.0));
    assert_eq!(times("phy=11a&distance=9km&set-distance=auto"), times("phy=11a&distance=9km&driver=one-way"));
}

#[test]
fn timeouts_stop_or_wrap_where_the_registers_end() {
    let timeout = |keys: &str| times(&format!("coverage-class=255&driver={keys}")).1;
    assert_eq!(["ath9k", "ath9k&width=40", "ath9k&width=10", "ath10k"].map(timeout), [372.0, 186.0, 744.0, 372.0]);
    assert_eq!([76, 77].map(|class| times(&format!("driver=mt76x02&coverage-class={class}")).1), [253.0, 0.0]);
    for driver in ["ath9k", "mt76x02"] {
        let link = format!("driver={driver}&phy=11n&width=40&layout=link&aggregate=max&distance=");
        assert_eq!(codes(&format!("{link}40km")), ["ack-timeout", "driver-limit"]);
        assert_eq!(codes(&format!("{link}24km")), [""; 0]);
    }
}

/// Ranges that users have reported, against the reading that a timeout runs until the ACK is detected.
#[test]
fn a_drivers_timeout_gives_the_reported_ranges() {
    for (keys, kilometres) in [
        ("11a&driver-timeout=22", 0.3),
        ("11a&driver-timeout=74", 8.09),
        ("11b&driver-timeout=48", 3.45),
        ("11a&driver-timeout=255", 35.23),
    ] {
        let range = scenario(&format!("phy={keys}")).radio.greatest_delay().light_metres();
        assert_eq!((range / 10.0).round() / 100.0, kilometres, "{keys}");
    }
    assert!(scenario("phy=11a&layout=link&distance=8km&slot=35&driver-timeout=74").acks_arrive());
    let unset = "driver=ath9k&layout=link&coverage-class=0&band=2.4";
    assert!(scenario(&format!("{unset}&distance=3km")).acks_arrive());
    assert!(scenario(&format!("{unset}&distance=7km")).acks_arrive());
    assert!(!scenario(&format!("{unset}&distance=7km&rts=yes")).acks_arrive());
}

#[test]
fn what_a_driver_cannot_do_is_refused_or_warned_of() {
    let refused = [
        ("driver=ath9k&phy=11ax", "ath9k does not have phy 11ax; allowed with it: mt7915, mt792x, mt7996,"),
        ("driver=ath9k&phy=11ah", "allowed with it: morse,"),
        ("driver=mt7915&phy=11n&width=10", "a width of 10 MHz"),
        ("driver=mt7603&band=5", "the band 5 GHz"),
        ("driver=mt7915&set-distance=auto", "cannot measure the distance"),
        ("ack-timeout=50&driver-timeout=50", "conflicts"),
    ];
    for (link, message) in refused {
        let error = Scenario::from_link(link).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let warned = [
        ("ath9k&cwmax=4095&cwmin=63", "no CW above 1023"),
        ("ath9k&attempts=4", "picks its own"),
        ("mt7915&attempts=7", "always makes 15"),
        ("mt7603&attempts=7", "always makes 12"),
        ("ath9k&phy=11a&attempts=30", "picks its own"),
        ("ath5k&attempts=4", "picks its own"),
        ("ath9k&driver-timeout=400", "at most 372 µs"),
        ("ath10k-wave2&set-distance=5km", "no distance setting"),
        ("ipq8074&set-distance=5km", "ath11k has no distance setting"),
        ("qcn9274&set-distance=5km", "ath12k has no distance setting"),
        ("morse&mcs=7&payload=100&aggregate=64", "only 32 of the 64"),
    ];
    for (keys, message) in warned {
        let warnings: String = scenario(&format!("driver={keys}")).warnings().iter().map(ToString::to_string).collect();
        assert!(warnings.contains(message), "{keys}: {warnings}");
    }
}

#[test]
fn every_distance_setting_keeps_the_margin_and_none_that_does_is_missed() {
    for (driver, kilometres) in STOCK.iter().flat_map(|it| [0, 3, 10, 30, 60].map(|far| (it.driver.word(), far))) {
        let link = format!("driver={driver}&layout=link&distance={kilometres}km");
        let at = |class| Scenario::from_link(&format!("{link}&coverage-class={class}")).ok();
        let is_possible = (0..=255).filter_map(at).any(|setting| setting.keeps_timeout_margin());
        let settings = scenario(&link).distance_settings();
        assert_eq!(!settings.is_empty(), is_possible, "{link}");
        for setting in settings {
            assert!(-setting.network.timeout_shortfall() >= TIMEOUT_MARGIN, "{link}");
            assert_eq!(scenario(&setting.link()).network, setting.network);
        }
    }
    let slots =
        |link: &str| scenario(link).distance_settings().iter().map(|it| it.slot_on_air().micros()).collect::<Vec<_>>();
    assert_eq!(slots("phy=11a&layout=link&distance=10km"), [9.0, 75.0]);
    assert_eq!(slots("phy=11ax&layout=link&distance=10km"), [9.0]);
    assert_eq!(slots("driver=ath9k&band=2.4&layout=link&distance=3km"), [9.0, 12.0, 15.0, 18.0, 21.0, 24.0, 27.0]);
}

#[test]
fn max_fills_an_aggregate_and_leaving_it_out_gets_a_warning() {
    let packets = |link: &str| scenario(&format!("{link}&aggregate=max")).radio.frames.full.mpdus;
    assert_eq!(["phy=11n", "driver=ath9k", "phy=11ac&width=80", "phy=11ax&width=160"].map(packets), [28, 20, 64, 256]);
    assert_eq!(codes("phy=11ac"), ["no-aggregation"]);
    for link in ["phy=11ac&aggregate=max", "phy=11ac&aggregate=1", "phy=11a", "phy=11n&ack=no"] {
        assert_eq!(codes(link), [""; 0], "{link}");
    }
}

#[test]
fn each_driver_has_the_rts_and_attempts_of_its_source() {
    let always = RtsControl::AlwaysOver(2_347);
    for (driver, rts, single, aggregated) in [
        ("ath5k", RtsControl::Threshold, None, None),
        ("ath9k", RtsControl::Threshold, None, Some(30)),
        ("ath10k", RtsControl::Threshold, None, None),
        ("ath10k-wave2", RtsControl::Threshold, None, None),
        ("mt76x02", RtsControl::LegacyRatesOnly, None, None),
        ("mt76x02-usb", RtsControl::Nothing, None, None),
        ("mt7603", RtsControl::Nothing, Some(12), Some(12)),
        ("mt7615", always, Some(12), Some(12)),
        ("mt7915", always, Some(15), Some(15)),
        ("mt792x", always, Some(15), Some(15)),
        ("mt7996", always, Some(15), Some(15)),
        ("morse", RtsControl::NotAt8Megahertz, None, None),
    ] {
        let it = scenario(&format!("driver={driver}")).radio.profile().unwrap();
        assert_eq!((it.rts, it.stock_attempts, it.stock_attempts_in_aggregates), (rts, single, aggregated), "{driver}");
        assert_eq!(it.rts_caution.is_some(), driver.starts_with("ath10k"), "{driver}");
    }
}

#[test]
fn the_ar9287s_fast_clock_ends_its_range_near_19_km() {
    let timeout = |width| times(&format!("driver=AR9287&band=2.4&coverage-class=255&width={width}")).1;
    assert_eq!([20, 40, 10].map(timeout), [140.0, 70.0, 282.0]);
    let link = "band=2.4&layout=link&aggregate=max&distance=";
    assert_eq!(codes(&format!("{link}18.5km&driver=ar9287")), [""; 0]);
    assert_eq!(codes(&format!("{link}19.5km&driver=ar9287")), ["ack-timeout", "driver-limit"]);
    assert_eq!(codes(&format!("{link}19.5km&driver=ath9k")), [""; 0]);
    assert!(scenario("phy=11ng").config.platform.possible_drivers().iter().all(|it| it.driver.word() != "ar9287"));
}

#[test]
fn ath5k_refuses_a_long_timeout_and_still_lengthens_the_slot() {
    let at = |keys: &str| times(&format!("driver=ath5k&{keys}"));
    assert_eq!([59, 60].map(|class| at(&format!("phy=11a&coverage-class={class}"))), [(186.0, 202.0), (189.0, 25.0)]);
    // The register would just hold 186 µs, but the driver's check leaves that out.
    assert_eq!([51, 52].map(|class| at(&format!("phy=11b&coverage-class={class}")).1), [183.0, 30.0]);
    let too_far = scenario("driver=ath5k&phy=11a&layout=link&distance=5km&set-distance=30km");
    assert!(!too_far.acks_arrive());
    let told: String = too_far.warnings().iter().map(ToString::to_string).collect();
    assert!(told.contains("at most 203 µs") && told.contains("the old timeout stays"), "{told}");
}

#[test]
fn the_attempts_that_a_driver_really_makes_get_no_warning() {
    for keys in ["mt7603&attempts=12", "mt7615&attempts=12", "mt7615", "ath9k&attempts=30"] {
        assert_eq!(codes(&format!("aggregate=max&driver={keys}")), [""; 0], "{keys}");
    }
}
