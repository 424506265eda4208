//! The pairs of successes within each horizon, for two nodes, by dot products that the compiler can vectorise.
//!
//! Let s be 1 for a success and d be ±1 by its winner. The successes in the L cycles before cycle t are a difference of
//! two running sums of s, so the pairs are Σ s(t)·(S(t) - S(t - L)). The same sum over d counts a pair by one node as 1
//! and a pair by both as -1.

/// The running sums are cut back after this many cycles more than the longest horizon, so that they fit 16 bits.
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

/// `total` is the sum of `steps`. Taken from the first of `sums`, the product is small, so it may wrap on the way.
fn dot(steps: &[i16], total: i16, sums: &[i16]) -> i32 {
    let wrapped = steps.iter().zip(sums).fold(0, |dot: i16, (&step, &sum)| dot.wrapping_add(step.wrapping_mul(sum)));
    i32::from(wrapped.wrapping_sub(total.wrapping_mul(sums[0]))) + i32::from(total) * i32::from(sums[0])
}
