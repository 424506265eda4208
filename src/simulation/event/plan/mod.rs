//! What stays fixed during a run: each station, flow and queue.

mod traffic;

use crate::network::{AccessRules, CCA_TIME, Flow, Network, StationId, names_of_copies};
use crate::radio::{Rules, Scheduler};
use crate::simulation::event::frame::{Frame, FrameKind};
use crate::simulation::event::nav::Nav;
use crate::time::{Duration, Instant};
pub use traffic::{FlowPlan, QueuePlan, Source};

pub struct Plan {
    pub slot: Duration,
    pub sifs: Duration,
    /// What EIFS adds to AIFS: SIFS and an ACK at the lowest rate.
    pub eifs: Duration,
    pub is_edca: bool,
    pub scheduler: Scheduler,
    pub cca_time: Duration,
    /// Unlike in the `Network`, every copy of a station has its own entry here.
    pub stations: Vec<StationPlan>,
    pub flows: Vec<FlowPlan>,
    pub queues: Vec<QueuePlan>,
    /// The propagation delays, indexed by the sender's `copy_of` and then by the listening station. It is `None` where
    /// the listener cannot hear the sender.
    delays: Vec<Vec<Option<Duration>>>,
}

pub struct StationPlan {
    pub name: String,
    /// The network's station that this is a copy of.
    pub copy_of: StationId,
    pub windows: Vec<u32>,
    pub aifs: Duration,
    pub txop: Duration,
    pub queues: Vec<u16>,
}

impl Plan {
    pub fn new(network: &Network) -> Plan {
        // The paper's rules are simulated as DCF here, so their turnaround time is ignored, and their CCA detection
        // time of zero is raised to the standard's.
        let AccessRules { rules, slot, sifs, ack_timeout: _, cts_timeout: _, turnaround: _, cca_time } = network.access;
        let stations = stations_of(network);
        let delays_from = |sender: StationId| {
            let delay = |other| network.can_hear(sender, other).then(|| network.delay(sender, other));
            let by_id: Vec<_> = (0..network.stations.len()).map(delay).collect();
            stations.iter().map(|station| by_id[station.copy_of]).collect()
        };
        let slowest_ack = network.flows.iter().flat_map(Flow::senders).map(|(_, frames)| frames.slowest_ack).max();
        let mut plan = Plan {
            slot,
            sifs,
            eifs: sifs + slowest_ack.unwrap_or_default(),
            is_edca: rules == Rules::Edca,
            scheduler: network.scheduler,
            cca_time: cca_time.max(CCA_TIME),
            delays: (0..network.stations.len()).map(delays_from).collect(),
            stations,
            flows: Vec::new(),
            queues: Vec::new(),
        };
        for (index, flow) in network.flows.iter().enumerate() {
            for from in plan.copies_of(flow.from) {
                for to in plan.copies_of(flow.to) {
                    plan.add_flow(network, index, from, to);
                }
            }
        }
        plan
    }

    fn copies_of(&self, id: StationId) -> Vec<u16> {
        (0..).zip(&self.stations).filter(|(_, station)| station.copy_of == id).map(|(index, _)| index).collect()
    }

    /// The flows of `Solution::flows`, in its order. Those of TCP acknowledgements are left out.
    pub fn reported_flows(&self) -> impl Iterator<Item = u16> {
        (0..self.flows.len() as u16).filter(|&flow| !self.flow(flow).is_replies())
    }

    pub fn flows_from(&self, station: u16) -> Vec<u16> {
        self.station(station).queues.iter().flat_map(|&queue| self.queue(queue).flows.iter().copied()).collect()
    }

    pub fn senders(&self) -> impl Iterator<Item = &StationPlan> {
        self.stations.iter().filter(|station| !station.queues.is_empty())
    }

    pub fn flow(&self, flow: u16) -> &FlowPlan {
        &self.flows[usize::from(flow)]
    }

    pub fn queue_of(&self, flow: u16) -> &QueuePlan {
        self.queue(self.flow(flow).queue)
    }

    pub fn queue(&self, queue: u16) -> &QueuePlan {
        &self.queues[usize::from(queue)]
    }

    pub fn station(&self, station: u16) -> &StationPlan {
        &self.stations[usize::from(station)]
    }

    /// How long a frame takes to reach another station, if that can hear it.
    #[inline]
    pub fn delay(&self, from: u16, to: u16) -> Option<Duration> {
        self.delays[self.station(from).copy_of][usize::from(to)].filter(|_| from != to)
    }

    #[inline]
    pub fn preamble(&self, frame: &Frame) -> Duration {
        let frames = &self.queue(frame.queue).frames;
        match frame.kind {
            FrameKind::Data => frames.data_header,
            FrameKind::Ack => frames.ack_header,
            FrameKind::Rts | FrameKind::Cts | FrameKind::CfEnd => frames.rts_header(),
        }
    }

    /// The NAV that a frame ending at `end` sets in the stations that overhear it.
    #[inline]
    pub fn nav(&self, frame: &Frame, end: Instant) -> Nav {
        if frame.kind != FrameKind::Rts {
            return Nav::new(end + frame.reserves, frame.queue);
        }
        let nav_timeout = 2 * self.sifs + self.queue(frame.queue).cts + self.preamble(frame) + 2 * self.slot;
        Nav::set_by_rts(end + frame.reserves, end + nav_timeout, frame.queue)
    }
}

fn stations_of(network: &Network) -> Vec<StationPlan> {
    let mut stations = Vec::new();
    for (copy_of, station) in network.stations.iter().enumerate() {
        stations.extend(names_of_copies(&station.name, station.copies).map(|name| StationPlan {
            name,
            copy_of,
            windows: station.backoff.windows.clone(),
            aifs: network.access.aifs(station.aifsn),
            txop: station.txop,
            queues: Vec::new(),
        }));
    }
    stations
}
