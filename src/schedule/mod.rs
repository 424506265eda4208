//! Who computes what, and when the page redraws. The clock and the workers come from outside, so nothing here
//! touches the browser.

mod clock;
#[cfg(any(feature = "reports", test))]
mod coordinator;
mod executor;
mod pool;
mod protocol;
#[cfg(any(feature = "reports", test))]
mod runner;
#[cfg(test)]
mod testing;

pub use clock::{Clock, WallTime};
#[cfg(any(feature = "reports", test))]
pub use coordinator::Coordinator;
pub use executor::Executor;
pub use pool::{WorkerEvent, WorkerId, Workers};
pub use protocol::{Order, WorkerMessage};
