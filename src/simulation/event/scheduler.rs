//! Which of its queues a station serves. It stays with one until an ACK or a drop.

use super::flow::FlowState;
use super::plan::Plan;
use super::queue::Queue;
use crate::radio::Scheduler;
use crate::time::Duration;

#[derive(Default)]
pub struct QueuePicker {
    /// The place, among the station's queues, of the one that it is serving. Between services it is the place at which a
    /// round robin goes on.
    place: usize,
    is_serving: bool,
    /// The airtime that the last queue to be picked had had. A queue that was idle is raised to this, so that it banks no
    /// credit.
    least_airtime: Duration,
}

impl QueuePicker {
    /// At least one of the station's queues must hold a packet.
    #[inline(always)]
    pub fn pick(&mut self, station: u16, plan: &Plan, queues: &[Queue], flows: &[FlowState]) -> u16 {
        let own = &plan.station(station).queues;
        if own.len() == 1 {
            return own[0];
        }
        if !std::mem::replace(&mut self.is_serving, true) {
            let queue = |place: usize| &queues[usize::from(own[place])];
            let mut backlogged = (self.place..own.len()).chain(0..self.place).filter(|&place| queue(place).queued > 0);
            let picked = match plan.scheduler {
                Scheduler::Flows => backlogged.next(),
                Scheduler::Fifo => backlogged.min_by_key(|&place| queue(place).oldest(plan.queue(own[place]), flows)),
                Scheduler::Airtime | Scheduler::SentAirtime => backlogged.min_by_key(|&place| queue(place).airtime),
            };
            self.place = picked.expect("a queue holds a packet");
            self.least_airtime = queue(self.place).airtime;
        }
        own[self.place]
    }

    #[inline(always)]
    pub fn end_service(&mut self) {
        self.place += usize::from(std::mem::take(&mut self.is_serving));
    }

    /// Counts a frame to or from the queue's receiver against it.
    #[inline]
    pub fn charge(&self, queue: &mut Queue, airtime: Duration) {
        queue.airtime = queue.airtime.max(self.least_airtime) + airtime;
    }
}
