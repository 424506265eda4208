//! The profile of each real driver. `docs/radios.md` gives the same facts in words.

use super::profile::{DistanceControl, DriverTimeouts, Profile, Register, RtsControl, StockAmsdu};
use super::{BaseTimes, Driver, PACKETS_IN_ATH10K_MPDU};
use crate::radio::{Band, Mode, Phy, Scheduler, Standard};
use crate::time::Duration;

const BOTH_BANDS: &[Band] = &[Band::Five, Band::TwoPointFour];
const THREE_BANDS: &[Band] = &[Band::Five, Band::TwoPointFour, Band::Six];
const UP_TO_11AX: &[Phy] = &[Phy::B, Phy::A, Phy::G, Phy::N, Phy::Ac, Phy::Ax];
const UNTIL_DETECTED: &str = "that its timeout runs until the start of the ACK is detected";
const STANDARD_TIMEOUT: &str = "that its timeout is the standard's, which its firmware may exceed";

/// Of drivers that behave alike, the commonest comes first.
pub static STOCK: [Profile; 15] = [
    Profile {
        driver: Driver::Ath9k,
        other_names: &[
            "ar9280", "ar9285", "ar9331", "ar9341", "ar9342", "ar9344", "ar9380", "qca9531", "qca9563", "qca956x",
        ],
        ..ATH9K
    },
    Profile {
        driver: Driver::Ath10k,
        other_names: &["ath10kct", "ath10kpci", "qca988x", "qca9880", "qca9882", "qca9887", "qca6174", "qca9377"],
        inferred: "that its firmware's timeout and clock are like those of earlier Atheros chips",
        ..ATH10K
    },
    Profile {
        driver: Driver::Ath5k,
        other_names: &["ar5212", "ar5213", "ar5413", "ar5414"],
        phys: &[Phy::B, Phy::A, Phy::P, Phy::G],
        widths: &[5, 10, 20],
        register: Register::CheckedTicks { most: 0x1fff, megahertz: ath5k_clock },
        scheduler: Scheduler::Fifo,
        source: "ath5k's pcu.c, qcu.c and reg.h",
        ..ATHEROS
    },
    Profile {
        driver: Driver::Mt76x02,
        other_names: &["mt76x0", "mt76x2", "mt76x0e", "mt76x2e", "mt7602", "mt7610e", "mt7612", "mt7612e", "mt7662"],
        control: DistanceControl::SlotAndTimeouts,
        timeouts: Some(sifs_and_slot),
        register: Register::OneByte,
        rts: RtsControl::LegacyRatesOnly,
        source: "mt76x02_util.c",
        inferred: UNTIL_DETECTED,
        ..MT76
    },
    Profile {
        driver: Driver::Mt7915,
        other_names: &["mt7915e", "mt7916", "mt7981", "mt7986"],
        source: "mt7915's mac.c",
        ..MT76_11AX
    },
    Profile {
        driver: Driver::Mt7615,
        other_names: &["mt7615e", "mt7613", "mt7622", "mt7663"],
        widths: &[20, 40, 80, 160],
        source: "mt7615's mac.c",
        ..MT76_TWELVE_ATTEMPTS
    },
    Profile {
        driver: Driver::Mt792x,
        other_names: &["mt7921", "mt7921e", "mt7921u", "mt7922", "mt7925", "mt7925e", "mt7925u"],
        follows_power: false,
        source: "mt792x_mac.c",
        ..MT76_11AX
    },
    Profile {
        driver: Driver::Mt7996,
        other_names: &["mt7996e", "mt7992"],
        amsdu: Some(StockAmsdu { packets: 8, largest_mpdu: None, modes: &[Mode::Ap, Mode::Mesh] }),
        source: "mt7996's mac.c",
        ..MT76_11AX
    },
    Profile {
        driver: Driver::Mt7603,
        other_names: &["mt7603e", "mt7628", "mt7688"],
        follows_power: false,
        phys: &[Phy::B, Phy::G, Phy::N],
        bands: &[Band::TwoPointFour],
        widths: &[20, 40],
        timeouts: Some(|base| mt76_timeouts(base, 24)),
        rts: RtsControl::Nothing,
        source: "mt7603's mac.c",
        ..MT76_TWELVE_ATTEMPTS
    },
    Profile {
        driver: Driver::Morse,
        other_names: &["morsemicro", "mm6108", "mm8108"],
        follows_power: false,
        phys: &[Phy::Ah],
        bands: &[Band::BelowOne],
        widths: &[1, 2, 4, 8],
        control: DistanceControl::ExtraTimeout,
        timeouts: None,
        attempts: None,
        rts: RtsControl::NotAt8Megahertz,
        most_packets: 32,
        never_builds_amsdus: true,
        scheduler: Scheduler::Fifo,
        source: "morse_driver's mac.c and morse_cli's params.c",
        inferred: STANDARD_TIMEOUT,
        ..MT76
    },
    Profile {
        driver: Driver::Ath10kWave2,
        other_names: &["qca99x0", "qca9980", "qca9984", "qca9886", "qca9888", "ipq4018", "ipq4019"],
        widths: &[20, 40, 80, 160],
        control: DistanceControl::Nothing,
        timeouts: None,
        register: Register::Ample,
        inferred: STANDARD_TIMEOUT,
        ..ATH10K
    },
    Profile {
        driver: Driver::Mt76x02Usb,
        other_names: &["mt76x0u", "mt76x2u", "mt7610u", "mt7612u"],
        control: DistanceControl::Nothing,
        timeouts: None,
        // mt76x0u takes a threshold for legacy rates, but mt76x2u takes none, and advice must hold for both.
        rts: RtsControl::Nothing,
        source: "mt76x0's usb.c and mt76x2's usb_main.c",
        inferred: STANDARD_TIMEOUT,
        ..MT76
    },
    Profile {
        driver: Driver::Ar9287,
        is_listed: false,
        register: Register::Ticks { most: 0x3fff, megahertz: ar9287_clock },
        ..ATH9K
    },
    Profile {
        driver: Driver::Ath11k,
        other_names: &["ipq5018", "ipq6018", "ipq8074", "qca6390", "qcn9074", "wcn6855"],
        source: "ath11k's mac.c",
        ..ATHEROS_11AX
    },
    Profile { driver: Driver::Ath12k, other_names: &["qcn9274", "wcn7850"], source: "ath12k's mac.c", ..ATHEROS_11AX },
];

const ATHEROS: Profile = Profile {
    driver: Driver::Ath9k,
    other_names: &[],
    is_listed: true,
    phys: &[],
    bands: BOTH_BANDS,
    widths: &[],
    control: DistanceControl::SlotAndTimeouts,
    has_auto: false,
    timeouts: Some(sifs_and_slot),
    register: Register::Ticks { most: 0x3fff, megahertz: ath9k_clock },
    largest_cw: Some(1_023),
    attempts: None,
    stock_attempts: None,
    stock_attempts_in_aggregates: None,

    rts: RtsControl::Threshold,
    rts_caution: None,
    most_packets: 64,
    amsdu: None,
    never_builds_amsdus: false,
    scheduler: Scheduler::Airtime,
    longest_aggregate: None,
    limits_aggregates: false,
    follows_power: true,

    source: "",
    inferred: UNTIL_DETECTED,
};

const ATH9K: Profile = Profile {
    phys: &[Phy::B, Phy::A, Phy::G, Phy::P, Phy::N],
    widths: &[5, 10, 20, 40],
    has_auto: true,
    never_builds_amsdus: true,
    timeouts: Some(ath9k_timeouts),
    stock_attempts_in_aggregates: Some(30),
    // Half of the Block Ack window.
    most_packets: 32,
    longest_aggregate: Some(Duration::from_millis(4)),
    source: "ath9k's hw.c, dynack.c and xmit.c",
    ..ATHEROS
};

/// 5 and 10 MHz need a patched driver, such as AREDN's.
const ATH10K: Profile = Profile {
    phys: &[Phy::B, Phy::A, Phy::G, Phy::N, Phy::Ac],
    widths: &[5, 10, 20, 40, 80],
    largest_cw: None,
    rts_caution: Some(
        "AREDN found that an ath10k radio with RTS on could not send to an older radio, so keep a way to undo this.",
    ),
    limits_aggregates: true,
    scheduler: Scheduler::SentAirtime,
    amsdu: Some(StockAmsdu {
        packets: PACKETS_IN_ATH10K_MPDU,
        largest_mpdu: None,
        modes: &[Mode::Ap, Mode::Mesh, Mode::Adhoc],
    }),
    source: "ath10k's hw.c",
    ..ATHEROS
};

/// These drivers have no coverage class, and leave the timeouts to their firmware.
const ATHEROS_11AX: Profile = Profile {
    is_listed: false,
    phys: UP_TO_11AX,
    bands: THREE_BANDS,
    widths: &[20, 40, 80, 160],
    control: DistanceControl::Nothing,
    timeouts: None,
    register: Register::Ample,
    largest_cw: None,
    most_packets: 256,
    scheduler: Scheduler::Fifo,
    inferred: STANDARD_TIMEOUT,
    ..ATHEROS
};

const MT76: Profile = Profile {
    phys: &[Phy::B, Phy::A, Phy::G, Phy::N, Phy::Ac],
    widths: &[20, 40, 80],
    control: DistanceControl::Timeouts,
    timeouts: Some(|base| mt76_timeouts(base, 28)),
    register: Register::Ample,
    largest_cw: None,
    attempts: Some(15),
    // The driver starts with this RTS threshold. It passes a higher one to its firmware, but always together with a
    // threshold of two packets, so aggregates still get RTS.
    rts: RtsControl::AlwaysOver(2_347),
    inferred: "that its CCA timeout runs from the end of the frame",
    ..ATHEROS
};

/// The driver allows four tries at each of rate control's three rates.
const MT76_TWELVE_ATTEMPTS: Profile =
    Profile { stock_attempts: Some(12), stock_attempts_in_aggregates: Some(12), ..MT76 };

const MT76_11AX: Profile = Profile {
    phys: UP_TO_11AX,
    bands: THREE_BANDS,
    widths: &[20, 40, 80, 160],
    stock_attempts: Some(15),
    stock_attempts_in_aggregates: Some(15),
    most_packets: 256,
    // Some later chips take longer MPDUs than the MT7915 and MT7921, whose limit this is.
    amsdu: Some(StockAmsdu { packets: 8, largest_mpdu: Some(7_991), modes: &[Mode::Ap] }),
    ..MT76
};

fn sifs_and_slot(base: BaseTimes) -> DriverTimeouts {
    DriverTimeouts::both(base.sifs + base.slot)
}

/// `ath9k_hw_init_global_settings`.
fn ath9k_timeouts(base: BaseTimes) -> DriverTimeouts {
    match (base.standard.width, base.standard.band) {
        (10, _) => DriverTimeouts::both(base.sifs + base.slot + Duration::from_micros(16)),
        (5, _) => DriverTimeouts::both(base.sifs + base.slot + Duration::from_micros(32)),
        (_, Band::TwoPointFour) => DriverTimeouts { ack: Duration::from_micros(64), cts: Duration::from_micros(48) },
        _ => sifs_and_slot(base),
    }
}

/// These chips have two timeouts: one for CCA to detect the response, and one for its PHY header. The CCA timeout runs
/// out first.
fn mt76_timeouts(base: BaseTimes, ofdm_micros: i64) -> DriverTimeouts {
    DriverTimeouts::both(Duration::from_micros(if base.is_dsss { 48 } else { ofdm_micros }))
}

/// The MAC's clock runs at 44 MHz. Some chips run it at 40 MHz in the 5 GHz band and so reach a tenth farther, but the
/// faster clock is used so that advice holds for all of them.
fn ath9k_clock(standard: &Standard) -> i64 {
    clock_on_channel(44, standard)
}

/// The clock of revision 1.3 and later. Earlier revisions have the same clock as other ath9k chips, and so reach
/// farther.
fn ar9287_clock(standard: &Standard) -> i64 {
    clock_on_channel(117, standard)
}

fn ath5k_clock(standard: &Standard) -> i64 {
    clock_on_channel(if standard.band == Band::Five { 40 } else { 44 }, standard)
}

fn clock_on_channel(at_20_mhz: i64, standard: &Standard) -> i64 {
    if standard.width >= 40 { 2 * at_20_mhz } else { at_20_mhz / standard.slowdown() }
}
