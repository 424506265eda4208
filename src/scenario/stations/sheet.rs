//! Splits the text of a table into cells.

use super::{MAX_TABLE_BYTES, TableFault};

/// The rows that hold anything, the header first.
pub struct Sheet(pub Vec<SheetRow>);

pub struct SheetRow {
    /// Counted from 1, as a spreadsheet shows it.
    pub line: usize,
    pub cells: Vec<String>,
}

impl Sheet {
    pub fn split(text: &str) -> Result<Sheet, TableFault> {
        if text.len() > MAX_TABLE_BYTES {
            return Err(TableFault::TooLong(MAX_TABLE_BYTES));
        }
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(text.as_bytes());
        // Text that is already UTF-8 gives a flexible reader nothing to fail on.
        let rows = reader.records().flatten().map(|record| SheetRow {
            line: record.position().map_or(0, |position| position.line() as usize),
            cells: record.iter().map(|cell| cell.trim().to_owned()).collect(),
        });
        Ok(Sheet(rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect()))
    }
}
