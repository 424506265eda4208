//! Measures Jain's fairness index as the paper defines it (§XV-A): over the L cycles that follow a success. L is called
//! the *horizon*.

use super::two_winners::{Pairs, TwoWinners};
use crate::solution::jain_index;

/// Counts the pairs of successes at most L cycles apart, for each of several L.
pub enum JainCounter {
    Two(TwoWinners),
    Any(AnyWinners),
}

impl JainCounter {
    pub fn new(nodes: usize, lengths: &[u32]) -> JainCounter {
        if nodes == 2 {
            JainCounter::Two(TwoWinners::new(lengths))
        } else {
            JainCounter::Any(AnyWinners::new(nodes, lengths))
        }
    }

    pub fn record(&mut self, winners: &[u16]) {
        match self {
            JainCounter::Two(counter) => counter.record(winners),
            JainCounter::Any(counter) => counter.record(winners),
        }
    }

    /// Forgets the pairs so far, but not the recent winners.
    pub fn restart(&mut self) {
        match self {
            JainCounter::Two(counter) => counter.restart(),
            JainCounter::Any(counter) => counter.restart(),
        }
    }

    pub fn indices(&self) -> Vec<Option<f64>> {
        let (nodes, pairs) = match self {
            JainCounter::Two(counter) => (2, counter.pairs()),
            JainCounter::Any(counter) => (counter.nodes, counter.pairs()),
        };
        pairs
            .into_iter()
            .map(|Pairs { by_same_node, all }| jain_index(nodes, by_same_node as f64, (all - by_same_node) as f64))
            .collect()
    }
}

/// For any number of nodes. It keeps each node's successes in a sliding window of cycles, one window for each horizon.
pub struct AnyWinners {
    /// The winners of recent cycles, as in a `Log`; at least as many as the longest horizon.
    winners: Vec<u16>,
    longest: usize,
    nodes: usize,
    horizons: Vec<Horizon>,
}

struct Horizon {
    length: usize,
    /// Each node's wins within the last `length` cycles; the last entry counts collisions.
    wins: Vec<u32>,
    pairs: Pairs,
}

impl AnyWinners {
    fn new(nodes: usize, lengths: &[u32]) -> AnyWinners {
        let longest = lengths.iter().copied().max().unwrap_or(0) as usize;
        let horizon = |&length: &u32| {
            let mut wins = vec![0; nodes + 1];
            wins[nodes] = length;
            Horizon { length: length as usize, wins, pairs: Pairs::default() }
        };
        AnyWinners {
            winners: vec![nodes as u16; longest],
            longest,
            nodes,
            horizons: lengths.iter().map(horizon).collect(),
        }
    }

    fn record(&mut self, winners: &[u16]) {
        if self.winners.len() > 4 * self.longest {
            self.winners.drain(..self.winners.len() - self.longest);
        }
        let (earlier, collision) = (self.winners.len(), self.nodes as u16);
        self.winners.extend(winners);
        for Horizon { length, wins, pairs } in &mut self.horizons {
            let (mut same, mut any, mut successes) = (0, 0, *length as u64 - u64::from(wins[self.nodes]));
            for (&entering, &leaving) in winners.iter().zip(&self.winners[earlier - *length..]) {
                let (own, success) = (wins[usize::from(entering)], u64::from(entering != collision));
                same += success * u64::from(own);
                any += success * successes;
                successes = successes + success - u64::from(leaving != collision);
                wins[usize::from(entering)] = own + 1;
                wins[usize::from(leaving)] -= 1;
            }
            pairs.by_same_node += same;
            pairs.all += any;
        }
    }

    fn restart(&mut self) {
        for horizon in &mut self.horizons {
            horizon.pairs = Pairs::default();
        }
    }

    fn pairs(&self) -> Vec<Pairs> {
        self.horizons.iter().map(|horizon| horizon.pairs).collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(20))]

        #[test]
        fn both_counters_find_the_same_pairs(runs in prop::collection::vec((0..3u16, prop_oneof![1..4usize, 1..9_000usize]), 1..60)) {
            let lengths = [1, 7, 300, 10_000];
            let winners: Vec<u16> = runs.into_iter().flat_map(|(winner, length)| std::iter::repeat_n(winner, length)).collect();
            let (mut two, mut any) = (TwoWinners::new(&lengths), AnyWinners::new(2, &lengths));
            for block in winners.chunks(251) {
                two.record(block);
                any.record(block);
            }
            prop_assert_eq!(two.pairs(), any.pairs());
        }
    }
}
