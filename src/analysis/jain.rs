//! Jain's index against the horizon (§XV-A), from a chain that can be stepped one cycle at a time.

use crate::solution::jain_index;

/// In a horizon that expects fewer successes than this, their shares would be rounding noise.
const LEAST_SUCCESSES: f64 = 1e-6;

/// The index for each of `horizons`. Starting just after a node's success, each call of `next_cycle` gives the chance
/// of a success in one more cycle by that node, and by any other. Horizons that `most_cycles` cannot settle get none.
pub fn jain_curve(
    nodes: usize,
    horizons: &[u32],
    most_cycles: usize,
    mut next_cycle: impl FnMut() -> (f64, f64),
) -> Vec<Option<f64>> {
    const SETTLED: f64 = 1e-11;
    let longest = horizons.iter().copied().max().unwrap_or(0) as usize;
    let mut totals = vec![(0.0, 0.0)];
    let mut latest = (0.0, 0.0);
    let mut settled = false;
    while totals.len() <= longest.min(most_cycles) && !settled {
        let (own, others) = next_cycle();
        let (steady, fair) = ((own - latest.0).abs(), (own * nodes as f64 - own - others).abs());
        settled = own > 0.0 && steady.max(fair) < SETTLED * (own + others);
        latest = (own, others);
        let so_far = totals[totals.len() - 1];
        totals.push((so_far.0 + own, so_far.1 + others));
    }
    let index = |&horizon: &u32| {
        let known = (horizon as usize).min(totals.len() - 1);
        let beyond = (horizon as usize - known) as f64;
        let (own, others) = (totals[known].0 + beyond * latest.0, totals[known].1 + beyond * latest.1);
        jain_index(nodes, own, others).filter(|_| (settled || beyond == 0.0) && own + others > LEAST_SUCCESSES)
    };
    horizons.iter().map(index).collect()
}
