//! Which fields the page shows, and what an empty one stands for.

use crate::numeric::Sort;
use crate::parameters::{FieldLocation, InputError, Key, Section, Settings, View};
use crate::report::Request;
use crate::scenario::Scenario;
use crate::study::tuning::backoff::BackoffOptions;

pub fn keys_of(section: Section) -> impl Iterator<Item = Key> {
    Key::ALL.iter().copied().filter(move |key| key.parameter().field_location == FieldLocation::Form(section))
}

/// The fields above a view: its own, and any other that is in `errors` and not in the form, or that bears on it.
pub fn view_fields(view: View, settings: &Settings, errors: &[InputError]) -> Vec<Key> {
    let is_own =
        |key: &Key| matches!(key.parameter().field_location, FieldLocation::Views(views) if views.contains(&view));
    let is_in_error = |key: &Key| {
        !matches!(key.parameter().field_location, FieldLocation::Form(_))
            && *key != Key::Layout
            && errors.iter().any(|error| error.field() == key.name())
    };
    let limits_slot = |key: &Key| match key {
        Key::Frame => settings.has(Key::MinJain),
        Key::MaxDrop => settings.has(Key::MaxDrop),
        _ => false,
    };
    // The stations' own view marks the cell at fault.
    let is_in_error = |key: &Key| is_in_error(key) && (view, *key) != (View::Stations, Key::Stations);
    let is_shown = |key: &Key| is_own(key) || is_in_error(key) || (view == View::Slot && limits_slot(key));
    let mut keys: Vec<Key> = Key::ALL.iter().copied().filter(is_shown).collect();
    // The horizon qualifies the limit on Jain's index, so it follows it.
    keys.order_by_key(|&key| if key == Key::Frame { (Key::MinJain, true) } else { (key, false) });
    keys
}

/// What a field comes to when it is left empty; for a choice, its word.
pub fn effective(key: Key, request: &Request) -> String {
    let backoff_limit = BackoffOptions::new(&request.scenario, &request.options).bounds.max_run_length;
    match backoff_limit.filter(|_| key == Key::MaxRunLength && request.view() == View::Backoff) {
        Some(most) => most.to_string(),
        None => request.scenario.text_when_unset(key),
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
