//! The bounds that the advice keeps to where the user sets none.

use super::lengths::{Purpose, run_for};
use super::start::Start;
use crate::network::Traffic;
use crate::numeric::round_up;
use crate::parameters::Goal;
use crate::scenario::StudyOptions;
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
pub fn own_search(options: &StudyOptions) -> Search {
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

/// The search within all the bounds, and today's figures. Nothing while their runs are unfinished.
pub fn search(runs: &mut RunCache, start: &Start, options: &StudyOptions) -> Option<(Search, Candidate)> {
    let search = own_search(options);
    let [today, mended] = [&start.today, &start.mended]
        .map(|scenario| search.measure(runs, scenario, &run_for(Purpose::Finalist, scenario)));
    let (today, mended, network) = (today?, mended?, &start.mended.network);
    // Where the radios already pass a usual bound, the next round number takes its place. That stays put as they improve.
    let usual = |bound: Bound, usual: f64| {
        bound.figure(&mended).map(|figure| if figure <= usual { usual } else { round_up(ROOM * figure) })
    };
    let share = |bound: Bound, share: f64| usual(bound, share).filter(|&share| share < 1.0);
    let has_tcp = network.flows.iter().any(|flow| matches!(flow.traffic, Traffic::Tcp { .. }));
    // The bound on runs only makes up for what the usual one on waits would miss.
    let bounds_runs = options.max_access_delay.is_none() && network.greedy_senders() > 1;
    let own = search.bounds;
    let bounds = Bounds {
        max_wait_ms: own.max_wait_ms.or(usual(Bound::Wait, USUAL_WAIT_MS)),
        max_run_length: own.max_run_length.or(usual(Bound::RunLength, USUAL_RUN_LENGTH).filter(|_| bounds_runs)),
        max_drop: own.max_drop.or(share(Bound::Drop, if has_tcp { USUAL_DROP_WITH_TCP } else { USUAL_DROP })),
        max_loss: share(Bound::Loss, USUAL_LOSS).filter(|_| options.goal == Goal::Delay),
        ..own
    };
    Some((Search { bounds, ..search }, today))
}
