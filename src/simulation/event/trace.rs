//! Simulates the first frames of a run with a `Tracer` attached.

use super::medium::Medium;
use super::timeline::{TRACED_FRAMES, TRACED_STATIONS, Timeline};
use super::tracer::Tracer;
use crate::network::Network;
use crate::simulation::draws::TrafficDraws;
use crate::time::Instant;

/// The start of the network's simulation.
pub fn timeline(network: &Network, seed: u64) -> Timeline {
    follow(super::seeded_medium(network, seed, &[]), TRACED_FRAMES)
}

pub(super) fn follow(mut medium: Medium<impl TrafficDraws>, frames: usize) -> Timeline {
    let plan = &medium.shared.plan;
    let names: Vec<String> = plan.stations.iter().map(|station| station.name.clone()).collect();
    let longest_delay = plan.queues.iter().filter_map(|queue| plan.delay(queue.from, queue.to)).max();
    let longest_timeout = plan.queues.iter().map(|queue| queue.ack_timeout.max(queue.cts_timeout)).max();
    let until_fates_are_known = longest_delay.unwrap_or_default() + longest_timeout.unwrap_or_default();
    medium.shared.tracer = Some(Box::new(Tracer::new(names.len().min(TRACED_STATIONS), frames)));
    let mut deadline = Instant::START + super::LONGEST_PHASE;
    while medium.now() < deadline {
        medium.simulate_next_frame(deadline);
        if let Some(end) = medium.shared.tracer.as_ref().and_then(|tracer| tracer.end()) {
            deadline = deadline.min(end + until_fates_are_known);
        }
    }
    medium.shared.tracer.take().expect("it was set above").finish(names)
}
