//! Makes one scenario of what the files say and the user adds.

use super::findings::Findings;
use super::table::{DISTANCES, station_table};
use super::{Account, Answers, Pasted, assume, iw_radio};
use crate::choice::Choice;
use crate::config::Contention;
use crate::parameters::{Cause, InputError, Key, Settings, Switch};
use crate::radio::{Band, Phy};
use crate::scenario::Scenario;

pub fn scenario(pasted: Pasted, answers: &Answers, account: &mut Account) -> Result<Scenario, InputError> {
    let Pasted { uci, hostapd, iw_lines, mut dump, table } = pasted;
    let mut given = answers.settings.cleaned();
    given.retain(Key::describes_scenario);
    table.filter(|_| !given.has(Key::Stations)).into_iter().for_each(|table| given.insert(Key::Stations, table));
    account.read.extend(table.map(|_| "A station table.".to_owned()));
    if !dump.peers.is_empty() && given.has(Key::Stations) {
        account.ignored.push("The dump's stations, since the station table takes their place.".into());
        dump.peers.clear();
    }
    if dump.peers.is_empty() && !answers.distances.is_empty() {
        return Err(InputError::at(DISTANCES, Cause::DistanceCount { given: answers.distances.len(), stations: 0 }));
    }

    let mut radios: Vec<Findings> = Vec::new();
    for candidates in [uci, hostapd, iw_radio::radios(&iw_lines)] {
        let band = given.choice(Key::Band).or_else(|| radios.iter().find_map(Findings::band));
        radios.extend(choose(candidates, band, account));
    }
    dump.is_of_client |= radios.iter().find_map(|radio| radio.is_client) == Some(true);
    let mut found = merged(&radios, &given, account);
    let newest_phy = radios.iter().find_map(|radio| radio.newest_phy);
    assume::channel(&mut found, &given, (newest_phy, &dump), account);
    let mut network = fitted(found, &given, account)?;
    if !dump.peers.is_empty() {
        let table = station_table(&dump, &network, answers, account)?;
        network = network.to_builder().parameter(Key::Stations.name(), &table).build()?;
    }
    let network = assume::the_rest(network, !dump.peers.is_empty(), account)?;
    let hub = radios.iter().map(|radio| &radio.hub).find(|hub| **hub != Settings::default());
    Ok(hub.and_then(|hub| with_hub(&network, hub, &given, account)).unwrap_or(network))
}

/// Of one kind of file's radios: one that is in use, then in the wanted band, then set for a distance.
fn choose(mut radios: Vec<Findings>, band: Option<Band>, account: &mut Account) -> Option<Findings> {
    let unlikeliness = |radio: &Findings| {
        let is_set = [Key::SetDistance, Key::CoverageClass]
            .iter()
            .any(|&key| radio.settings.get(key).is_some_and(|text| !["0", "0m"].contains(&text)));
        (radio.is_disabled, band.is_some() && radio.band() != band, !is_set, radio.band() != Some(Band::Five))
    };
    let index = (0..radios.len()).min_by_key(|&index| unlikeliness(&radios[index]))?;
    let (count, chosen) = (radios.len(), radios.remove(index));
    let source = chosen.source;
    let (disabled, in_use) =
        (radios.iter().filter(|radio| radio.is_disabled).count(), radios.iter().any(|radio| !radio.is_disabled));
    if in_use {
        let number = index + 1;
        account.assumed.push(format!(
            "Of {count} radios, number {number} is taken, from {source}; give the band to pick another."
        ));
    } else if chosen.is_disabled {
        account.assumed.push(format!("In {source} no radio is in use, so a disabled one is taken."));
    }
    account.ignored.extend(match disabled {
        0 => None,
        1 => Some(format!("In {source}, a radio that is disabled.")),
        _ => Some(format!("In {source}, {disabled} radios that are disabled.")),
    });
    account.ignored.extend(chosen.ignored());
    Some(chosen)
}

/// The user's settings hold over the files', and the first file's over the next.
fn merged(radios: &[Findings], given: &Settings, account: &mut Account) -> Settings {
    let mut found = Settings::default();
    for Findings { source, settings, .. } in radios {
        let mut taken = Vec::new();
        for (key, text) in settings.iter() {
            let rival = |other: &Settings| {
                other.iter().find(|&(own, _)| own == key || own.excludes(key)).map(|(_, own)| own != text)
            };
            match (rival(given), rival(&found)) {
                (Some(true), _) => {
                    account.ignored.push(format!("In {source}, {}: your own setting holds.", describe(key, text)))
                }
                (None, Some(true)) => {
                    account.ignored.push(format!("In {source}, {}: another file says otherwise.", describe(key, text)))
                }
                _ => {
                    found.insert(key, text);
                    taken.push(describe(key, text));
                }
            }
        }
        account.read.extend((!taken.is_empty()).then(|| format!("From {source}: {}.", taken.join(", "))));
    }
    found
}

/// Drops each finding that does not go with the rest. A fault in the user's own settings is an error.
fn fitted(mut found: Settings, given: &Settings, account: &mut Account) -> Result<Scenario, InputError> {
    loop {
        let mut settings = found.clone();
        settings.overlay(given);
        let error = match Scenario::from_settings(&settings) {
            Ok(scenario) => return Ok(scenario),
            Err(error) => error,
        };
        let culprit = Key::named(error.field()).filter(|&key| found.has(key) && !given.has(key));
        let Some(key) = culprit else { return Err(error) };
        if key != Key::Aggregate {
            account.ignored.push(format!("The files' {error}."));
        }
        found.remove(key);
    }
}

/// With the access point's own backoff, but for what the user has set for all.
fn with_hub(network: &Scenario, hub: &Settings, given: &Settings, account: &mut Account) -> Option<Scenario> {
    let mut own = hub.clone();
    own.retain(|key| !given.iter().any(|(other, _)| other == key || other.excludes(key)));
    let words: Vec<String> = own.iter().map(|(key, text)| describe(key, text)).collect();
    let mut config = network.config.clone();
    config.hub = Contention {
        cwmin: own.count(Key::CwMin).or(config.hub.cwmin),
        cwmax: own.count(Key::CwMax).or(config.hub.cwmax),
        aifsn: own.count(Key::Aifsn).or(config.hub.aifsn),
    };
    let outcome = network.configured(&config).ok();
    match outcome {
        _ if words.is_empty() => return None,
        Some(_) => account.read.push(format!("For the access point itself: {}.", words.join(", "))),
        None => account.ignored.push(format!("The access point's own {}, which do not fit.", words.join(", "))),
    }
    outcome
}

/// `text` is in the spelling of links.
fn describe(key: Key, text: &str) -> String {
    let one = Settings::of(key, text).unwrap_or_default();
    match key {
        Key::Phy => one.choice(key).map_or("", Phy::label).into(),
        Key::Band => one.choice(key).map_or("", Band::label).into(),
        Key::Width => format!("{text} MHz"),
        Key::SetDistance => format!("the distance set to {}", text.replace("km", " km")),
        Key::Rts if one.choice(key) == Some(Switch::Yes) => "RTS on".into(),
        Key::Rts => "no RTS".into(),
        Key::CwMin | Key::CwMax | Key::Aifsn => format!("{} {text}", key.spec().label),
        _ => format!("{} {text}", key.name().replace('-', " ")),
    }
}
