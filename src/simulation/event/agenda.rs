//! What will happen to a station's queues, in order of time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::time::{Duration, Instant};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum QueueEvent {
    /// The last frame that carried some dropped packets has reached its receiver, so it is now known which of them
    /// arrived after all. `flow` is the one that the frame is credited to.
    WriteOff {
        queue: u16,
        bundles: u16,
        flow: u16,
        service: Duration,
        opened_cycle: bool,
    },
    Arrival {
        flow: u16,
    },
}

pub struct Agenda {
    entries: BinaryHeap<Reverse<(Instant, QueueEvent)>>,
    next_at: Instant,
}

impl Agenda {
    pub fn new() -> Agenda {
        Agenda { entries: BinaryHeap::new(), next_at: Instant::NEVER }
    }

    pub fn next_at(&self) -> Instant {
        self.next_at
    }

    pub fn add(&mut self, time: Instant, entry: QueueEvent) {
        self.entries.push(Reverse((time, entry)));
        self.next_at = self.next_at.min(time);
    }

    pub fn take_next(&mut self) -> Option<QueueEvent> {
        let Reverse((_, entry)) = self.entries.pop()?;
        self.next_at = self.entries.peek().map_or(Instant::NEVER, |Reverse((time, _))| *time);
        Some(entry)
    }
}
