//! The states of the tagged node's rivals at the start of a cycle.
//!
//! The states form a table. The row is how many rivals collided in the last cycle, the paper's N_u (§VII-A); the rest
//! were interrupted. One more row, the winner's, has a single rival that just succeeded. The column is the *lag*, the
//! paper's misalignment Z_u (§XII-A): positive if one of those rivals resumes that many slots before everyone else,
//! negative if the tagged node does.
//!
//! What follows a collision varies smoothly with the number of colliders, so large numbers are kept on a grid, and
//! the mass of a number in between is shared among its neighbours by Lagrange interpolation.

use std::ops::Range;

use crate::numeric::CountDistribution;

/// The number of neighbouring rows that an interpolation uses.
const STENCIL: usize = 6;

/// Every number of colliding rivals up to `dense` has its own row; above it, each has `ratio` times the last.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub dense: usize,
    pub ratio: f64,
}

pub struct RivalStates {
    pub rivals: usize,
    pub m: usize,
    /// The number of colliding rivals in each row but the winner's. It starts 0, 1.
    senders: Vec<usize>,
    /// One entry for each number of colliding rivals.
    shares: Vec<RowShares>,
}

/// How the probability of one number of colliding rivals is divided among consecutive rows.
struct RowShares {
    first_row: usize,
    shares: Vec<f64>,
}

impl RivalStates {
    pub fn new(rivals: usize, m: usize, spacing: Spacing) -> RivalStates {
        let next = |&count: &usize| {
            let next = if count < spacing.dense { count + 1 } else { (count as f64 * spacing.ratio).ceil() as usize };
            (count < rivals).then_some(next.min(rivals))
        };
        let senders: Vec<usize> = std::iter::successors(Some(0), next).collect();
        let shares = (0..=rivals).map(|count| interpolate(&senders, count)).collect();
        RivalStates { rivals, m, senders, shares }
    }

    /// The number of rows, the winner's included.
    pub fn rows(&self) -> usize {
        self.senders.len() + 1
    }

    pub fn winner(&self) -> usize {
        self.senders.len()
    }

    /// How many rivals sent in the last cycle.
    pub fn senders(&self, row: usize) -> usize {
        self.senders.get(row).copied().unwrap_or(1)
    }

    pub fn len(&self) -> usize {
        self.rows() * (2 * self.m + 1)
    }

    /// The states of a row, from lag -m to m.
    pub fn lags_of(&self, row: usize) -> Range<usize> {
        row * (2 * self.m + 1)..(row + 1) * (2 * self.m + 1)
    }

    pub fn aligned(&self, row: usize) -> usize {
        self.lags_of(row).start + self.m
    }

    /// The state after the tagged node's success: no rival sent, and no lag.
    pub fn after_own_success(&self) -> usize {
        self.aligned(0)
    }

    /// Spreads a distribution of the number of sending rivals over the rows, after adding `more` to that number. It
    /// calls `add` with each row and its part of the mass.
    pub fn project(&self, senders: &CountDistribution, more: usize, mut add: impl FnMut(usize, f64)) {
        for (count, weight) in senders.iter() {
            let RowShares { first_row, shares } = &self.shares[count + more];
            for (row, share) in (*first_row..).zip(shares) {
                add(row, share * weight);
            }
        }
    }
}

fn interpolate(grid: &[usize], count: usize) -> RowShares {
    match grid.binary_search(&count) {
        Ok(row) => RowShares { first_row: row, shares: vec![1.0] },
        Err(above) => {
            let first = (above - STENCIL / 2).min(grid.len() - STENCIL);
            let nodes = &grid[first..first + STENCIL];
            let share = |&node: &usize| {
                let factor = |&other: &usize| (count as f64 - other as f64) / (node as f64 - other as f64);
                nodes.iter().filter(|&&other| other != node).map(factor).product()
            };
            RowShares { first_row: first, shares: nodes.iter().map(share).collect() }
        }
    }
}
