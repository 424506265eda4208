//! OpenWrt's `/etc/config/wireless`, and the same as `uci show` prints it.

use super::findings::{Findings, Options};
use super::hostapd::read_queues;
use super::lines::shell_words;
use crate::parameters::Key;
use crate::radio::{Band, Driver, Phy};

/// A section whose heading was cut off is known as a radio's by these.
const RADIO_OPTIONS: [&str; 7] = ["htmode", "hwmode", "band", "chanbw", "distance", "rts", "hostapd_options"];
/// No router has this many; it bounds the search for each line's section.
const MOST_SECTIONS: usize = 256;

#[derive(Default)]
struct Section<'a> {
    name: &'a str,
    kind: &'a str,
    options: Options<'a>,
}

pub fn radios(lines: &[String]) -> Vec<Findings> {
    let mut radios = radios_of(file_sections(lines), "OpenWrt's wireless file");
    radios.extend(radios_of(shown_sections(lines), "uci's output"));
    radios
}

fn file_sections(lines: &[String]) -> Vec<Section<'_>> {
    let mut sections = vec![Section::default()];
    for line in lines {
        match (&shell_words(line)[..], sections.len()) {
            (["config", kind, name @ ..], ..MOST_SECTIONS) => {
                sections.push(Section { name: name.first().unwrap_or(&""), kind, ..Section::default() });
            }
            (["option" | "list", name, value, ..], count) => sections[count - 1].options.0.push((name, value)),
            _ => {}
        }
    }
    sections
}

fn shown_sections(lines: &[String]) -> Vec<Section<'_>> {
    let mut sections: Vec<Section> = Vec::new();
    for line in lines {
        let command = ["uci set ", "uci add_list "].iter().find_map(|command| line.split_once(command));
        let shown = command.map_or(line.as_str(), |(_, rest)| rest).strip_prefix("wireless.");
        let Some((path, values)) = shown.and_then(|shown| shown.split_once('=')) else { continue };
        let (name, option) = path.split_once('.').unwrap_or((path, ""));
        // A heading that comes again begins another router's output.
        let known = sections.iter().rposition(|section| section.name == name).filter(|_| !option.is_empty());
        if known.is_none() && sections.len() < MOST_SECTIONS {
            sections.push(Section { name, ..Section::default() });
        }
        let index = known.unwrap_or(sections.len() - 1);
        match option {
            "" => sections[index].kind = values,
            _ => sections[index].options.0.extend(shell_words(values).into_iter().map(|value| (option, value))),
        }
    }
    sections
}

fn radios_of(sections: Vec<Section>, source: &'static str) -> Vec<Findings> {
    let is_radio = |section: &Section| match section.kind {
        "" => section.options.0.iter().any(|(name, _)| RADIO_OPTIONS.contains(name)),
        kind => kind == "wifi-device",
    };
    let (radios, mut others): (Vec<_>, Vec<_>) = sections.into_iter().partition(is_radio);
    let interfaces: Vec<_> = (others.iter_mut())
        .filter(|section| section.kind == "wifi-iface")
        .filter_map(|Section { options, .. }| {
            Some((options.take("device")?, options.take("mode"), options.is_on("disabled"), &*options))
        })
        .collect();
    let read = |Section { name, options, .. }: Section| {
        let mut findings = radio(options, source);
        let own = || interfaces.iter().filter(|(device, ..)| *device == name);
        let mut in_use = own().filter(|(_, _, is_disabled, _)| !is_disabled);
        findings.is_client = in_use.clone().find_map(|(_, mode, ..)| *mode).map(|mode| mode == "sta");
        findings.is_disabled |= own().next().is_some() && in_use.next().is_none();
        own().flat_map(|(.., options)| &options.0).for_each(|(option, _)| findings.pass_over(option));
        findings
    };
    radios.into_iter().map(read).collect()
}

fn radio(mut options: Options, source: &'static str) -> Findings {
    let mut findings = Findings::from(source);
    findings.is_disabled = options.is_on("disabled");
    options.take("channel").into_iter().for_each(|channel| findings.set_band_of_channel(channel));
    if let Some(mode) = options.take("hwmode") {
        findings.set("hwmode", Key::Phy, mode);
        // Beside `htmode`, 11a and 11g stand for their bands.
        let phy = findings.settings.choice::<Phy>(Key::Phy).filter(|phy| phy.bands().len() == 1);
        phy.into_iter().for_each(|phy| findings.set_choice(Key::Band, phy.bands()[0]));
    }
    options.take("band").into_iter().for_each(|band| findings.set("band", Key::Band, band));
    if options.take("type") == Some("morse") {
        findings.set_choice(Key::Driver, Driver::Morse);
        findings.set_choice(Key::Band, Band::BelowOne);
    }
    match (options.take("htmode"), findings.band()) {
        (_, Some(Band::BelowOne)) => findings.set_choice(Key::Phy, Phy::Ah),
        (Some("noht" | "none"), Some(Band::TwoPointFour)) if !findings.settings.has(Key::Phy) => {
            findings.set_choice(Key::Phy, Phy::G);
        }
        (Some("noht" | "none"), Some(Band::Five)) => findings.set_choice(Key::Phy, Phy::A),
        (Some("noht" | "none") | None, _) => {}
        // There is no 11ac in this band, and OpenWrt falls back.
        (Some(mode), Some(Band::TwoPointFour)) => findings.set("htmode", Key::Phy, mode.trim_start_matches('v')),
        (Some(mode), _) => findings.set("htmode", Key::Phy, mode),
    }
    for option in ["chanbw", "s1g_chanbw"] {
        // 20 is the default, and leaves the width to `htmode`.
        options
            .take(option)
            .filter(|&width| width != "20")
            .into_iter()
            .for_each(|width| findings.set(option, Key::Width, width));
    }
    match options.take("distance") {
        Some("auto") => findings.set("distance", Key::SetDistance, "auto"),
        Some(metres) => findings.set("distance", Key::SetDistance, &format!("{metres}m")),
        None => {}
    }
    options.take("rts").into_iter().for_each(|threshold| findings.set_rts_threshold("rts", threshold));
    let for_hostapd = options.0.extract_if(.., |(name, _)| *name == "hostapd_options");
    let mut for_hostapd = Options(for_hostapd.filter_map(|(_, line)| line.split_once('=')).collect());
    read_queues(&mut for_hostapd, &mut findings);
    for_hostapd.pass_over(&mut findings);
    options.pass_over(&mut findings);
    findings
}
