//! The hardware and software that a config is for. No advice changes these.

use crate::radio::driver::{PACKETS_IN_ATH10K_MPDU, Profile, able_to_run};
use crate::radio::{Driver, Mode, Standard, System};

#[derive(Clone, Debug, PartialEq)]
pub struct Platform {
    pub system: System,
    pub mode: Mode,
    /// The radio's name in the lines to paste.
    pub name: String,
    pub driver: Option<Driver>,
    pub standard: Standard,
    /// Whether it runs WMM (EDCA), through which an access point tells its clients their contention windows.
    pub has_wmm: bool,
    pub amsdu: Amsdu,
}

/// Where the number of packets in an A-MSDU comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Amsdu {
    /// The figures are for a radio that builds none, whatever the real one does.
    NotModelled,
    DriversOwn,
    Given(u32),
    /// The rows of a table have numbers of their own.
    Mixed,
}

impl Platform {
    /// How much of `Config::aggregate` one of ath10k's MPDUs counts for. Where its A-MSDUs are not modelled, the
    /// aggregate counts their packets.
    pub fn aggregate_per_mpdu(&self) -> u32 {
        if self.amsdu == Amsdu::NotModelled { PACKETS_IN_ATH10K_MPDU } else { 1 }
    }

    /// The real driver that is named, or else the only one that has this PHY.
    pub fn profile(&self) -> Option<&'static Profile> {
        let mut able = able_to_run(&self.standard);
        self.driver.and_then(Driver::profile).or(able.next().filter(|_| able.next().is_none()))
    }

    /// The real driver that is named, or else every one that can run this PHY, band and width.
    pub fn possible_drivers(&self) -> Vec<&'static Profile> {
        self.profile().map_or_else(|| able_to_run(&self.standard).collect(), |named| vec![named])
    }
}
