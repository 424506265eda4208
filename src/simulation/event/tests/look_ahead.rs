//! The simulator lets each station run ahead of the others. On the same draws it must still send the same frames as the
//! plain simulator, which does not.

use proptest::prelude::*;

use super::networks::{any_table, any_table_with_levels};
use super::plain::PlainSimulator;
use crate::network::Draw;
use crate::simulation::draws::{Draws, SeededDraws, TrafficDraws};
use crate::simulation::event::frame::Signal;
use crate::simulation::event::ledger::Ledger;
use crate::simulation::event::medium::Medium;
use crate::simulation::event::plan::Plan;
use crate::simulation::event::shared::Shared;
use crate::simulation::event::timeline::{Activity, Span};
use crate::simulation::event::tracer::Tracer;
use crate::testing::{scenario, seeded};
use crate::time::{Duration, Instant};

/// Each station has its own stream of draws, since the two simulators take the stations in different orders.
struct PerStation(Vec<SeededDraws>);

impl Draws for PerStation {
    fn draw(&mut self, station: u16, window: u32) -> u32 {
        self.0[usize::from(station)].draw(station, window)
    }
}

impl TrafficDraws for PerStation {
    fn gap(&mut self, station: u16, mean: f64) -> Duration {
        self.0[usize::from(station)].gap(station, mean)
    }

    fn is_lost(&mut self, station: u16, chance: f64) -> bool {
        self.0[usize::from(station)].is_lost(station, chance)
    }
}

fn parts(link: &str) -> (Plan, PerStation, Ledger) {
    let scenario = scenario(link);
    let plan = Plan::new(&scenario.network);
    let stream = |station| SeededDraws::new(1_000 * scenario.run.seed + station, Draw::Uniform);
    let (draws, ledger) = (PerStation((0..plan.stations.len() as u64).map(stream).collect()), Ledger::new(&plan, &[]));
    (plan, draws, ledger)
}

/// If the plain simulator `builds_frames`, it also checks the table that saves the other from doing that.
fn compare(link: &str, builds_frames: bool) -> Result<(), TestCaseError> {
    let deadline = Instant::START + Duration::from_nanos(150_000_001);
    let (mut plan, draws, ledger) = parts(link);
    for queue in plan.queues.iter_mut().filter(|_| builds_frames) {
        queue.by_packets.clear();
    }
    let plain = PlainSimulator::run(Shared::new(plan, draws, ledger), deadline);

    let (plan, draws, ledger) = parts(link);
    let mut medium = Medium::new(plan, draws, ledger);
    medium.shared.tracer = Some(Tracer::new(plain.sent.len(), usize::MAX).into());
    medium.simulate(u64::MAX, deadline);

    let lanes = medium.shared.tracer.take().unwrap().finish(Vec::new()).lanes;
    for (station, (lane, sent)) in lanes.iter().zip(&plain.sent).enumerate() {
        let traced = |&Span { start, end, activity }: &Span| match activity {
            Activity::Sending { kind, to, packets, .. } => Some((start, end, kind, to, packets)),
            _ => None,
        };
        let expected = |&Signal { start, end, frame }: &Signal| {
            (start - Instant::START, end - Instant::START, frame.kind, frame.to, frame.packets)
        };
        let frames: Vec<_> = lane.iter().filter_map(traced).collect();
        for (frame, expected) in frames.iter().zip(sent.iter().map(expected)) {
            prop_assert_eq!(*frame, expected, "station {}", station);
        }
        prop_assert_eq!(frames.len(), sent.len());
    }
    prop_assert_eq!(&medium.shared.ledger.totals.flows, &plain.shared.ledger.totals.flows);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1_500))]

    #[test]
    fn both_simulators_send_the_same_frames_and_deliver_the_same_packets(link in any_table()) {
        compare(&link, true)?;
    }

    /// Both take frames from the table here. The two ways of filling a frame differ in whether CoDel looks at a packet
    /// that then does not fit, which one of these networks shows and which has nothing to do with levels.
    #[test]
    fn they_also_agree_where_signals_differ_in_strength(link in any_table_with_levels()) {
        compare(&link, false)?;
    }
}
