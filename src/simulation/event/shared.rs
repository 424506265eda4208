//! The state that does not belong to any one station.

use super::flow::FlowState;
use super::ledger::Ledger;
use super::plan::Plan;
use super::queue::Queue;
use super::tracer::Tracer;
use crate::radio::Scheduler;

/// What every station reads or adds to.
pub struct Shared<D> {
    pub plan: Plan,
    pub flows: Vec<FlowState>,
    pub queues: Vec<Queue>,
    pub draws: D,
    pub ledger: Ledger,
    pub tracer: Option<Box<Tracer>>,
}

impl<D> Shared<D> {
    pub fn new(plan: Plan, draws: D, ledger: Ledger) -> Shared<D> {
        let flows = plan.flows.iter().map(|flow| FlowState::new(flow, plan.scheduler == Scheduler::Fifo)).collect();
        let queues = plan.queues.iter().map(|_| Queue::default()).collect();
        Shared { plan, flows, queues, draws, ledger, tracer: None }
    }

    #[inline]
    pub fn trace(&mut self, record: impl FnOnce(&mut Tracer, &Plan)) {
        if let Some(tracer) = &mut self.tracer {
            out_of_line(|| record(tracer, &self.plan));
        }
    }
}

#[cold]
#[inline(never)]
fn out_of_line(work: impl FnOnce()) {
    work();
}
