//! The facts that describe a real driver, and what follows from them.

use super::{BaseTimes, Driver, SlotAndTimeouts, round_trip};
use crate::radio::{Band, Mode, Phy, Scheduler, Standard};
use crate::time::Duration;

/// A one-byte register of microseconds wraps round to zero at this value.
const ONE_BYTE_MICROS: i64 = 256;
/// If the slot's register wraps round to nearly zero, the models use this slot, which is the standard's
/// receive-to-transmit turnaround time.
const SHORTEST_WRAPPED_SLOT: Duration = Duration::from_micros(2);

pub struct Profile {
    pub driver: Driver,
    /// Chips and modules by which people know it, in lower case and with no hyphens or underscores.
    pub other_names: &'static [&'static str],
    /// Whether it appears in comparisons of drivers. A driver that would only repeat another's row is left out of them,
    /// and is used only when the user names it.
    pub is_listed: bool,
    /// The PHYs that it supports, with the newest last.
    pub phys: &'static [Phy],
    pub bands: &'static [Band],
    pub widths: &'static [u32],
    pub control: DistanceControl,
    /// Whether it can measure the distance itself.
    pub has_auto: bool,
    /// Its timeouts when no distance is set. If they are not known, the standard's are used.
    pub timeouts: Option<fn(BaseTimes) -> DriverTimeouts>,
    pub register: Register,
    pub largest_cw: Option<u32>,
    /// The number of attempts that the driver sets for a packet, if that is fixed. No stock driver lets the user change
    /// it.
    pub attempts: Option<u32>,
    /// The number of attempts that the stock driver really makes for a packet sent alone, if its source code fixes
    /// that.
    pub stock_attempts: Option<u32>,
    /// The same for a packet of an aggregate.
    pub stock_attempts_in_aggregates: Option<u32>,
    pub rts: RtsControl,
    /// A sentence to print beside a line that turns RTS on.
    pub rts_caution: Option<&'static str>,
    pub most_packets: u32,
    /// The A-MSDUs that it builds by default, if it is known to.
    pub amsdu: Option<StockAmsdu>,
    pub never_builds_amsdus: bool,
    /// How it picks among its receivers by default.
    pub scheduler: Scheduler,
    /// Its limit on an aggregate's duration at 20 MHz, if that is below the standard's.
    pub longest_aggregate: Option<Duration>,
    /// Whether debugfs can limit the MPDUs in an aggregate.
    pub limits_aggregates: bool,
    /// Whether it is known to send at the power that is set.
    pub follows_power: bool,
    /// The files that these facts were read from.
    pub source: &'static str,
    /// What had to be assumed because no source states it, as a clause that starts with "that".
    pub inferred: &'static str,
}

#[derive(Clone, Copy)]
pub struct StockAmsdu {
    pub packets: u32,
    /// The most bytes in an MPDU, if that is below the standard's limit.
    pub largest_mpdu: Option<u32>,
    pub modes: &'static [Mode],
}

/// Timeouts as drivers count them: from the end of a frame until the start of its response is detected.
pub struct DriverTimeouts {
    pub ack: Duration,
    pub cts: Duration,
}

impl DriverTimeouts {
    pub fn both(timeout: Duration) -> DriverTimeouts {
        DriverTimeouts { ack: timeout, cts: timeout }
    }
}

/// How the distance is set on a driver, and what it changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DistanceControl {
    /// `iw` sets a coverage class, which lengthens both the slot and the timeouts.
    SlotAndTimeouts,
    /// `iw` sets a coverage class, which lengthens only the timeouts.
    Timeouts,
    /// There is no coverage class, but `morse_cli` can add to the timeouts.
    ExtraTimeout,
    Nothing,
}

/// What `iw`'s RTS threshold does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RtsControl {
    Threshold,
    /// `iw` succeeds, and the driver ignores it.
    Nothing,
    /// It works for the rates of 11a, b and g.
    LegacyRatesOnly,
    /// On an 8 MHz channel it also needs the module's `enable_rts_8mhz`.
    NotAt8Megahertz,
    /// A lower threshold works, but RTS stays on above this many bytes.
    AlwaysOver(u32),
}

/// The hardware register that holds the timeout, whose size limits the range.
#[derive(Clone, Copy)]
pub enum Register {
    /// It is large enough for any coverage class.
    Ample,
    /// The timeout stops at this many ticks of a clock whose rate, in MHz, depends on the channel.
    Ticks { most: i64, megahertz: fn(&Standard) -> i64 },
    /// It counts clock ticks too, but the driver refuses any timeout that is not shorter than `most` ticks, rounded
    /// down to whole microseconds.
    CheckedTicks { most: i64, megahertz: fn(&Standard) -> i64 },
    /// One byte of microseconds holds the timeout, and another the slot. Larger values wrap round.
    OneByte,
}

/// What becomes of a timeout that is too long for its register.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overflow {
    Cut,
    /// The driver keeps the previous timeout, which is assumed to be the one for no distance.
    Refused,
    Wrapped,
}

impl Profile {
    /// The stock driver's attempts for a frame of so many packets, where its source fixes that.
    pub fn stock_attempts_for(&self, packets: u32) -> Option<u32> {
        if packets > 1 { self.stock_attempts_in_aggregates } else { self.stock_attempts }
    }

    /// The paper's PHY counts as 11b, and custom durations as 11a.
    pub fn has_phy(&self, phy: Phy) -> bool {
        self.phys.contains(&match phy {
            Phy::Paper => Phy::B,
            Phy::Custom => Phy::A,
            real => real,
        })
    }

    pub fn has_width(&self, width: u32) -> bool {
        width == 0 || self.widths.contains(&width)
    }

    pub fn can_run(&self, standard: &Standard) -> bool {
        self.has_phy(standard.phy) && self.bands.contains(&standard.band) && self.has_width(standard.width)
    }

    /// The longest timeout that its hardware holds, as the driver counts it.
    pub fn longest_timeout(&self, standard: &Standard) -> Option<Duration> {
        match self.register {
            Register::Ample => None,
            Register::Ticks { most, megahertz } => Some(Duration::from_micros(most / megahertz(standard))),
            Register::CheckedTicks { most, megahertz } => Some(Duration::from_micros(most / megahertz(standard) - 1)),
            Register::OneByte => Some(Duration::from_micros(ONE_BYTE_MICROS - 1)),
        }
    }

    /// Whether this class asks for a longer timeout than its hardware holds.
    pub fn overflows(&self, base: BaseTimes, class: u32) -> bool {
        let wanted = self.timeouts.map(|timeouts| timeouts(base).ack + round_trip(class));
        wanted.zip(self.longest_timeout(base.standard)).is_some_and(|(wanted, longest)| wanted > longest)
    }

    pub fn overflow(&self) -> Overflow {
        match self.register {
            Register::Ample | Register::Ticks { .. } => Overflow::Cut,
            Register::CheckedTicks { .. } => Overflow::Refused,
            Register::OneByte => Overflow::Wrapped,
        }
    }

    /// What the driver adds to its timeouts by itself. Morse Micro's adds this for peers that are not its clients.
    pub fn built_in_extra_timeout(&self, mode: Mode) -> Duration {
        let is_added = self.control == DistanceControl::ExtraTimeout && mode != Mode::Ap;
        if is_added { Duration::from_micros(1_000) } else { Duration::ZERO }
    }

    pub fn wraps(&self) -> bool {
        self.overflow() == Overflow::Wrapped
    }

    /// The slot and timeouts that the hardware ends up with at this coverage class, when the driver asks it for `slot`.
    pub(super) fn slot_and_timeouts(&self, base: BaseTimes, class: u32, slot: Duration) -> SlotAndTimeouts {
        let Some(timeouts) = self.timeouts else { return base.standard_timeouts(round_trip(class)) };
        let wrapped = |time: Duration| Duration::from_nanos(time.nanos() % (1_000 * ONE_BYTE_MICROS));
        let longest = self.longest_timeout(base.standard).unwrap_or(Duration::MAX);
        let held = |unset: Duration| match (unset + round_trip(class), self.overflow()) {
            (wanted, Overflow::Wrapped) => wrapped(wanted),
            (wanted, Overflow::Refused) if wanted > longest => unset,
            (wanted, _) => wanted.min(longest),
        };
        let DriverTimeouts { ack, cts } = timeouts(base);
        let [ack_timeout, cts_timeout] = [ack, cts].map(|unset| held(unset) + base.rest_of_preamble());
        let has_wrapped = self.wraps() && wrapped(slot) != slot;
        let slot = if has_wrapped { wrapped(slot).max(SHORTEST_WRAPPED_SLOT) } else { slot };
        SlotAndTimeouts { slot, ack_timeout, cts_timeout }
    }
}
