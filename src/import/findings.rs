//! What one file says of one radio.

use crate::choice::Choice;
use crate::config::{Aggregate, Contention, Distance};
use crate::parameters::{Key, Settings, Value};
use crate::radio::{Band, Phy};

/// A radio's name is kept only if it is one of these and a number. Any other name could reveal a network or a place.
const RADIO_PREFIXES: [&str; 4] = ["radio", "phy", "wl", "wifi"];

/// Options that affect a link but that the models leave out. They are named to the user; other unused options are only
/// counted.
const NOT_MODELLED: &[(&str, &[&str])] = &[
    ("transmit power", &["txpower", "antenna_gain", "txantenna", "rxantenna"]),
    ("fragments", &["frag", "fragm_threshold", "fragmentation threshold"]),
    ("beacons", &["beacon_int", "dtim_period"]),
    ("sets of rates", &["basic_rate", "basic_rates", "supported_rates", "legacy_rates", "cell_density", "mcast_rate"]),
    ("TXOP bursts", &["tx_queue_data2_burst", "wmm_ac_be_txop_limit", "tx_burst"]),
    ("retry limits, which most drivers ignore", &["retry short limit", "retry long limit", "retry short long limit"]),
];

#[derive(Clone, Default)]
pub struct Findings {
    /// As in "hostapd.conf".
    pub source: &'static str,
    /// The radio's channel, driver and mode. Each value is valid, and written as links write it.
    pub settings: Settings,
    pub name: Option<String>,
    pub distance: Option<Distance>,
    /// Whether the source would show a distance if one were set.
    pub would_show_distance: bool,
    /// What `morse_cli` adds to the timeouts, in microseconds.
    pub extra_timeout: Option<u32>,
    /// The size in bytes above which RTS is sent; the greatest number stands for "off".
    pub rts_threshold: Option<u64>,
    /// Whether Morse Micro's driver is allowed to send RTS on an 8 MHz channel.
    pub has_rts_at_8_mhz: bool,
    pub aggregate: Option<Aggregate>,
    /// The values that it states, of the access point and of its clients.
    pub hub: Contention,
    pub clients: Contention,
    /// The newest PHY that the hardware has, which need not be the one in use.
    pub newest_phy: Option<Phy>,
    pub is_disabled: bool,
    /// Whether it is a client, where the file says.
    pub is_client: Option<bool>,
    unreadable: Vec<&'static str>,
    not_modelled: Vec<&'static str>,
    other_options: usize,
}

impl Findings {
    pub fn from(source: &'static str) -> Findings {
        Findings { source, ..Findings::default() }
    }

    /// Sets a parameter from `text`, the value of `option`, replacing any earlier value. If the text is not valid, the
    /// option is noted as unreadable.
    pub fn set(&mut self, option: &'static str, key: Key, text: &str) {
        match Settings::of(key, text) {
            Some(valid) => self.settings.overlay(&valid),
            None => self.unreadable(option),
        }
    }

    pub fn set_choice(&mut self, key: Key, choice: impl Choice) {
        self.settings.insert(key, choice.word());
    }

    pub fn band(&self) -> Option<Band> {
        self.settings.choice(Key::Band)
    }

    /// Guesses the band from a channel number. 6 GHz reuses the same numbers, so any other sign of the band overrides
    /// this.
    pub fn set_band_of_channel(&mut self, channel: &str) {
        match channel.parse() {
            Ok(1..=14) => self.set_choice(Key::Band, Band::TwoPointFour),
            Ok(32..=196) => self.set_choice(Key::Band, Band::Five),
            _ => {}
        }
    }

    pub fn set_rts_threshold(&mut self, option: &'static str, text: &str) {
        match (text, super::lines::leading_number(text)) {
            ("off" | "-1", _) => self.rts_threshold = Some(u64::MAX),
            (_, Some(bytes)) => self.rts_threshold = Some(bytes),
            (_, None) => self.unreadable(option),
        }
    }

    /// `text` is `auto`, or metres.
    pub fn set_distance(&mut self, text: &str) {
        self.would_show_distance = false;
        match (text, Key::SetDistance.parameter().kind.read(&format!("{text}m"))) {
            ("auto", _) => self.distance = Some(Distance::Auto),
            (_, Ok(Value::Metres(metres))) => self.distance = Some(Distance::Metres(metres)),
            _ => self.unreadable("distance"),
        }
    }

    pub fn set_name(&mut self, name: &str) {
        let is_numbered = |prefix: &&str| {
            name.strip_prefix(prefix).is_some_and(|number| number.parse::<u8>().is_ok() && !number.starts_with('+'))
        };
        self.name = RADIO_PREFIXES.iter().any(is_numbered).then(|| name.to_owned());
    }

    /// The number at the end of its name.
    pub fn number(&self) -> Option<&str> {
        Some(self.name.as_ref()?.trim_start_matches(char::is_alphabetic))
    }

    /// Adds what another part of the same output says about this radio.
    pub fn fill_from(&mut self, other: &Findings) {
        self.settings.overlay(&other.settings);
        self.is_client = self.is_client.or(other.is_client);
        self.distance = self.distance.or(other.distance);
        self.extra_timeout = self.extra_timeout.or(other.extra_timeout);
        self.rts_threshold = self.rts_threshold.or(other.rts_threshold);
        self.has_rts_at_8_mhz |= other.has_rts_at_8_mhz;
        self.aggregate = self.aggregate.or(other.aggregate);
    }

    pub fn unreadable(&mut self, option: &'static str) {
        self.unreadable.push(option);
    }

    pub fn skip(&mut self, option: &str) {
        let is_other_queue = option.starts_with("wmm_ac_") || option.starts_with("tx_queue_");
        let listed = NOT_MODELLED.iter().find(|(_, options)| options.contains(&option)).map(|(what, _)| *what);
        match listed.or(is_other_queue.then_some("queues other than best effort")) {
            Some(what) if self.not_modelled.contains(&what) => {}
            Some(what) => self.not_modelled.push(what),
            None => self.other_options += 1,
        }
    }

    pub fn ignored(&self) -> impl Iterator<Item = String> {
        let source = self.source;
        let unreadable =
            self.unreadable.iter().map(move |option| format!("In {source}, the value of {option} cannot be used."));
        let not_modelled = (!self.not_modelled.is_empty())
            .then(|| format!("In {source}, what Slotwise does not model: {}.", self.not_modelled.join("; ")));
        let others = match self.other_options {
            0 => None,
            1 => Some(format!("In {source}, 1 other option was skipped.")),
            count => Some(format!("In {source}, {count} other options were skipped.")),
        };
        unreadable.chain(not_modelled).chain(others)
    }
}

/// A section's options in the order given. Of two with one name the last holds.
#[derive(Default)]
pub struct Options<'a> {
    /// Each option's name and value.
    pub pairs: Vec<(&'a str, &'a str)>,
}

impl<'a> Options<'a> {
    /// Removes an option and gives its value. The options that are left at the end are the ones that were skipped.
    pub fn take(&mut self, name: &str) -> Option<&'a str> {
        self.pairs.extract_if(.., |(other, _)| *other == name).last().map(|(_, value)| value)
    }

    pub fn is_on(&mut self, name: &str) -> bool {
        matches!(self.take(name), Some("1" | "on" | "true" | "yes"))
    }

    pub fn skip(self, findings: &mut Findings) {
        for (name, _) in self.pairs {
            findings.skip(name);
        }
    }
}
