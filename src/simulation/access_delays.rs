//! The distribution of the access delay: the time from when a packet reaches the head of its queue until its ACK.

use std::hint::select_unpredictable;

use super::cycle::log::Log;
use crate::numeric::{Histogram, ratio};
use crate::time::Duration;

/// Records the delay of every success, for all nodes together. Times are in nanoseconds.
pub struct AccessDelays {
    clock: f64,
    /// When each node's present packet reached the head of its queue. Collisions are written to one more entry at the
    /// end, so that the loop over cycles needs no branch.
    waiting_since: Vec<f64>,
    total: f64,
    histogram: Histogram,
    /// Scratch space for the delays of one block of cycles, with 0 for a collision.
    block: Vec<f64>,
}

impl AccessDelays {
    pub fn new(nodes: usize) -> AccessDelays {
        AccessDelays {
            clock: 0.0,
            waiting_since: vec![0.0; nodes + 1],
            total: 0.0,
            histogram: Histogram::new(),
            block: Vec::new(),
        }
    }

    /// Forgets the delays so far. Packets that are still waiting keep the time that they have waited.
    pub fn restart(&mut self) {
        (self.total, self.histogram) = (0.0, Histogram::new());
    }

    /// Adds one delay, which the event simulator has measured itself.
    #[inline]
    pub fn add(&mut self, delay: f64) {
        self.total += delay;
        self.histogram.add(delay, true);
    }

    /// Adds the delays of a block of the cycle simulator. A dropped packet has no delay, but the next packet of its
    /// node starts to wait at the drop.
    pub fn record(&mut self, log: &Log) {
        let mut first = 0;
        for drop in log.drops.iter().flatten() {
            let end = drop.cycle as usize + 1;
            self.record_without_drops(&log.winners[first..end], &log.durations[first..end]);
            self.waiting_since[usize::from(drop.node)] = self.clock;
            first = end;
        }
        self.record_without_drops(&log.winners[first..], &log.durations[first..]);
    }

    /// The histogram is filled in a second loop. In one loop, each cycle would wait for the bin of the one before.
    fn record_without_drops(&mut self, winners: &[u16], durations: &[Duration]) {
        let (mut clock, mut total) = (self.clock, self.total);
        let (collision, waiting_since) = (self.waiting_since.len() - 1, &mut self.waiting_since[..]);
        self.block.clear();
        self.block.extend(winners.iter().zip(durations).map(|(&winner, duration)| {
            clock += duration.nanos_f64();
            let delay = clock - std::mem::replace(&mut waiting_since[usize::from(winner)], clock);
            let delay = f64::from_bits(select_unpredictable(usize::from(winner) == collision, 0, delay.to_bits()));
            total += delay;
            delay
        }));
        self.histogram.add_all(&self.block);
        (self.clock, self.total) = (clock, total);
    }

    pub fn mean(&self, successes: u64) -> Option<f64> {
        ratio(self.total, successes as f64)
    }

    /// It lies in the same bin of the histogram as the true percentile of the run, and so within 1.6% of it.
    pub fn percentile_99(&self) -> Option<f64> {
        self.histogram.quantile(0.99)
    }
}
