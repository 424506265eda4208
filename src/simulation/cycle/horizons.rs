//! Measures Jain's index as the paper defines it (§XV-A): over the L cycles that follow a success.

use crate::solution::jain_index;

/// Counts the pairs of successes at most L cycles apart, for each of several L.
pub struct HorizonCounter {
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
    same_node_pairs: u64,
    pairs: u64,
}

impl HorizonCounter {
    pub fn new(nodes: usize, lengths: &[u32]) -> HorizonCounter {
        let longest = lengths.iter().copied().max().unwrap_or(0) as usize;
        let horizon = |&length: &u32| {
            let mut wins = vec![0; nodes + 1];
            wins[nodes] = length;
            Horizon { length: length as usize, wins, same_node_pairs: 0, pairs: 0 }
        };
        HorizonCounter {
            winners: vec![nodes as u16; longest],
            longest,
            nodes,
            horizons: lengths.iter().map(horizon).collect(),
        }
    }

    pub fn record(&mut self, winners: &[u16]) {
        if self.winners.len() > 4 * self.longest {
            self.winners.drain(..self.winners.len() - self.longest);
        }
        let (earlier, collision) = (self.winners.len(), self.nodes as u16);
        self.winners.extend(winners);
        for Horizon { length, wins, same_node_pairs, pairs } in &mut self.horizons {
            let (mut same, mut any, mut successes) = (0, 0, *length as u64 - u64::from(wins[self.nodes]));
            for (&entering, &leaving) in winners.iter().zip(&self.winners[earlier - *length..]) {
                let (own, success) = (wins[usize::from(entering)], u64::from(entering != collision));
                same += success * u64::from(own);
                any += success * successes;
                successes = successes + success - u64::from(leaving != collision);
                wins[usize::from(entering)] = own + 1;
                wins[usize::from(leaving)] -= 1;
            }
            *same_node_pairs += same;
            *pairs += any;
        }
    }

    /// Forgets the pairs so far, but not the recent winners.
    pub fn restart(&mut self) {
        self.horizons.iter_mut().for_each(|horizon| (horizon.same_node_pairs, horizon.pairs) = (0, 0));
    }

    pub fn indices(&self) -> Vec<Option<f64>> {
        let index = |horizon: &Horizon| {
            jain_index(self.nodes, horizon.same_node_pairs as f64, (horizon.pairs - horizon.same_node_pairs) as f64)
        };
        self.horizons.iter().map(index).collect()
    }
}
