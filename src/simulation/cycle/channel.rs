//! The detailed model, one cycle at a time, under any rules. The paper states it in §VI, and with delay in §XI; the
//! standard's backoff is in IEEE 802.11-2020, 10.3.4.3 (DCF) and 10.23.2.4 (EDCA).
//!
//! All nodes but the last cycle's senders count slots from one *common origin*, and times are measured from it. Those
//! nodes are frozen, and wait in a `Wheel`. A cycle touches only the nodes that send in it or sent in the one before,
//! so its cost hardly grows with the number of nodes. `network::timing` defines an origin.

use std::hint::select_unpredictable;

use super::log::{Collider, Log};
use super::sender::Sender;
use super::streak::{self, ManyRivals, OneRival};
use super::wheel::Wheel;
use crate::network::{Alike, Timing, VulnerableSlots};
use crate::simulation::draws::Draws;
use crate::simulation::tally::{DrawnAfter, FreshCounters, Tally};
use crate::time::Duration;

/// Stands for the least counter when no node is frozen. It is larger than any real counter, yet can be multiplied by a
/// slot without overflow.
const NO_COUNTER: u32 = 1 << 31;

/// A node sends `counter` slots after `origin`, unless it hears another first.
#[derive(Clone, Copy, Default)]
pub struct NodeCountdown {
    pub origin: Duration,
    pub counter: u32,
}

pub struct Channel<D> {
    timing: Timing,
    windows: Vec<u32>,
    largest_counter: u32,
    vulnerable_slots: VulnerableSlots,
    draws: D,
    stages: Vec<u16>,
    frozen: Wheel,
    senders: Vec<Sender>,
    /// The node that had the last success.
    last_winner: u16,
}

impl<D: Draws> Channel<D> {
    /// Every node in stage 0, with a fresh counter.
    pub fn new(alike: &Alike, mut draws: D) -> Channel<D> {
        let windows = alike.backoff.windows.clone();
        let largest_counter = draws.largest(alike.backoff.largest());
        let fresh = |node| Sender { node, counter: draws.draw(node, windows[0]), ..Sender::default() };
        Channel {
            senders: (0..alike.nodes as u16).map(fresh).collect(),
            timing: alike.timing,
            vulnerable_slots: alike.timing.vulnerable_slots(),
            stages: vec![0; alike.nodes],
            frozen: Wheel::new(alike.nodes, largest_counter),
            windows,
            largest_counter,
            draws,
            last_winner: 0,
        }
    }

    /// The nodes that sent in the last cycle. If there is only one, it succeeded.
    pub fn senders(&self) -> &[Sender] {
        &self.senders
    }

    pub fn stage(&self, node: u16) -> u16 {
        self.stages[usize::from(node)]
    }

    pub fn countdowns(&self) -> Vec<NodeCountdown> {
        let mut countdowns = vec![NodeCountdown::default(); self.stages.len()];
        for (node, counter) in self.frozen.contents() {
            countdowns[usize::from(node)].counter = counter;
        }
        for sender in &self.senders {
            countdowns[usize::from(sender.node)] = NodeCountdown { origin: sender.origin, counter: sender.counter };
        }
        countdowns
    }

    /// Simulates as many cycles as `log` has room for. In `tally` it updates only the attempts, drops, changes of
    /// winner and fresh counters; the caller works out the rest from `log`.
    pub fn simulate(&mut self, tally: &mut Tally, log: &mut Log) {
        let mut cycle = 0;
        loop {
            let anyone_frozen = self.senders.len() < self.stages.len();
            let mut least = if anyone_frozen { self.frozen.least_counter(1, self.largest_counter) } else { NO_COUNTER };
            if self.senders.len() == 1 && anyone_frozen {
                cycle +=
                    self.simulate_streak(&mut least, tally, &mut log.winners[cycle..], &mut log.durations[cycle..]);
            }
            if cycle == log.winners.len() {
                return;
            }
            let drawn_after = if self.senders.len() > 1 { DrawnAfter::Collision } else { DrawnAfter::Success };
            self.contend(least, tally.fresh_mut(drawn_after));
            tally.attempts += self.senders.len() as u64;
            if let [winner] = self.senders[..] {
                (log.winners[cycle], log.durations[cycle]) = (winner.node, self.succeed());
                tally.winner_changes += u64::from(std::mem::replace(&mut self.last_winner, winner.node) != winner.node);
            } else {
                let earlier_drops = tally.drops;
                (log.winners[cycle], log.durations[cycle]) = (self.stages.len() as u16, self.collide(tally));
                let colliders =
                    || self.senders.iter().map(|&Sender { node, .. }| Collider { cycle: cycle as u32, node });
                if let Some(logged) = &mut log.colliders {
                    logged.extend(colliders());
                }
                if tally.drops > earlier_drops
                    && let Some(logged) = &mut log.drops
                {
                    // Only a drop leaves a collider in the first stage.
                    logged.extend(colliders().filter(|collider| self.stage(collider.node) == 0));
                }
            }
            cycle += 1;
        }
    }

    /// After a success, simulates cycles until the next one would be a collision, and returns how many there were.
    /// `least` is the least frozen counter, and is kept up to date.
    #[inline]
    fn simulate_streak(
        &mut self,
        least: &mut u32,
        tally: &mut Tally,
        winners: &mut [u16],
        durations: &mut [Duration],
    ) -> usize {
        let Channel { timing, vulnerable_slots, frozen, stages, draws, largest_counter, .. } = self;
        let (winner, fresh) = (&mut self.senders[0], tally.fresh_mut(DrawnAfter::Success));
        let (is_pair, first_window) = (stages.len() == 2, self.windows[0]);
        let earlier_interruptions = fresh.interrupted;
        let log = winners.iter_mut().zip(durations);
        let simulated = if is_pair {
            frozen.empty_slot(*least);
            let mut rival = OneRival { counter: i64::from(*least) };
            let draw = |node| draws.draw(node, first_window);
            let simulated = streak::simulate(winner, &mut rival, timing, *vulnerable_slots, draw, fresh, log);
            // If the winner changed, both nodes have succeeded and so are in the first stage. Writing that in every
            // cycle would slow the loop.
            if fresh.interrupted > earlier_interruptions {
                stages.fill(0);
            }
            *least = rival.counter as u32;
            frozen.insert(1 - winner.node, *least);
            simulated
        } else {
            let draw = |node: u16| {
                stages[usize::from(node)] = 0;
                draws.draw(node, first_window)
            };
            let mut rivals = ManyRivals {
                wheel: frozen,
                least: i64::from(*least),
                largest_counter: *largest_counter,
                vulnerable_slots: vulnerable_slots.same_origin,
                lost_slots: timing.lost_slots,
            };
            let simulated = streak::simulate(winner, &mut rivals, timing, *vulnerable_slots, draw, fresh, log);
            *least = rivals.least as u32;
            simulated
        };
        // Within a streak, the last winner's counter is interrupted exactly when another node wins.
        tally.winner_changes += fresh.interrupted - earlier_interruptions;
        tally.attempts += simulated as u64;
        self.last_winner = winner.node;
        simulated
    }

    /// Finds the nodes that send in this cycle, and freezes the counters of the rest. `least` is the least frozen
    /// counter.
    #[inline]
    fn contend(&mut self, least: u32, fresh: &mut FreshCounters) {
        let timing = &self.timing;
        let due = |sender: &Sender| sender.origin + i64::from(sender.counter) * timing.slot;
        let earlier_senders = self.senders.len();
        let mut counter = least;
        let first_start = self.senders.iter().map(due).fold(i64::from(counter) * timing.slot, Duration::min);
        let heard = first_start + timing.vulnerable_period;
        let whole_slots = heard / timing.slot;
        let last_counter = whole_slots.min(i64::from(self.largest_counter));
        while i64::from(counter) <= last_counter {
            let start = i64::from(counter) * timing.slot;
            self.frozen.take(counter, |node| self.senders.push(Sender { node, start, ..Sender::default() }));
            if i64::from(counter) == last_counter {
                break;
            }
            counter = self.frozen.least_counter(counter + 1, last_counter as u32);
        }
        let counted = timing.slots_counted(whole_slots);
        self.frozen.count_down(counted as u32);

        for index in (0..earlier_senders).rev() {
            let sender = &mut self.senders[index];
            fresh.drawn += u64::from(sender.counter);
            if due(sender) <= heard {
                fresh.attempts += 1;
                sender.start = due(sender);
            } else {
                let counted = match sender.origin {
                    Duration::ZERO => counted,
                    origin => timing.slots_counted((heard - origin) / timing.slot),
                };
                let left = sender.counter - counted as u32;
                fresh.interrupted += 1;
                fresh.left += u64::from(left);
                self.frozen.insert(sender.node, left);
                // This is `swap_remove` for the only two fields that are still needed. Copying the whole of a sender
                // that was just written field by field would stall the processor.
                let Sender { node, start, .. } = self.senders[self.senders.len() - 1];
                (self.senders[index].node, self.senders[index].start) = (node, start);
                self.senders.pop();
            }
        }
    }

    #[inline]
    fn succeed(&mut self) -> Duration {
        let winner = &mut self.senders[0];
        self.stages[usize::from(winner.node)] = 0;
        winner.counter = self.draws.draw(winner.node, self.windows[0]);
        winner.origin = self.timing.head_start;
        winner.start + self.timing.success - self.timing.head_start
    }

    /// Moves each collider to its next backoff stage, and returns the cycle's duration. A collider's next origin
    /// depends on the latest start among the other colliders (Remark 2 of §IX-A).
    #[inline]
    fn collide(&mut self, tally: &mut Tally) -> Duration {
        let (mut first, mut second, mut next_to_last, mut last) =
            (Duration::MAX, Duration::MAX, Duration::MIN, Duration::MIN);
        for &Sender { start, .. } in &self.senders {
            (first, second) = (first.min(start), second.min(first.max(start)));
            (last, next_to_last) = (last.max(start), next_to_last.max(last.min(start)));
        }
        let common_origin = self.timing.bystander_origin(first, second, last);
        for sender in &mut self.senders {
            let stage = &mut self.stages[usize::from(sender.node)];
            let dropped = usize::from(*stage) + 1 == self.windows.len();
            *stage = select_unpredictable(dropped, 0, *stage + 1);
            tally.drops += u64::from(dropped);
            sender.counter = self.draws.draw(sender.node, self.windows[usize::from(*stage)]);
            let last_other = if sender.start == last { next_to_last } else { last };
            sender.origin = self.timing.collider_origin(sender.start, last_other) - common_origin;
        }
        common_origin
    }
}
