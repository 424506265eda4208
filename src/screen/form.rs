//! The controls, with what the link puts in them.

use crate::parameters::{Section, View};

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Form {
    /// The link, from its `#` on.
    pub link: String,
    /// What is wrong with the link, in sentences.
    pub problems: Vec<String>,
    /// Whether a field holds an error, so that the figures are those of an earlier link.
    pub has_errors: bool,
    /// The view that the link asks for. The picture may lag behind it.
    pub view: Option<View>,
    pub fields: Vec<Field>,
    pub examples: Vec<ExampleGroup>,
    /// The example that the link came from, and what to notice in it.
    pub example: Option<(MenuItem, String)>,
    pub has_pin: bool,
    pub has_table: bool,
    pub station_count: usize,
    /// The contention window of each backoff stage, in slots.
    pub windows: Vec<u32>,
    pub windows_in_words: String,
    /// The parts of one successful frame exchange, each with its length in microseconds.
    pub exchange: Vec<(String, f64)>,
    /// A sentence on the defaults that the operating system gives the radios.
    pub stock_defaults: Option<String>,
    /// Only in the stations' view.
    pub sheet: StationSheet,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Field {
    /// The parameter's name in links.
    pub name: String,
    pub label: String,
    pub help: String,
    pub place: FieldPlace,
    pub control: Control,
    /// As it was typed. For a menu, the word of the chosen item.
    pub text: String,
    /// What the field stands for while it is empty.
    pub placeholder: String,
    /// Whether the link gives this parameter.
    pub is_given: bool,
    /// Whether it has the default of a stock system. Its help then says where that comes from.
    pub is_stock_default: bool,
    pub error: Option<String>,
    pub slider: Option<Slider>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum FieldPlace {
    Panel(Section),
    #[default]
    AboveView,
    UnderStationTable,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Control {
    #[default]
    Line,
    /// One line, which suggests the items of the page's `datalist` with this id.
    Suggesting(String),
    Lines,
    Menu(Vec<MenuItem>),
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MenuItem {
    pub word: String,
    pub label: String,
}

/// The usual range of a parameter, to drag through. Typing reaches the rest.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Slider {
    pub least: f64,
    pub most: f64,
    pub step: f64,
    pub unit: String,
    pub position: f64,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct ExampleGroup {
    pub name: String,
    pub examples: Vec<MenuItem>,
}

/// The station table as cells of text, valid or not.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct StationSheet {
    pub headings: Vec<Heading>,
    pub rows: Vec<Vec<String>>,
    /// The columns that can be added.
    pub missing_columns: Vec<String>,
    pub error: Option<String>,
    /// The row and column that the error is about, if it is about one cell.
    pub cell_at_fault: Option<(usize, usize)>,
    /// What the last action did besides the obvious, or why it could not be done.
    pub notice: String,
}

#[derive(Clone, Debug, Default, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Heading {
    pub text: String,
    /// How many earlier columns have the same text, as they may in a faulty table.
    pub repeats: usize,
}

impl Form {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    pub fn fields_in(&self, place: FieldPlace) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| field.place == place)
    }
}

impl MenuItem {
    pub fn new(word: &str, label: &str) -> MenuItem {
        MenuItem { word: word.into(), label: label.into() }
    }
}
