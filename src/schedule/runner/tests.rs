use super::*;
use crate::parameters::Link;
use crate::schedule::testing::{TestClock, TestWorkers};
use crate::schedule::{Executor, Order, WorkerMessage};

const QUICK: &str = "over=delay&values=0,20&cycles=500";

/// A runner with one worker, which does its jobs for real.
struct Rig {
    runner: Runner<TestClock, TestWorkers>,
    clock: TestClock,
    workers: TestWorkers,
    executor: Executor,
}

fn request(keys: &str) -> Arc<Request> {
    Arc::new(Request::read(&Link::read_strictly(keys).unwrap()).unwrap())
}

impl Rig {
    fn new(keys: &str) -> Rig {
        let (clock, workers) = (TestClock::default(), TestWorkers::default());
        let mut runner = Runner::new(clock.clone(), workers.clone(), 1);
        runner.switch_to(Some(request(keys)));
        Rig { runner, clock, workers, executor: Executor::default() }
    }

    fn settled(keys: &str) -> Rig {
        let mut rig = Rig::new(keys);
        rig.run_until(|status| status == Status::Done);
        rig
    }

    fn wait(&mut self, time: Duration) {
        self.clock.advance(time);
        self.runner.poll();
    }

    /// Lets the worker load or do one slice, in 1 ms, and returns the order that it had.
    fn step(&mut self) -> Option<Order> {
        for id in self.workers.take_loading() {
            self.runner.handle(id, WorkerEvent::Message(WorkerMessage::Ready));
        }
        let order = self.workers.take_orders().remove(&0);
        if let Some(order) = order.clone() {
            let replies = self.executor.execute(order, &TestClock::ticking(Duration::from_millis(4)));
            self.runner.handle(0, WorkerEvent::Message(WorkerMessage::Done(replies)));
        }
        self.wait(Duration::from_millis(1));
        order
    }

    fn run_until(&mut self, reached: impl Fn(Status) -> bool) {
        for _ in 0..5_000 {
            if reached(self.runner.status()) {
                return;
            }
            self.step();
        }
        panic!("still {:?}", self.runner.status());
    }

    fn shows(&self, keys: &str) -> bool {
        self.runner.shown().is_some_and(|shown| shown.request == request(keys))
    }
}

#[test]
fn the_page_ends_with_the_report_of_a_complete_study() {
    let rig = Rig::settled(QUICK);
    let expected = RunCache::complete(|cache| picture(cache, &request(QUICK))).unwrap().report;
    assert_eq!(rig.runner.shown().unwrap().picture.report, expected);
}

#[test]
fn the_old_plots_are_held_for_a_moment_and_no_longer() {
    let (mut rig, edited) = (Rig::settled(QUICK), format!("{QUICK}&cwmin=7"));
    rig.runner.switch_to(Some(request(&edited)));
    rig.wait(HOLD - Duration::from_millis(1));
    assert!(rig.shows(QUICK));
    rig.wait(Duration::from_millis(1));
    assert!(rig.shows(&edited));
}

#[test]
fn an_edit_shows_whole_coarse_curves_before_the_fine_ones() {
    let (mut rig, edited) = (Rig::settled(QUICK), format!("{QUICK}&cwmin=7"));
    rig.runner.switch_to(Some(request(&edited)));
    while !rig.shows(&edited) {
        rig.step();
    }
    let first_line = |rig: &Rig| rig.runner.shown().unwrap().picture.report.charts[0].series[0].points.clone();
    let coarse = first_line(&rig);
    assert!(coarse.len() == 2 && coarse.iter().all(|point| point.y.is_some()));
    rig.run_until(|status| status == Status::Done);
    assert!(first_line(&rig).len() > 10);
}

#[test]
fn an_edit_that_only_a_simulation_answers_goes_from_the_old_figures_straight_to_rough_ones() {
    let [before, after] = ["up=1", "up=2"].map(|load| format!("phy=11a&{load}&view=timeline&cycles=1e9"));
    let mut rig = Rig::new(&before);
    while !rig.shows(&before) {
        rig.step();
    }
    rig.runner.switch_to(Some(request(&after)));
    let edited_at = rig.clock.now();
    while !rig.shows(&after) {
        rig.step();
    }
    assert!(!rig.runner.shown().unwrap().picture.headline.is_waiting && rig.clock.now() < edited_at + HOLD);
}

#[test]
fn simulations_wait_for_the_first_picture_and_all_work_waits_while_it_is_drawn() {
    let mut rig = Rig::new(QUICK);
    while rig.runner.shown().is_none() {
        assert!(matches!(rig.step(), Some(Order::Analyse(_))));
    }
    rig.wait(DRAWING);
    assert!(rig.step().is_none());
    rig.wait(DRAWING_A_NEW_VIEW);
    assert!(std::iter::from_fn(|| rig.step()).any(|order| matches!(order, Order::Simulate(_))));
}

#[test]
fn a_late_result_of_an_earlier_request_is_never_shown() {
    let [slow, next] = ["nodes=9&model=bianchi", "nodes=2&model=bianchi"].map(|keys| format!("{QUICK}&{keys}"));
    let expected = RunCache::complete(|cache| picture(cache, &request(&next))).unwrap().headline.tiles;
    let mut rig = Rig::settled(QUICK);
    rig.runner.switch_to(Some(request(&slow)));
    rig.runner.switch_to(Some(request(&next)));
    while rig.runner.status() != Status::Done {
        rig.step();
        assert!(rig.shows(QUICK) || rig.shows(&next) && rig.runner.shown().unwrap().picture.headline.tiles == expected);
    }
    assert!(rig.shows(&next));
}

#[test]
fn stop_outlasts_a_change_of_looks_but_not_of_scenario() {
    let long = "over=delay&values=0&cycles=1e10";
    let mut rig = Rig::new(long);
    rig.runner.set_stopped(true);
    rig.run_until(|status| matches!(status, Status::Stopped(_)));
    rig.runner.switch_to(Some(request(&format!("{long}&hide=exact"))));
    rig.wait(DRAWING);
    assert!(rig.step().is_none() && matches!(rig.runner.status(), Status::Stopped(_)));
    rig.runner.switch_to(Some(request(&format!("{long}&cwmin=7"))));
    rig.run_until(|status| matches!(status, Status::Simulating(_)));
}

#[test]
fn a_refused_request_names_its_field_and_keeps_the_last_good_plots() {
    let mut rig = Rig::settled(QUICK);
    rig.runner.switch_to(Some(request("values=9..1")));
    assert_eq!(rig.runner.refusal().unwrap().field(), "values");
    assert!(rig.shows(QUICK) && rig.runner.status() == Status::Done);
    rig.runner.switch_to(Some(request(QUICK)));
    assert!(rig.runner.refusal().is_none());
}

#[test]
fn a_worker_that_never_loads_is_reported_and_the_page_recovers_if_one_does() {
    let mut rig = Rig::new(QUICK);
    rig.wait(Duration::from_secs(11));
    assert_eq!(rig.runner.status(), Status::Broken);
    rig.run_until(|status| status == Status::Done);
}
