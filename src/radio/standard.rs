//! The constants of each PHY, and the options that it takes.

use crate::choice::choices;
use crate::time::Duration;

choices! {
    /// A physical layer, with its slot, gaps, rates and frame times.
    #[non_exhaustive]
    Phy {
        /// The timing of Bhattacharya and Kumar: 802.11b at 2 Mb/s, idealised.
        Paper = "paper" "The paper's",
        /// 802.11b.
        B = "11b" "802.11b",
        /// 802.11a.
        A = "11a" "802.11a",
        /// 802.11g.
        G = "11g" "802.11g",
        /// 802.11p.
        P = "11p" "802.11p",
        /// 802.11n.
        N = "11n" "802.11n",
        /// 802.11ac.
        Ac = "11ac" "802.11ac",
        /// 802.11ax.
        Ax = "11ax" "802.11ax",
        /// 802.11ah.
        Ah = "11ah" "802.11ah",
        /// 802.11a's gaps with any rate, for durations of your own.
        Custom = "custom" "Custom durations",
    }
    Rules {
        Paper = "paper" "The paper's",
        Dcf = "dcf" "DCF",
        Edca = "edca" "EDCA",
    }
    Mode {
        Ap = "ap" "Access point",
        Mesh = "mesh" "Mesh",
        Adhoc = "adhoc" "Ad hoc",
    }
    /// How a station with several flows picks what to send.
    Scheduler {
        Flows = "flows" "Each flow in turn",
        Fifo = "fifo" "Oldest packet first",
        Airtime = "airtime" "Equal airtime",
        SentAirtime = "sent-airtime" "Equal airtime, not counting uploads",
    }
    Preamble {
        Long = "long" "Long",
        Short = "short" "Short",
    }
    #[derive(Default)]
    Band {
        #[default]
        Five = "5" "5 GHz",
        TwoPointFour = "2.4" "2.4 GHz",
        Six = "6" "6 GHz",
        BelowOne = "0.9" "Below 1 GHz",
    }
}

/// A PHY together with its channel width, guard interval, band and preamble, and the timing that follows from them.
#[derive(Clone, Debug, PartialEq)]
pub struct Standard {
    pub phy: Phy,
    pub slot: Duration,
    pub sifs: Duration,
    pub first_window: u32,
    pub rules: Rules,
    /// In MHz; 0 where the PHY has no choice of width.
    pub width: u32,
    pub guard: Duration,
    pub band: Band,
    pub preamble: Preamble,
}

impl Band {
    /// A frequency in the middle of the band, in MHz.
    pub fn middle(self) -> f64 {
        match self {
            Band::Five => 5_500.0,
            Band::TwoPointFour => 2_437.0,
            Band::Six => 6_500.0,
            Band::BelowOne => 915.0,
        }
    }
}

impl Phy {
    /// The channel widths in MHz, the default first.
    pub fn widths(self) -> &'static [u32] {
        match self {
            Phy::A | Phy::G => &[20, 10, 5],
            Phy::P => &[10, 5, 20],
            Phy::N => &[20, 40, 10, 5],
            Phy::Ac => &[20, 40, 80, 160, 10, 5],
            Phy::Ax => &[20, 40, 80, 160],
            Phy::Ah => &[1, 2, 4, 8, 16],
            Phy::Paper | Phy::B | Phy::Custom => &[],
        }
    }

    /// The bands, the default first.
    pub fn bands(self) -> &'static [Band] {
        match self {
            Phy::Paper | Phy::B | Phy::G => &[Band::TwoPointFour],
            Phy::A | Phy::P | Phy::Ac | Phy::Custom => &[Band::Five],
            Phy::N => &[Band::Five, Band::TwoPointFour],
            Phy::Ax => &[Band::Five, Band::TwoPointFour, Band::Six],
            Phy::Ah => &[Band::BelowOne],
        }
    }

    /// The guard intervals, the default first. A channel of 10 or 5 MHz stretches them.
    pub fn guards(self) -> &'static [Duration] {
        match self {
            Phy::N | Phy::Ac => const { &[Duration::from_nanos(800), Duration::from_nanos(400)] },
            Phy::Ax => const { &[Duration::from_nanos(800), Duration::from_nanos(1_600), Duration::from_nanos(3_200)] },
            Phy::Ah => const { &[Duration::from_micros(8), Duration::from_micros(4)] },
            _ => &[],
        }
    }

    /// Whether it is known what SNR its rates need.
    pub fn has_levels(self) -> bool {
        !matches!(self, Phy::Paper | Phy::Custom)
    }

    pub fn has_mcs(self) -> bool {
        matches!(self, Phy::N | Phy::Ac | Phy::Ax | Phy::Ah)
    }
}

impl Standard {
    /// `width` and `guard` must be among the PHY's own.
    pub fn new(phy: Phy, width: u32, guard: Duration, band: Band, preamble: Preamble) -> Standard {
        let (slot_us, sifs_us) = match (phy, width, band) {
            (Phy::Paper | Phy::B, ..) => (20, 10),
            (Phy::Ah, ..) => (52, 160),
            (_, 10, _) => (13, 32),
            (_, 5, _) => (21, 64),
            (.., Band::TwoPointFour) => (9, 10),
            _ => (9, 16),
        };
        Standard {
            phy,
            slot: Duration::from_micros(slot_us),
            sifs: Duration::from_micros(sifs_us),
            first_window: if matches!(phy, Phy::Paper | Phy::B) { 32 } else { 16 },
            rules: match phy {
                Phy::Paper => Rules::Paper,
                _ if phy.has_mcs() => Rules::Edca,
                _ => Rules::Dcf,
            },
            width,
            guard,
            band,
            preamble,
        }
    }

    /// The channel's width, which is taken as 20 MHz where the PHY has no choice.
    pub fn megahertz(&self) -> u32 {
        if self.width == 0 { 20 } else { self.width }
    }

    /// How many times longer everything lasts than at 20 MHz: narrower channels run on a slower clock.
    pub fn slowdown(&self) -> i64 {
        if matches!(self.width, 5 | 10) { 20 / i64::from(self.width) } else { 1 }
    }

    /// The CCA detection time, from a frame's arrival until the medium counts as busy. This is the standard's aCCATime
    /// for OFDM.
    pub fn cca_time(&self) -> Duration {
        Duration::from_micros(if self.phy == Phy::Ah { 40 } else { 4 * self.slowdown() })
    }

    /// The signal extension: 6 µs of silence after each OFDM frame in the 2.4 GHz band, which makes up for that band's
    /// shorter SIFS.
    pub(super) fn signal_extension(&self) -> Duration {
        Duration::from_micros(if self.band == Band::TwoPointFour && self.width >= 20 { 6 } else { 0 })
    }
}
