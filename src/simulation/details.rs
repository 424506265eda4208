//! What only a simulation can show about fairness: recent winners, spells of collisions, and two distributions.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use super::cycle::log::{Collider, Log};
use crate::numeric::{Histogram, ratio};

pub const RECENT_SUCCESSES: usize = 500;
pub const CYCLES_PER_WINDOW: u32 = 200;
const RECENT_WINDOWS: usize = 100;
/// Collisions by window are kept for this many nodes; the others behave alike.
pub const WATCHED_NODES: usize = 8;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Details {
    /// The name of each node; empty for alike nodes, which go by their numbers.
    pub names: Vec<String>,
    /// The winners of the last successes, oldest first.
    pub winners: Vec<u16>,
    /// For each watched node, its collision probability in each recent window in which it sent.
    pub collisions_by_window: Vec<Vec<Option<f64>>>,
    /// A run length, and the share of runs at least that long.
    pub run_lengths: Vec<(f64, f64)>,
    /// From the end of a node's last service to the success of its next, in nanoseconds.
    pub mean_access_delay: Option<f64>,
    pub access_delay_99: Option<f64>,
}

#[derive(Clone, Copy, Default)]
struct Sent {
    attempts: u32,
    collisions: u32,
}

pub struct DetailRecorder {
    clock: f64,
    finished_at: Vec<f64>,
    winners: [u16; RECENT_SUCCESSES.next_power_of_two()],
    holder: u16,
    run: i64,
    cycles_in_window: u32,
    /// The last entry gathers the nodes that are not watched.
    window: [Sent; WATCHED_NODES + 1],
    windows: VecDeque<[Sent; WATCHED_NODES + 1]>,
    successes: u64,
    total_delay: f64,
    delays: Histogram,
    runs: Histogram,
}

impl DetailRecorder {
    pub fn new(nodes: usize) -> DetailRecorder {
        DetailRecorder {
            clock: 0.0,
            finished_at: vec![0.0; nodes],
            winners: [0; _],
            holder: 0,
            run: 0,
            cycles_in_window: 0,
            window: Default::default(),
            windows: VecDeque::new(),
            successes: 0,
            total_delay: 0.0,
            delays: Histogram::new(),
            runs: Histogram::new(),
        }
    }

    /// Forgets the figures so far, but not the services and the run under way.
    pub fn restart(&mut self) {
        let finished_at = std::mem::take(&mut self.finished_at);
        *self = DetailRecorder {
            clock: self.clock,
            finished_at,
            holder: self.holder,
            run: self.run,
            ..DetailRecorder::new(0)
        };
    }

    pub fn record(&mut self, log: &Log) {
        let mut colliders = log.colliders.iter().flatten().peekable();
        for (cycle, (&winner, &duration)) in (0..).zip(log.winners.iter().zip(&log.durations)) {
            self.clock += duration.nanos_f64();
            if let Some(finished_at) = self.finished_at.get_mut(usize::from(winner)) {
                let delay = self.clock - std::mem::replace(finished_at, self.clock);
                self.add_success(winner, delay);
            } else {
                while let Some(&Collider { node, dropped, .. }) = colliders.next_if(|collider| collider.cycle == cycle)
                {
                    self.add_failure(node);
                    let finished_at = &mut self.finished_at[usize::from(node)];
                    *finished_at = select_unpredictable(dropped, self.clock, *finished_at);
                }
            }
            self.end_cycle();
        }
    }

    /// `delay` is the access delay, in nanoseconds.
    #[inline]
    pub fn add_success(&mut self, winner: u16, delay: f64) {
        self.total_delay += delay;
        self.delays.add(delay, true);
        let handover = std::mem::replace(&mut self.holder, winner) != winner;
        self.runs.add(self.run as f64, handover);
        self.run = select_unpredictable(handover, 1, self.run + 1);
        self.winners[self.successes as usize % self.winners.len()] = winner;
        self.successes += 1;
        self.window[usize::from(winner).min(WATCHED_NODES)].attempts += 1;
    }

    #[inline]
    pub fn add_failure(&mut self, node: u16) {
        let sent = &mut self.window[usize::from(node).min(WATCHED_NODES)];
        *sent = Sent { attempts: sent.attempts + 1, collisions: sent.collisions + 1 };
    }

    #[inline]
    pub fn end_cycle(&mut self) {
        self.cycles_in_window += 1;
        if self.cycles_in_window == CYCLES_PER_WINDOW {
            self.close_window();
        }
    }

    pub fn access_delay_99(&self) -> Option<f64> {
        self.delays.quantile(0.99)
    }

    #[cold]
    fn close_window(&mut self) {
        if self.windows.len() == RECENT_WINDOWS {
            self.windows.pop_front();
        }
        self.windows.push_back(std::mem::take(&mut self.window));
        self.cycles_in_window = 0;
    }

    pub fn details(&self) -> Details {
        let recent = self.successes.saturating_sub(RECENT_SUCCESSES as u64)..self.successes;
        let by_window = |node: usize| {
            self.windows
                .iter()
                .map(|window| ratio(window[node].collisions.into(), window[node].attempts.into()))
                .collect()
        };
        Details {
            names: Vec::new(),
            winners: recent.map(|success| self.winners[success as usize % self.winners.len()]).collect(),
            collisions_by_window: (0..self.finished_at.len().min(WATCHED_NODES)).map(by_window).collect(),
            run_lengths: self.runs.tail(),
            mean_access_delay: ratio(self.total_delay, self.successes as f64),
            access_delay_99: self.access_delay_99(),
        }
    }
}
