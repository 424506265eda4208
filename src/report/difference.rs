//! How one scenario differs from another.

use crate::chart::Difference;
use crate::parameters::{Key, excerpt};
use crate::scenario::Scenario;

pub fn difference(from: &Scenario, to: &Scenario) -> Difference {
    let changed = to.values().changed_since(from.values()).to_settings();
    let dropped: Vec<Key> =
        Key::ALL.iter().copied().filter(|&key| from.values().has(key) && !to.values().has(key)).collect();

    let mut words: Vec<String> = changed.iter().map(|(key, text)| describe(key, text)).collect();
    // A parameter that another one replaces, as a delay replaces a distance, has not gone back to its default.
    let is_replaced = |key: Key| changed.iter().any(|(other, _)| other.excludes(key));
    let defaults: Vec<&str> = dropped.iter().filter(|&&key| !is_replaced(key)).map(|key| key.name()).collect();
    if !defaults.is_empty() {
        words.push(format!("the default {}", defaults.join(", ")));
    }
    let parameters = dropped.iter().map(|&key| (key, "")).chain(changed.iter());
    Difference {
        words: if words.is_empty() { "this".into() } else { words.join(", ") },
        parameters: parameters.map(|(key, text)| (key.name().into(), text.into())).collect(),
    }
}

fn describe(key: Key, text: &str) -> String {
    match key {
        Key::Stations => "another table of stations".into(),
        _ => format!("{} {}", key.name(), excerpt(text)),
    }
}
