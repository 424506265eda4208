//! The bounds that the advice keeps to where the user sets none.

use super::lengths::{Purpose, run_for};
use super::start::StartingPoint;
use crate::network::Traffic;
use crate::numeric::round_up;
use crate::parameters::Goal;
use crate::scenario::{Scenario, StudyOptions};
use crate::study::RunCache;
use crate::study::search::{Bound, Bounds, Candidate, Effort, Search};

/// Linux's TCP takes a packet for lost no sooner than this.
const USUAL_WAIT_MS: f64 = 200.0;
/// Only one packet of each run waits for the channel, so past this length the 99th percentile begins to miss them.
const USUAL_RUN_LENGTH: f64 = 50.0;
const USUAL_DROP: f64 = 0.01;
/// Real TCP slows down at each drop, which the simulator leaves out.
const USUAL_DROP_WITH_TCP: f64 = 0.001;
/// A shorter delay is not to be had by losing packets.
const USUAL_LOSS: f64 = 0.01;
/// A bound that follows from today's figure leaves this much room for the error of another run.
const ROOM: f64 = 1.1;

/// The search within the user's own bounds alone.
pub fn search_within_own_bounds(options: &StudyOptions) -> Search {
    let effort = Effort {
        screening: |scenario| run_for(Purpose::Screening, scenario),
        full: |scenario| run_for(Purpose::Finalist, scenario),
        finalists_per_round: 4,
        most_rounds: 2,
        slack: 0.25,
    };
    let max_wait_ms = options.max_access_delay.map(|most| most.micros() / 1e3);
    Search { goal: options.goal, bounds: Bounds { max_wait_ms, report_waits: true, ..Bounds::of(options) }, effort }
}

pub struct ResolvedBounds {
    /// The search within all the bounds.
    pub search: Search,
    pub today: Candidate,
    /// The usual bounds that the radios already break, in words.
    pub loosened: String,
}

/// Nothing while the runs of today's settings are unfinished.
pub fn resolve(runs: &mut RunCache, start: &StartingPoint, options: &StudyOptions) -> Option<ResolvedBounds> {
    let search = search_within_own_bounds(options);
    let [today, corrected] = [&start.today, &start.corrected]
        .map(|scenario| search.measure(runs, scenario, &run_for(Purpose::Finalist, scenario)));
    let (today, corrected, own, usual) = (today?, corrected?, search.bounds, usual_bounds(&start.corrected, options));
    // Where the radios already break a usual bound, the next round number takes its place. That stays put as they improve.
    let held = |bound: Bound, usual: Option<f64>| {
        let (usual, figure) = (usual?, bound.figure(&corrected)?);
        Some(if figure <= usual { usual } else { round_up(ROOM * figure) })
    };
    let bounds = Bounds {
        max_wait_ms: own.max_wait_ms.or(held(Bound::Wait, usual.max_wait_ms)),
        max_run_length: own.max_run_length.or(held(Bound::RunLength, usual.max_run_length)),
        max_drop: own.max_drop.or(held(Bound::Drop, usual.max_drop).filter(|&share| share < 1.0)),
        max_loss: held(Bound::Loss, usual.max_loss).filter(|&share| share < 1.0),
        ..own
    };
    Some(ResolvedBounds { search: Search { bounds, ..search }, today, loosened: usual.broken_by(&corrected) })
}

/// Those that the user has not replaced.
pub fn usual_bounds(Scenario { network, .. }: &Scenario, options: &StudyOptions) -> Bounds {
    let has_tcp = network.flows.iter().any(|flow| matches!(flow.traffic, Traffic::Tcp { .. }));
    let has_usual_wait = options.max_access_delay.is_none();
    // The bound on runs only makes up for what the usual one on waits would miss.
    let bounds_runs = has_usual_wait && options.max_run_length.is_none() && network.greedy_senders() > 1;
    Bounds {
        max_wait_ms: has_usual_wait.then_some(USUAL_WAIT_MS),
        max_run_length: bounds_runs.then_some(USUAL_RUN_LENGTH),
        max_drop: options.max_drop.is_none().then_some(if has_tcp { USUAL_DROP_WITH_TCP } else { USUAL_DROP }),
        max_loss: (options.goal == Goal::Delay).then_some(USUAL_LOSS),
        ..Bounds::default()
    }
}
