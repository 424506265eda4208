//! What is in the box for pasted files, and what was made of it.

use super::form::MenuItem;
use crate::import::{MAX_IMPORT_BYTES, Pasted};
use crate::text::{decode, printable};

/// The page reads no further into a file than this. It is past the import's own limit, so a longer file is refused.
pub const MAX_PASTED_BYTES: usize = MAX_IMPORT_BYTES + 1;

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PasteContents {
    pub typed: String,
    pub files: Vec<PastedFile>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PastedFile {
    pub name: String,
    /// None if the browser could not open it.
    pub bytes: Option<Vec<u8>>,
}

/// What the reader found in the contents.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PasteReading {
    /// The names of the files that hold text.
    pub file_names: String,
    /// Why a file was left out.
    pub problem: String,
    /// None while the box is empty.
    pub pasted: Option<Pasted>,
}

/// What the coordinator makes of a reading and of the user's answers.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PasteAccount {
    pub prompts: Vec<Prompt>,
    pub problem: String,
    pub read: Vec<String>,
    pub assumed: Vec<String>,
    pub ignored: Vec<String>,
    /// The link of the scenario that the files and the answers come to, if they come to one.
    pub link: Option<String>,
}

/// A question about something that the files do not say.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Prompt {
    pub label: String,
    pub hint: String,
    /// Empty for an answer that is typed.
    pub choices: Vec<MenuItem>,
}

/// The label of each prompt that has been answered, with the answer.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PasteAnswers(Vec<(String, String)>);

impl PasteAnswers {
    pub fn to(&self, label: &str) -> &str {
        self.0.iter().find(|(asked, _)| asked == label).map_or("", |(_, answer)| answer)
    }

    pub fn record(&mut self, label: &str, answer: &str) {
        self.0.retain(|(asked, _)| asked != label);
        self.0.push((label.into(), answer.into()));
    }
}

impl PasteContents {
    /// Only the reader's own module calls this, so only that module holds the readers of the formats.
    pub fn read(&self) -> PasteReading {
        let (mut problem, mut names, mut texts) = (String::new(), Vec::new(), Vec::new());
        for file in &self.files {
            let name = printable(&file.name);
            match file.bytes.as_ref().map(|bytes| decode(bytes, MAX_IMPORT_BYTES)) {
                Some(Ok(text)) => {
                    names.push(name);
                    texts.push(text);
                }
                Some(Err(why)) => problem = format!("{name} was not read: {why}."),
                None => problem = format!("{name} could not be opened."),
            }
        }
        let typed = Some(self.typed.as_str()).filter(|text| !text.trim().is_empty());
        let texts: Vec<&str> = texts.iter().map(String::as_str).chain(typed).collect();
        PasteReading {
            file_names: names.join(", "),
            problem,
            pasted: (!texts.is_empty()).then(|| Pasted::read(&texts)),
        }
    }
}
