//! hostapd.conf.

use super::findings::{Findings, Options};
use crate::parameters::{Key, Settings};
use crate::radio::{Band, Phy, Rules};

/// Lines of `name=value` are hostapd's if one begins with any of these.
const TELLING_OPTIONS: [&str; 7] =
    ["hw_mode", "ieee80211n", "ieee80211a", "ht_capab", "wmm_", "tx_queue_", "rts_threshold"];
const GREATEST_EXPONENT: u32 = 15;
const CLASSES_OF_6_GHZ: std::ops::RangeInclusive<u32> = 131..=136;

pub fn radios(lines: &[String]) -> Vec<Findings> {
    let mut files = vec![Options::default()];
    for (name, value) in lines.iter().filter_map(|line| line.split_once('=')) {
        let (name, value) =
            (name.trim_end(), value.split(" #").next().unwrap_or_default().trim_matches([' ', '"', '\'']));
        if !name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_') {
            continue;
        }
        // A file has one mode, so a second begins the next file.
        let last = files.len() - 1;
        if name == "hw_mode" && files[last].0.iter().any(|(earlier, _)| *earlier == name) {
            files.push(Options(vec![(name, value)]));
        } else {
            files[last].0.push((name, value));
        }
    }
    let is_hostapds =
        |file: &Options| file.0.iter().any(|(name, _)| TELLING_OPTIONS.iter().any(|start| name.starts_with(start)));
    files.into_iter().filter(is_hostapds).map(radio).collect()
}

fn radio(mut options: Options) -> Findings {
    let mut findings = Findings::from("hostapd.conf");
    findings.is_client = Some(false);
    read_channel(&mut options, &mut findings);
    let is_legacy = findings.settings.choice(Key::Phy).is_some_and(|phy: Phy| !phy.has_mcs());
    if options.is_on("wmm_enabled") && is_legacy {
        findings.set_choice(Key::Rules, Rules::Edca);
    }
    options
        .take("rts_threshold")
        .into_iter()
        .for_each(|threshold| findings.set_rts_threshold("rts_threshold", threshold));
    read_queues(&mut options, &mut findings);
    options.pass_over(&mut findings);
    findings
}

fn read_channel(options: &mut Options, findings: &mut Findings) {
    options.take("channel").into_iter().for_each(|channel| findings.set_band_of_channel(channel));
    let legacy = match options.take("hw_mode") {
        Some("a") => Some(Phy::A),
        Some("b") => Some(Phy::B),
        Some("g") => Some(Phy::G),
        other => {
            other.into_iter().for_each(|_| findings.unreadable("hw_mode"));
            None
        }
    };
    legacy.into_iter().for_each(|phy| findings.set_choice(Key::Band, phy.bands()[0]));
    let class =
        options.take("op_class").and_then(|class| class.parse().ok()).filter(|class| CLASSES_OF_6_GHZ.contains(class));
    class.into_iter().for_each(|_| findings.set_choice(Key::Band, Band::Six));
    let is_low = findings.band() == Some(Band::TwoPointFour);
    let switches =
        [("ieee80211ah", Phy::Ah), ("ieee80211ax", Phy::Ax), ("ieee80211ac", Phy::Ac), ("ieee80211n", Phy::N)];
    let turned_on = switches.map(|(option, phy)| (options.is_on(option) && !(phy == Phy::Ac && is_low)).then_some(phy));
    let Some(phy) = turned_on.into_iter().flatten().next().or(legacy) else { return };
    findings.set_choice(Key::Phy, phy);

    let is_bonded = options.take("ht_capab").is_some_and(|flags| flags.contains("[ht40"));
    let [vht, he] = ["vht_oper_chwidth", "he_oper_chwidth"].map(|option| options.take(option));
    let width = match (phy, class, he.filter(|_| phy == Phy::Ax).or(vht)) {
        (Phy::Ah, ..) => return findings.set_choice(Key::Band, Band::BelowOne),
        (Phy::A | Phy::B | Phy::G, ..) => return,
        (_, Some(132), _) => "40",
        (_, Some(133), _) | (Phy::Ac | Phy::Ax, None, Some("1")) if !is_low => "80",
        (_, Some(134 | 135), _) | (Phy::Ac | Phy::Ax, None, Some("2" | "3")) if !is_low => "160",
        _ if is_bonded => "40",
        _ => "20",
    };
    findings.settings.insert(Key::Width, width);
}

/// The best-effort queue of the access point, in values, and of its clients, in exponents. If any line sets one,
/// hostapd's defaults hold for the rest.
pub fn read_queues(options: &mut Options, findings: &mut Findings) {
    let lines = [
        ("tx_queue_data2_cwmin", Key::CwMin, 15),
        ("tx_queue_data2_cwmax", Key::CwMax, 63),
        ("tx_queue_data2_aifs", Key::Aifsn, 3),
        ("wmm_ac_be_cwmin", Key::CwMin, 4),
        ("wmm_ac_be_cwmax", Key::CwMax, 10),
        ("wmm_ac_be_aifs", Key::Aifsn, 3),
    ];
    let texts = lines.map(|(option, ..)| options.take(option));
    if texts == [None; 6] {
        return;
    }
    for ((option, key, default), text) in lines.into_iter().zip(texts) {
        let is_clients = option.starts_with("wmm");
        let value = |number: u32| match key {
            Key::Aifsn => Some(number),
            _ if is_clients => (number <= GREATEST_EXPONENT).then(|| (1 << number) - 1),
            _ => number.checked_add(1).is_some_and(u32::is_power_of_two).then_some(number),
        };
        let valid = |number: u32| Settings::of(key, &value(number)?.to_string());
        let given = text.map(|text| text.parse().ok().and_then(valid));
        if given == Some(None) {
            findings.unreadable(option);
        }
        let settings = if is_clients { &mut findings.settings } else { &mut findings.hub };
        settings.overlay(&given.flatten().or_else(|| valid(default)).unwrap_or_default());
    }
}
