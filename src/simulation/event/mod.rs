//! The event simulator: any stations and traffic, each station with its own view of the medium.

mod agenda;
mod countdown;
mod exchange;
mod frame;
mod horizons;
mod ledger;
mod medium;
mod nav;
mod plan;
mod queue;
mod receiver;
mod station;
pub mod timeline;
mod tracer;
mod traffic;

use super::draws::Seeded;
use crate::network::{Draw, Network};
use crate::time::Duration;
use ledger::Ledger;
use medium::Medium;
use plan::Plan;

/// Neither phase outlasts this, some thirty years, however little is sent. Nanoseconds then cannot overflow.
const LONGEST_PHASE: Duration = Duration::from_millis(1_000_000_000_000);

fn seeded_medium(network: &Network, seed: u64, horizons: &[u32]) -> Medium<Seeded> {
    let plan = Plan::new(network);
    let law = network.stations.first().map_or(Draw::Uniform, |station| station.backoff.draw);
    let ledger = Ledger::new(&plan, horizons);
    Medium::new(plan, Seeded::new(seed, law), ledger)
}
