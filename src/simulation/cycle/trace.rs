//! A few cycles in full, for the timeline.

use super::channel::Channel;
use super::log::Log;
use crate::network::Alike;
use crate::simulation::draws::Draws;
use crate::simulation::tally::Tally;
use crate::time::Duration;

pub const TRACED_CYCLES: usize = 200;
/// A timeline with more rows than this would be unreadable.
pub const TRACED_NODES: usize = 8;

/// Times are from the cycle's common origin.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TracedCycle {
    /// The time to the next cycle's common origin.
    pub duration: Duration,
    pub senders: usize,
    pub first_sender: u16,
    pub first_start: Duration,
    pub last_start: Duration,
    /// The first few nodes.
    pub nodes: Vec<TracedNode>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct TracedNode {
    pub stage: u16,
    pub origin: Duration,
    pub counter: u32,
    /// When it sent, if it did.
    pub start: Option<Duration>,
    pub next_origin: Duration,
    pub next_counter: u32,
}

/// The first cycles of the scenario's simulation.
pub fn trace(alike: &Alike, seed: u64) -> Vec<TracedCycle> {
    follow(super::seeded_channel(alike, seed), TRACED_CYCLES)
}

pub(super) fn follow(mut channel: Channel<impl Draws>, cycles: usize) -> Vec<TracedCycle> {
    let (mut before, mut log) = (channel.countdowns(), Log::default());
    log.reset(1);
    let simulate = |_| {
        let stages: Vec<u16> = (0..before.len().min(TRACED_NODES)).map(|node| channel.stage(node as u16)).collect();
        channel.simulate(&mut Tally::default(), &mut log);
        let duration = log.durations[0];
        let (after, senders) = (channel.countdowns(), channel.senders());
        let node = |(node, stage): (usize, u16)| TracedNode {
            stage,
            origin: before[node].origin,
            counter: before[node].counter,
            start: senders.iter().find(|sender| usize::from(sender.node) == node).map(|sender| sender.start),
            next_origin: duration + after[node].origin,
            next_counter: after[node].counter,
        };
        let starts = || senders.iter().map(|sender| (sender.start, sender.node));
        let ((first_start, first_sender), (last_start, _)) =
            (starts().min().unwrap_or_default(), starts().max().unwrap_or_default());
        let nodes = stages.into_iter().enumerate().map(node).collect();
        before = after;
        TracedCycle { duration, senders: senders.len(), first_sender, first_start, last_start, nodes }
    };
    (0..cycles).map(simulate).collect()
}
