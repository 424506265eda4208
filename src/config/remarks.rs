//! What a user should know before pasting the lines.

use super::{Config, Distance, Role, Setting};
use crate::radio::{Mode, System};

impl Config {
    /// What to know about the lines that change `settings` to this config's values.
    pub fn remarks(&self, settings: &[Setting]) -> Vec<&'static str> {
        let platform = &self.platform;
        let (profile, is_openwrt) = (platform.profile(), platform.system == System::OpenWrt);
        let sets = |setting: Setting| settings.contains(&setting);
        let sets_windows = settings.iter().any(|setting| setting.role().is_some());
        let turns_rts_on = sets(Setting::Rts) && self.rts == Some(true);
        let is_on_stations = sets(Setting::Rts) || sets(Setting::Power);
        let uses_iw = is_on_stations || (sets(Setting::Distance) && !platform.has_extra_timeout());
        let restarts = is_openwrt && (is_on_stations || sets_windows || !platform.has_extra_timeout());
        let sets_exponents = sets(Setting::CwMin(Role::Client)) || sets(Setting::CwMax(Role::Client));
        let remarks = [
            (
                restarts,
                "The command wifi drops the radio's links for a moment, so do the far stations first and the one that you reach them through last.",
            ),
            (sets(Setting::Distance) || is_on_stations, "Check the radio's name on each station."),
            (
                sets(Setting::Power),
                "Before you lower a station's power, check with iw dev that it is the one given here, since the line sets \
                 a level and not a step. Afterwards check that its signal at its peer has fallen by as much, and if it \
                 has fallen further, set the power higher again.",
            ),
            (
                sets(Setting::Power) && is_openwrt,
                "A txpower or vif_txpower option in a wifi-iface section overrides the radio's.",
            ),
            (
                sets(Setting::Power) && platform.mode != Mode::Ap,
                "Only the links in the table are kept strong enough. A path between two other stations may be lost.",
            ),
            (sets_exponents, "The wmm options are exponents: 5 means a CW of 31."),
            (
                sets(Setting::Txop(Role::Client)),
                "The clients' TXOP is in units of 32 µs. They take it from the access point when they join again.",
            ),
            (uses_iw && !is_openwrt, "A reboot undoes what iw sets, so put those lines in a start-up script too."),
            (
                sets(Setting::Distance) && platform.has_extra_timeout(),
                "Replace wlan0 with your own interface. Run morse_cli again after each restart, and check it after a station joins.",
            ),
            (
                sets(Setting::Distance) && self.distance == Distance::Auto,
                "The distance auto needs a driver built with CONFIG_ATH9K_DYNACK. OpenWrt's newer scripts take only a \
                 number, and there the iw line has to be run after each restart.",
            ),
            (
                turns_rts_on && profile.is_none(),
                "mt7603 ignores the RTS threshold, and mt76x02 obeys it only at the rates of 11a, b and g.",
            ),
            (
                sets(Setting::Aggregate),
                "The limit on aggregates needs a driver built with debugfs, and lasts until a reboot.",
            ),
            (
                sets_windows && !platform.has_wmm,
                "Clients use the access point's windows only with WMM, which means the EDCA rules.",
            ),
            (
                sets_windows && platform.has_morse_scripts(),
                "The windows go in the access point's wifi-iface section; if yours has another name, put that in.",
            ),
        ];
        let caution = profile.and_then(|profile| profile.rts_caution).filter(|_| turns_rts_on);
        remarks.into_iter().filter_map(|(applies, remark)| applies.then_some(remark)).chain(caution).collect()
    }
}
