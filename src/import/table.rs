//! Makes a station table from the output of `iw station dump`.

use super::iw_stations::{Dump, Peer};
use super::{Answers, ImportNotes, Question};
use crate::choice::Choice;
use crate::numeric::distinct;
use crate::parameters::input::Bitrate;
use crate::parameters::{Cause, InputError, Key, Settings, Values};
use crate::radio::reception::width_db;
use crate::radio::{Band, Phy};
use crate::scenario::Scenario;
use crate::text::listed;
use crate::units::{short, show_db, show_dbm, show_percent, show_rate};

pub const DISTANCES: &str = "distances";
const DSSS_RATES: [f64; 4] = [1.0, 2.0, 5.5, 11.0];

/// Each column's name and this row's text in it. None holds a comma.
type Cells = Vec<(String, String)>;

impl Dump {
    fn rates(&self) -> impl Iterator<Item = Bitrate> {
        self.peers.iter().flat_map(|peer| [&peer.tx, &peer.rx]).flatten().map(|text| Bitrate::read(text))
    }

    pub fn newest_phy(&self) -> Option<Phy> {
        self.rates().filter_map(|rate| rate.mcs.map(|_| rate.phy.unwrap_or(Phy::N))).max_by_key(|phy| phy.index())
    }

    pub fn has_only_legacy_rates(&self) -> bool {
        self.newest_phy().is_none() && self.rates().any(|rate| rate.mbps.is_some())
    }

    pub fn widest(&self) -> Option<u32> {
        self.rates().filter_map(|rate| rate.width).max()
    }

    pub fn has_11b_rates(&self) -> bool {
        self.rates().any(|rate| rate.mcs.is_none() && rate.mbps.is_some_and(|mbps| DSSS_RATES.contains(&mbps)))
    }
}

/// `scenario` has the settings that every row must fit.
pub fn station_table(
    dump: &Dump,
    scenario: &Scenario,
    answers: &Answers,
    notes: &mut ImportNotes,
) -> Result<String, InputError> {
    let names: Vec<String> = (1..=dump.peers.len()).map(|number| format!("station {number}")).collect();
    let distances = distances(&names, answers)?;
    notes.read.push(match names.len() {
        1 if dump.is_of_client => "From iw's output: this radio as station 1, and its access point as the hub.".into(),
        1 => "From the station dump: a hub and one station.".into(),
        count => format!("From the station dump: a hub and {count} stations, numbered in its order."),
    });
    let (is_own_row, has_signals) = (dump.is_of_client && names.len() == 1, note_signals(dump, &names, notes));
    let given = answers.settings.cleaned();
    let wants_auto = [Key::Rate, Key::Mcs].iter().any(|&key| given.get(key) == Some("auto"));
    let noise_dbm: f64 =
        Values::read(given.iter().filter(|(key, _)| *key == Key::Noise)).unwrap_or_default().or_default(Key::Noise);
    let reception = |peer: &Peer| Some(Reception { snr_db: f64::from(peer.signal_dbm?) - noise_dbm, wants_auto });
    let mut rows = vec![vec![("name".to_owned(), "hub".to_owned())]];
    for (index, (peer, name)) in dump.peers.iter().zip(&names).enumerate() {
        let mut cells = vec![("name".to_owned(), name.clone()), ("to".to_owned(), "hub".to_owned())];
        cells.extend(distances.get(index).map(|distance| ("distance".to_owned(), distance.clone())));
        cells.extend(rate_cells(peer, name, is_own_row, reception(peer).filter(|_| has_signals), scenario, notes));
        let column = if is_own_row { Key::DownSignal } else { Key::Signal }.name();
        cells.extend(peer.signal_dbm.filter(|_| has_signals).map(|dbm| (column.to_owned(), dbm.to_string())));
        rows.push(cells);
    }
    if distances.is_empty() {
        notes.questions.push(Question::Distances(names));
    }
    let columns = distinct(rows.iter().flatten().map(|(column, _)| column.as_str()));
    let line = |row: &Cells| {
        let cell = |column: &&str| row.iter().find(|(name, _)| name == column).map_or("", |(_, text)| text.as_str());
        columns.iter().map(cell).collect::<Vec<_>>().join(",")
    };
    let header = columns.join(",");
    Ok([header].into_iter().chain(rows.iter().map(line)).collect::<Vec<_>>().join("\n"))
}

/// Says what becomes of the stations' signals, and returns whether they are used. That needs one for every station.
fn note_signals(dump: &Dump, names: &[String], notes: &mut ImportNotes) -> bool {
    let stations = || dump.peers.iter().zip(names);
    let in_words = |(peer, name): (&Peer, &String)| Some(format!("{} for {name}", show_dbm(peer.signal_dbm?.into())));
    let signals: Vec<String> = stations().filter_map(in_words).collect();
    let lacking = stations().find(|(peer, _)| peer.signal_dbm.is_none());
    match lacking {
        None => notes.read.push(format!("The signal: {}.", listed(&signals))),
        Some(_) if signals.is_empty() => {}
        Some((_, name)) => notes.ignored.push(format!(
            "The signal ({}), since {name} has none. To use levels, give every station's in the table's column signal.",
            listed(&signals)
        )),
    }
    lacking.is_none()
}

/// The distances that the user gave, written as links write them. It is empty if none was given.
fn distances(names: &[String], answers: &Answers) -> Result<Vec<String>, InputError> {
    let typed = &answers.distances;
    if typed.iter().all(|text| text.trim().is_empty()) {
        return Ok(Vec::new());
    }
    if typed.len() != names.len() {
        return Err(InputError::at(DISTANCES, Cause::DistanceCount { given: typed.len(), stations: names.len() }));
    }
    let kind = Key::Distance.parameter().kind;
    let read = |(text, name): (&String, &String)| match text.trim() {
        "" if answers.settings.has(Key::Distance) => Ok(String::new()),
        text => kind
            .read(text)
            .map(|value| kind.write(&value))
            .map_err(|cause| InputError::at(&format!("distance of {name}"), cause)),
    };
    typed.iter().zip(names).map(read).collect()
}

/// A station's SNR in 20 MHz, and whether the user asks for its rates to follow from that.
#[derive(Clone, Copy)]
struct Reception {
    snr_db: f64,
    wants_auto: bool,
}

/// A dump shows the rate of the last frame, which may have been a probe, and the real noise may be below the usual. If
/// the signal could not carry that rate, the link would be taken for dead, so `auto` picks its rate.
fn with_rate_that_works(mut rate: RowRate, reception: Reception, what: &str, notes: &mut ImportNotes) -> RowRate {
    let shortfall_db = rate.needed_db - reception.snr_db;
    if shortfall_db > 0.0 && !reception.wants_auto {
        notes.assumed.push(format!(
            "The signal is {} too weak for the rate {what}, so that rate is taken as auto. If the radio keeps it up, give \
             a lower noise.",
            show_db(shortfall_db.max(0.1))
        ));
    }
    if shortfall_db > 0.0 || reception.wants_auto {
        rate.cells.insert(if rate.cells.has(Key::Mcs) { Key::Mcs } else { Key::Rate }, "auto");
    }
    rate
}

fn rate_cells(
    peer: &Peer,
    name: &str,
    is_own_row: bool,
    reception: Option<Reception>,
    scenario: &Scenario,
    notes: &mut ImportNotes,
) -> Cells {
    let [up, down] = if is_own_row { [&peer.tx, &peer.rx] } else { [&peer.rx, &peer.tx] };
    let mut fitted = |rate: &Option<String>, direction: &str| {
        let found = rate.as_ref().map(|text| fit(&Bitrate::read(text), scenario));
        if found == Some(None) {
            let why = "it is cut short, is not modelled, or does not fit this channel and driver";
            notes.ignored.push(format!("The rate {direction} of {name}: {why}."));
        }
        let rate = found.flatten()?;
        Some(match reception {
            Some(reception) => with_rate_that_works(rate, reception, &format!("{direction} of {name}"), notes),
            None => rate,
        })
    };
    let (up, down) = (fitted(up, "up"), fitted(down, "down"));
    let shown =
        [("down", &down), ("up", &up)].map(|(way, rate)| Some(format!("{way} at {}", show_rate(rate.as_ref()?.mbps))));
    let retries = peer.retry_share().map(|share| {
        format!(
            "{} of the transmissions {} it were retries",
            show_percent(share),
            if is_own_row { "from" } else { "to" }
        )
    });
    let facts: Vec<String> = shown.into_iter().chain([retries]).flatten().collect();
    if !facts.is_empty() {
        notes.read.push(format!("For {name}: {}.", facts.join(", ")));
    }
    if up.is_none() || down.is_none() {
        let rate = up.as_ref().or(down.as_ref()).map_or(scenario.radio.frames.mbps(), |rate| rate.mbps);
        notes.assumed.push(format!("With a rate missing, {name} is taken to run at {} both ways.", show_rate(rate)));
    }
    // The downlink inherits the row's cells, so if its rate differs, every one of its `down-` cells is written.
    let (own, down) = (up.or(down.clone()).map(|rate| rate.cells), down.map(|rate| rate.cells));
    let down = down.filter(|down| Some(down) != own.as_ref());
    let cells = |prefix: &str, settings: Option<Settings>| -> Cells {
        settings
            .unwrap_or_default()
            .iter()
            .map(|(key, text)| (format!("{prefix}{}", key.name()), text.to_owned()))
            .collect()
    };
    let column = if is_own_row { "retries" } else { "down-retries" };
    let retries = peer.retry_share().map(|share| (column.to_owned(), short(share, 3)));
    [cells("", own), cells("down-", down)].concat().into_iter().chain(retries).collect()
}

/// A rate that `iw` printed, as a row of the table gives it.
#[derive(Clone, PartialEq)]
struct RowRate {
    cells: Settings,
    mbps: f64,
    /// The SNR that it needs, over the noise of 20 MHz.
    needed_db: f64,
}

/// The cells and the real Mb/s of a rate that `iw` printed. It is `None` if the rate cannot run in this scenario, or
/// does not come to the Mb/s that `iw` printed.
fn fit(rate: &Bitrate, scenario: &Scenario) -> Option<RowRate> {
    const ROUNDING: f64 = 0.01;
    let (printed, standard) = (rate.mbps?, &scenario.radio.standard);
    // On a narrow channel iw prints the rates of 20 MHz.
    let slowdown = standard.slowdown();
    let width = rate.width.unwrap_or(20) / slowdown as u32;
    let phy = match rate.mcs {
        Some(_) => rate.phy.unwrap_or(Phy::N),
        None if DSSS_RATES.contains(&printed) => Phy::B,
        None if standard.band == Band::TwoPointFour => Phy::G,
        None => Phy::A,
    };
    let mut cells = vec![(Key::Phy, phy.word().to_owned()), (Key::Width, width.to_string())];
    match rate.mcs {
        Some(mcs) => {
            let (mcs, streams) = if phy == Phy::N { (mcs % 8, mcs / 8 + 1) } else { (mcs, rate.streams.unwrap_or(1)) };
            let guard = rate.guard.unwrap_or("800ns").to_owned();
            cells.extend([(Key::Mcs, mcs.to_string()), (Key::Streams, streams.to_string()), (Key::Guard, guard)]);
        }
        None => cells.push((Key::Rate, (printed / slowdown as f64).to_string())),
    }
    let (columns, texts): (Vec<&str>, Vec<&str>) = cells.iter().map(|(key, text)| (key.name(), text.as_str())).unzip();
    let table = format!("{}\n{}", columns.join(","), texts.join(","));
    let alone = scenario.to_builder().parameter(Key::Stations.name(), &table).build().ok()?;
    let frames = &alone.network.flows.first()?.frames;
    let (mbps, needed_db) = (frames.mbps(), frames.needed_db() + width_db(frames.width));
    let mut settings = Settings::default();
    for (key, text) in &cells {
        settings.insert(*key, text);
    }
    ((mbps * slowdown as f64 / printed - 1.0).abs() < ROUNDING).then_some(RowRate { cells: settings, mbps, needed_db })
}
