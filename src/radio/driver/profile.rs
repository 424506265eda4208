//! The facts that describe a real driver, and what follows from them.

use super::{BaseTimes, Driver, SlotAndTimeouts, round_trip};
use crate::radio::{Band, Mode, Phy, Standard};
use crate::time::Duration;

const ONE_BYTE_MICROS: i64 = 256;
/// A slot register that has wrapped to next to nothing is played as this, the standard's turnaround.
const SHORTEST_WRAPPED_SLOT: Duration = Duration::from_micros(2);

pub struct Profile {
    pub driver: Driver,
    /// Chips and modules by which people know it, in lower case and with no hyphens or underscores.
    pub other_names: &'static [&'static str],
    /// Whether comparisons of drivers have it. One that would only repeat another's row has to be named.
    pub is_listed: bool,
    /// The newest last.
    pub phys: &'static [Phy],
    pub bands: &'static [Band],
    pub widths: &'static [u32],
    pub control: DistanceControl,
    /// Whether it can measure the distance itself.
    pub has_auto: bool,
    /// Of the ACK and the CTS with no distance set, until the response is noticed. Unknown ones are the standard's.
    pub timeouts: Option<fn(BaseTimes) -> DriverTimeouts>,
    pub register: Register,
    pub largest_cw: Option<u32>,
    /// How many it makes, where the driver fixes that. No stock driver lets the user set them.
    pub attempts: Option<u32>,
    /// How many the stock driver really makes for a single packet, where its source fixes that.
    pub stock_attempts: Option<u32>,
    /// The same for a packet of an aggregate.
    pub stock_attempts_in_aggregates: Option<u32>,
    pub rts: RtsControl,
    /// A sentence to print beside a line that turns RTS on.
    pub rts_caution: Option<&'static str>,
    pub most_packets: u32,
    /// At 20 MHz, where it is below the standard's.
    pub longest_aggregate: Option<Duration>,
    /// Whether debugfs can limit the MPDUs in an aggregate.
    pub limits_aggregates: bool,
    /// The files that these facts were read from.
    pub source: &'static str,
    /// What no source states, as a clause.
    pub inferred: &'static str,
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

/// What the distance setting moves, and how it is made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DistanceControl {
    /// The coverage class, which `iw` sets.
    SlotAndTimeouts,
    /// The coverage class again.
    Timeouts,
    /// No class, but `morse_cli` adds to the timeouts.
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

/// What holds the timeout in the hardware.
#[derive(Clone, Copy)]
pub enum Register {
    Ample,
    /// The timeout stops at this many ticks of a clock whose rate, in MHz, depends on the channel.
    Ticks {
        most: i64,
        megahertz: fn(&Standard) -> i64,
    },
    /// Ticks again, but the driver refuses a timeout that is not shorter than the whole microseconds in `most`.
    CheckedTicks {
        most: i64,
        megahertz: fn(&Standard) -> i64,
    },
    /// Microseconds in one byte, for the slot too; they wrap.
    OneByte,
}

/// What becomes of a timeout that is too long for its register.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overflow {
    Cut,
    /// The old one stays, which is taken to be that of no distance.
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

    /// At this class, where the driver asks its hardware for `slot`.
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
