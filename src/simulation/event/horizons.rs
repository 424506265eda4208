//! Jain's index for flows that differ.
//!
//! The paper takes the index over the successes in the L cycles after a success by one node (§XV-A), since its nodes
//! are all the same. Here each flow has an index of its own. Its successes in the L cycles after each of its own are
//! counted, and the other successes there are divided among the other flows in proportion to their long-run totals. The
//! result is the mean over flows, weighted by their successes. For identical nodes it is the paper's index, and as L
//! grows it tends to the usual index of the long-run shares.

use crate::numeric::ratio;

const BLOCK_CYCLES: usize = 256;

pub struct FlowJainCounter {
    /// The flow that won each recent cycle, for at least as many cycles as the longest horizon. A cycle that no flow
    /// won is marked with the number of flows.
    winners: Vec<u16>,
    /// How many of them have been counted.
    counted: usize,
    longest: usize,
    successes: Vec<u64>,
    horizons: Vec<FlowHorizon>,
}

struct FlowHorizon {
    length: usize,
    /// One entry for each flow, and a last one for the cycles that no flow won.
    counts: Vec<FlowCounts>,
}

#[derive(Clone, Copy, Default)]
struct FlowCounts {
    /// How many of the last `length` cycles this flow won.
    recent: u32,
    /// The successes of this flow (`own`) and of all flows (`all`), summed over the horizons that followed its
    /// successes.
    own: u64,
    all: u64,
}

impl FlowJainCounter {
    pub fn new(flows: usize, lengths: &[u32]) -> FlowJainCounter {
        let longest = lengths.iter().copied().max().unwrap_or(0) as usize;
        let horizon = |&length: &u32| {
            let mut counts = vec![FlowCounts::default(); flows + 1];
            counts[flows].recent = length;
            FlowHorizon { length: length as usize, counts }
        };
        FlowJainCounter {
            winners: vec![flows as u16; longest],
            counted: longest,
            longest,
            successes: vec![0; flows + 1],
            horizons: lengths.iter().map(horizon).collect(),
        }
    }

    fn flows(&self) -> usize {
        self.successes.len() - 1
    }

    #[inline(always)]
    pub fn record(&mut self, winner: Option<u16>) {
        self.winners.push(winner.unwrap_or(self.flows() as u16));
        if self.winners.len() == self.counted + BLOCK_CYCLES {
            self.count_recorded();
        }
    }

    /// Brings the counts up to date. They are made a block at a time, which is several times faster.
    pub fn count_recorded(&mut self) {
        let (failure, new) = (self.flows(), &self.winners[self.counted..]);
        for &winner in new {
            self.successes[usize::from(winner)] += 1;
        }
        for FlowHorizon { length, counts } in &mut self.horizons {
            // When a cycle leaves the sliding window, the window holds exactly the cycles that followed it.
            for (&entering, &leaving) in new.iter().zip(&self.winners[self.counted - *length..]) {
                counts[usize::from(entering)].recent += 1;
                counts[usize::from(leaving)].recent -= 1;
                let successes = *length as u64 - u64::from(counts[failure].recent);
                let leaving = &mut counts[usize::from(leaving)];
                leaving.own += u64::from(leaving.recent);
                leaving.all += successes;
            }
        }
        if self.winners.len() > 4 * self.longest {
            self.winners.drain(..self.winners.len() - self.longest);
        }
        self.counted = self.winners.len();
    }

    /// Forgets the counts so far, but not the recent winners.
    pub fn restart(&mut self) {
        self.successes.fill(0);
        for counts in self.horizons.iter_mut().flat_map(|horizon| &mut horizon.counts) {
            (counts.own, counts.all) = (0, 0);
        }
    }

    pub fn indices(&self) -> Vec<Option<f64>> {
        let successes: Vec<f64> = self.successes[..self.flows()].iter().map(|&count| count as f64).collect();
        let (flows, total) = (successes.len() as f64, successes.iter().sum::<f64>());
        let squares: f64 = successes.iter().map(|count| count * count).sum();
        let index = |horizon: &FlowHorizon| {
            let (mut sum, mut weights) = (0.0, 0.0);
            for (counts, &weight) in horizon.counts.iter().zip(&successes).filter(|(counts, _)| counts.all > 0) {
                let own = counts.own as f64 / counts.all as f64;
                let concentration =
                    ratio(squares - weight * weight, (total - weight) * (total - weight)).unwrap_or(1.0);
                let index = 1.0 / (flows * (own * own + (1.0 - own) * (1.0 - own) * concentration));
                sum += weight * index.clamp(1.0 / flows, 1.0);
                weights += weight;
            }
            ratio(sum, weights)
        };
        self.horizons.iter().map(index).collect()
    }
}
