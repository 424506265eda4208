//! All that one station has to send. This feeds its flows from their sources, picks the queue to serve, and settles
//! what became of the packets. It knows nothing of the medium.

use super::agenda::{Agenda, QueueEvent};
use super::frame::Signal;
use super::plan::Source;
use super::queue::Contents;
use super::room::Room;
use super::scheduler::QueuePicker;
use super::shared::Shared;
use crate::radio::Scheduler;
use crate::simulation::draws::TrafficDraws;
use crate::time::{Duration, Instant};

/// More packets than any run can send.
const ENDLESS: u64 = 1 << 60;

pub struct Outbox {
    station: u16,
    /// How many of its queues hold a packet.
    backlogged: u16,
    picker: QueuePicker,
    pub agenda: Agenda,
}

impl Outbox {
    pub fn new(station: u16) -> Outbox {
        Outbox { station, backlogged: 0, picker: QueuePicker::default(), agenda: Agenda::new() }
    }

    /// Starts the station's sources, before anything is on the air.
    pub fn start(&mut self, shared: &mut Shared<impl TrafficDraws>) {
        for flow in shared.plan.flows_from(self.station) {
            match shared.plan.flow(flow).source {
                Source::Saturated => self.add(flow, ENDLESS, Instant::START, shared),
                // The first packets arrive a nanosecond apart, so that those of several flows alternate.
                Source::Refilled { capacity } => {
                    for age in (0..capacity as i64).rev() {
                        self.add(flow, 1, Instant::START - Duration::from_nanos(age), shared);
                    }
                }
                Source::Tcp { .. } => self.fill_tcp_window(flow, Instant::START, shared),
                Source::TcpReplies { .. } => {}
                Source::Poisson { .. } => self.await_arrival(flow, Instant::START, shared),
            }
        }
    }

    #[inline]
    pub fn has_packets(&self) -> bool {
        self.backlogged > 0
    }

    #[inline(always)]
    pub fn add(&mut self, flow: u16, packets: u64, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        let queue = &mut shared.queues[usize::from(shared.plan.flow(flow).queue)];
        if queue.queued == 0 {
            queue.serving_since = now;
            self.backlogged += 1;
            self.picker.charge(queue, Duration::ZERO);
        }
        queue.queued += packets;
        shared.flows[usize::from(flow)].add(packets, now);
        shared.ledger.totals.flows[usize::from(flow)].accepted += packets;
    }

    #[inline(always)]
    pub fn fill_tcp_window(&mut self, flow: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        let tcp = &mut shared.flows[usize::from(flow)].tcp;
        let room = tcp.release();
        shared.ledger.note_flight(flow, tcp.in_flight, now);
        if room > 0 {
            self.add(flow, room, now, shared);
        }
    }

    /// A packet will never arrive. TCP sends its data again when its window allows, and an acknowledgement at once.
    fn lose(&mut self, flow: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        shared.ledger.totals.flows[usize::from(flow)].lost += 1;
        match shared.plan.flow(flow).source {
            Source::Tcp { .. } => {
                shared.flows[usize::from(flow)].tcp.lose(now);
                self.fill_tcp_window(flow, now, shared);
            }
            Source::TcpReplies { .. } => self.add(flow, 1, now, shared),
            Source::Saturated | Source::Refilled { .. } | Source::Poisson { .. } => {}
        }
    }

    /// After an `Arrival`, the caller must go on to `await_arrival`.
    pub fn handle(&mut self, event: QueueEvent, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        match event {
            QueueEvent::Arrival { flow } => {
                self.add(flow, 1, now, shared);
                shared.ledger.arrivals += 1;
            }
            QueueEvent::WriteOff { queue, bundles, flow, service, opened_cycle } => {
                let any_arrived = self.write_off(queue, bundles, now, shared);
                // With no ACKs, an access counts as a success if any of its packets arrived.
                match (shared.plan.queue(queue).wants_ack, any_arrived) {
                    (true, _) => {}
                    (false, true) => shared.ledger.succeed(self.station, flow, service),
                    (false, false) => shared.ledger.fail(self.station, opened_cycle, true),
                }
            }
        }
    }

    /// Returns whether any of the packets arrived after all.
    fn write_off(&mut self, queue: u16, bundles: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> bool {
        let mut any_arrived = false;
        for _ in 0..bundles {
            let Some(bundle) = shared.queues[usize::from(queue)].write_off() else { break };
            any_arrived |= bundle.delivered;
            let (packets, lost) = (u64::from(bundle.packets), if bundle.delivered { 0 } else { bundle.packets.into() });
            let totals = &mut shared.ledger.totals.flows[usize::from(bundle.flow)];
            totals.served += packets;
            // With no ACKs every packet is given up, so only those that never arrived count as dropped.
            totals.dropped += if shared.plan.queue(queue).wants_ack { packets } else { lost };
            for _ in 0..lost {
                self.lose(bundle.flow, now, shared);
            }
        }
        any_arrived
    }

    /// Schedules the next arrival. A Poisson source is memoryless, so it can be paused while its flow is at its limit.
    /// That keeps even a huge offered load cheap to simulate.
    pub fn await_arrival(&mut self, flow: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        let Source::Poisson { mean_gap, capacity } = shared.plan.flow(flow).source else { return };
        let state = &mut shared.flows[usize::from(flow)];
        if state.queued < capacity {
            self.agenda.add(now + shared.draws.gap(self.station, mean_gap), QueueEvent::Arrival { flow });
        } else {
            state.full_since = Some(now);
        }
    }

    /// Counts a frame that the station has sent or received against the other end, for the airtime scheduler.
    #[inline(always)]
    pub fn count_airtime<D>(&self, signal: &Signal, shared: &mut Shared<D>) {
        if matches!(shared.plan.scheduler, Scheduler::Airtime | Scheduler::SentAirtime) {
            let queue = shared.plan.queue(signal.frame.queue);
            let reverse = queue.reverse.filter(|_| shared.plan.scheduler == Scheduler::Airtime);
            if let Some(own) = if queue.from == self.station { Some(signal.frame.queue) } else { reverse } {
                self.picker.charge(&mut shared.queues[usize::from(own)], signal.end - signal.start);
            }
        }
    }

    /// Fills a frame from the queue that the scheduler picks. In the rest of a TXOP it may come out empty.
    #[inline(always)]
    pub fn next_frame(&mut self, room: Room, now: Instant, shared: &mut Shared<impl TrafficDraws>) -> Contents {
        let index = self.picker.pick(self.station, &shared.plan, &shared.queues, &shared.flows);
        let contents = shared.queues[usize::from(index)].fill_frame(index, room, now, &shared.plan, &mut shared.flows);
        if shared.plan.queue(index).has_codel {
            self.count_shed(index, now, shared);
        }
        contents
    }

    /// Settles the packets that CoDel dropped while a frame was filled from this queue.
    fn count_shed(&mut self, queue: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        for place in 0..shared.plan.queue(queue).flows.len() {
            let flow = shared.plan.queue(queue).flows[place];
            let shed = std::mem::take(&mut shared.flows[usize::from(flow)].shed);
            shared.flows[usize::from(flow)].queued -= shed;
            shared.queues[usize::from(queue)].queued -= shed;
            shared.ledger.totals.flows[usize::from(flow)].shed += shed;
            for _ in 0..shed {
                self.lose(flow, now, shared);
            }
        }
    }

    /// An ACK or Block Ack has come for the frame.
    #[inline(always)]
    pub fn acknowledge(&mut self, sent: &Contents, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        let flow = leading_flow(sent, shared);
        let queue = &mut shared.queues[usize::from(sent.queue)];
        let mut count_served = |flow: u16, packets: u64| {
            shared.flows[usize::from(flow)].queued -= packets;
            shared.ledger.totals.flows[usize::from(flow)].served += packets;
        };
        if shared.plan.queue(sent.queue).flows.len() == 1 {
            count_served(flow, queue.acknowledge(sent.bundles, |_| {}));
        } else {
            queue.acknowledge(sent.bundles, |bundle| count_served(bundle.flow, bundle.packets.into()));
        }
        shared.ledger.succeed(self.station, flow, now - queue.serving_since);
        self.end_service(sent.queue, now, shared);
    }

    /// The frame's packets get no further attempt. The last data frame that carried them ended at `data_end`.
    pub fn give_up(
        &mut self,
        sent: &Contents,
        data_end: Instant,
        opened_cycle: bool,
        now: Instant,
        shared: &mut Shared<impl TrafficDraws>,
    ) {
        let (flow, bundles) = (leading_flow(sent, shared), sent.bundles);
        let queue = &mut shared.queues[usize::from(sent.queue)];
        for bundle in queue.at_head(bundles) {
            shared.flows[usize::from(bundle.flow)].queued -= u64::from(bundle.packets);
        }
        queue.give_up(sent);
        let landed = data_end + shared.plan.delay(self.station, shared.plan.queue(sent.queue).to).unwrap_or_default();
        let service = now - queue.serving_since;
        let event = QueueEvent::WriteOff { queue: sent.queue, bundles, flow, service, opened_cycle };
        self.agenda.add(now.max(landed + Duration::NANOSECOND), event);
        self.end_service(sent.queue, now, shared);
    }

    /// After an ACK or a drop the station picks a queue anew, and the sources fill the room that was made.
    #[inline(always)]
    fn end_service(&mut self, index: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        self.picker.end_service();
        let queue = &mut shared.queues[usize::from(index)];
        queue.serving_since = now;
        self.backlogged -= u16::from(queue.queued == 0);
        if shared.plan.queue(index).has_limited_flow {
            self.refill(index, now, shared);
        }
    }

    #[inline(never)]
    fn refill(&mut self, index: u16, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        for place in 0..shared.plan.queue(index).flows.len() {
            let flow = shared.plan.queue(index).flows[place];
            if let Some(since) = shared.flows[usize::from(flow)].full_since.take() {
                shared.ledger.refuse(flow, since, now);
                self.await_arrival(flow, now, shared);
            } else if let Source::Refilled { capacity } = shared.plan.flow(flow).source {
                let room = capacity - shared.flows[usize::from(flow)].queued;
                if room > 0 {
                    self.add(flow, room, now, shared);
                }
            }
        }
    }
}

/// The flow that a frame's success is credited to: the first in it that is not of TCP acknowledgements, if there is one.
#[inline(always)]
fn leading_flow<D>(sent: &Contents, shared: &Shared<D>) -> u16 {
    if let [only] = shared.plan.queue(sent.queue).flows[..] {
        return only;
    }
    let flows = shared.queues[usize::from(sent.queue)].at_head(sent.bundles).map(|bundle| bundle.flow);
    flows.min_by_key(|&flow| shared.plan.flow(flow).is_replies()).unwrap_or_default()
}
