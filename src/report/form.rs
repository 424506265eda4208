//! The form's logic: what an empty field stands for, and what an edit does to the other fields.

use super::Request;
use crate::choice::Choice;
use crate::network::Layout;
use crate::radio::Phy;
use crate::radio::driver::METRES_PER_CLASS;
use crate::scenario::input::write_runs;
use crate::scenario::{Group, Key, Over, Scaling, Scenario, Settings, Switch, Value, Values};
use crate::study::tuning::Limits;
use crate::study::tuning::backoff::BackoffOptions;
use crate::study::tuning::slot::SlotOptions;
use crate::units::{short, show_distance};

/// The ways to give a backoff.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BackoffForm {
    Standard,
    Ladder,
    Windows,
    Means,
}

impl BackoffForm {
    pub const ALL: [(BackoffForm, &str); 4] = [
        (BackoffForm::Standard, "CWmin and CWmax"),
        (BackoffForm::Ladder, "First window, multiplier, cap"),
        (BackoffForm::Windows, "A list of windows"),
        (BackoffForm::Means, "A list of means"),
    ];

    pub fn keys(self) -> &'static [Key] {
        match self {
            BackoffForm::Standard => &[Key::CwMin, Key::CwMax, Key::Attempts],
            BackoffForm::Ladder => &[Key::FirstWindow, Key::Multiplier, Key::Cap, Key::Attempts],
            BackoffForm::Windows => &[Key::Windows],
            BackoffForm::Means => &[Key::Means],
        }
    }

    /// The form that `settings` use, if they give more than the attempts.
    pub fn of(settings: &Settings) -> Option<BackoffForm> {
        let uses = |form: &BackoffForm| form.keys().iter().any(|&key| key != Key::Attempts && settings.has(key));
        Self::ALL.into_iter().map(|(form, _)| form).find(uses)
    }

    /// Rewrites the backoff in this form, as nearly as the form allows.
    pub fn adopt(self, settings: &mut Settings, request: &Request) {
        let mut rewritten = Settings::default();
        self.keys().iter().for_each(|&key| rewritten.insert(key, &effective(key, request)));
        settings.overlay(&rewritten);
    }
}

/// Records typed text; none clears the field. Other fields go where they would only contradict it.
pub fn edit(settings: &mut Settings, key: Key, text: &str) {
    let mut typed = Settings::default();
    typed.insert(key, text);
    if text.is_empty() {
        settings.remove(key)
    } else {
        settings.overlay(&typed)
    }
    let values = typed.read().unwrap_or_default();
    let is_link = settings.get(Key::Layout) == Some(Layout::Link.word());
    match key {
        Key::Phy => {
            let phy = values.choice(Key::Phy).unwrap_or(Phy::Paper);
            let tied_to_phy = [Key::Rate, Key::AckRate, Key::Mcs, Key::Width, Key::Guard, Key::Rules, Key::Turnaround];
            settings.retain(|other| phy.takes(other) && !tied_to_phy.contains(&other));
        }
        Key::Rules => settings.remove(Key::Turnaround),
        Key::Layout if is_link => settings.retain(|other| !matches!(other, Key::Nodes | Key::ReceiverDelay)),
        Key::Nodes if is_link && values.count(Key::Nodes).is_some_and(|nodes| nodes != 2) => {
            settings.remove(Key::Layout)
        }
        Key::Over => settings.retain(|other| !matches!(other, Key::Values | Key::Zoom)),
        Key::View | Key::Values | Key::At => settings.remove(Key::Zoom),
        _ => {}
    }
    // An example's note is about its own scenario.
    if key.describes_scenario() {
        settings.remove(Key::Example);
    }
}

/// Puts another scenario in the form, keeping the view.
pub fn replace_scenario(settings: &mut Settings, scenario: &Values) {
    settings.retain(|key| !key.describes_scenario() && key != Key::Example);
    settings.overlay(&scenario.to_settings());
}

/// Whether a field belongs in the form for this PHY.
pub fn is_relevant(key: Key, scenario: &Scenario) -> bool {
    let phy = scenario.radio.standard.phy;
    match key {
        Key::Rate => !phy.has_mcs(),
        Key::Turnaround => scenario.radio.access.rules == crate::radio::Rules::Paper,
        Key::ReceiverDelay => scenario.layout == Layout::Shared,
        _ => phy.takes(key),
    }
}

/// What a field comes to when it is left empty; for a choice, its word.
pub fn effective(key: Key, Request { scenario, values, .. }: &Request) -> String {
    let Scenario { radio, backoff, .. } = scenario;
    let (frames, standard, ladder) = (&radio.frames, &radio.standard, scenario.ladder);
    let optional = |number: Option<u32>| number.map_or(String::new(), |number| number.to_string());
    let class = radio.driver.map(|(_, class)| class);
    match key {
        Key::Nodes => scenario.nodes.to_string(),
        Key::Layout => scenario.layout.word().into(),
        Key::Distance => show_distance(scenario.metres()),
        Key::Delay => scenario.delay.to_string(),
        Key::ReceiverDelay => scenario.receiver_delay.to_string(),
        Key::Phy => standard.phy.word().into(),
        Key::Rate => format!("{} Mb/s", short(frames.mbps(), 4)),
        Key::AckRate => format!("{} Mb/s", short(frames.ack_rate.mbps(), 4)),
        Key::Mcs => optional(frames.rate.mcs.map(|(mcs, _)| mcs)),
        Key::Streams => optional(frames.rate.mcs.map(|(_, streams)| streams)),
        Key::Width => format!("{} MHz", standard.width),
        Key::Guard => standard.guard.to_string(),
        Key::Band => standard.band.word().into(),
        Key::Preamble => standard.preamble.word().into(),
        Key::Payload => format!("{} bytes", frames.payload),
        Key::Aggregate => frames.packets.to_string(),
        Key::Slot => radio.base_slot.to_string(),
        Key::Driver => radio.driver.map_or("", |(driver, _)| driver.word()).into(),
        Key::SetDistance => class.map_or(String::new(), |class| show_distance((class * METRES_PER_CLASS).into())),
        Key::CoverageClass => optional(class),
        Key::Rules => radio.access.rules.word().into(),
        Key::Aifsn => radio.aifsn.to_string(),
        Key::DataTime => frames.data_body.to_string(),
        Key::AckTime => frames.ack_body.to_string(),
        Key::HeaderTime => frames.data_header.to_string(),
        Key::Sifs => radio.access.sifs.to_string(),
        Key::Turnaround => radio.access.turnaround.to_string(),
        Key::AckTimeout => radio.access.ack_timeout.to_string(),
        Key::CwMin => (ladder.first - 1).to_string(),
        Key::CwMax => (ladder.cap - 1).to_string(),
        Key::FirstWindow => ladder.first.to_string(),
        Key::Multiplier => ladder.multiplier.to_string(),
        Key::Cap => ladder.cap.to_string(),
        Key::Attempts => ladder.attempts.to_string(),
        Key::Windows => write_runs(&backoff.windows, |window| window.to_string()),
        Key::Means => key.spec().kind.write(&Value::Windows(backoff.windows.clone())),
        Key::Draw => backoff.draw.word().into(),
        Key::Frame => scenario.run.horizon.to_string(),
        Key::Precision if !values.has(Key::Cycles) => "0.2%".into(),
        Key::Seed | Key::At => "1".into(),
        Key::Over => Over::default_for(scenario).word().into(),
        Key::Values | Key::Delays => "automatic".into(),
        Key::MinSlot => SlotOptions::new(scenario, values).min_slot.to_string(),
        Key::MaxM => SlotOptions::new(scenario, values).max_m.to_string(),
        Key::Family => BackoffOptions::new(values).family.word().into(),
        Key::MaxRunLength if values.choice(Key::View) == Some(crate::scenario::View::Backoff) => {
            let Limits { max_run_length, .. } = BackoffOptions::new(values).limits;
            max_run_length.map_or("no limit".into(), |most| most.to_string())
        }
        Key::Settable => Switch::No.word().into(),
        Key::Scaling => Scaling::Nodes.word().into(),
        _ if key.spec().group == Group::Limits => "no limit".into(),
        _ => String::new(),
    }
}

/// The parts of a successful exchange, in microseconds.
pub fn exchange(scenario: &Scenario) -> Vec<(&'static str, f64)> {
    let (radio, frames) = (&scenario.radio, &scenario.radio.frames);
    let parts = [
        ("Preamble", frames.data_header),
        ("Data", frames.data_body),
        ("SIFS", radio.access.sifs),
        ("Turnaround", 2 * radio.access.turnaround),
        (if frames.packets > 1 { "Block Ack" } else { "ACK" }, frames.ack()),
        ("Travel", 2 * scenario.receiver_delay),
        ("AIFS", radio.aifs()),
    ];
    parts.into_iter().filter(|(_, time)| !time.is_zero()).map(|(name, time)| (name, time.micros())).collect()
}
