//! Decides which worker computes what, and when the page's report is rebuilt.
//!
//! A *job* is one run of a model, either an analysis or a simulation. An *order* is a list of jobs that is sent to a
//! worker. The worker works on it for a few milliseconds, a *slice*, and then replies.
//!
//! The caller supplies the clock and the workers, so nothing here touches the browser.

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
