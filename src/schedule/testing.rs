//! A clock and workers that do only what a test tells them to.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use super::{Clock, Order, WallTime, WorkerId, Workers};
use crate::network::Model;
use crate::scenario::Scenario;
use crate::study::{Extras, Job, Task};

/// Its clones show the same time.
#[derive(Clone, Default)]
pub struct TestClock {
    now: Rc<Cell<WallTime>>,
    tick: Duration,
}

impl TestClock {
    /// A clock that moves on each time that it is read.
    pub fn ticking(tick: Duration) -> TestClock {
        TestClock { tick, ..TestClock::default() }
    }

    pub fn advance(&self, by: Duration) {
        self.now.set(self.now.get() + by);
    }
}

impl Clock for TestClock {
    fn now(&self) -> WallTime {
        self.advance(self.tick);
        self.now.get()
    }
}

/// Keeps what the pool asks of its workers. Its clones share the record.
#[derive(Clone, Default)]
pub struct TestWorkers(Rc<RefCell<Record>>);

#[derive(Default)]
struct Record {
    starts: usize,
    loading: Vec<WorkerId>,
    orders: BTreeMap<WorkerId, Order>,
}

impl TestWorkers {
    pub fn starts(&self) -> usize {
        self.0.borrow().starts
    }

    /// The workers started since the last call.
    pub fn take_loading(&self) -> Vec<WorkerId> {
        std::mem::take(&mut self.0.borrow_mut().loading)
    }

    /// The orders sent since the last call.
    pub fn take_orders(&self) -> BTreeMap<WorkerId, Order> {
        std::mem::take(&mut self.0.borrow_mut().orders)
    }
}

impl Workers for TestWorkers {
    fn start(&mut self, id: WorkerId) {
        let mut record = self.0.borrow_mut();
        record.starts += 1;
        record.loading.push(id);
    }

    fn send(&mut self, id: WorkerId, order: &Order) {
        let mut record = self.0.borrow_mut();
        assert!(!record.loading.contains(&id), "an order to a loading worker is lost");
        assert!(record.orders.insert(id, order.clone()).is_none(), "a worker takes one order at a time");
    }

    fn terminate(&mut self, id: WorkerId) {
        let mut record = self.0.borrow_mut();
        record.loading.retain(|&loading| loading != id);
        record.orders.remove(&id);
    }
}

pub fn analyses(count: usize) -> Vec<Job> {
    jobs(count, Model::Bianchi)
}

/// None of them finishes in a few slices.
pub fn simulations(count: usize) -> Vec<Job> {
    jobs(count, Model::Simulation)
}

fn jobs(count: usize, model: Model) -> Vec<Job> {
    let job = |index: usize| {
        let scenario = Scenario::from_link(&format!("#v=1&nodes={}&cycles=1e7", index + 2)).unwrap();
        Job::new(&scenario, Task::Solve(model, Extras::None))
    };
    (0..count).map(job).collect()
}
