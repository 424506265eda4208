//! The analysis of Bhattacharya and Kumar, for any number of nodes and any delay. The paper has m = 0 (§VII) and
//! n = 2 (§XII); `docs/models.md` derives the rest.
//!
//! A node attempts at the rate β_s after its own success, β_c after its own collision, and β_d once its countdown has
//! been interrupted. The analysis follows one *tagged* node, with its real backoff, among *rivals* that attempt at
//! random with those three rates (`stages`). That gives new values for the rates, and it is repeated until they no
//! longer change. The final rates are then given to every node to find the network's figures (`system`).

mod general;
mod no_delay;
mod openings;
mod rival_states;
mod rivals;
mod stages;
mod starts;
mod system;
#[cfg(test)]
mod tests;
mod two_nodes;

use super::jain::jain_curve;
use super::{LEAST_SUCCESS_SHARE, constant_rate, durations, exact, require_uniform_counters};
use crate::network::{Alike, Model};
use crate::numeric::{Stalled, fixed_point_in_square, ratio};
use crate::solution::{Declined, Solution};
use rival_states::{RivalStates, Spacing};
use rivals::{Rates, Rivals};
use stages::{AttemptKernel, Service, stationary_service};
use system::NetworkChain;

const MODEL: Model = Model::Renewal;
const FINE: Spacing = Spacing { dense: 64, ratio: 1.06 };
const COARSE: Spacing = Spacing { dense: 9, ratio: 1.3 };
/// A limit on the multiplications for one service of the tagged node. A solution takes about a dozen services.
const MOST_WORK: f64 = 3e9;
const MOST_TABLE_BYTES: f64 = 150e6;
/// However large the network, at most this many rows of `RivalStates` have any noticeable probability at once.
const ROWS_IN_USE: usize = 16;

/// Which `AttemptKernel` to use. The first two are fast special cases of the third.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Kernel {
    NoDelay,
    TwoNodes,
    General,
}

impl Kernel {
    fn fastest(alike: &Alike) -> Kernel {
        match (alike.nodes, alike.timing.m()) {
            (_, 0) => Kernel::NoDelay,
            (2, _) => Kernel::TwoNodes,
            _ => Kernel::General,
        }
    }

    fn at<'a>(self, rivals: Rivals<'a>, accuracy: f64) -> Box<dyn AttemptKernel + 'a> {
        match self {
            Kernel::NoDelay => Box::new(no_delay::NoDelay::new(rivals)),
            Kernel::TwoNodes => Box::new(two_nodes::TwoNodes { rivals }),
            Kernel::General => Box::new(general::General::new(rivals, accuracy)),
        }
    }
}

pub fn solve(alike: &Alike, horizons: &[u32]) -> Result<Solution, Declined> {
    if alike.nodes == 1 {
        // With no rival there is nothing to approximate.
        return exact::solve(alike, horizons).map(|solution| Solution { model: MODEL, ..solution });
    }
    require_uniform_counters(alike, MODEL)?;
    let states = rival_states(alike);
    check_size(alike, &states)?;
    solve_with(alike, Kernel::fastest(alike), &states, horizons).map_err(|stalled| Declined::stalled(MODEL, stalled))
}

fn check_size(alike: &Alike, states: &RivalStates) -> Result<(), Declined> {
    let table_bytes = 32.0 * (states.rows().min(ROWS_IN_USE) * (states.m + 1)).pow(2) as f64;
    if service_work(alike, states) <= MOST_WORK && table_bytes <= MOST_TABLE_BYTES {
        return Ok(());
    }
    let slots: u32 = alike.backoff.windows.iter().sum();
    let reason =
        format!("{} nodes at m = {}, with windows that add up to {slots}, would take minutes", alike.nodes, states.m);
    Err(Declined::TooLarge { model: MODEL, reason })
}

fn rival_states(alike: &Alike) -> RivalStates {
    let m = alike.timing.m();
    RivalStates::new(alike.nodes - 1, m, if m == 0 { FINE } else { COARSE })
}

/// A rough count of multiplications in one service.
fn service_work(alike: &Alike, states: &RivalStates) -> f64 {
    let (stages, width) = (alike.backoff.windows.len() as f64, (states.m + 1) as f64);
    let slots = f64::from(alike.backoff.windows.iter().sum::<u32>());
    match Kernel::fastest(alike) {
        Kernel::NoDelay => (stages * 32.0 + 16.0 * states.rows() as f64) * (states.rows() as f64).powi(2),
        // Each step of its loop depends on the one before, so a slot costs as much as about forty vectorised
        // multiplications.
        Kernel::TwoNodes => 40.0 * (slots + 4.0 * stages * width),
        Kernel::General => {
            let openings = (states.rows().min(ROWS_IN_USE) - 2) as f64 * width;
            (openings + 100.0) * openings * (slots + 3.0 * stages * width)
        }
    }
}

fn solve_with(alike: &Alike, kernel: Kernel, states: &RivalStates, horizons: &[u32]) -> Result<Solution, Stalled> {
    let (rates, service) = attempt_rates(alike, kernel, states)?;
    let system = NetworkChain::new(Rivals { states, rates });
    let cycle = system.long_run()?;
    let elapsed = durations::elapsed(alike, cycle.slots, cycle.successes, 1.0 - cycle.successes);
    let has_successes = cycle.successes > LEAST_SUCCESS_SHARE;
    let cycle_work = states.rows().min(ROWS_IN_USE).pow(2) as f64 * ((states.m + 1) as f64).powi(3);
    let most_cycles = if has_successes { (10.0 * MOST_WORK / cycle_work) as usize } else { 0 };
    let solution = Solution {
        beta: service.attempt_rate(),
        beta_s: Some(rates.after_success),
        beta_c: Some(rates.after_collision),
        beta_d: service.rate_when_interrupted().map(|_| rates.interrupted),
        run_length: if has_successes { system.run_length()? } else { None },
        drop: service.drop.clamp(0.0, 1.0),
        collisions_per_success: ratio(1.0 - cycle.successes, cycle.successes).unwrap_or(0.0),
        ..Solution::new(alike, MODEL, cycle.gamma, cycle.successes / elapsed)
    };
    let jain = jain_curve(alike.nodes, horizons, most_cycles, system.cycles_after_success());
    Ok(durations::warn_if_approximate(alike, solution.with_jain(jain)))
}

/// The fixed point in (β_c, β_d), sought in logarithms between 1/max W and 1 (§VII-D and §XII-D).
fn attempt_rates(alike: &Alike, kernel: Kernel, states: &RivalStates) -> Result<(Rates, Service), Stalled> {
    let windows = &alike.backoff.windows;
    let rivals_at =
        |[collided, interrupted]: [f64; 2]| Rivals::new(states, windows[0], collided.exp(), interrupted.exp());
    let mut first_entry = vec![0.0; states.len()];
    first_entry[states.after_own_success()] = 1.0;
    let mut service = Service::default();
    let implied_rates = |logarithms: [f64; 2], accuracy: f64| {
        let rivals = rivals_at(logarithms);
        service =
            stationary_service(rivals, windows, kernel.at(rivals, accuracy).as_mut(), &mut first_entry, accuracy)?;
        // If interruptions never happen, a rate is 0/0. Its limit is 1, since rarer interruptions also leave less of
        // the counter.
        let rates = [service.rate_after_collision(), service.rate_when_interrupted()];
        Ok(rates.map(|rate| rate.unwrap_or(1.0).max(f64::MIN_POSITIVE).ln()))
    };
    let guess = constant_rate::solve(alike, Model::Window, &[]).map_or(1.0, |solution| solution.beta).ln();
    let bounds = -f64::from(alike.backoff.largest()).ln()..=0.0;
    let most_calls = (30.0 * MOST_WORK / service_work(alike, states)).min(3_000.0) as usize;
    let point = fixed_point_in_square(implied_rates, [guess; 2], bounds, most_calls)?;
    Ok((rivals_at(point).rates, service))
}
