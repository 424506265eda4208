//! All that the page draws, as plain data.

mod figures;
pub mod stations;
pub mod tabs;

pub use figures::{Headline, Note, Report, Row, Table, Tile};
