mod agreement;
mod conservation;
mod levels;
mod look_ahead;
mod networks;
mod plain;
mod replies;
mod runs;
mod stack;
mod timelines;

use super::EventRun;
use crate::testing::scenario;
use crate::{Scenario, Solution};

/// A link with a station table, whose rows are parted by spaces.
fn with_table(link: &str, table: &str) -> String {
    format!("{link}&stations={}", table.replace(' ', "%0A"))
}

fn event_run(Scenario { network, run, .. }: &Scenario) -> EventRun {
    EventRun::new(network, run, &[run.horizon])
}

/// The event simulator's figures, even where the cycle simulator would answer.
fn by_events(link: &str) -> Solution {
    let mut run = event_run(&scenario(link));
    run.advance(u64::MAX);
    run.solution().unwrap()
}
