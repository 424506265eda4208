//! The link as the user edits it.

pub mod fields;
pub mod paste;
pub mod rules;
pub mod sheet;
#[cfg(test)]
mod tests;
