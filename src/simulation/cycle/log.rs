//! What happened in a block of cycles. The statistics read it afterwards, each in a tight loop of its own.

use crate::time::Duration;

#[derive(Default)]
pub struct Log {
    /// For each cycle, the node that succeeded; for a collision, the number of nodes.
    pub winners: Vec<u16>,
    /// For each cycle, the time from its common origin to the next. It is negative if colliders collide again
    /// early in an EIFS, which the others then drop.
    pub durations: Vec<Duration>,
    /// Everyone who collided, in order, if anyone wants to know.
    pub colliders: Option<Vec<Collider>>,
}

#[derive(Clone, Copy)]
pub struct Collider {
    pub cycle: u32,
    pub node: u16,
    pub dropped: bool,
}

impl Log {
    /// Makes room for a new block.
    pub fn reset(&mut self, cycles: usize) {
        self.winners.resize(cycles, 0);
        self.durations.resize(cycles, Duration::ZERO);
        self.colliders.iter_mut().for_each(Vec::clear);
    }
}
