//! What the models are given: typed and validated, with no text.

mod backoff;
mod run;
mod timing;

pub use backoff::{Draw, mean_backoff};
pub use run::Model;
pub use timing::{Layout, Timing};
