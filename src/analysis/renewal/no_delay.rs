//! The fast case m = 0, for any number of nodes: Part I of the paper (§VII-C).
//!
//! Slot by slot the rivals' row is a Markov chain M, and an attempt in the next slot leads to the outcome A. A
//! counter uniform on 1..=W therefore gives (I + M + … + M^(W-1)) A / W, which takes log W products by doubling.
//! That sums the transitions (118) to (123) of the appendix without building its chain.

use nalgebra::{DMatrix, DVector};

use super::rivals::Rivals;
use super::stages::AttemptKernel;
use crate::numeric::CountDistribution;

/// A row of `RivalStates` whose likeliest path from an ordinary cycle has less than this chance is merged into the last
/// row that is kept.
const UNREACHABLE: f64 = 1e-18;

/// The matrices multiply column vectors, which have an entry for each row of `RivalStates` that is kept and then one
/// for the winner's row.
pub struct NoDelay {
    outcome: DMatrix<f64>,
    doublings: Vec<Doubling>,
    scratch: [DVector<f64>; 3],
}

/// Entry j has the power M^(2^j), and the sum of all lower powers of M.
struct Doubling {
    power: DMatrix<f64>,
    sum: DMatrix<f64>,
}

impl NoDelay {
    pub fn new(rivals: Rivals) -> NoDelay {
        let senders = reachable_senders(rivals);
        let (size, winner) = (senders.len(), senders.len() - 1);
        let (mut step, mut outcome) = (DMatrix::zeros(size, size), DMatrix::zeros(size, size));
        for (from, distribution) in senders.iter().enumerate() {
            for (row, chance) in distribution.iter().enumerate() {
                let kept = row.min(winner - 1);
                outcome[(kept, from)] += chance;
                let next = match row {
                    0 => from,
                    1 => winner,
                    _ => kept,
                };
                step[(next, from)] += chance;
            }
        }
        let doublings = vec![Doubling { power: step, sum: DMatrix::identity(size, size) }];
        NoDelay { outcome, doublings, scratch: std::array::from_fn(|_| DVector::zeros(size)) }
    }
}

impl AttemptKernel for NoDelay {
    fn attempt(&mut self, entry: &[f64], window: u32, outcome: &mut [f64]) {
        while self.doublings.len() <= window.ilog2() as usize {
            let Doubling { power, sum } = &self.doublings[self.doublings.len() - 1];
            self.doublings.push(Doubling { power: power * power, sum: sum + power * sum });
        }
        let [distribution, moved, visits] = &mut self.scratch;
        let kept = distribution.len() - 1;
        distribution.as_mut_slice()[..kept].copy_from_slice(&entry[..kept]);
        distribution[kept - 1] += entry[kept..].iter().sum::<f64>();
        distribution[kept] = 0.0;
        visits.fill(0.0);
        for (bit, Doubling { power, sum }) in
            self.doublings.iter().enumerate().filter(|(bit, _)| window >> bit & 1 == 1)
        {
            visits.gemv(1.0, sum, distribution, 1.0);
            if window >> bit > 1 {
                moved.gemv(1.0, power, distribution, 0.0);
                std::mem::swap(distribution, moved);
            }
        }
        moved.gemv(1.0 / f64::from(window), &self.outcome, visits, 0.0);
        outcome[..kept].copy_from_slice(&moved.as_slice()[..kept]);
    }
}

/// The distribution of how many rivals send in a slot, for each row that can be reached and lastly for the winner's
/// row.
fn reachable_senders(rivals: Rivals) -> Vec<Vec<f64>> {
    let winner = rivals.states.winner();
    let senders = |row: usize| {
        let [senders, waiting] =
            rivals.groups(row).map(|group| CountDistribution::binomial(group.count, group.rate, 1.0 - group.rate));
        let mut distribution = vec![0.0; winner];
        rivals.states.project(&senders.plus(&waiting), 0, |row, chance| distribution[row] += chance);
        distribution
    };
    let mut reach = vec![0.0f64; winner];
    let extend_reach = |reach: &mut [f64], weight: f64, distribution: &[f64]| {
        let likeliest = distribution[1..].iter().fold(f64::MIN_POSITIVE, |most, chance| chance.max(most));
        for (reach, chance) in reach.iter_mut().zip(distribution) {
            *reach = reach.max(weight * chance.abs() / likeliest);
        }
    };
    reach[..winner.min(3)].fill(1.0);
    let after_win = senders(winner);
    extend_reach(&mut reach, 1.0, &after_win);
    let mut distributions = Vec::new();
    while reach[distributions.len()..].iter().any(|&reach| reach > UNREACHABLE) {
        let (weight, distribution) = (reach[distributions.len()].min(1.0), senders(distributions.len()));
        extend_reach(&mut reach, weight, &distribution);
        distributions.push(distribution);
    }
    distributions.push(after_win);
    distributions
}
