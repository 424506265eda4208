//! The rivals, each of which attempts in every slot with a fixed chance (the paper's assumptions A1 to A4, in §VII-A
//! and §VII-C), and how they interrupt a newly drawn counter in its first cycle.

use super::rival_states::RivalStates;
use crate::network::mean_backoff;
use crate::numeric::power;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rates {
    pub after_success: f64,
    pub after_collision: f64,
    pub interrupted: f64,
}

/// `count` nodes that each attempt in a slot with chance `rate`.
#[derive(Clone, Copy)]
pub struct NodeGroup {
    pub count: usize,
    pub rate: f64,
}

/// The chance that a fresh counter is interrupted, and the mean of what is then left of it: the paper's P_I and
/// EB_r.
#[derive(Clone, Copy, Default)]
pub struct Interruption {
    pub chance: f64,
    pub left: f64,
}

impl Interruption {
    pub fn add(&mut self, weight: f64, more: Interruption) {
        self.chance += weight * more.chance;
        self.left += weight * more.left;
    }
}

#[derive(Clone, Copy)]
pub struct Rivals<'a> {
    pub states: &'a RivalStates,
    pub rates: Rates,
}

impl<'a> Rivals<'a> {
    /// β_s follows from β_d alone, by (23) and (82): after its success a node meets only interrupted rivals.
    pub fn new(states: &'a RivalStates, first_window: u32, after_collision: f64, interrupted: f64) -> Rivals<'a> {
        let quiet = power(1.0 - interrupted, states.rivals);
        let sums = CountdownSums::over(quiet, (first_window as usize).saturating_sub(states.m));
        let window = f64::from(first_window);
        let after_success = (1.0 - sums.interrupted / window) / (mean_backoff(first_window) - sums.left / window);
        Rivals { states, rates: Rates { after_success: after_success.min(1.0), after_collision, interrupted } }
    }

    /// The rivals that sent in the last cycle, and those that waited.
    pub fn groups(&self, row: usize) -> [NodeGroup; 2] {
        let senders = self.states.senders(row);
        let rate = if row == self.states.winner() { self.rates.after_success } else { self.rates.after_collision };
        [
            NodeGroup { count: senders, rate },
            NodeGroup { count: self.states.rivals - senders, rate: self.rates.interrupted },
        ]
    }

    /// The chance that no rival attempts in a slot.
    pub fn quiet(&self, row: usize) -> f64 {
        quiet(self.groups(row))
    }

    /// Follows a rival that resumes counting before the others. `leads` has the mass of each lag from 0 to m.
    ///
    /// `early[e]`, for e from 1, gets the mass in which the leader starts before the rest resume, leaving them e
    /// slots until they hear it. Returns the remaining mass, in which all count from the same slot.
    pub fn split_by_head_start(&self, leads: &[f64], early: &mut [f64]) -> f64 {
        let rate = self.rates.after_collision;
        let mut waiting = 0.0;
        for (early, lead) in early[1..].iter_mut().zip(leads[1..].iter().rev()) {
            waiting += lead;
            *early = waiting * rate;
            waiting *= 1.0 - rate;
        }
        waiting + leads[0]
    }

    /// What the first cycle does to a counter drawn from `window` in the states `entry`: (21) and (22), and with
    /// delay (75) to (81).
    pub fn first_cycle(&self, entry: &[f64], window: u32, early: &mut [f64]) -> Interruption {
        let (m, window) = (self.states.m, window as usize);
        let mut total = Interruption::default();
        for (row, lags) in entry.chunks(2 * m + 1).enumerate().filter(|(_, lags)| lags.iter().any(|&mass| mass != 0.0))
        {
            let aligned = self.split_by_head_start(&lags[m..], early);
            for (heard_after, &mass) in early.iter().enumerate().skip(1) {
                let longer = window.saturating_sub(heard_after) as f64;
                total.add(mass, Interruption { chance: longer, left: longer * (longer + 1.0) / 2.0 });
            }
            // Leading by j slots, the tagged node counts j + m before any rival can be heard.
            let quiet = self.quiet(row);
            let mut sums = CountdownSums::over(quiet, window.saturating_sub(2 * m));
            for lead in (0..=m).rev() {
                let mass = if lead == 0 { aligned } else { lags[m - lead] };
                total.add(mass, Interruption { chance: sums.interrupted, left: sums.left });
                if window + 1 > m + lead {
                    sums = sums.then(CountdownSums::one_slot(quiet));
                }
            }
        }
        Interruption { chance: total.chance / window as f64, left: total.left / window as f64 }
    }
}

pub fn quiet(groups: [NodeGroup; 2]) -> f64 {
    groups.iter().map(|group| power(1.0 - group.rate, group.count)).product()
}

/// Sums over the counters 1..=`slots`, where the rivals stay quiet in each slot with a fixed chance. They are built by
/// repeated doubling, from positive terms only, because the closed forms lose their digits to cancellation when the
/// rivals seldom attempt.
#[derive(Clone, Copy)]
struct CountdownSums {
    slots: f64,
    quiet_throughout: f64,
    disturbed: f64,
    /// Σ P(a rival starts before the counter's last slot).
    interrupted: f64,
    /// Σ E(slots left when it does).
    left: f64,
}

impl CountdownSums {
    const EMPTY: CountdownSums =
        CountdownSums { slots: 0.0, quiet_throughout: 1.0, disturbed: 0.0, interrupted: 0.0, left: 0.0 };

    fn one_slot(quiet: f64) -> CountdownSums {
        CountdownSums { slots: 1.0, quiet_throughout: quiet, disturbed: 1.0 - quiet, ..CountdownSums::EMPTY }
    }

    fn over(quiet: f64, mut slots: usize) -> CountdownSums {
        let (mut sums, mut block) = (CountdownSums::EMPTY, CountdownSums::one_slot(quiet));
        while slots > 0 {
            if slots % 2 == 1 {
                sums = sums.then(block);
            }
            (block, slots) = (block.then(block), slots / 2);
        }
        sums
    }

    /// The sums for these slots followed by those of `later`.
    fn then(self, later: CountdownSums) -> CountdownSums {
        let CountdownSums { slots, quiet_throughout, disturbed, interrupted, left } = self;
        let triangle = later.slots * (later.slots + 1.0) / 2.0;
        CountdownSums {
            slots: slots + later.slots,
            quiet_throughout: quiet_throughout * later.quiet_throughout,
            disturbed: disturbed + quiet_throughout * later.disturbed,
            interrupted: interrupted + later.slots * disturbed + quiet_throughout * later.interrupted,
            left: left + later.slots * interrupted + triangle * disturbed + quiet_throughout * later.left,
        }
    }
}
