//! A short cut for the cycles that follow a success, until the next collision.
//!
//! After a success every origin is known, so these cycles need no clock times: the winner's new counter races the
//! least frozen one, in whole slots.

use std::hint::select_unpredictable;

use super::sender::Sender;
use super::wheel::Wheel;
use crate::network::{Timing, VulnerableSlots};
use crate::simulation::tally::FreshCounters;
use crate::time::Duration;

/// The last winner's rivals, whose counters are all frozen.
pub trait FrozenNodes {
    fn least_counter(&self) -> i64;

    /// Whether the rival with the least counter would avoid a collision with the other rivals.
    fn first_sends_alone(&self) -> bool;

    /// Updates the counters after a success, and returns the node that had it. Of the last winner and its nearest
    /// rival, the one that did not send is left with `losers_counter`.
    fn apply_success(&mut self, last_winner: u16, winner_change: bool, losers_counter: i64) -> u16;
}

/// The other of two nodes, whose counter needs no wheel.
pub struct OneRival {
    pub counter: i64,
}

impl FrozenNodes for OneRival {
    fn least_counter(&self) -> i64 {
        self.counter
    }

    fn first_sends_alone(&self) -> bool {
        true
    }

    /// Either node is about as likely to win, so a branch here would often be mispredicted.
    #[inline]
    fn apply_success(&mut self, last_winner: u16, winner_change: bool, losers_counter: i64) -> u16 {
        self.counter = losers_counter;
        last_winner ^ u16::from(winner_change)
    }
}

pub struct ManyRivals<'a> {
    pub wheel: &'a mut Wheel,
    pub least: i64,
    pub largest_counter: u32,
    /// The vulnerable period between two frozen nodes, in whole slots.
    pub vulnerable_slots: i64,
    /// As in `Timing`.
    pub lost_slots: i64,
}

impl FrozenNodes for ManyRivals<'_> {
    fn least_counter(&self) -> i64 {
        self.least
    }

    #[inline]
    fn first_sends_alone(&self) -> bool {
        self.wheel.is_alone(self.least as u32, self.vulnerable_slots as u32)
    }

    #[inline]
    fn apply_success(&mut self, last_winner: u16, winner_change: bool, losers_counter: i64) -> u16 {
        let mut winner = last_winner;
        if winner_change {
            winner = self.wheel.empty_slot(self.least as u32);
            self.wheel.count_down((self.least + self.vulnerable_slots - self.lost_slots) as u32);
            self.wheel.insert(last_winner, losers_counter as u32);
            self.least = self.wheel.least_counter(1, self.largest_counter).into();
        } else {
            self.wheel.count_down((self.least - losers_counter) as u32);
            self.least = losers_counter;
        }
        winner
    }
}

/// Simulates successes until the log is full or the next cycle would be a collision, and returns how many. `winner` is
/// the last node to succeed, and is kept up to date. `draw` gives a winner its new counter.
#[inline]
pub fn simulate<'log>(
    winner: &mut Sender,
    rivals: &mut impl FrozenNodes,
    timing: &Timing,
    vulnerable_slots: VulnerableSlots,
    mut draw: impl FnMut(u16) -> u32,
    fresh: &mut FreshCounters,
    log: impl Iterator<Item = (&'log mut u16, &'log mut Duration)>,
) -> usize {
    let Timing { slot, lost_slots, success, head_start, .. } = *timing;
    let Sender { mut node, mut counter, mut start, .. } = *winner;
    let mut counted = FreshCounters::default();
    let mut simulated = 0;
    for (logged_winner, logged_duration) in log {
        let (own, rivals_least) = (i64::from(counter), rivals.least_counter());
        // A node's margin is the number of slots by which it would avoid a collision with the other. At most one margin
        // is positive, and that node wins.
        let winners_margin = rivals_least - own - vulnerable_slots.winner_first;
        let rivals_margin = own - rivals_least - vulnerable_slots.rival_first;
        let margin = winners_margin.max(rivals_margin);
        let winner_change = rivals_margin > 0;
        if margin <= 0 || (winner_change && !rivals.first_sends_alone()) {
            break;
        }

        let losers_counter = margin + lost_slots;
        start = select_unpredictable(winner_change, rivals_least * slot, own * slot + head_start);
        node = rivals.apply_success(node, winner_change, losers_counter);
        *logged_winner = node;
        *logged_duration = start + success - head_start;

        simulated += 1;
        counted.drawn += u64::from(counter);
        counted.interrupted += u64::from(winner_change);
        counted.left += select_unpredictable(winner_change, losers_counter as u64, 0);
        counter = draw(node);
    }
    *winner = Sender { node, counter, start, origin: head_start };
    fresh.drawn += counted.drawn;
    fresh.attempts += simulated - counted.interrupted;
    fresh.interrupted += counted.interrupted;
    fresh.left += counted.left;
    simulated as usize
}
