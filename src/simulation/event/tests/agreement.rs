//! On alike nodes the event simulator is the cycle simulator, and `exact`.

use proptest::prelude::*;

use super::by_events;
use crate::network::{Alike, Layout};
use crate::radio::Rules;
use crate::simulation::cycle::first_winners;
use crate::simulation::details::{DetailRecorder, RECENT_SUCCESSES};
use crate::simulation::draws::{Draws, PerNode, TrafficDraws};
use crate::simulation::event::ledger::Ledger;
use crate::simulation::event::medium::Medium;
use crate::simulation::event::plan::Plan;
use crate::testing::{any_network, by_cycles, scenario, seeded, solved};
use crate::time::{Duration, Instant};
use crate::{Model, Solution};

/// The counters of `PerNode`, for stations of which the first may be a silent hub.
struct PerSender(PerNode, u16);

impl Draws for PerSender {
    fn draw(&mut self, station: u16, window: u32) -> u32 {
        self.0.draw(station - self.1, window)
    }
}

impl TrafficDraws for PerSender {
    fn gap(&mut self, _: u16, _: f64) -> Duration {
        unreachable!("alike nodes are saturated")
    }

    fn is_lost(&mut self, _: u16, _: f64) -> bool {
        unreachable!("alike nodes have no noise")
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 100_000, ..seeded(600) })]

    #[test]
    fn the_same_counters_give_the_same_winners(link in any_network(1..=12), rts in prop::sample::select(&["no", "yes"][..])) {
        let network = scenario(&format!("{link}&rts={rts}")).network;
        let Ok(alike) = Alike::try_from(&*network) else { return Err(TestCaseError::reject("RTS changes more")) };
        // No placing of stations can put two senders farther apart than by way of their receiver.
        prop_assume!(alike.access.rules != Rules::Paper && alike.fits_cycle_model() && alike.delay <= 2 * alike.receiver_delay);

        let plan = Plan::new(&network);
        let mut ledger = Ledger::new(&plan, &[]);
        ledger.details = Some(DetailRecorder::new(alike.nodes).into());
        let draws = PerSender(PerNode::new(alike.nodes), (alike.layout == Layout::Shared).into());
        let mut medium = Medium::new(plan, draws, ledger);
        medium.simulate(RECENT_SUCCESSES as u64 - 10, Instant::NEVER - Duration::NANOSECOND);
        let ledger = &medium.shared.ledger;

        let mut winners = first_winners(&alike, PerNode::new(alike.nodes), ledger.totals.tally.cycles as usize);
        winners.retain(|&winner| usize::from(winner) < alike.nodes);
        prop_assert_eq!(ledger.details.as_ref().unwrap().details().winners, winners);
    }
}

/// 5 standard errors of the difference of two runs, in half-widths of one: passed once in 50,000 comparisons.
const HALF_WIDTHS: f64 = 5.0 * std::f64::consts::SQRT_2 / 2.04;
/// Figures with no interval each rest on over 50,000 events, which puts their errors near 0.5%.
const SHARE_WITHOUT_INTERVAL: f64 = 0.025;

#[track_caller]
fn assert_agree(events: &Solution, other: &Solution) {
    let with_intervals = |of: &Solution| {
        let station = of.stations.last().unwrap();
        [(of.gamma, of.gamma_ci), (of.theta, of.theta_ci), (of.run_length.unwrap(), of.run_length_ci)]
            .into_iter()
            .chain([
                (of.mbps, of.mbps_ci),
                (of.flows[0].mbps, of.flows[0].mbps_ci),
                (station.gamma.unwrap(), station.gamma_ci),
            ])
    };
    for ((found, half_width), (expected, _)) in with_intervals(events).zip(with_intervals(other)) {
        assert!(
            (found - expected).abs() <= HALF_WIDTHS * half_width.unwrap(),
            "{found} {expected}\n{events:?}\n{other:?}"
        );
    }
    let rest = |of: &Solution| {
        let airtimes = [of.stations[0].airtime, of.stations.last().unwrap().airtime];
        [Some(of.beta), of.beta_s, of.beta_c, of.beta_d, of.jain, Some(1.0 - of.drop), airtimes[0], airtimes[1]]
    };
    for (found, expected) in rest(events).into_iter().zip(rest(other)) {
        let error = found.unwrap() / expected.unwrap() - 1.0;
        assert!(error.abs() < SHARE_WITHOUT_INTERVAL, "{found:?} {expected:?}\n{events:?}\n{other:?}");
    }
    assert_eq!(events.m, other.m);
}

#[test]
fn every_figure_agrees_with_exact_and_the_cycle_simulator() {
    let pairs = ["layout=link&distance=10km", "rules=edca&delay=20&attempts=3", "layout=link&distance=2km&rts=yes"];
    for link in pairs.map(|link| format!("phy=11a&{link}&cycles=400000")) {
        let (events, exact) = (by_events(&link), solved(&link));
        assert_eq!(exact.model, Model::Exact);
        assert_agree(&events, &exact);
        assert_agree(&events, &by_cycles(&link));
    }
    for link in ["phy=11a&nodes=5&delay=17", "phy=11b&nodes=4&delay=41&rts=yes&rules=edca&frame=3"] {
        let link = format!("{link}&cycles=400000");
        assert_agree(&by_events(&link), &by_cycles(&link));
    }
}

#[test]
fn an_analysis_takes_rts_only_where_it_changes_nothing_but_durations() {
    // Bianchi's T_s with RTS/CTS: the RTS (272), the CTS (248), two SIFS and two turnarounds more than without.
    let alone = solved("nodes=1&rts=yes&model=bianchi");
    assert!((alone.theta - 4_112.0 / (4_632.0 + 330.0 + 560.0)).abs() < 1e-12, "{alone:?}");
    let declined = crate::solve(&scenario("phy=11a&layout=link&distance=10km&rts=yes&model=exact")).unwrap_err();
    assert!(declined.to_string().contains("RTS"), "{declined}");
}
