//! A fast way to count, for two nodes, the pairs of successes that Jain's index needs. It uses dot products, which the
//! compiler can vectorise.
//!
//! For cycle t, let s(t) be 1 for a success and 0 for a collision, and let S be the running sum of s. The L cycles
//! before t then hold S(t) - S(t - L) successes, so the number of pairs is Σ s(t)·(S(t) - S(t - L)). Now let d(t) be 1
//! if the first node succeeds and -1 if the second does. The same sum over d counts 1 for a pair by the same node and
//! -1 for a mixed pair. Half the total of the two sums is therefore the number of pairs by the same node.

/// Once the stored sums cover this many cycles more than the longest horizon, the old ones are discarded and the rest
/// are shifted towards zero, so that they fit 16 bits.
const SLACK: usize = 8_192;
/// Over this many cycles the products add up to at most 256·255/2, which fits 16 bits too.
const BLOCK: usize = 256;

pub struct TwoWinners {
    lengths: Vec<usize>,
    /// The running sum of s.
    successes: RunningSum,
    /// The running sum of d, which is how far the first node leads the second.
    leads: RunningSum,
}

/// The pairs of successes that lie within one horizon of each other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pairs {
    pub by_same_node: u64,
    pub all: u64,
}

struct RunningSum {
    /// The sum before each recent cycle, and after the last.
    before: Vec<i16>,
    steps: Vec<i16>,
    /// For each horizon, Σ step(t)·(before(t) - before(t - L)).
    products: Vec<i64>,
}

impl TwoWinners {
    pub fn new(lengths: &[u32]) -> TwoWinners {
        let longest = lengths.iter().copied().max().unwrap_or(0) as usize;
        let sum = || RunningSum { before: vec![0; longest + 1], steps: Vec::new(), products: vec![0; lengths.len()] };
        TwoWinners { lengths: lengths.iter().map(|&length| length as usize).collect(), successes: sum(), leads: sum() }
    }

    /// `winners` has 0 or 1 for a success and 2 for a collision.
    pub fn record(&mut self, winners: &[u16]) {
        let TwoWinners { successes, leads, .. } = self;
        for winners in winners.chunks(BLOCK) {
            successes.add(winners.iter().map(|&winner| i16::from(winner < 2)), &self.lengths);
            leads.add(winners.iter().map(|&winner| i16::from(winner == 0) - i16::from(winner == 1)), &self.lengths);
        }
    }

    pub fn restart(&mut self) {
        for sum in [&mut self.successes, &mut self.leads] {
            sum.products.fill(0);
        }
    }

    /// One entry for each horizon.
    pub fn pairs(&self) -> Vec<Pairs> {
        let TwoWinners { successes, leads, .. } = self;
        successes
            .products
            .iter()
            .zip(&leads.products)
            .map(|(&all, &lead)| Pairs { by_same_node: (all + lead) as u64 / 2, all: all as u64 })
            .collect()
    }
}

impl RunningSum {
    fn add(&mut self, steps: impl Iterator<Item = i16>, lengths: &[usize]) {
        let Some(&longest) = lengths.iter().max() else { return };
        if self.before.len() > longest + SLACK {
            self.before.drain(..self.before.len() - longest - 1);
            let base = self.before[0];
            for sum in &mut self.before {
                *sum -= base;
            }
        }
        let first = self.before.len() - 1;
        let mut sum = self.before[first];
        self.steps.clear();
        self.steps.extend(steps);
        self.before.extend(self.steps.iter().map(|step| {
            sum += step;
            sum
        }));
        let total = sum - self.before[first];
        let up_to_now = dot(&self.steps, total, &self.before[first..]);
        for (product, length) in self.products.iter_mut().zip(lengths) {
            *product += i64::from(up_to_now - dot(&self.steps, total, &self.before[first - length..]));
        }
    }
}

/// The dot product of `steps` and `sums`, where `total` is the sum of `steps`. Measured from the first of `sums` the
/// result fits 16 bits, so the terms can be added with wrapping and that first value put back at the end.
fn dot(steps: &[i16], total: i16, sums: &[i16]) -> i32 {
    let wrapped = steps.iter().zip(sums).fold(0, |dot: i16, (&step, &sum)| dot.wrapping_add(step.wrapping_mul(sum)));
    i32::from(wrapped.wrapping_sub(total.wrapping_mul(sums[0]))) + i32::from(total) * i32::from(sums[0])
}
