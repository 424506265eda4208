use std::time::Duration;

use super::dispatch::MOST_SIMULATIONS_EACH;
use super::worker::{ANALYSIS_HEAD_START, FIRST_LOAD_PATIENCE, MOST_FAILED_STARTS};
use super::worker::{SILENT_AFTER, STUCK_AFTER, UNWANTED_AFTER};
use super::*;
use crate::schedule::testing::{TestWorkers, analyses, simulations};
use crate::study::Output;

const MOMENT: Duration = Duration::from_millis(1);

struct Rig {
    pool: Pool<TestWorkers>,
    workers: TestWorkers,
    now: WallTime,
}

impl Rig {
    fn loading(cores: usize, jobs: &[Job]) -> Rig {
        let (workers, now) = (TestWorkers::default(), WallTime::default());
        let mut pool = Pool::new(workers.clone(), cores, now);
        pool.want(jobs.to_vec(), now);
        Rig { pool, workers, now }
    }

    fn ready(cores: usize, jobs: &[Job]) -> Rig {
        let mut rig = Rig::loading(cores, jobs);
        rig.load();
        rig
    }

    fn load(&mut self) {
        for id in self.workers.take_loading() {
            self.hear(id, WorkerMessage::Ready);
        }
    }

    fn hear(&mut self, id: WorkerId, message: WorkerMessage) -> Vec<(Job, Reply)> {
        self.pool.handle(id, WorkerEvent::Message(message), self.now)
    }

    /// Replies to the first `count` jobs of the worker's order.
    fn reply(&mut self, id: WorkerId, count: usize, progress: f64) -> Vec<(Job, Reply)> {
        self.hear(id, WorkerMessage::Done(vec![Reply { output: Output::Pending, progress }; count]))
    }

    fn wait(&mut self, time: Duration) -> Vec<(Job, Reply)> {
        self.now = self.now + time;
        self.pool.poll(self.now)
    }

    fn only_order(&self) -> Order {
        let mut orders = self.workers.take_orders();
        assert_eq!(orders.len(), 1);
        orders.pop_first().unwrap().1
    }
}

#[test]
fn every_analysis_is_done_once_though_slices_end_early() {
    let jobs = analyses(100);
    let (mut rig, mut done) = (Rig::ready(3, &jobs), Vec::new());
    while !rig.pool.is_idle() {
        let orders = rig.workers.take_orders();
        assert!(!orders.is_empty());
        for (id, order) in orders {
            done.extend(rig.reply(id, order.jobs().len().div_ceil(2), 1.0).into_iter().map(|(job, _)| job));
        }
    }
    assert!(done.len() == jobs.len() && jobs.iter().all(|job| done.contains(job)));
}

#[test]
fn simulations_are_shared_out_and_stay_with_their_worker() {
    for (count, each) in [(6, 3), (40, MOST_SIMULATIONS_EACH)] {
        let mut rig = Rig::ready(2, &simulations(count));
        let first = rig.workers.take_orders();
        assert_eq!([first[&0].jobs().len(), first[&1].jobs().len()], [each; 2]);
        assert!(first[&0].jobs().iter().all(|job| !first[&1].jobs().contains(job)));
        rig.reply(1, each, 0.5);
        rig.reply(0, each, 0.5);
        assert_eq!(rig.workers.take_orders(), first);
    }
}

#[test]
fn analyses_go_first_until_they_have_used_their_head_start() {
    let mut rig = Rig::ready(1, &[simulations(1), analyses(9)].concat());
    let mut turns = String::new();
    for _ in 0..6 {
        let is_analysis = matches!(rig.only_order(), Order::Analyse(_));
        turns.push(if is_analysis { 'a' } else { 's' });
        rig.wait(ANALYSIS_HEAD_START / 2);
        rig.reply(0, 1, if is_analysis { 1.0 } else { 0.5 });
    }
    assert_eq!(turns, "aasasa");
}

#[test]
fn a_crash_costs_only_the_job_that_causes_it() {
    for jobs in [simulations(12), analyses(60)] {
        for (cores, culprit) in [(1, &jobs[0]), (1, &jobs[7]), (2, &jobs[3])] {
            let (mut rig, mut abandoned, mut finished) = (Rig::ready(cores, &jobs), Vec::new(), 0);
            while !rig.pool.is_idle() {
                let orders = rig.workers.take_orders();
                assert!(!orders.is_empty());
                for (id, order) in orders {
                    if order.jobs().contains(culprit) {
                        abandoned.extend(rig.pool.handle(id, WorkerEvent::Crashed, rig.now));
                    } else {
                        finished += rig.reply(id, order.jobs().len(), 1.0).len();
                    }
                }
                rig.load();
            }
            assert_eq!(abandoned, [(culprit.clone(), culprit.abandoned())]);
            assert_eq!(finished, jobs.len() - 1);
        }
    }
}

#[test]
fn a_worker_that_never_loads_breaks_the_pool_until_one_does() {
    let mut rig = Rig::loading(2, &analyses(1));
    rig.wait(FIRST_LOAD_PATIENCE);
    assert!(!rig.pool.is_broken());
    rig.wait(MOMENT);
    assert!(rig.pool.is_broken());
    rig.wait(2 * FIRST_LOAD_PATIENCE);
    assert_eq!(rig.workers.starts(), 4, "the second try has twice as long");
    rig.load();
    assert!(!rig.pool.is_broken());
    assert_eq!(rig.only_order(), Order::Analyse(analyses(1)));
}

#[test]
fn workers_that_fail_to_load_are_given_up_until_the_next_edit() {
    let mut rig = Rig::loading(1, &analyses(1));
    while let Some(id) = rig.workers.take_loading().pop() {
        assert_eq!(rig.pool.handle(id, WorkerEvent::Crashed, rig.now), []);
    }
    assert!(rig.pool.is_broken() && rig.workers.starts() == MOST_FAILED_STARTS as usize);
    rig.pool.begin_request(rig.now);
    rig.load();
    assert_eq!(rig.only_order(), Order::Analyse(analyses(1)));
}

#[test]
fn a_silent_worker_is_replaced_but_not_for_ever_and_its_job_is_not_blamed() {
    let mut rig = Rig::ready(1, &analyses(1));
    for _ in 0..MOST_FAILED_STARTS {
        assert_eq!(rig.only_order(), Order::Analyse(analyses(1)));
        assert_eq!(rig.wait(SILENT_AFTER + MOMENT), []);
        rig.load();
    }
    assert!(rig.pool.is_broken());
}

#[test]
fn a_long_analysis_is_cut_short_only_once_it_is_unwanted() {
    let jobs = analyses(2);
    let mut rig = Rig::ready(1, &jobs[..1]);
    rig.hear(0, WorkerMessage::Started);
    rig.wait(SILENT_AFTER + UNWANTED_AFTER);
    assert_eq!(rig.workers.starts(), 1);
    rig.pool.want(jobs[1..].to_vec(), rig.now);
    rig.wait(MOMENT);
    assert!(!rig.pool.is_broken());
    rig.load();
    assert_eq!(rig.only_order(), Order::Analyse(jobs[1..].to_vec()));
}

#[test]
fn a_job_that_never_ends_is_given_up() {
    let jobs = analyses(1);
    let (mut rig, mut abandoned) = (Rig::loading(1, &jobs), Vec::new());
    for _ in 0..MOST_CRASHES_ALONE {
        rig.load();
        rig.hear(0, WorkerMessage::Started);
        abandoned.extend(rig.wait(STUCK_AFTER + MOMENT));
    }
    assert_eq!(abandoned, [(jobs[0].clone(), jobs[0].abandoned())]);
    assert!(rig.pool.is_idle());
}
