//! What stays fixed during a run: each station, flow and queue.

mod levels;
mod traffic;

use crate::network::{AccessRules, CCA_TIME, Flow, Neighbours, Network, Station, StationId, names_of_copies};
use crate::radio::{Rules, Scheduler};
use crate::simulation::event::frame::{BROADCAST, Frame, FrameKind};
use crate::simulation::event::nav::Nav;
use crate::time::{Duration, Instant};
use levels::LevelPlan;
pub use traffic::{Exchange, FlowPlan, QueuePlan, Source};

pub struct Plan {
    /// The slot of the network's own stations.
    pub slot: Duration,
    pub sifs: Duration,
    /// What EIFS adds to AIFS: SIFS and an ACK at the lowest rate.
    pub eifs: Duration,
    pub is_edca: bool,
    pub scheduler: Scheduler,
    pub cca_time: Duration,
    /// Unlike in the `Network`, every copy of a station has its own entry here. Any neighbours come last, here and in
    /// `flows`.
    pub stations: Vec<StationPlan>,
    pub flows: Vec<FlowPlan>,
    pub queues: Vec<QueuePlan>,
    /// How many stations and flows are the network's own.
    pub own_stations: u16,
    pub own_flows: u16,
    /// The propagation delays, indexed by the sender's `copy_of` and then by the listening station. It is `None` where
    /// the sender's frames do not reach the listener at all.
    delays: Vec<Vec<Option<Duration>>>,
    pub levels: LevelPlan,
}

pub struct StationPlan {
    pub name: String,
    /// The network's station that this is a copy of. Neighbours have the index after the last.
    pub copy_of: StationId,
    pub windows: Vec<u32>,
    pub slot: Duration,
    pub aifs: Duration,
    rts_threshold: Option<u32>,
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
            let is_ignored =
                |other| network.levels.as_ref().is_some_and(|it| it.is_ignored(it.dbm(sender, other), other));
            let delay = |other| {
                (!network.are_hidden(sender, other) && !is_ignored(other)).then(|| network.delay(sender, other))
            };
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
            levels: LevelPlan::default(),
            own_stations: stations.len() as u16,
            own_flows: 0,
            stations,
            flows: Vec::new(),
            queues: Vec::new(),
        };
        for (index, flow) in network.flows.iter().enumerate() {
            for from in plan.copies_of(flow.from) {
                for to in plan.copies_of(flow.to) {
                    plan.add_flow(flow, index, &network.access, from, to);
                }
            }
        }
        plan.own_flows = plan.flows.len() as u16;
        if let Some(neighbours) = &network.neighbours {
            plan.add_neighbours(neighbours, network);
        }
        if let Some(levels) = &network.levels {
            plan.levels = LevelPlan::new(levels, &plan);
        }
        plan
    }

    fn add_neighbours(&mut self, Neighbours { beside, sender, flow, access }: &Neighbours, network: &Network) {
        let delay_to = |id: StationId| Some(if id == *beside { Duration::ZERO } else { network.delay(*beside, id) });
        for (id, row) in self.delays.iter_mut().enumerate() {
            row.extend([delay_to(id); 2]);
        }
        let to_own = self.stations.iter().map(|station| delay_to(station.copy_of));
        self.delays.push(to_own.chain([delay_to(*beside); 2]).collect());
        for name in [sender.name.clone(), format!("{}'s peer", sender.name)] {
            self.stations.push(StationPlan::new(name, network.stations.len(), sender, access));
        }
        self.add_flow(flow, network.flows.len(), access, self.own_stations, self.own_stations + 1);
    }

    fn copies_of(&self, id: StationId) -> Vec<u16> {
        (0..).zip(&self.stations).filter(|(_, station)| station.copy_of == id).map(|(index, _)| index).collect()
    }

    /// The flows of `Solution::flows`, in its order. Those of TCP acknowledgements are left out.
    pub fn reported_flows(&self) -> impl Iterator<Item = u16> {
        (0..self.own_flows).filter(|&flow| !self.flow(flow).is_replies())
    }

    pub fn flows_from(&self, station: u16) -> Vec<u16> {
        self.station(station).queues.iter().flat_map(|&queue| self.queue(queue).flows.iter().copied()).collect()
    }

    /// The network's own stations that have a queue.
    pub fn senders(&self) -> impl Iterator<Item = &StationPlan> {
        self.stations[..self.own_stations.into()].iter().filter(|station| !station.queues.is_empty())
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

    /// How long a frame takes to reach another station, if it does.
    #[inline]
    pub fn delay(&self, from: u16, to: u16) -> Option<Duration> {
        self.delays[self.station(from).copy_of][usize::from(to)].filter(|_| from != to)
    }

    pub fn longest_delay(&self) -> Duration {
        self.delays.iter().flatten().flatten().copied().max().unwrap_or_default()
    }

    /// Whether the frame is one of the neighbours'.
    #[inline]
    pub fn is_neighbours(&self, frame: &Frame) -> bool {
        frame.to >= self.own_stations && frame.to != BROADCAST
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
        let names = names_of_copies(&station.name, station.copies);
        stations.extend(names.map(|name| StationPlan::new(name, copy_of, station, &network.access)));
    }
    stations
}

impl StationPlan {
    fn new(name: String, copy_of: StationId, station: &Station, access: &AccessRules) -> StationPlan {
        let Station { backoff, aifsn, rts_threshold, txop, name: _, copies: _ } = station;
        StationPlan {
            name,
            copy_of,
            windows: backoff.windows.clone(),
            slot: access.slot,
            aifs: access.aifs(*aifsn),
            rts_threshold: *rts_threshold,
            txop: *txop,
            queues: Vec::new(),
        }
    }
}
