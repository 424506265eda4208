//! Jain's fairness index as a function of the *horizon*, the number of cycles over which it is taken (§XV-A). It needs
//! only a Markov chain that can be stepped one cycle at a time.

use crate::solution::jain_index;

/// In a horizon that expects fewer successes than this, their shares would be rounding noise.
const LEAST_SUCCESSES: f64 = 1e-6;

/// The chance, or the expected number, of successes by the node that is being followed and by all the others.
#[derive(Clone, Copy, Default)]
pub struct Successes {
    pub own: f64,
    pub others: f64,
}

/// The index for each of `horizons`. Starting just after a node's success, each call of `next_cycle` gives the chance
/// that one more cycle is a success of that node, and of any other. Once those chances stop changing, longer horizons
/// are extrapolated. If they still change after `most_cycles`, longer horizons get `None`.
pub fn jain_curve(
    nodes: usize,
    horizons: &[u32],
    most_cycles: usize,
    mut next_cycle: impl FnMut() -> Successes,
) -> Vec<Option<f64>> {
    const SETTLED: f64 = 1e-11;
    let longest = horizons.iter().copied().max().unwrap_or(0) as usize;
    let mut totals = vec![Successes::default()];
    let mut latest = Successes::default();
    let mut settled = false;
    while totals.len() <= longest.min(most_cycles) && !settled {
        let Successes { own, others } = next_cycle();
        let (steady, fair) = ((own - latest.own).abs(), (own * nodes as f64 - own - others).abs());
        settled = own > 0.0 && steady.max(fair) < SETTLED * (own + others);
        latest = Successes { own, others };
        let so_far = totals[totals.len() - 1];
        totals.push(Successes { own: so_far.own + own, others: so_far.others + others });
    }
    let index = |&horizon: &u32| {
        let known = (horizon as usize).min(totals.len() - 1);
        let beyond = (horizon as usize - known) as f64;
        let own = totals[known].own + beyond * latest.own;
        let others = totals[known].others + beyond * latest.others;
        jain_index(nodes, own, others).filter(|_| (settled || beyond == 0.0) && own + others > LEAST_SUCCESSES)
    };
    horizons.iter().map(index).collect()
}
