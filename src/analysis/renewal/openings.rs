//! Every way in which a cycle's first frame can start, and the state that the cycle then leaves.
//!
//! The first start opens a vulnerable period, in which others may start too. An *opening* is a row of `RivalStates`
//! together with an *exposure* e. It is 0 if all rivals were counting down at the first start. It is from 1 to m if a
//! rival that resumed early started before the rest resumed, which leaves them e slots in which to collide with it.
//! Tables are built on first use, since most rows of a large network never occur.

use std::cell::OnceCell;

use super::rivals::Rivals;
use super::starts::{Opener, Starts};
use crate::numeric::{add_scaled, ratio, sum};

/// Masses below this, out of a total of 1, are not followed.
const NEGLIGIBLE: f64 = 1e-17;

pub struct Openings<'a> {
    pub rivals: Rivals<'a>,
    by_rivals: Vec<OnceCell<RivalOpening>>,
    by_tagged: Vec<OnceCell<TaggedOpening>>,
}

/// What follows when a rival starts first.
struct RivalOpening {
    starts: Starts,
    /// The distribution of the next state if the tagged node does not start too.
    lags: Vec<f64>,
}

/// What follows when the tagged node starts first.
#[derive(Clone)]
struct TaggedOpening {
    /// The chance of each state after a collision, from `first_state` on. The other states cannot occur.
    collided: Vec<f64>,
    first_state: usize,
    success: f64,
}

impl<'a> Openings<'a> {
    pub fn new(rivals: Rivals<'a>) -> Openings<'a> {
        let count = rivals.states.rows() * (rivals.states.m + 1);
        let by_rivals = (0..count).map(|_| OnceCell::new()).collect();
        Openings { rivals, by_rivals, by_tagged: vec![OnceCell::new(); count] }
    }

    /// The slots of its own that the tagged node can count between an opening's origin and hearing the start.
    pub fn span(&self, exposure: usize) -> usize {
        if exposure == 0 { self.rivals.states.m + 1 } else { exposure }
    }

    fn starts(&self, row: usize, exposure: usize) -> &RivalOpening {
        self.by_rivals[row * (self.rivals.states.m + 1) + exposure].get_or_init(|| {
            let opener = if exposure == 0 { Opener::AnyRival } else { Opener::Leader { exposure } };
            let starts = Starts::new(self.rivals.states, self.rivals.groups(row), opener);
            let mut lags = starts.lags_without_tagged();
            // Raising to a power in the thousands loses a few digits. The total is corrected, because a chain that
            // leaks mass would never converge.
            let chance = if exposure == 0 { 1.0 - self.rivals.quiet(row) } else { 1.0 };
            let correction = ratio(chance, sum(&lags)).unwrap_or(1.0);
            for mass in &mut lags {
                *mass *= correction;
            }
            RivalOpening { starts, lags }
        })
    }

    /// Adds the outcomes in which the tagged node does not send. `leads` has the lags 0..=m of each row. A rival's
    /// success goes to row 1 until `move_successes_to_winner` is called.
    #[inline]
    pub fn add_frozen(&self, row: usize, exposure: usize, mass: f64, leads: &mut [f64]) {
        if mass.abs() > NEGLIGIBLE {
            let RivalOpening { starts, lags } = self.starts(row, exposure);
            add_scaled(&mut leads[starts.rows.start * (self.rivals.states.m + 1)..], mass, lags);
        }
    }

    /// Moves the rivals' successes that `add_frozen` has gathered to the winner's row.
    pub fn move_successes_to_winner(&self, leads: &mut [f64]) {
        let width = self.rivals.states.m + 1;
        leads.swap(width, self.rivals.states.winner() * width);
    }

    /// Adds the outcomes in which the tagged node also starts, and so collides. `joins` has its weight at each offset,
    /// in slots, from the first start.
    pub fn add_joined(&self, row: usize, exposure: usize, joins: &[f64], outcome: &mut [f64]) {
        if joins.iter().any(|weight| weight.abs() > NEGLIGIBLE) {
            self.starts(row, exposure).starts.add_joined(joins, outcome);
        }
    }

    /// Adds the outcomes in which the tagged node starts first, leaving the rivals `exposure` slots in which to collide
    /// with it.
    pub fn add_first(&self, row: usize, exposure: usize, mass: f64, outcome: &mut [f64]) {
        if mass.abs() <= NEGLIGIBLE {
            return;
        }
        let states = self.rivals.states;
        let TaggedOpening { collided, first_state, success } = self.by_tagged[row * (states.m + 1) + exposure]
            .get_or_init(|| {
                let starts = Starts::new(states, self.rivals.groups(row), Opener::Tagged { exposure });
                let (mut joins, mut distribution) = (vec![0.0; states.m + 1], vec![0.0; states.len()]);
                joins[0] = 1.0;
                starts.add_joined(&joins, &mut distribution);
                let reached = states.lags_of(starts.rows.start).start..states.lags_of(starts.rows.end).start;
                TaggedOpening {
                    first_state: reached.start,
                    collided: distribution[reached].to_vec(),
                    success: starts.none,
                }
            });
        add_scaled(&mut outcome[*first_state..], mass, collided);
        outcome[states.after_own_success()] += mass * success;
    }
}
