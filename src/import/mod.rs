//! From pasted configuration files and `iw` output to a scenario, with an account of what was made of them.
//!
//! Keys, SSIDs and MAC addresses never leave this module. Only numbers and Slotwise's own words are passed on: an
//! option is named only if it is on one of our lists, and a value is repeated only once it has been read as a valid
//! parameter.

mod addresses;
mod assemble;
mod assume;
mod configure;
mod findings;
mod hostapd;
mod iw_radio;
mod iw_stations;
mod lines;
mod table;
#[cfg(test)]
mod tests;
mod uci;

use crate::numeric::Sort;
use crate::parameters::table::looks_like_table;
use crate::parameters::{Cause, InputError, Key, Settings};
use crate::scenario::Scenario;
use findings::Findings;
use iw_stations::Dump;

/// The limit on all the pasted text together. A station dump of 250 stations is a third of this.
pub const MAX_IMPORT_BYTES: usize = 1 << 20;
/// The field name for errors in the pasted text itself.
pub const FIELD: &str = "import";

#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    pub scenario: Scenario,
    /// Sentences on what the files gave.
    pub read: Vec<String>,
    /// Sentences on what no file gave, and what stands in for it.
    pub assumed: Vec<String>,
    pub ignored: Vec<String>,
    /// What the user should be asked. Answered or not, the scenario is valid.
    pub questions: Vec<Question>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    /// The answer goes in `Answers::settings`, under this parameter.
    Parameter(Key),
    /// How far each of these stations is from the hub. The answers go in `Answers::distances`, in this order.
    Distances(Vec<String>),
}

/// What the user adds to the files. It overrides them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Answers {
    pub settings: Settings,
    /// Each station's distance as typed, with its unit. An empty one takes the value of the parameter `distance`.
    pub distances: Vec<String>,
}

/// The sentences of an import, as they are gathered.
#[derive(Default)]
struct ImportNotes {
    read: Vec<String>,
    assumed: Vec<String>,
    ignored: Vec<String>,
    questions: Vec<Question>,
}

/// What all the texts hold.
#[derive(Default)]
struct Pasted<'a> {
    hostapd: Vec<Findings>,
    /// The lines of all the texts together, since `iw link` and `iw phy` describe one radio, and `uci` commands change
    /// a file that may be in another text.
    lines: Vec<String>,
    dump: Dump,
    table: Option<&'a str>,
}

/// Each of `texts` may hold any of the files, or several, or parts of them; or it may be a station table.
pub fn import(texts: &[&str], answers: &Answers) -> Result<Import, InputError> {
    if texts.iter().map(|text| text.len()).sum::<usize>() > MAX_IMPORT_BYTES {
        return Err(InputError::at(FIELD, Cause::PasteTooLong(MAX_IMPORT_BYTES)));
    }
    let (mut pasted, mut notes) = (Pasted::default(), ImportNotes::default());
    let unknown: Vec<usize> =
        (1..).zip(texts).filter(|(_, text)| !pasted.take(text)).map(|(number, _)| number).collect();
    if unknown.len() == texts.len() {
        return Err(InputError::at(FIELD, Cause::NothingToImport));
    }
    notes.ignored.extend(unknown.iter().map(|number| format!("File {number} holds nothing more that Slotwise reads.")));
    let scenario = assemble::scenario(pasted, answers, &mut notes)?;
    let ImportNotes { read, assumed, ignored, mut questions } = notes;
    // The distances matter most, so they are asked for first.
    questions.order_by_key(|question| match question {
        Question::Distances(_) => None,
        Question::Parameter(key) => Some(*key),
    });
    Ok(Import { scenario, read, assumed, ignored, questions })
}

impl ImportNotes {
    fn ask_for(&mut self, key: Key) {
        if !self.questions.contains(&Question::Parameter(key)) {
            self.questions.push(Question::Parameter(key));
        }
    }
}

impl<'a> Pasted<'a> {
    /// Reads one text, and tells whether anything in it was recognised.
    fn take(&mut self, text: &'a str) -> bool {
        let lines = lines::unwrapped(text);
        let (uci, hostapd, iw) = (uci::radios(&lines), hostapd::radios(&lines), iw_radio::radios(&lines));
        let has_config = self.dump.read(&lines) || [&uci, &hostapd, &iw].iter().any(|radios| !radios.is_empty());

        self.hostapd.extend(hostapd);
        self.lines.extend(lines.into_iter().chain([uci::END_OF_TEXT.to_owned()]));
        // Errors in a table quote its cells, so a config file, which may hold a key, must never be taken for a table.
        let is_table = !has_config && self.table.is_none() && looks_like_table(text);
        self.table = self.table.or(is_table.then_some(text));
        has_config || is_table
    }
}
