//! The single settings in which two configs can differ.

use super::{Aggregate, Amsdu, Config, Distance, Role};
use crate::time::Duration;
use crate::units::short;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Setting {
    Distance,
    AckTimeout,
    Slot,
    Rts,
    Aggregate,
    /// The transmit powers of all the stations.
    Power,
    CwMin(Role),
    CwMax(Role),
    Aifsn(Role),
    Txop(Role),
}

/// A setting's value, written for links and for people.
#[derive(Clone, Debug, PartialEq)]
pub struct ValueText {
    pub in_links: String,
    pub for_people: String,
}

impl Setting {
    /// Every setting, in the order in which to change them. The distance is first, since ACKs time out until it is
    /// right.
    pub const ALL: [Setting; 14] = [
        Setting::Distance,
        Setting::AckTimeout,
        Setting::Slot,
        Setting::Rts,
        Setting::Aggregate,
        Setting::Power,
        Setting::CwMin(Role::Hub),
        Setting::CwMax(Role::Hub),
        Setting::Aifsn(Role::Hub),
        Setting::CwMin(Role::Client),
        Setting::CwMax(Role::Client),
        Setting::Aifsn(Role::Client),
        Setting::Txop(Role::Hub),
        Setting::Txop(Role::Client),
    ];

    /// Its name in links.
    pub fn parameter_name(self) -> &'static str {
        match self {
            Setting::Distance => "set-distance",
            Setting::AckTimeout => "ack-timeout",
            Setting::Slot => "slot",
            Setting::Rts => "rts",
            Setting::Aggregate => "aggregate",
            Setting::Power => "power",
            Setting::CwMin(Role::Hub) => "hub-cwmin",
            Setting::CwMax(Role::Hub) => "hub-cwmax",
            Setting::Aifsn(Role::Hub) => "hub-aifsn",
            Setting::CwMin(Role::Client) => "cwmin",
            Setting::CwMax(Role::Client) => "cwmax",
            Setting::Aifsn(Role::Client) => "aifsn",
            Setting::Txop(Role::Hub) => "hub-txop",
            Setting::Txop(Role::Client) => "txop",
        }
    }

    /// Its name in a sentence.
    pub fn name_in_sentence(self) -> &'static str {
        match self {
            Setting::Distance => "the distance",
            Setting::AckTimeout => "the ACK timeout",
            Setting::Slot => "the slot",
            Setting::Rts => "RTS/CTS",
            Setting::Aggregate => "the aggregate",
            Setting::Power => "the power",
            Setting::CwMin(Role::Hub) => "the hub's CWmin",
            Setting::CwMax(Role::Hub) => "the hub's CWmax",
            Setting::Aifsn(Role::Hub) => "the hub's AIFSN",
            Setting::CwMin(Role::Client) => "the clients' CWmin",
            Setting::CwMax(Role::Client) => "the clients' CWmax",
            Setting::Aifsn(Role::Client) => "the clients' AIFSN",
            Setting::Txop(Role::Hub) => "the hub's TXOP",
            Setting::Txop(Role::Client) => "the clients' TXOP",
        }
    }

    /// The lowest value that the advice uses unless the user allows small windows. In ETSI regulatory domains, Linux
    /// raises a lower value to this.
    pub fn usual_minimum(self) -> Option<u32> {
        match self {
            Setting::CwMin(_) => Some(15),
            Setting::CwMax(Role::Hub) => Some(63),
            Setting::CwMax(Role::Client) => Some(1_023),
            Setting::Aifsn(_) => Some(3),
            Setting::Txop(_) => None,
            Setting::Distance
            | Setting::AckTimeout
            | Setting::Slot
            | Setting::Rts
            | Setting::Aggregate
            | Setting::Power => None,
        }
    }

    /// For CWmin, CWmax, AIFSN and TXOP, the role that the setting applies to.
    pub fn role(self) -> Option<Role> {
        match self {
            Setting::CwMin(role) | Setting::CwMax(role) | Setting::Aifsn(role) | Setting::Txop(role) => Some(role),
            Setting::Distance
            | Setting::AckTimeout
            | Setting::Slot
            | Setting::Rts
            | Setting::Aggregate
            | Setting::Power => None,
        }
    }
}

impl Config {
    /// The settings in which `other` differs from this config.
    pub fn difference(&self, other: &Config) -> Vec<Setting> {
        Setting::ALL.into_iter().filter(|&setting| self.with_values_from(&[setting], other) != *self).collect()
    }

    /// This config, with `settings` as they are in `other`.
    pub fn with_values_from(&self, settings: &[Setting], other: &Config) -> Config {
        let mut taken = self.clone();
        for &setting in settings {
            match setting {
                Setting::Distance => taken.distance = other.distance,
                Setting::AckTimeout => taken.ack_timeout = other.ack_timeout,
                Setting::Slot => taken.slot = other.slot,
                Setting::Rts => taken.rts = other.rts,
                Setting::Aggregate => taken.aggregate = other.aggregate,
                Setting::Power => taken.powers = other.powers.clone(),
                Setting::CwMin(role) => taken.contention_mut(role).cwmin = other.contention(role).cwmin,
                Setting::CwMax(role) => taken.contention_mut(role).cwmax = other.contention(role).cwmax,
                Setting::Aifsn(role) => taken.contention_mut(role).aifsn = other.contention(role).aifsn,
                Setting::Txop(role) => taken.contention_mut(role).txop_micros = other.contention(role).txop_micros,
            }
        }
        taken
    }

    /// The value of a CWmin, CWmax, AIFSN or TXOP setting, if all the stations of its role have the same one.
    pub fn contention_value(&self, setting: Setting) -> Option<u32> {
        match setting {
            Setting::CwMin(role) => self.contention(role).cwmin,
            Setting::CwMax(role) => self.contention(role).cwmax,
            Setting::Aifsn(role) => self.contention(role).aifsn,
            Setting::Txop(role) => self.contention(role).txop_micros,
            Setting::Distance
            | Setting::AckTimeout
            | Setting::Slot
            | Setting::Rts
            | Setting::Aggregate
            | Setting::Power => None,
        }
    }

    pub fn is_below_minimum(&self, setting: Setting) -> bool {
        self.contention_value(setting).zip(setting.usual_minimum()).is_some_and(|(count, floor)| count < floor)
    }

    /// A setting's value here and in `wanted`.
    pub fn change_texts(&self, wanted: &Config, setting: Setting) -> [ValueText; 2] {
        match setting {
            Setting::Power => self.power_texts(wanted),
            _ => [self.value_text(setting), wanted.value_text(setting)],
        }
    }

    pub fn value_text(&self, setting: Setting) -> ValueText {
        let value_text =
            |in_links: &str, for_people: &str| ValueText { in_links: in_links.into(), for_people: for_people.into() };
        let word = |word: &str| value_text(word, word);
        let time = |time: Duration| value_text(&format!("{}us", time.micros()), &time.to_string());
        match setting {
            Setting::Distance => match self.distance.metres() {
                Some(metres) => {
                    // The distance is not rounded, since a rounded one could select another coverage class.
                    let for_people =
                        if metres < 1e3 { format!("{metres} m") } else { format!("{} km", short(metres / 1e3, 6)) };
                    value_text(&format!("{metres}m"), &for_people)
                }
                None => word(if self.distance == Distance::Auto { "auto" } else { "unknown" }),
            },
            Setting::AckTimeout => self.ack_timeout.map_or(value_text("default", "the driver's own"), time),
            Setting::Slot => time(self.slot),
            Setting::Power => word("mixed"),
            Setting::Rts => match self.rts {
                Some(true) => value_text("yes", "on"),
                Some(false) => value_text("no", "off"),
                None => word("mixed"),
            },
            Setting::Aggregate => match self.aggregate {
                Aggregate::AsManyAsFit => value_text("max", "as many packets as fit"),
                Aggregate::Packets(mpdus) if !matches!(self.platform.amsdu, Amsdu::NotModelled | Amsdu::Given(1)) => {
                    value_text(&mpdus.to_string(), &format!("{mpdus} A-MSDU{}", if mpdus == 1 { "" } else { "s" }))
                }
                Aggregate::Packets(1) => value_text("1", "1 packet"),
                Aggregate::Packets(packets) => value_text(&packets.to_string(), &format!("{packets} packets")),
                Aggregate::Mixed => word("mixed"),
            },
            Setting::Txop(_) => match self.contention_value(setting) {
                Some(0) => value_text("0us", "none"),
                Some(micros) => time(Duration::from_micros(micros.into())),
                None => word("mixed"),
            },
            Setting::CwMin(_) | Setting::CwMax(_) | Setting::Aifsn(_) => {
                self.contention_value(setting).map_or(word("mixed"), |count| word(&count.to_string()))
            }
        }
    }
}
