//! The whole network at given rates, with the tagged node a Bernoulli process like the rest (A1 and A2):
//! §VII-B, and with delay §XII-B.
//!
//! A distribution here has two halves, each over the rivals' states. In the first the tagged node sent in the last
//! cycle, and in the second it was frozen. Run lengths and Jain's index need one node to be told apart like this (§XV),
//! and γ and Θ come from the same chain.

use super::openings::Openings;
use super::rivals::{NodeGroup, Rivals, quiet};
use crate::analysis::jain::Successes;
use crate::numeric::{Stalled, dot, power, ratio, stationary};

const TOLERANCE: f64 = 1e-14;
const MOST_STEPS: usize = 600;

/// Long-run means for one cycle.
pub struct Cycle {
    pub gamma: f64,
    pub successes: f64,
    /// Slots up to the last start of the cycle.
    pub slots: f64,
}

pub struct NetworkChain<'a> {
    openings: Openings<'a>,
}

impl<'a> NetworkChain<'a> {
    pub fn new(rivals: Rivals<'a>) -> NetworkChain<'a> {
        NetworkChain { openings: Openings::new(rivals) }
    }

    /// The stationary distribution gives γ by (10) and (38), and the parts of Θ in (13) and (45).
    pub fn long_run(&self) -> Result<Cycle, Stalled> {
        let states = self.openings.rivals.states;
        let distribution =
            stationary(|distribution| self.step(distribution), self.after_own_success(), TOLERANCE, MOST_STEPS)?;
        let (sent, frozen) = distribution.split_at(states.len());
        let Successes { own, others } = self.successes(&distribution);
        let mut slots = 0.0;
        for row in 0..states.rows() {
            let [senders, waiting] = self.openings.rivals.groups(row);
            let own_rate = self.rate_after_sending(row);
            let with_tagged = [
                (sent, [NodeGroup { count: senders.count + 1, rate: own_rate }, waiting]),
                (frozen, [senders, NodeGroup { count: waiting.count + 1, ..waiting }]),
            ];
            for (half, groups) in with_tagged {
                slots += slots_to_last_start(groups, &half[states.lags_of(row)]);
            }
        }
        let collided: f64 = sent[states.lags_of(1).start..].iter().sum();
        Ok(Cycle { gamma: collided / (own + collided), successes: own + others, slots })
    }

    /// The mean number of successes in a row by one node, 1/(1 - r_11) with r_11 as in (102) and (104).
    pub fn run_length(&self) -> Result<Option<f64>, Stalled> {
        // If every winner is renamed to be the tagged node, a rival's success is the end of a run.
        let mut successes = Successes::default();
        let renaming_step = |distribution: &[f64]| {
            let mut next = self.step(distribution);
            successes = self.successes(&next);
            next[self.openings.rivals.states.after_own_success()] +=
                std::mem::take(&mut next[self.after_rival_success()]);
            next
        };
        stationary(renaming_step, self.after_own_success(), TOLERANCE, MOST_STEPS)?;
        Ok(ratio(successes.own + successes.others, successes.others).map(|length| length.max(1.0)))
    }

    /// Each call gives the chance that one more cycle after the tagged node's success is its own, and a rival's.
    /// Their sums over a horizon are (99) and (100).
    pub fn cycles_after_success(&self) -> impl FnMut() -> Successes {
        let mut distribution = self.after_own_success();
        move || {
            distribution = self.step(&distribution);
            self.successes(&distribution)
        }
    }

    fn after_own_success(&self) -> Vec<f64> {
        let states = self.openings.rivals.states;
        let mut distribution = vec![0.0; 2 * states.len()];
        distribution[states.after_own_success()] = 1.0;
        distribution
    }

    fn after_rival_success(&self) -> usize {
        let states = self.openings.rivals.states;
        states.len() + states.aligned(states.winner())
    }

    fn successes(&self, distribution: &[f64]) -> Successes {
        Successes {
            own: distribution[self.openings.rivals.states.after_own_success()].max(0.0),
            others: distribution[self.after_rival_success()].max(0.0),
        }
    }

    fn rate_after_sending(&self, row: usize) -> f64 {
        let rates = self.openings.rivals.rates;
        if row == 0 { rates.after_success } else { rates.after_collision }
    }

    /// One transition of the chain: (9) at m = 0, and (29) to (37) for two nodes.
    fn step(&self, distribution: &[f64]) -> Vec<f64> {
        let Rivals { states, rates } = self.openings.rivals;
        let mut next = vec![0.0; distribution.len()];
        let (sent, frozen) = next.split_at_mut(states.len());
        let mut leads = vec![0.0; states.rows() * (states.m + 1)];
        for row in 0..states.rows() {
            for (half, rate) in distribution.chunks(states.len()).zip([self.rate_after_sending(row), rates.interrupted])
            {
                let lags = &half[states.lags_of(row)];
                if lags.iter().any(|&mass| mass != 0.0) {
                    self.add_cycle(row, lags, rate, sent, &mut leads);
                }
            }
        }
        self.openings.move_successes_to_winner(&mut leads);
        for (row, leads) in leads.chunks(states.m + 1).enumerate() {
            frozen[states.aligned(row)..][..=states.m].copy_from_slice(leads);
        }
        next
    }

    /// One cycle from the `lags` of a row, with the tagged node attempting at `rate`.
    fn add_cycle(&self, row: usize, lags: &[f64], rate: f64, sent: &mut [f64], frozen_leads: &mut [f64]) {
        let (openings, rivals) = (&self.openings, self.openings.rivals);
        let m = rivals.states.m;
        let mut opened = vec![0.0; m + 1];
        let aligned = rivals.split_by_head_start(&lags[m..], &mut opened);
        // The tagged node may use its own head start.
        let mut leading = 0.0;
        for exposure in 1..=m {
            leading += lags[exposure - 1];
            openings.add_first(row, exposure, leading * rate, sent);
            leading *= 1.0 - rate;
        }
        let quiet = rivals.quiet(row);
        opened[0] = (aligned + leading) / (1.0 - quiet * (1.0 - rate));
        openings.add_first(row, m, opened[0] * quiet * rate, sent);
        let mut joins = vec![0.0; m + 1];
        for (exposure, &mass) in opened.iter().enumerate() {
            let mut counting = mass;
            joins.fill(0.0);
            for join in &mut joins[m + 1 - openings.span(exposure)..] {
                *join = counting * rate;
                counting *= 1.0 - rate;
            }
            openings.add_joined(row, exposure, &joins, sent);
            openings.add_frozen(row, exposure, counting, frozen_leads);
        }
    }
}

/// The mean number of slots until the cycle's last start, weighted by the mass of `lags`. It is counted from the origin
/// of the nodes that have no head start. Their next origin lies T_s or T_c after that last start (Remark 2 of §IX-A).
fn slots_to_last_start(groups: [NodeGroup; 2], lags: &[f64]) -> f64 {
    if lags.iter().all(|&mass| mass == 0.0) {
        return 0.0;
    }
    let m = lags.len() / 2;
    let [senders, waiting] = groups;
    // The chance that no node starts in the last `slots` of its `exposure`. With `barred` at 1 and not 0, no node may
    // start in the first slot either.
    let none_late = |groups: [NodeGroup; 2], exposure: usize, slots: usize, barred: f64| {
        let late = |rate: f64| power(1.0 - rate, exposure.saturating_sub(slots)) - power(1.0 - rate, exposure);
        quiet(groups.map(|group| NodeGroup { rate: late(group.rate) + barred * group.rate, ..group }))
    };
    let busy = 1.0 - quiet(groups);
    let late_after_any =
        |slots| 1.0 - (none_late(groups, m + 1, slots, 0.0) - none_late(groups, m + 1, slots, 1.0)) / busy;
    let mut by_lag = vec![1.0 / busy + (1..=m).map(late_after_any).sum::<f64>()];
    let not_leading = [NodeGroup { count: senders.count.saturating_sub(1), ..senders }, waiting];
    for lag in 1..=m {
        let late_after_leader = |slots| 1.0 - none_late(not_leading, m + 1 - lag, slots, 0.0);
        let leader_at_once = 1.0 - lag as f64 + (1..=m).map(late_after_leader).sum::<f64>();
        by_lag.push(senders.rate * leader_at_once + (1.0 - senders.rate) * by_lag[lag - 1]);
    }
    dot(&lags[m..], &by_lag) + lags[..m].iter().rev().zip(&by_lag[1..]).map(|(mass, slots)| mass * slots).sum::<f64>()
}
