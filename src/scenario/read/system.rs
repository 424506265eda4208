//! The system that a scenario names, and the defaults that it brings.

use super::standard::phy;
use crate::parameters::{Key, Values};
use crate::radio::System;
use crate::scenario::Scenario;

/// The system that is named, or `Plain` if none is or it has no defaults for this PHY.
pub fn system(values: &Values) -> System {
    values.get(Key::System).filter(|_| System::has_defaults_for(phy(values))).unwrap_or(System::Plain)
}

/// Whether any parameter says how far the windows grow.
pub fn gives_cap(values: &Values) -> bool {
    [Key::CwMax, Key::Cap, Key::Windows, Key::Means].into_iter().any(|key| values.has(key))
}

impl Scenario {
    /// Whether it names a real driver, and does not say what system that runs under.
    pub(crate) fn lacks_system(&self) -> bool {
        self.radio.profile().is_some()
            && !self.values.has(Key::System)
            && System::has_defaults_for(self.radio.standard.phy)
    }
}

#[cfg(test)]
mod tests {
    use crate::Scenario;
    use crate::radio::Rules;
    use crate::testing::{scenario, solved};

    /// CWmin, CWmax, AIFSN, attempts and RTS, of the hub and then of its client.
    fn ends(keys: &str) -> Vec<(u32, u32, u32, usize, bool)> {
        let link = scenario(&format!("layout=link&{keys}"));
        let stations = link.network.stations.iter();
        stations
            .map(|it| {
                (
                    it.backoff.windows[0] - 1,
                    it.backoff.largest() - 1,
                    it.aifsn,
                    it.backoff.windows.len(),
                    it.rts_threshold.is_some(),
                )
            })
            .collect()
    }

    #[test]
    fn each_system_mode_and_driver_has_its_defaults() {
        let cases = [
            ("driver=ath9k", [(15, 1023, 3, 7, false); 2]),
            ("driver=ath9k&system=openwrt", [(15, 63, 3, 30, false), (15, 1023, 3, 30, false)]),
            ("driver=ath9k&system=linux&aggregate=1&mode=mesh", [(15, 1023, 3, 7, false); 2]),
            ("phy=11g&system=linux&mode=adhoc", [(15, 1023, 2, 7, false); 2]),
            ("phy=11b&system=linux", [(15, 63, 3, 7, false), (15, 1023, 3, 7, false)]),
            ("phy=11b&system=linux&mode=adhoc", [(31, 1023, 2, 7, false); 2]),
            ("driver=mt7603&system=linux&mode=mesh", [(15, 1023, 3, 12, false); 2]),
            ("driver=mt7615&system=linux&mode=mesh", [(15, 1023, 3, 12, true); 2]),
            ("driver=mt7915&system=openwrt&mode=mesh", [(15, 1023, 3, 15, true); 2]),
            ("driver=mt7915&system=openwrt&mode=mesh&aggregate=1", [(15, 1023, 3, 15, false); 2]),
            ("driver=morse&system=openwrt&width=2", [(15, 1023, 3, 7, true); 2]),
            ("driver=morse&system=openwrt&width=8", [(15, 1023, 3, 7, false); 2]),
            ("driver=morse&system=linux&width=2", [(15, 63, 3, 7, false), (15, 1023, 3, 7, false)]),
        ];
        for (keys, expected) in cases {
            assert_eq!(ends(keys), expected, "{keys}");
        }
        let stock = scenario("driver=ath9k&system=linux");
        assert_eq!(stock.radio.frames.full.mpdus, scenario("driver=ath9k&aggregate=max").radio.frames.full.mpdus);
        assert_eq!(scenario("phy=11a&system=linux").radio.access.rules, Rules::Edca);
    }

    #[test]
    fn each_system_mode_and_driver_has_its_txop_amsdu_and_scheduler() {
        use crate::radio::Scheduler::{Airtime, Fifo, Flows, SentAirtime};
        let cases = [
            ("driver=mt7915&system=plain", [0, 0], 1, Flows),
            ("driver=mt7915&system=openwrt", [2_016, 0], 5, Airtime),
            ("driver=mt7915&system=openwrt&payload=200&band=2.4", [0, 0], 8, Airtime),
            ("driver=mt7915&system=openwrt&mode=mesh", [0, 0], 1, Airtime),
            ("driver=mt7915&system=openwrt&rules=dcf", [0, 0], 1, Airtime),
            ("driver=mt7996&system=linux&mode=mesh", [0, 0], 7, Airtime),
            ("driver=ath10k&system=linux&mode=mesh", [0, 0], 3, SentAirtime),
            ("driver=ath10k&system=openwrt&phy=11n", [0, 0], 2, SentAirtime),
            ("driver=ath10k&system=openwrt&phy=11a", [0, 0], 1, SentAirtime),
            ("driver=ath10k&system=openwrt&txop=1ms&amsdu=2&scheduler=fifo", [1_000, 1_000], 2, Fifo),
            ("driver=ath9k&system=openwrt", [0, 0], 1, Airtime),
            ("driver=ath5k&system=linux", [0, 0], 1, Fifo),
            ("driver=morse&system=openwrt", [15_008, 15_008], 1, Fifo),
            ("driver=morse&system=openwrt&mode=mesh", [0, 0], 1, Fifo),
        ];
        for (keys, txops, amsdu, scheduler) in cases {
            let network = scenario(&format!("layout=link&{keys}")).network;
            assert_eq!([0, 1].map(|end| network.stations[end].txop.micros() as u32), txops, "{keys}");
            assert_eq!((network.flows[0].frames.packets_per_mpdu(), network.scheduler), (amsdu, scheduler), "{keys}");
        }
    }

    #[test]
    fn what_the_user_gives_outranks_a_default_and_is_not_listed_as_one() {
        let given = "driver=mt7915&system=openwrt&cwmax=255&attempts=9&rts=no&amsdu=1&txop=0";
        assert_eq!(ends(given), [(15, 255, 3, 9, false); 2]);
        assert_eq!(scenario(given).stock_defaults(), ["the EDCA rules", "aggregates as long as fit", "CWmin 15"]);
        assert_eq!(ends("phy=11a&system=linux&cwmin=127")[0], (127, 127, 3, 7, false));
        let all = scenario("driver=mt7915&system=openwrt").stock_defaults();
        let expected = [
            "CWmax 1023",
            "the hub's CWmax 63",
            "15 attempts",
            "RTS/CTS before long frames",
            "A-MSDUs of 5 packets",
            "the hub's TXOP 2016 µs",
        ];
        assert_eq!(all[3..], expected);
        let with_tcp = scenario("phy=11a&system=linux&down=tcp&up=1").stock_defaults();
        assert_eq!(with_tcp[4..], ["the airtime scheduler", "a TCP window that grows", "CoDel"]);
    }

    #[test]
    fn a_real_driver_with_no_system_is_warned_of() {
        let warns = |keys| solved(&format!("phy=11a&{keys}")).warning_codes.contains(&"plain-radio".to_owned());
        assert_eq!(["driver=ath9k", "driver=ath9k&system=plain", "driver=fixed"].map(warns), [true, false, false]);
        assert!(solved("system=linux").warning_codes.contains(&"unused-parameter".to_owned()));
    }

    #[test]
    fn a_radios_name_is_safe_in_a_shell_and_fits_its_system() {
        assert_eq!(scenario("phy=11n&system=openwrt&radio=MT7986_1").config.platform.name, "MT7986_1");
        for keys in [
            "radio=a%3Breboot",
            "radio=%24(x)",
            "radio=1",
            "system=openwrt&radio=phy1",
            "system=linux&radio=radio1",
            "radio=radio1",
            "system=linux&radio=wlan0",
        ] {
            assert_eq!(Scenario::from_link(&format!("phy=11n&{keys}")).unwrap_err().field(), "radio", "{keys}");
        }
    }

    #[test]
    fn morse_micros_driver_adds_a_millisecond_in_ad_hoc_mode() {
        let timeout = |mode| scenario(&format!("driver=morse&coverage-class=0&mode={mode}")).network.access.ack_timeout;
        assert_eq!((timeout("adhoc") - timeout("ap")).micros(), 1_000.0);
    }
}
