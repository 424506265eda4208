//! Finds the columns of a table that were skipped, but that the user probably meant to be read.

use super::Column;
use super::header::{Header, NAMES, letters_of};
use super::sheet::Sheet;
use crate::parameters::input::tidy;
use crate::parameters::{Key, ParameterGroup, excerpt};
use crate::warning::Warning;

/// Warns of each skipped column whose header resembles a column that the table lacks. If the table gives no positions,
/// it also warns of any skipped column of numbers.
pub fn unread_columns(text: &str) -> Vec<Warning> {
    const MOST_WARNINGS: usize = 5;
    let Ok(sheet) = Sheet::split(text) else { return Vec::new() };
    let headers = Header::read_all(&sheet.header.cells).unwrap_or_default();
    let present: Vec<Column> = headers.iter().flatten().map(|header| header.column).collect();
    let has_places = present.iter().any(|column| matches!(column, Column::Place(..)));
    let doubt = |(index, typed): (usize, &String)| {
        let mut cells = sheet.rows.iter().filter_map(|row| row.cells.get(index)).filter(|cell| !cell.is_empty());
        let first_cell = cells.next()?;
        let text = tidy(typed);
        let is_for_all = |key: &Key| matches!(key.parameter().group, ParameterGroup::Traffic | ParameterGroup::Signal);
        if let Some(key) = Key::named(text.split(['(', '[']).next().unwrap_or_default().trim()).filter(is_for_all)
            && key != Key::Loss
        {
            return Some(Warning::NotAColumn(key.name()));
        }
        if let Some(like) = text.split(|letter: char| !letter.is_alphanumeric()).rev().find_map(columns_of_signal) {
            return Some(Warning::UnreadColumn { header: excerpt(typed), like: Some(like.into()) });
        }
        let like = resembled(typed, |column| {
            let is_second_place = has_places && matches!(column, Column::Place(_, 0));
            !present.contains(&column) && !is_second_place
        });
        let is_numeric = first_cell.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit());
        let warning = Warning::UnreadColumn { header: excerpt(typed), like: like.map(Column::name) };
        (like.is_some() || (is_numeric && !has_places)).then_some(warning)
    };
    let unread = sheet.header.cells.iter().enumerate().filter(|(index, _)| matches!(headers.get(*index), Some(None)));
    unread.filter_map(doubt).take(MOST_WARNINGS).collect()
}

/// The columns that a header with this word may be meant for.
fn columns_of_signal(word: &str) -> Option<&'static str> {
    match word {
        "dbi" => Some("gain"),
        "db" => Some("extra-loss"),
        "dbm" | "signal" => Some("power, signal or down-signal"),
        _ => None,
    }
}

/// The missing column whose name this header is probably a mistyping of, or contains as a word.
fn resembled(typed: &str, is_lacking: impl Fn(Column) -> bool) -> Option<Column> {
    let text = tidy(&excerpt(typed));
    let name = letters_of(text.split(['(', '[']).next().unwrap_or_default());
    let words: Vec<&str> = text.split(|letter: char| !letter.is_alphanumeric()).collect();
    let is_like = |known: &str| {
        let typing_mistakes = if known.len() >= 7 { 2 } else { usize::from(known.len() >= 3) };
        let is_mistyped =
            known.chars().next() == name.chars().next() && strsim::osa_distance(known, &name) <= typing_mistakes;
        is_mistyped || (known != "to" && words.contains(&known))
    };
    NAMES.iter().find(|(known, column, _)| is_lacking(*column) && is_like(known)).map(|(_, column, _)| *column)
}
