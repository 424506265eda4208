//! The stations' transmit powers, which are set one station at a time.

use super::{Config, ValueText};
use crate::numeric::distinct;
use crate::text::listed;
use crate::units::show_dbm;

/// A sentence names this many stations at most. The lines name them all.
const MOST_NAMED: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct StationPower {
    pub name: String,
    pub dbm: Option<f64>,
}

impl Config {
    /// Each station whose power is another in `wanted`: its name, its power here, and its power there.
    pub fn power_changes<'a>(&'a self, wanted: &'a Config) -> impl Iterator<Item = (&'a str, f64, f64)> {
        let changed = self.powers.iter().zip(wanted.powers.iter()).filter(|(now, wanted)| now.dbm != wanted.dbm);
        changed.filter_map(|(now, wanted)| Some((now.name.as_str(), now.dbm?, wanted.dbm?)))
    }

    /// The powers that change, before and after. For links they are the cells of the table's whole column.
    pub(super) fn power_texts(&self, wanted: &Config) -> [ValueText; 2] {
        let before: Vec<String> = self.power_changes(wanted).map(|(_, before, _)| show_dbm(before)).collect();
        let mut after: Vec<String> =
            self.power_changes(wanted).map(|(name, _, after)| format!("{} on {name}", show_dbm(after))).collect();
        if after.len() > MOST_NAMED {
            let others = after.split_off(MOST_NAMED - 1).len();
            after.push(format!("other values on {others} more stations"));
        }
        let before = if distinct(before.iter()).len() == 1 { &before[..1] } else { &before[..] };
        [(self, before), (wanted, &after[..])].map(|(config, words)| {
            let cells = config.powers.iter().map(|power| power.dbm.map_or(String::new(), |dbm| dbm.to_string()));
            ValueText { in_links: cells.collect::<Vec<_>>().join(","), for_people: listed(words) }
        })
    }
}
