//! Which rivals start to send, and when, in the vulnerable period of m + 1 slots that begins with a cycle's first
//! start.
//!
//! The next cycle depends only on how many start and on the gap between the last two (Remark 2 of §IX-A). Let S_g be
//! the chance that a node of group g does not start, and F_g(t) the chance that it starts by offset t. The terms of Π
//! (S_g + z·F_g(t))^(n_g) then give the distribution of the number of starts when all of them are by t; at m = 0 that
//! is (7). Differences in t then place the last start and the one before it.

use std::ops::Range;

use super::rival_states::RivalStates;
use super::rivals::NodeGroup;
use crate::numeric::{CountDistribution, add_scaled, power};

/// Counts whose chance is below this, at every offset, are left out of a table.
const NEGLIGIBLE: f64 = 1e-18;

/// Who starts first.
#[derive(Clone, Copy, PartialEq)]
pub enum Opener {
    /// At least one rival, with all of them counting.
    AnyRival,
    /// The leading rival, leaving the others the last `exposure` slots.
    Leader { exposure: usize },
    /// The tagged node, leaving the rivals the last `exposure` slots.
    Tagged { exposure: usize },
}

/// The distribution of the rivals' starts. The tables hold m + 1 offsets for each row in `rows`, where the row stands
/// for the number of rivals that start.
pub struct Starts {
    m: usize,
    pub rows: Range<usize>,
    /// The last start is at this offset.
    last: Vec<f64>,
    /// For each group: one node of it starts later, and the last of the other starts is at this offset. The chance
    /// of that later start, `start_chance`, is left out.
    next_to_last: [Vec<f64>; 2],
    start_chance: [Vec<f64>; 2],
    /// No rival starts.
    pub none: f64,
}

impl Starts {
    pub fn new(states: &RivalStates, mut groups: [NodeGroup; 2], opener: Opener) -> Starts {
        let (m, width) = (states.m, states.m + 1);
        let (exposure, leaders) = match opener {
            Opener::AnyRival => (width, 0),
            Opener::Leader { exposure } => (exposure, 1),
            Opener::Tagged { exposure } => (exposure, 0),
        };
        groups[0].count -= leaders;
        let begin = width - exposure;
        let stays_out = groups.map(|group| power(1.0 - group.rate, exposure));
        let start_chance = groups.map(|NodeGroup { rate, .. }| {
            let chances = std::iter::successors(Some(rate), |chance| Some(chance * (1.0 - rate)));
            std::iter::repeat_n(0.0, begin).chain(chances).take(width).collect::<Vec<f64>>()
        });

        // Column 0 is the offset before the window, where no one has started: not even the leader.
        let mut tables = [(); 3].map(|()| vec![0.0; states.winner() * (width + 1)]);
        let mut add_column = |column: usize, started: [f64; 2], sign: f64| {
            let distribution = |group: usize, fewer: usize| {
                CountDistribution::binomial(groups[group].count - fewer, started[group], stays_out[group])
            };
            let mut add = |table: usize, counts: CountDistribution, more: usize, factor: f64| {
                let cells = &mut tables[table][column..];
                states.project(&counts, leaders + more, |row, chance| cells[row * (width + 1)] += factor * chance);
            };
            let whole = [distribution(0, 0), distribution(1, 0)];
            add(0, whole[0].plus(&whole[1]), 0, sign);
            for group in (0..2).filter(|&group| groups[group].count > 0) {
                add(1 + group, distribution(group, 1).plus(&whole[1 - group]), 1, sign * groups[group].count as f64);
            }
        };
        if matches!(opener, Opener::Tagged { .. }) {
            add_column(0, [0.0; 2], 1.0);
        }
        let mut started = [0.0; 2];
        let mut changed = vec![false; width];
        for offset in 0..width {
            for group in 0..2 {
                started[group] += start_chance[group][offset];
            }
            changed[offset] = (offset >= begin && states.rivals > leaders) || (offset == 0 && leaders == 1);
            if changed[offset] {
                add_column(offset + 1, started, 1.0);
            }
            if opener == Opener::AnyRival {
                // Subtract the cases in which no rival starts at offset 0.
                add_column(offset + 1, [0, 1].map(|group| started[group] - groups[group].rate), -1.0);
            }
        }

        let matters =
            |&row: &usize| tables[0][row * (width + 1)..][..=width].iter().any(|chance| chance.abs() > NEGLIGIBLE);
        let end = (1..states.winner()).rfind(matters).map_or(1, |row| row + 1);
        let kept = (1..end).find(matters).unwrap_or(end)..end;
        let [last, senders, waiting] = tables.map(|table| differences(&table, kept.clone(), &changed));
        let none = (0..2).map(|group| power(stays_out[group], groups[group].count)).product();
        Starts { m, rows: kept, last, next_to_last: [senders, waiting], start_chance, none }
    }

    /// Adds the states that follow when the tagged node starts too, at each offset with the weights `joins`.
    pub fn add_joined(&self, joins: &[f64], outcome: &mut [f64]) {
        let m = self.m;
        for (index, row) in self.rows.clone().enumerate() {
            let last = &self.last[index * (m + 1)..][..=m];
            let (leading, trailing) = outcome[row * (2 * m + 1)..][..=2 * m].split_at_mut(m);
            // The tagged node starts last, or with the last rival.
            for (offset, &chance) in last.iter().enumerate().filter(|(_, chance)| **chance != 0.0) {
                trailing[0] += chance * joins[offset];
                for (state, join) in leading.iter_mut().rev().zip(&joins[offset + 1..]) {
                    *state += chance * join;
                }
                if row == 1 {
                    // A lone rival's start is next after the tagged node's, wherever that was.
                    for (state, join) in trailing[1..].iter_mut().zip(joins[..offset].iter().rev()) {
                        *state += chance * join;
                    }
                }
            }
            if row > 1 {
                self.add_rival_leads(index, 0.0, joins, trailing);
            }
        }
    }

    /// The lags 0..=m that follow in each row of `self.rows` when the tagged node stays out.
    pub fn lags_without_tagged(&self) -> Vec<f64> {
        let width = self.m + 1;
        let mut lags = vec![0.0; self.last.len()];
        let no_joins = vec![0.0; width];
        for (index, (row, lags)) in self.rows.clone().zip(lags.chunks_mut(width)).enumerate() {
            match row {
                1 => lags[0] = self.last[index * width..][..width].iter().sum(),
                _ => self.add_rival_leads(index, 1.0, &no_joins, lags),
            }
        }
        lags
    }

    /// Adds the cases in which one of several rivals starts after the tagged node. With weight `absent` the tagged
    /// node does not start at all, which leaves the same lags as if it had started before everyone.
    fn add_rival_leads(&self, index: usize, absent: f64, joins: &[f64], lags: &mut [f64]) {
        let mut joined_before = absent;
        let mut others_before = [0.0; 2];
        for (offset, &join) in joins.iter().enumerate() {
            let cell = index * (self.m + 1) + offset;
            let alone: f64 = (0..2).map(|group| others_before[group] * self.start_chance[group][offset]).sum();
            lags[0] += joined_before * (self.last[cell] - alone);
            joined_before += join;
            for (group, others_before) in others_before.iter_mut().enumerate() {
                let others_here = self.next_to_last[group][cell];
                let next_to_last_here = joined_before * others_here + join * *others_before;
                if next_to_last_here != 0.0 {
                    add_scaled(&mut lags[1..], next_to_last_here, &self.start_chance[group][offset + 1..]);
                }
                *others_before += others_here;
            }
        }
    }
}

/// Turns cumulative chances (by this offset) into chances at each offset, for the given `rows` of a table. Only the
/// `changed` offsets were filled in.
fn differences(table: &[f64], rows: Range<usize>, changed: &[bool]) -> Vec<f64> {
    let mut steps = Vec::with_capacity(rows.len() * changed.len());
    for by_offset in table.chunks(changed.len() + 1).take(rows.end).skip(rows.start) {
        let mut before = by_offset[0];
        for (&by_now, &changed) in by_offset[1..].iter().zip(changed) {
            steps.push(if changed { by_now - std::mem::replace(&mut before, by_now) } else { 0.0 });
        }
    }
    steps
}
