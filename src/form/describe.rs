//! Gathers what the controls show.

use super::LinkEditor;
use super::fields::view_fields;
use crate::parameters::{InputError, Key, View};
use crate::scenario::{Scenario, show_windows};
use crate::screen::{ExampleGroup, Form, MenuItem, StationSheet};
use crate::study::examples::{Example, GROUPS};

impl LinkEditor {
    /// `refusal` is why the open view cannot answer the last valid link, if it cannot.
    pub fn form(&mut self, refusal: Option<&InputError>) -> Form {
        let errors = if self.errors.is_empty() { refusal.into_iter().cloned().collect() } else { self.errors.clone() };
        let (view, settings) = (self.view(), &self.link.settings);
        for key in view_fields(view, settings, &errors) {
            if !self.view_fields.contains(&key) {
                self.view_fields.push(key);
            }
        }
        let unused = self.address_problems.iter().map(|problem| format!("Part of the link was not used. {problem}"));
        let mut problems: Vec<String> = unused.chain(errors.iter().map(ToString::to_string)).collect();
        // The stations' view has a place of its own for the notice.
        if view != View::Stations && !self.notice.is_empty() {
            problems.push(self.notice.clone());
        }
        let scenario = self.request.as_ref().map(|request| &request.scenario);
        let windows = scenario.map_or(&[][..], |scenario| &scenario.backoff.windows);
        let example = settings.get(Key::Example).and_then(Example::named);
        Form {
            link: self.link.write(),
            problems,
            has_errors: !errors.is_empty(),
            view: Some(view),
            fields: self.fields(&errors),
            examples: GROUPS.map(|(name, examples)| example_group(name, examples)).into(),
            example: example.map(|example| (menu_item(example), example.note.into())),
            has_pin: self.link.pin.is_some(),
            has_table: settings.has(Key::Stations),
            station_count: scenario.map_or(0, |scenario| scenario.network.station_count()),
            windows: windows.to_vec(),
            windows_in_words: show_windows(windows),
            exchange: scenario.map_or(Vec::new(), exchange),
            stock_defaults: scenario.and_then(Scenario::stock_defaults_in_words),
            sheet: if view == View::Stations { self.sheet(&errors) } else { StationSheet::default() },
        }
    }
}

fn example_group(name: &str, examples: &[Example]) -> ExampleGroup {
    ExampleGroup { name: name.into(), examples: examples.iter().map(menu_item).collect() }
}

fn menu_item(example: &Example) -> MenuItem {
    MenuItem::new(example.id, example.title)
}

/// The parts of a successful exchange, in microseconds.
fn exchange(scenario: &Scenario) -> Vec<(String, f64)> {
    let (radio, frames) = (&scenario.radio, &scenario.radio.frames);
    let parts = [
        ("Preamble", frames.data_header),
        ("Data", frames.data_body),
        ("SIFS", radio.access.sifs),
        ("Turnaround", 2 * radio.access.turnaround),
        (if frames.full.mpdus > 1 { "Block Ack" } else { "ACK" }, frames.ack()),
        ("Travel", 2 * scenario.receiver_delay),
        ("AIFS", radio.aifs()),
    ];
    parts.into_iter().filter(|(_, time)| !time.is_zero()).map(|(name, time)| (name.into(), time.micros())).collect()
}
