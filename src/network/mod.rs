//! What the models are given: typed and validated, with no text.

mod timing;

pub use timing::Timing;
