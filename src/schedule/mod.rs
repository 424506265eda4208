//! Who computes what, and when the page redraws. The clock and the workers come from outside, so nothing here
//! touches the browser.

mod clock;
mod executor;
mod pool;
mod protocol;
#[cfg(any(feature = "page", test))]
mod runner;
#[cfg(test)]
mod testing;

pub use clock::{Clock, Instant};
pub use executor::Executor;
pub use pool::{WorkerEvent, WorkerId, Workers};
pub use protocol::{Order, WorkerMessage};
#[cfg(any(feature = "page", test))]
pub use runner::{Runner, Shown, Status};
