//! What holds on any network at any moment.

use proptest::prelude::*;

use super::event_run;
use super::networks::any_table;
use crate::network::CCA_TIME;
use crate::simulation::event::figures::Figures;
use crate::simulation::event::plan::Source;
use crate::simulation::event::seeded_medium;
use crate::simulation::event::timeline::{Activity, Fate, FrameKind, Span};
use crate::simulation::event::trace::timeline;
use crate::simulation::event::tracer::Tracer;
use crate::testing::{scenario, seeded};
use crate::time::{Duration, Instant};

/// The nanoseconds of the frames among `spans`, each weighted by its kind and the share of its packets that arrived.
fn time_sending<'a>(spans: impl IntoIterator<Item = &'a Span>, weight: fn(FrameKind, f64) -> f64) -> f64 {
    let weighted = |span: &Span| {
        let Activity::Sending { kind, packets, fate, .. } = span.activity else { return 0.0 };
        let arrived = match fate {
            Fate::Received => 1.0,
            Fate::Partly(good) => f64::from(good) / f64::from(packets),
            _ => 0.0,
        };
        weight(kind, arrived) * (span.end - span.start).nanos_f64()
    };
    spans.into_iter().map(weighted).sum()
}

/// The nanoseconds in which at least one station sends.
fn time_busy(spans: &[Span]) -> f64 {
    let frames = spans.iter().filter(|span| matches!(span.activity, Activity::Sending { .. }));
    let mut edges: Vec<(Duration, i32)> = frames.flat_map(|span| [(span.start, 1), (span.end, -1)]).collect();
    edges.sort();
    let (mut senders, mut busy) = (0, 0.0);
    for pair in edges.windows(2) {
        senders += pair[0].1;
        if senders > 0 {
            busy += (pair[1].0 - pair[0].0).nanos_f64();
        }
    }
    busy
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_packet_is_delivered_once_or_lost_or_still_queued(link in any_table()) {
        let scenario = scenario(&link);
        let mut medium = seeded_medium(&scenario.network, scenario.run.seed, &[]);
        for millis in [3, 40, 41, 500] {
            medium.simulate(u64::MAX, Instant::START + Duration::from_millis(millis));
            let (totals, shared) = (medium.totals(), &medium.shared);
            let on_their_way = |flow: u16| {
                shared.flows[usize::from(flow)].unsent + shared.queues[usize::from(shared.plan.flow(flow).queue)].undelivered(flow)
            };
            for (flow, (state, counted)) in (0..).zip(shared.flows.iter().zip(&totals.flows)) {
                prop_assert_eq!(counted.accepted, counted.delivered + counted.lost + on_their_way(flow));
                match shared.plan.flow(flow).source {
                    Source::Poisson { capacity, .. } => prop_assert!(state.queued <= capacity),
                    Source::Refilled { capacity } => prop_assert_eq!(state.queued, capacity),
                    // Each place in the window is a packet on its way, or one whose reply is.
                    Source::Tcp { window, is_auto, replies } => {
                        prop_assert_eq!(on_their_way(flow) + state.unanswered + 2 * on_their_way(replies), state.tcp.in_flight);
                        prop_assert!(state.tcp.in_flight == window || (is_auto && (2..window).contains(&state.tcp.in_flight)));
                    }
                    Source::Saturated | Source::TcpReplies { .. } => {}
                }
            }
        }
    }

    #[test]
    fn figures_are_in_range_and_the_same_in_any_chunks(link in any_table()) {
        let in_chunks = |sizes: &[u64]| {
            let mut run = event_run(&scenario(&link)).with_details();
            sizes.iter().cycle().take_while(|&&size| { run.advance(size); !run.is_finished() }).count();
            (run.solution().unwrap(), run.details())
        };
        let (solution, details) = in_chunks(&[u64::MAX]);
        prop_assert_eq!(&(solution.clone(), details), &in_chunks(&[1, 97, 13]));

        let air = solution.airtime.unwrap();
        let of_stations = solution.stations.iter().flat_map(|station| [station.gamma, station.airtime]).flatten();
        let of_network = [solution.gamma, solution.beta, solution.drop, air.delivered, air.control, air.wasted, air.idle, air.others];
        let mut shares = of_stations.chain(of_network).chain(solution.jain).chain(solution.flows.iter().map(|flow| flow.lost));
        prop_assert!(shares.all(|share| (0.0..=1.0).contains(&share)), "{solution:?}");
        prop_assert!((solution.flows.iter().map(|flow| flow.mbps).sum::<f64>() - solution.mbps).abs() < 1e-9);
        prop_assert!(!format!("{solution:?}").contains("NaN") && !format!("{solution:?}").contains("inf"), "{solution:?}");
    }

    #[test]
    fn airtime_is_that_of_the_frames_in_the_timeline(link in any_table()) {
        let (scenario, length) = (scenario(&link), Duration::from_millis(100));
        let network = &*scenario.network;
        let mut medium = seeded_medium(network, scenario.run.seed, &[]);
        medium.shared.tracer = Some(Tracer::new(medium.shared.plan.stations.len(), usize::MAX).into());
        medium.simulate(u64::MAX, Instant::START + length);
        let lanes = medium.shared.tracer.take().unwrap().finish(Vec::new()).lanes;
        let solution = Figures { network, plan: &medium.shared.plan, m: 0, totals: &medium.totals(), groups: None }.solution();

        let share = |nanos: f64| (nanos / length.nanos_f64()).min(1.0);
        for (station, lane) in solution.stations.iter().zip(&lanes) {
            prop_assert!((station.airtime.unwrap() - share(time_sending(lane, |_, _| 1.0))).abs() < 1e-9);
        }
        let (air, spans) = (solution.airtime.unwrap(), lanes[..network.stations.len()].concat());
        let (busy, with_neighbours) = (share(time_busy(&spans)), share(time_busy(&lanes.concat())));
        prop_assert!((air.idle + air.others - (1.0 - busy)).abs() < 1e-9, "{air:?} {busy}");
        prop_assert!((air.idle - (1.0 - with_neighbours)).abs() < 1e-9, "{air:?} {with_neighbours}");
        // Frames that overlap share their time, and a packet that arrives twice is delivered once, so these are bounds.
        let control = time_sending(&spans, |kind, _| f64::from(kind != FrameKind::Data));
        let least_control = busy * control / time_sending(&spans, |_, _| 1.0).max(1.0);
        prop_assert!((least_control - 1e-9..=share(control) + 1e-9).contains(&air.control), "{air:?} {control}");
        let arrived = time_sending(&spans, |kind, arrived| f64::from(kind == FrameKind::Data) * arrived);
        prop_assert!(air.delivered <= share(arrived) + 1e-9, "{air:?} {arrived}");
    }

    #[test]
    fn no_station_sends_two_frames_at_once_or_counts_down_while_it_defers(link in any_table()) {
        let scenario = scenario(&link);
        for lane in timeline(&scenario.network, scenario.run.seed).lanes {
            let mut deferring_until = Duration::ZERO;
            let mut sending_until = Duration::ZERO;
            for span in lane {
                match span.activity {
                    Activity::Countdown { .. } => {
                        // A signal counts only once CCA detects it.
                        prop_assert!(span.start >= deferring_until || span.end - span.start <= CCA_TIME);
                        continue;
                    }
                    Activity::Sending { .. } => {
                        prop_assert!(span.start >= sending_until);
                        sending_until = span.end;
                    }
                    Activity::Hearing { .. } | Activity::Nav | Activity::Waiting { .. } => {}
                }
                deferring_until = deferring_until.max(span.end);
            }
        }
    }
}
