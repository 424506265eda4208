//! A histogram of bounded size over any range of magnitudes.

/// Counts numbers from 1 up, in 64 bins for each doubling, so that a bin is under 1.6% wide. The bin is read straight
/// from the float's exponent and the first six bits of its mantissa.
pub struct Histogram(Vec<u64>);

/// One point of a complementary distribution function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TailPoint {
    pub value: f64,
    /// The share of all values that are at least this large.
    pub share: f64,
}

impl Histogram {
    const SHIFT: u32 = 52 - 6;
    const FIRST_BIN: u64 = 1f64.to_bits() >> Self::SHIFT;
    const MOST_BINS: usize = 64 * 64;

    /// It takes memory only up to the greatest number seen.
    pub fn new() -> Histogram {
        Histogram(Vec::new())
    }

    /// Adds `value` if `counts` is true. Passing the flag lets the caller avoid a branch that is hard to predict.
    #[inline]
    pub fn add(&mut self, value: f64, counts: bool) {
        // Values below 1 wrap around and so miss every bin.
        let bin = (value.to_bits() >> Self::SHIFT).wrapping_sub(Self::FIRST_BIN) as usize;
        match self.0.get_mut(bin) {
            Some(count) => *count += u64::from(counts),
            None => self.add_beyond(bin, counts),
        }
    }

    /// Like `add` for each value, but with no branch on whether it is below 1.
    pub fn add_all(&mut self, values: &[f64]) {
        // Several bins are found before any is written, since a processor may not read past a write to an unknown place.
        let (groups, rest) = values.as_chunks::<4>();
        for &group in groups {
            for value in group {
                self.add(f64::from_bits(value.to_bits().max(1f64.to_bits())), value >= 1.0);
            }
        }
        for &value in rest {
            self.add(value, true);
        }
    }

    #[cold]
    fn add_beyond(&mut self, bin: usize, counts: bool) {
        if bin < Self::MOST_BINS {
            self.0.resize(bin, 0);
            self.0.push(counts.into());
        }
    }

    fn lower_edge(bin: usize) -> f64 {
        f64::from_bits((Self::FIRST_BIN + bin as u64) << Self::SHIFT)
    }

    /// The lower edge of each bin in use, and the share of values at or above it.
    pub fn tail(&self) -> Vec<TailPoint> {
        let total: u64 = self.0.iter().sum();
        let mut remaining = total;
        let used = self.0.iter().enumerate().filter(|(_, count)| **count > 0);
        used.map(|(bin, count)| {
            let share = remaining as f64 / total as f64;
            remaining -= count;
            TailPoint { value: Self::lower_edge(bin), share }
        })
        .collect()
    }

    pub fn quantile(&self, level: f64) -> Option<f64> {
        let mut rank = level * self.0.iter().sum::<u64>() as f64;
        for (bin, &count) in self.0.iter().enumerate().filter(|(_, count)| **count > 0) {
            if rank <= count as f64 {
                let (low, high) = (Self::lower_edge(bin), Self::lower_edge(bin + 1));
                return Some(low + (high - low) * rank / count as f64);
            }
            rank -= count as f64;
        }
        None
    }
}
