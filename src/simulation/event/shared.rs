//! The state that does not belong to any one station.

use super::ledger::Ledger;
use super::plan::Plan;
use super::queue::Queue;
use super::tracer::Tracer;

/// What every station reads or adds to.
pub struct Shared<D> {
    pub plan: Plan,
    pub queues: Vec<Queue>,
    pub draws: D,
    pub ledger: Ledger,
    pub tracer: Option<Box<Tracer>>,
}

impl<D> Shared<D> {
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
