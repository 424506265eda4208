//! How one scenario differs from another.

use crate::parameters::Key;
use crate::scenario::Scenario;

/// Every parameter that `replace_scenario` would set differently, as in "distance 20km, slot 24us".
pub fn changes(from: &Scenario, to: &Scenario) -> String {
    let (old, new) = (from.settings(), to.settings());
    let set = new.iter().filter(|&(key, text)| old.get(key) != Some(text));
    let set = set.map(|(key, text)| match key {
        Key::Stations => "another table of stations".to_owned(),
        _ => format!("{} {}", key.name(), crate::parameters::excerpt(text)),
    });
    // A key that another spelling replaces, as a delay does a distance, has not gone back to its default.
    let dropped = old.iter().filter(|&(key, _)| !new.iter().any(|(other, _)| other == key || other.excludes(key)));
    let dropped: Vec<&str> = dropped.map(|(key, _)| key.name()).collect();
    let defaults = (!dropped.is_empty()).then(|| format!("the default {}", dropped.join(", ")));
    let changes: Vec<String> = set.chain(defaults).collect();
    if changes.is_empty() { "this".into() } else { changes.join(", ") }
}
