//! What happened in a block of cycles. The statistics read it afterwards, each in a tight loop of its own.

use crate::time::Duration;

#[derive(Default)]
pub struct Log {
    /// For each cycle, the node that succeeded; for a collision, the number of nodes.
    pub winners: Vec<u16>,
    /// For each cycle, the time from its common origin to that of the next. This can be negative: if the colliders
    /// collide again while the other nodes are still early in an EIFS, the others abandon that EIFS.
    pub durations: Vec<Duration>,
    /// Every node that collided, in order of cycles. It is `None` unless a statistic needs it.
    pub colliders: Option<Vec<Collider>>,
    /// The same for only those colliders that then dropped their packet.
    pub drops: Option<Vec<Collider>>,
}

#[derive(Clone, Copy)]
pub struct Collider {
    pub cycle: u32,
    pub node: u16,
}

impl Log {
    /// Makes room for a new block.
    pub fn reset(&mut self, cycles: usize) {
        self.winners.resize(cycles, 0);
        self.durations.resize(cycles, Duration::ZERO);
        for list in [&mut self.colliders, &mut self.drops].into_iter().flatten() {
            list.clear();
        }
    }
}
