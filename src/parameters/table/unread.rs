//! Finds the columns of a table that were skipped, but that the user probably meant to be read.

use super::Column;
use super::cell::{DecimalMark, parameter_text};
use super::header::{Header, NAMES, letters_of};
use super::sheet::Sheet;
use crate::parameters::input::tidy;
use crate::parameters::{Cause, Key, ParameterGroup, ParseError, excerpt};
use crate::warning::Warning;

/// The first cell of a column that is headed like one of the link budget's, but holds only something else, such as a
/// `Power` of `solar` or a `Signal` of `78%`. A list of sites may have such a column, and it is skipped.
pub fn foreign_cell(sheet: &Sheet, index: usize) -> Option<String> {
    let typed = &sheet.header.cells[index];
    let header = Header::read(typed)?;
    let (Column::Own(key) | Column::Down(key)) = header.column else { return None };
    // The page's grid writes these headers, and there a mistyped cell must be an error or it would be lost.
    let is_standard_form = *typed == header.column.name() && sheet.header.cells.iter().any(|cell| cell == "to");
    if key.parameter().group != ParameterGroup::Signal || is_standard_form {
        return None;
    }
    let mut first = None;
    for cell in sheet.rows.iter().filter_map(|row| row.cells.get(index)) {
        let Some(text) = parameter_text(cell, &header, DecimalMark::Unknown).ok()? else { continue };
        let Err(Cause::Value { parse_error, .. }) = header.column.kind()?.read(&text) else { return None };
        // Anything in decibels is meant for the budget, even in a unit that it does not take.
        if text.contains("db") || !matches!(parse_error, ParseError::NotANumber(_) | ParseError::UnknownUnit(_)) {
            return None;
        }
        first.get_or_insert(text);
    }
    first
}

/// Warns of each skipped column whose header resembles a column that the table lacks. If the table gives no positions,
/// it also warns of any skipped column of numbers.
pub fn unread_columns(text: &str) -> Vec<Warning> {
    const MOST_WARNINGS: usize = 5;
    let Ok(sheet) = Sheet::split(text) else { return Vec::new() };
    let headers = Header::read_all(&sheet).unwrap_or_default();
    let present: Vec<Column> = headers.iter().flatten().map(|header| header.column).collect();
    let has_places = present.iter().any(|column| matches!(column, Column::Place(..)));
    let doubt = |(index, typed): (usize, &String)| {
        let mut cells = sheet.rows.iter().filter_map(|row| row.cells.get(index)).filter(|cell| !cell.is_empty());
        let first_cell = cells.next()?;
        if let Some(cell) = foreign_cell(&sheet, index) {
            return Some(Warning::ColumnOfSomethingElse { header: excerpt(typed), cell: excerpt(&cell) });
        }
        let text = tidy(typed);
        let of_group = |name: &str, group| Key::named(name.trim()).filter(|key| key.parameter().group == group);
        let before_unit = text.split(['(', '[']).next().unwrap_or_default();
        if let Some(key) = of_group(&text, ParameterGroup::Traffic).or(of_group(before_unit, ParameterGroup::Signal)) {
            return Some(Warning::NotAColumn(key.name()));
        }
        if let Some(like) = columns_of_signal(&text) {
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

/// The columns of a link budget that a header may be meant for. Most figures in dB, such as an SNR or a path loss, are
/// results and belong in none.
fn columns_of_signal(header: &str) -> Option<&'static str> {
    let words: Vec<&str> =
        header.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    match words[..] {
        [.., "dbi"] => Some("gain"),
        ["cable" | "loss", "db"] => Some("extra-loss"),
        [.., "dbm" | "signal"] => Some("power, signal, down-signal or noise"),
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
