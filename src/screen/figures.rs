//! The headline, and what the open view shows under it.

use std::sync::Arc;

use super::stations::Stations;
use crate::chart::{Chart, Ink};
use crate::scenario::Scenario;
use crate::study::Recipe;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Headline {
    pub tiles: Vec<Tile>,
    pub sentence: String,
    pub warnings: Vec<String>,
    /// Says how the pinned scenario differs from this one, and what it carries.
    pub pin: Option<String>,
    /// Whether the first figures are yet to come.
    pub is_waiting: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tile {
    pub label: &'static str,
    pub value: String,
    pub unit: &'static str,
    pub meaning: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    pub notes: Vec<Note>,
    /// The label of a button, and the scenario that it applies.
    pub action: Option<(String, Scenario)>,
    pub charts: Vec<Chart>,
    pub table: Option<Table>,
    /// The advice's table of each flow before and after.
    pub flows: Option<Table>,
    pub recipes: Vec<Recipe>,
    /// Sentences on what the advice kept to.
    pub bounds: Vec<String>,
    pub stations: Option<Arc<Stations>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    Answer(String),
    /// An answer that may yet change.
    Provisional(String),
    Detail(String),
    Caveat(String),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    pub caption: String,
    pub header: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Row {
    pub name: String,
    pub ink: Option<Ink>,
    /// Each value with a remark on it. A row of one cell spans the table.
    pub cells: Vec<(String, String)>,
}

impl Row {
    pub fn new(name: impl Into<String>, ink: Option<Ink>, values: impl IntoIterator<Item = String>) -> Row {
        Row { name: name.into(), ink, cells: values.into_iter().map(|value| (value, String::new())).collect() }
    }
}
