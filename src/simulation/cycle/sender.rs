//! The state of a node that has just sent, which the general and the fast way to simulate a cycle both use.

use crate::time::Duration;

/// A node that sent in the last cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sender {
    pub node: u16,
    /// Its new counter.
    pub counter: u32,
    /// When its frame started, from the common origin of that cycle.
    pub start: Duration,
    /// Its new origin, from the common origin of the next.
    pub origin: Duration,
}
