//! What stays fixed during a run: each station, each queue, and the times of their frames.

use crate::network::names_of_copies;
use crate::network::{AccessRules, CCA_TIME, Flow, Network, StationId, TCP_HEADER_BYTES, Traffic};
use crate::radio::{Frames, Packing, Rules};
use crate::simulation::event::frame::{Frame, FrameKind};
use crate::simulation::event::nav::Nav;
use crate::time::{Duration, Instant};

/// The Block Ack window: how many sequence numbers, from the oldest unacknowledged packet on, its bitmap covers.
const BLOCK_ACK_WINDOW: u64 = 64;
/// The window of 11ax, which is used only for aggregates that need it.
const LARGE_BLOCK_ACK_WINDOW: u64 = 256;

pub struct Plan {
    pub slot: Duration,
    pub sifs: Duration,
    /// What EIFS adds to AIFS: SIFS and an ACK at the lowest rate.
    pub eifs: Duration,
    pub is_edca: bool,
    pub cca_time: Duration,
    pub ack_timeout: Duration,
    pub cts_timeout: Duration,
    /// Unlike in the `Network`, every copy of a station has its own entry here.
    pub stations: Vec<StationPlan>,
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
    pub queues: Vec<u16>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Saturated,
    /// `mean_gap` is the mean time between arrivals in nanoseconds, and `capacity` is the queue's size in packets.
    Poisson {
        mean_gap: f64,
        capacity: u64,
    },
    /// The data of a TCP transfer. `window` is in packets, and `replies` is the queue of its TCP acknowledgements.
    Tcp {
        window: u64,
        replies: u16,
    },
    /// The TCP acknowledgements of the transfer whose queue is `data`.
    TcpReplies {
        data: u16,
    },
}

pub struct QueuePlan {
    pub from: u16,
    pub to: u16,
    /// The index of the network's flow whose data or TCP acknowledgements it carries.
    pub flow: usize,
    pub source: Source,
    pub loss: f64,
    pub wants_ack: bool,
    pub uses_rts: bool,
    /// The frame durations of an exchange with one packet, with two, and so on up to a full aggregate.
    pub exchanges: Vec<Exchange>,
    pub block_ack_window: u64,
    pub data_preamble: Duration,
    control_preamble: Duration,
    /// What one delivered packet counts for: its bits of payload, and its nanoseconds towards Θ.
    pub bits: f64,
    pub useful_time: f64,
}

/// How long each frame lasts, in the order of `FrameKind`.
type Exchange = [Duration; 4];

impl Plan {
    pub fn new(network: &Network) -> Plan {
        // The paper's rules are simulated as DCF here, so their turnaround time is ignored, and their CCA detection
        // time of zero is raised to the standard's.
        let AccessRules { rules, slot, sifs, ack_timeout, cts_timeout, turnaround: _, cca_time } = network.access;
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
            cca_time: cca_time.max(CCA_TIME),
            ack_timeout,
            cts_timeout,
            delays: (0..network.stations.len()).map(delays_from).collect(),
            stations,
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

    fn add_flow(&mut self, network: &Network, index: usize, from: u16, to: u16) {
        let flow = &network.flows[index];
        let mut queue = QueuePlan::new(network, index, from, to, &flow.frames, flow.from);
        let mut reply_queue = None;
        match &flow.traffic {
            Traffic::Saturated => {}
            Traffic::Poisson { mbps } => {
                queue.source = Source::Poisson { mean_gap: queue.bits * 1e3 / mbps, capacity: flow.queue.into() };
            }
            Traffic::Tcp { window_bytes, replies, reply_loss } => {
                let segment = flow.frames.payload.saturating_sub(TCP_HEADER_BYTES);
                let data = self.queues.len() as u16;
                // The window is at least two packets, since the receiver acknowledges only every second one.
                queue.source = Source::Tcp { window: (window_bytes / segment.max(1)).max(2).into(), replies: data + 1 };
                let counted = f64::from(segment) / f64::from(flow.frames.payload);
                (queue.bits, queue.useful_time) = (counted * queue.bits, counted * queue.useful_time);
                reply_queue = Some(QueuePlan {
                    source: Source::TcpReplies { data },
                    loss: *reply_loss,
                    bits: 0.0,
                    useful_time: 0.0,
                    ..QueuePlan::new(network, index, to, from, replies, flow.to)
                });
            }
        }
        for queue in [queue].into_iter().chain(reply_queue) {
            self.stations[usize::from(queue.from)].queues.push(self.queues.len() as u16);
            self.queues.push(queue);
        }
    }

    /// The queues that carry a flow's data, in the order of `Solution::flows`. Those of TCP acknowledgements are left
    /// out.
    pub fn flow_queues(&self) -> impl Iterator<Item = usize> {
        (0..self.queues.len()).filter(|&queue| !matches!(self.queues[queue].source, Source::TcpReplies { .. }))
    }

    pub fn senders(&self) -> impl Iterator<Item = &StationPlan> {
        self.stations.iter().filter(|station| !station.queues.is_empty())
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
    pub fn duration(&self, frame: &Frame) -> Duration {
        let queue = self.queue(frame.queue);
        queue.exchange(frame)[frame.kind as usize]
    }

    #[inline]
    pub fn preamble(&self, frame: &Frame) -> Duration {
        let queue = self.queue(frame.queue);
        if frame.kind == FrameKind::Data { queue.data_preamble } else { queue.control_preamble }
    }

    /// The NAV that a frame ending at `end` sets in the stations that overhear it. It covers the rest of the exchange,
    /// with no allowance for distance.
    #[inline]
    pub fn nav(&self, frame: &Frame, end: Instant) -> Nav {
        let (queue, sifs) = (self.queue(frame.queue), self.sifs);
        let [_, cts, data, ack] = *queue.exchange(frame);
        match frame.kind {
            FrameKind::Rts => {
                let nav_timeout = 2 * sifs + cts + queue.control_preamble + 2 * self.slot;
                Nav::set_by_rts(end + 3 * sifs + cts + data + ack, end + nav_timeout)
            }
            FrameKind::Cts => Nav::new(end + 2 * sifs + data + ack),
            FrameKind::Data if queue.wants_ack => Nav::new(end + sifs + ack),
            FrameKind::Data | FrameKind::Ack => Nav::CLEAR,
        }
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
            queues: Vec::new(),
        }));
    }
    stations
}

impl QueuePlan {
    /// A saturated queue of `frames` at a copy of the network's station `sender`.
    fn new(network: &Network, flow: usize, from: u16, to: u16, frames: &Frames, sender: StationId) -> QueuePlan {
        let Flow { loss, acknowledged, queue, from: _, to: _, traffic: _, frames: _ } = network.flows[flow];
        // Every frame must last long enough for CCA to detect it.
        let least = network.access.cca_time.max(CCA_TIME);
        let size = |packets| Packing { most_mpdus: packets, ..frames.packing }.fullest(frames.payload);
        let exchange = |packets| {
            [frames.rts(), frames.cts(), frames.data_of(&size(packets)), frames.response_to(packets)]
                .map(|time| time.max(least))
        };
        QueuePlan {
            from,
            to,
            flow,
            source: Source::Saturated,
            loss,
            wants_ack: acknowledged,
            uses_rts: acknowledged && network.stations[sender].rts,
            exchanges: (1..=frames.full.mpdus.min(queue).max(1)).map(exchange).collect(),
            block_ack_window: if u64::from(frames.full.mpdus) > BLOCK_ACK_WINDOW {
                LARGE_BLOCK_ACK_WINDOW
            } else {
                BLOCK_ACK_WINDOW
            },
            data_preamble: frames.data_header,
            control_preamble: frames.ack_header,
            bits: frames.bits / f64::from(frames.full.mpdus),
            useful_time: frames.useful_time / f64::from(frames.full.mpdus),
        }
    }

    fn exchange(&self, frame: &Frame) -> &Exchange {
        &self.exchanges[usize::from(frame.packets) - 1]
    }
}
