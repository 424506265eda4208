//! The states of the tagged node's rivals at the start of a cycle.
//!
//! A *mix* says how many rivals are *hot*, having just collided; the rest were interrupted. One more mix, the
//! winner's, has a single hot rival that just succeeded. A state is a mix and a *lag*: positive if a hot rival
//! resumes that many slots before everyone else, negative if the tagged node does.
//!
//! What follows a collision varies smoothly with the number of colliders, so large numbers are kept on a grid, and
//! the mass of a number in between is shared among its neighbours by Lagrange interpolation.

use std::ops::Range;

use crate::numeric::Counts;

const STENCIL: usize = 6;

/// Every number of hot rivals up to `dense` has its own mix; above it, each has `ratio` times the last.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub dense: usize,
    pub ratio: f64,
}

pub struct Mixes {
    pub rivals: usize,
    pub m: usize,
    /// The number of hot rivals in each mix but the winner's. It starts 0, 1.
    hot: Vec<usize>,
    /// For each number of hot rivals, the first mix that takes a share of it, and the shares.
    shares: Vec<(usize, Vec<f64>)>,
}

impl Mixes {
    pub fn new(rivals: usize, m: usize, spacing: Spacing) -> Mixes {
        let next = |&count: &usize| {
            let next = if count < spacing.dense { count + 1 } else { (count as f64 * spacing.ratio).ceil() as usize };
            (count < rivals).then_some(next.min(rivals))
        };
        let hot: Vec<usize> = std::iter::successors(Some(0), next).collect();
        let shares = (0..=rivals).map(|count| interpolate(&hot, count)).collect();
        Mixes { rivals, m, hot, shares }
    }

    /// The number of mixes, the winner's included.
    pub fn len(&self) -> usize {
        self.hot.len() + 1
    }

    pub fn winner(&self) -> usize {
        self.hot.len()
    }

    pub fn hot(&self, mix: usize) -> usize {
        self.hot.get(mix).copied().unwrap_or(1)
    }

    pub fn states(&self) -> usize {
        self.len() * (2 * self.m + 1)
    }

    /// The states of a mix, from lag -m to m.
    pub fn lags_of(&self, mix: usize) -> Range<usize> {
        mix * (2 * self.m + 1)..(mix + 1) * (2 * self.m + 1)
    }

    pub fn aligned(&self, mix: usize) -> usize {
        self.lags_of(mix).start + self.m
    }

    /// The state after the tagged node's success: no hot rival and no lag.
    pub fn after_own_success(&self) -> usize {
        self.aligned(0)
    }

    /// Calls `add` with each mix's part of a law of how many rivals send, when `more` others send too.
    pub fn project(&self, senders: &Counts, more: usize, mut add: impl FnMut(usize, f64)) {
        for (count, weight) in senders.iter() {
            let (first, shares) = &self.shares[count + more];
            (*first..).zip(shares).for_each(|(mix, share)| add(mix, share * weight));
        }
    }
}

fn interpolate(grid: &[usize], count: usize) -> (usize, Vec<f64>) {
    match grid.binary_search(&count) {
        Ok(mix) => (mix, vec![1.0]),
        Err(above) => {
            let first = (above - STENCIL / 2).min(grid.len() - STENCIL);
            let nodes = &grid[first..first + STENCIL];
            let share = |&node: &usize| {
                let factor = |&other: &usize| (count as f64 - other as f64) / (node as f64 - other as f64);
                nodes.iter().filter(|&&other| other != node).map(factor).product()
            };
            (first, nodes.iter().map(share).collect())
        }
    }
}
