//! Scripted draws, and the timelines worked out for them from the rules. Times are microseconds.
//!
//! At 24 Mb/s in 802.11a a data frame lasts 536, an RTS, CTS or ACK 28, SIFS 16, a slot 9 and AIFS 34.

use std::collections::VecDeque;

use super::with_table;
use crate::simulation::draws::{Draws, TrafficDraws};
use crate::simulation::event::ledger::Ledger;
use crate::simulation::event::medium::Medium;
use crate::simulation::event::plan::Plan;
use crate::simulation::event::timeline::Fate::{Collided, Late, LostToNoise, Partly, Received, Unanswered, Unheard};
use crate::simulation::event::timeline::FrameKind::{Ack, CfEnd, Cts, Data, Rts};
use crate::simulation::event::timeline::{Activity, Fate, FrameKind, Timeline};
use crate::simulation::event::trace::follow;
use crate::testing::scenario;
use crate::time::{Duration, Instant};

/// Each station's counters, from 0 as in the standard; the gaps between arrivals; and which packets noise takes.
#[derive(Default)]
pub struct ScriptedDraws {
    counters: Vec<VecDeque<u32>>,
    gaps: VecDeque<i64>,
    pub losses: VecDeque<bool>,
    /// The chances of loss that were drawn for.
    pub chances: Vec<f64>,
}

impl ScriptedDraws {
    pub fn of(counters: &[&[u32]]) -> ScriptedDraws {
        ScriptedDraws {
            counters: counters.iter().map(|own| own.iter().copied().collect()).collect(),
            ..ScriptedDraws::default()
        }
    }

    pub fn medium(self, link: &str) -> Medium<ScriptedDraws> {
        let plan = Plan::new(&scenario(link).network);
        let ledger = Ledger::new(&plan, &[]);
        Medium::new(plan, self, ledger)
    }

    pub fn timeline(self, link: &str, frames: usize) -> Timeline {
        follow(self.medium(link), frames)
    }
}

impl Draws for ScriptedDraws {
    fn draw(&mut self, station: u16, _: u32) -> u32 {
        1 + self.counters[usize::from(station)].pop_front().unwrap_or(500)
    }
}

impl TrafficDraws for ScriptedDraws {
    fn gap(&mut self, _: u16, _: f64) -> Duration {
        Duration::from_micros(self.gaps.pop_front().unwrap_or(1_000_000))
    }

    fn is_lost(&mut self, _: u16, chance: f64) -> bool {
        self.chances.push(chance);
        self.losses.pop_front().unwrap_or(false)
    }
}

fn spans<T>(timeline: &Timeline, station: usize, pick: impl Fn(Activity) -> Option<T>) -> Vec<(f64, f64, T)> {
    let lane = timeline.lanes[station].iter();
    lane.filter_map(|span| Some((span.start.micros(), span.end.micros(), pick(span.activity)?))).collect()
}

pub fn frames(timeline: &Timeline, station: usize) -> Vec<(f64, f64, (FrameKind, Fate))> {
    spans(
        timeline,
        station,
        |doing| if let Activity::Sending { kind, fate, .. } = doing { Some((kind, fate)) } else { None },
    )
}

fn times_of(timeline: &Timeline, station: usize, activity: Activity) -> Vec<(f64, f64)> {
    let spans = spans(timeline, station, |doing| (doing == activity).then_some(()));
    spans.into_iter().map(|(start, end, ())| (start, end)).collect()
}

#[test]
fn an_rts_exchange_holds_a_bystander_by_its_nav() {
    let timeline = ScriptedDraws::of(&[&[], &[2], &[9]]).timeline("phy=11a&delay=10&rts=yes", 5);
    assert_eq!(frames(&timeline, 1), [(52.0, 80.0, (Rts, Received)), (160.0, 696.0, (Data, Received))]);
    assert_eq!(frames(&timeline, 0), [(106.0, 134.0, (Cts, Received)), (722.0, 750.0, (Ack, Received))]);
    assert_eq!(times_of(&timeline, 1, Activity::Waiting { answered: true }), [(80.0, 144.0), (696.0, 760.0)]);
    // The bystander detects the RTS at 66, three slots in. Each frame's NAV allows nothing for distance.
    assert_eq!(times_of(&timeline, 2, Activity::Countdown { stage: 0, from: 9, to: 6 }), [(34.0, 66.0)]);
    assert_eq!(times_of(&timeline, 2, Activity::Nav), [(90.0, 750.0)]);
    assert_eq!(frames(&timeline, 2), [(760.0 + 34.0 + 54.0, 876.0, (Rts, Received))]);
}

#[test]
fn hidden_stations_collide_until_one_draws_clear_of_the_other() {
    let timeline = ScriptedDraws::of(&[&[], &[0, 1, 0], &[20, 200]]).timeline("phy=11a&delay=10&hidden=yes", 5);
    let first =
        [(34.0, 570.0, (Data, Collided)), (678.0, 1_214.0, (Data, Collided)), (1_313.0, 1_849.0, (Data, Received))];
    assert_eq!(frames(&timeline, 1), first);
    assert_eq!(frames(&timeline, 2), [(214.0, 750.0, (Data, Collided))]);
    // The timeout is SIFS, a slot, the preamble and the round trip.
    assert_eq!(times_of(&timeline, 2, Activity::Waiting { answered: false }), [(750.0, 815.0)]);
    assert_eq!(frames(&timeline, 0), [(1_875.0, 1_903.0, (Ack, Received))]);
}

#[test]
fn a_late_ack_is_ignored_and_its_packet_counted_once() {
    const LINK: &str = "phy=11a&nodes=1&delay=20&ack-timeout=45&attempts=2";
    let script = || ScriptedDraws::of(&[&[], &[0, 3, 0]]);
    let timeline = script().timeline(LINK, 5);
    assert_eq!(times_of(&timeline, 1, Activity::Waiting { answered: false }), [(570.0, 615.0), (1_251.0, 1_296.0)]);
    assert_eq!(frames(&timeline, 0), [(606.0, 634.0, (Ack, Late)), (1_287.0, 1_315.0, (Ack, Late))]);
    // Each ACK still keeps the medium busy, until 654 and 1,335.
    let starts: Vec<f64> = frames(&timeline, 1).into_iter().map(|(start, ..)| start).collect();
    assert_eq!(starts, [34.0, 654.0 + 34.0 + 27.0, 1_335.0 + 34.0]);

    let mut medium = script().medium(LINK);
    medium.simulate(u64::MAX, Instant::START + Duration::from_micros(1_360));
    let totals = medium.totals();
    assert_eq!((totals.flows[0].delivered, totals.flows[0].lost, totals.tally.drops), (1, 0, 1));
}

/// Four packets at MCS 7 last 800, of which the preamble is 36; a Block Ack lasts 32, and AIFS 43.
#[test]
fn an_aggregate_arrives_in_part_and_its_lost_packets_go_again() {
    let script = ScriptedDraws { losses: [false, true, false, true].into(), ..ScriptedDraws::of(&[&[], &[0, 1]]) };
    let timeline = script.timeline("phy=11n&nodes=1&aggregate=4&loss=0.5", 3);
    assert_eq!(frames(&timeline, 1), [(43.0, 843.0, (Data, Partly(2))), (943.0, 1_743.0, (Data, Received))]);
    assert_eq!(frames(&timeline, 0), [(859.0, 891.0, (Ack, Received))]);
    assert_eq!(times_of(&timeline, 1, Activity::Countdown { stage: 0, from: 1, to: 0 }), [(934.0, 943.0)]);

    // The packets' parts end at 270, 461, 652 and 843, and a hidden station's frame lasts 56.
    let link = with_table("phy=11n", "name,x,y,up,aggregate,payload,hidden a,0m,0m,max,4,, b,0m,0m,max,1,100,a");
    for (counter, start, left) in [(44, 439.0, 2), (47, 466.0, 3)] {
        let timeline = ScriptedDraws::of(&[&[], &[0], &[counter]]).timeline(&link, 3);
        assert_eq!(frames(&timeline, 2), [(start, start + 56.0, (Data, Collided))]);
        assert_eq!(frames(&timeline, 1), [(43.0, 843.0, (Data, Partly(left)))]);
    }
}

#[test]
fn an_aggregate_stays_within_64_of_its_oldest_packet() {
    let sizes = [16, 16, 16, 16, 4, 1];
    let losses = sizes.into_iter().flat_map(|size| (0..size).map(|part| part == 0)).collect();
    let timeline = ScriptedDraws { losses, ..ScriptedDraws::of(&[&[], &[]]) }
        .timeline("phy=11n&nodes=1&aggregate=16&loss=0.5", 11);
    let sent =
        spans(&timeline, 1, |doing| if let Activity::Sending { packets, .. } = doing { Some(packets) } else { None });
    assert_eq!(sent.into_iter().map(|(.., packets)| packets).collect::<Vec<_>>(), sizes);
    assert_eq!(frames(&timeline, 1)[5].2, (Data, LostToNoise));
}

#[test]
fn an_rts_with_no_answer_clears_the_nav_and_one_into_a_nav_gets_no_cts() {
    let table = "name,x,y,to,up,hidden hub,0m,0m,,,a a,0m,0m,hub,max, b,0m,0m,hub,max,";
    let timeline = ScriptedDraws::of(&[&[], &[0], &[5]]).timeline(&with_table("phy=11a&rts=yes", table), 2);
    assert_eq!(frames(&timeline, 1), [(34.0, 62.0, (Rts, Unheard))]);
    assert_eq!(times_of(&timeline, 2, Activity::Nav), [(62.0, 62.0 + 32.0 + 28.0 + 20.0 + 18.0)]);
    assert_eq!(frames(&timeline, 2)[0].0, 160.0 + 34.0 + 45.0);

    // The hub overhears an RTS for `far`, and `b` hears only the hub.
    let table = "name,x,y,to,up,hidden hub,0m,0m,,, a,0m,0m,far,max,far b,0m,0m,hub,max,a far,0m,0m,,,";
    let timeline = ScriptedDraws::of(&[&[], &[0], &[4], &[]]).timeline(&with_table("phy=11a&rts=yes", table), 2);
    assert_eq!(frames(&timeline, 2), [(70.0, 98.0, (Rts, Unanswered))]);
}

#[test]
fn a_packet_that_finds_its_station_idle_backs_off_only_on_a_busy_medium() {
    let first_start = |link: &str, arrival: i64, counters: &[&[u32]]| {
        let timeline = ScriptedDraws { gaps: [arrival].into(), ..ScriptedDraws::of(counters) }.timeline(link, 3);
        frames(&timeline, 1).into_iter().find(|(.., (kind, _))| *kind == Data).unwrap().0
    };
    assert_eq!(first_start("phy=11a&nodes=1&up=1", 1_000, &[&[], &[5]]), 1_034.0);
    assert_eq!(first_start("phy=11a&nodes=1&up=1&rules=edca", 1_000, &[&[], &[5]]), 43.0 + 107.0 * 9.0);
    assert_eq!(first_start("phy=11a&nodes=1&up=1", 50, &[&[], &[5]]), 34.0 + 45.0);
    // The hub's frame lasts from 34 to 570, and the ACK to 614.
    assert_eq!(first_start("phy=11a&layout=link&up=1", 300, &[&[0], &[0, 7]]), 614.0 + 34.0 + 63.0);
}

#[test]
fn a_bystander_of_a_spoilt_frame_waits_for_eifs_and_no_one_waits_on_a_frame_with_no_ack() {
    // The first frame leads by a slot, so the third station locks on to it: 580 + SIFS + an ACK at 6 Mb/s.
    let timeline = ScriptedDraws::of(&[&[], &[0], &[1], &[3]]).timeline("phy=11a&nodes=3&delay=10", 3);
    assert_eq!(frames(&timeline, 3)[0].0, 580.0 + 16.0 + 44.0 + 34.0 + 18.0);

    let timeline = ScriptedDraws::of(&[&[], &[0, 9], &[2]]).timeline("phy=11a&ack=no&rts=yes", 2);
    assert_eq!(frames(&timeline, 1), [(34.0, 570.0, (Data, Received))]);
    assert_eq!((frames(&timeline, 2)[0].0, frames(&timeline, 0)), (570.0 + 34.0 + 18.0, vec![]));
}

fn sizes(timeline: &Timeline, station: usize) -> Vec<(u16, u16, u16)> {
    let sent = |doing| match doing {
        Activity::Sending { kind: Data, to, mpdus, packets, .. } => Some((to, mpdus, packets)),
        _ => None,
    };
    spans(timeline, station, sent).into_iter().map(|(.., size)| size).collect()
}

/// Under EDCA AIFS is 43, and an exchange takes 580.
#[test]
fn a_txop_holds_the_exchanges_that_fit_and_a_cf_end_gives_back_the_rest() {
    let sent = |txop: u32| {
        let timeline = ScriptedDraws::of(&[&[], &[0], &[5]]).timeline(&format!("phy=11a&rules=edca&txop={txop}"), 7);
        let starts = |station| frames(&timeline, station).into_iter().map(|(start, _, (kind, _))| (start, kind));
        (starts(1).collect::<Vec<_>>(), times_of(&timeline, 2, Activity::Nav)[0], starts(2).next().unwrap().0)
    };
    // The bystander has counted one slot of its five.
    let two = vec![(43.0, Data), (639.0, Data)];
    assert_eq!(sent(1_176), (two.clone(), (579.0, 1_219.0), 1_219.0 + 43.0 + 36.0));
    assert_eq!(sent(1_219), (two.clone(), (579.0, 1_262.0), 1_262.0 + 43.0 + 36.0));
    assert_eq!(sent(1_700), ([two, vec![(1_235.0, CfEnd)]].concat(), (579.0, 1_263.0), 1_263.0 + 43.0 + 36.0));
    assert_eq!(sent(1_175).0[..2], [(43.0, Data), (639.0, CfEnd)]);
    let (_, nav, next) = sent(32);
    assert_eq!((nav, next), ((579.0, 623.0), 623.0 + 43.0 + 36.0));
}

#[test]
fn a_failure_ends_a_txop_and_its_holder_gets_a_cts_through_its_own_nav() {
    let script = ScriptedDraws { losses: [false, true].into(), ..ScriptedDraws::of(&[&[], &[0, 2]]) };
    let timeline = script.timeline("phy=11a&rules=edca&nodes=1&txop=3ms&loss=0.5", 4);
    assert_eq!(frames(&timeline, 1)[2].0, 1_175.0 + 45.0 + 43.0 + 18.0);

    let timeline = ScriptedDraws::of(&[&[0]]).timeline("phy=11a&rules=edca&up=0&down=max&txop=3ms&rts=yes", 8);
    assert_eq!(sizes(&timeline, 0), [(1, 1, 1), (2, 1, 1)]);
    assert_eq!(frames(&timeline, 0)[2], (727.0, 755.0, (Rts, Received)));
}

/// At MCS 7 four packets last 800 and their Block Ack 32, with a SIFS between.
#[test]
fn a_txop_cuts_an_aggregate_so_that_its_whole_exchange_fits() {
    let first = |keys: &str| {
        sizes(&ScriptedDraws::of(&[&[], &[0]]).timeline(&format!("phy=11n&nodes=1&aggregate=8&{keys}"), 3), 1)[0].2
    };
    assert_eq!(
        ["txop=848", "txop=847", "txop=936&rts=yes", "txop=935&rts=yes", "txop=32&amsdu=2"].map(first),
        [4, 3, 4, 3, 1]
    );
}

#[test]
fn an_amsdu_is_made_from_what_is_queued_and_then_sent_again_as_it_is() {
    let script = ScriptedDraws {
        gaps: [1, 1, 100, 1, 1, 1].into(),
        losses: [true].into(),
        ..ScriptedDraws::of(&[&[], &[1, 0, 0]])
    };
    let timeline = script.timeline("phy=11ac&nodes=1&up=1&aggregate=8&amsdu=3&loss=0.5", 3);
    assert_eq!(sizes(&timeline, 1), [(0, 1, 2), (0, 3, 6)]);
}

#[test]
fn rts_goes_only_before_frames_over_the_threshold() {
    let opening = |bytes: u32| {
        let timeline = ScriptedDraws::of(&[&[], &[0]]).timeline(&format!("phy=11n&nodes=1&aggregate=2&rts={bytes}"), 1);
        frames(&timeline, 1)[0].2.0
    };
    assert_eq!([3_085, 3_086].map(opening), [Rts, Data]);
}

#[test]
fn fifo_serves_the_receiver_with_the_oldest_packet_and_flows_serves_each_in_turn() {
    let order = |scheduler: &str| {
        // Two packets arrive for the second client, and then one for the first.
        let script = ScriptedDraws { gaps: [30, 10, 10, 9_000, 9_000].into(), ..ScriptedDraws::of(&[&[5, 0, 0]]) };
        let timeline = script.timeline(&format!("phy=11a&up=0&down=1&scheduler={scheduler}"), 6);
        sizes(&timeline, 0).into_iter().map(|(to, ..)| to).collect::<Vec<_>>()
    };
    assert_eq!(["fifo", "flows"].map(order), [[2, 2, 1], [1, 2, 2]]);
}
