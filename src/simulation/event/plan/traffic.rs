//! What stays fixed about the flows, and about the queues that carry them.

use super::Plan;
use crate::network::{AccessRules, Flow, TCP_HEADER_BYTES, Traffic};
use crate::radio::{BLOCK_ACK_WINDOW, FrameSize, Frames, Scheduler};
use crate::simulation::event::tcp::LEAST_WINDOW;
use crate::time::Duration;

/// The Block Ack window of 11ax, which is used only for aggregates that need it.
const LARGE_BLOCK_ACK_WINDOW: u32 = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Saturated,
    /// A saturated flow whose packets' order of arrival matters. `capacity` packets always wait, and a new one arrives
    /// whenever one leaves.
    Refilled {
        capacity: u64,
    },
    /// `mean_gap` is the mean time between arrivals in nanoseconds, and `capacity` is the most packets that can wait.
    Poisson {
        mean_gap: f64,
        capacity: u64,
    },
    /// The data of a TCP transfer. `window` is in packets, and is only the limit if the window `is_auto`.
    /// `replies` is the flow of its TCP acknowledgements.
    Tcp {
        window: u64,
        is_auto: bool,
        replies: u16,
    },
    /// The TCP acknowledgements of the transfer whose flow is `data`.
    TcpReplies {
        data: u16,
    },
}

/// Unlike in the `Network`, a TCP transfer is two flows here: its data and its acknowledgements.
pub struct FlowPlan {
    /// The index of the network's flow.
    pub origin: usize,
    pub source: Source,
    pub queue: u16,
    pub payload: u32,
    /// The most packets in one bundle. That is a full A-MSDU, except for a load, each of whose packets has its own delay.
    pub largest_bundle: u32,
    pub has_codel: bool,
    /// What one delivered packet counts for: its bits of payload, and its nanoseconds towards Θ.
    pub bits: f64,
    pub useful_time: f64,
}

pub struct QueuePlan {
    pub from: u16,
    pub to: u16,
    pub flows: Vec<u16>,
    /// The receiver's queue for this one's sender, if it has one.
    pub reverse: Option<u16>,
    /// Those of its flow with the largest packets.
    pub frames: Frames,
    /// The most packets that a frame can hold.
    pub most_packets: u32,
    /// If it has one flow and no A-MSDUs, a frame is known by its number of packets. These are then the exchanges of one
    /// packet, of two, and so on, which saves building each frame.
    pub by_packets: Vec<Exchange>,
    /// How many sequence numbers, from the oldest unacknowledged one on, a Block Ack's bitmap covers.
    pub block_ack_window: u64,
    pub loss: f64,
    pub wants_ack: bool,
    /// Whether any of its flows has CoDel.
    pub has_codel: bool,
    /// Whether any of its flows has a limit, and so may get new packets when others leave.
    pub has_limited_flow: bool,
    rts_threshold: u32,
    /// A CF-End has the same length and rate as an RTS.
    pub rts: Duration,
    pub cts: Duration,
    pub ack_timeout: Duration,
    pub cts_timeout: Duration,
    /// The durations of an ACK, a Block Ack and a Block Ack with the large bitmap.
    responses: [Duration; 3],
    /// Every frame must last long enough for CCA to detect it.
    shortest_frame: Duration,
}

/// The exchange that carries one data frame.
#[derive(Clone, Copy, Default)]
pub struct Exchange {
    pub mpdus: u16,
    pub packets: u16,
    pub uses_rts: bool,
    pub data: Duration,
    /// SIFS and the ACK or Block Ack, if one is wanted.
    pub after_data: Duration,
    /// All its frames and the SIFS between them, with no allowance for distance.
    pub whole: Duration,
}

impl FlowPlan {
    pub fn is_replies(&self) -> bool {
        matches!(self.source, Source::TcpReplies { .. })
    }
}

impl QueuePlan {
    /// Two rows of a table that name each other can give one direction two rates. Their flows cannot share a frame.
    fn can_carry(&self, other: &QueuePlan) -> bool {
        self.frames.can_mix_with(&other.frames) && (self.loss, self.wants_ack) == (other.loss, other.wants_ack)
    }

    fn absorb(&mut self, other: QueuePlan) {
        self.flows.extend(other.flows);
        self.by_packets.clear();
        self.has_limited_flow |= other.has_limited_flow;
        self.has_codel |= other.has_codel;
        self.most_packets += other.most_packets;
        self.block_ack_window = self.block_ack_window.max(other.block_ack_window);
        if other.frames.payload > self.frames.payload {
            self.frames = other.frames;
        }
    }

    pub fn exchange(&self, size: &FrameSize, sifs: Duration) -> Exchange {
        let uses_rts = self.frames.packing.bytes(size) > self.rts_threshold;
        let handshake = if uses_rts { self.rts + sifs + self.cts + sifs } else { Duration::ZERO };
        let data = self.frames.data_of(size).max(self.shortest_frame);
        let after_data = if self.wants_ack { sifs + self.response_to(size.mpdus) } else { Duration::ZERO };
        let (mpdus, packets) = (size.mpdus as u16, size.packets as u16);
        Exchange { mpdus, packets, uses_rts, data, after_data, whole: handshake + data + after_data }
    }

    fn with_exchanges_by_packets(mut self, sifs: Duration) -> QueuePlan {
        let (packing, mut size) = (self.frames.packing, FrameSize::default());
        while packing.amsdu == 1 && size.packets < self.most_packets {
            size = packing.with_packets(&size, self.frames.payload, 1, false);
            self.by_packets.push(self.exchange(&size, sifs));
        }
        self
    }

    /// The exchange of a data frame with up to this many bytes lasts no longer than `time`, whatever else it needs.
    pub fn bytes_sure_to_fit(&self, time: Duration, sifs: Duration) -> u32 {
        self.frames.bytes_within(time - self.shortest_frame - self.rts - self.cts - self.responses[2] - 3 * sifs)
    }

    #[inline]
    pub fn response_to(&self, mpdus: u32) -> Duration {
        self.responses[usize::from(mpdus > 1) + usize::from(mpdus > BLOCK_ACK_WINDOW)]
    }
}

impl Plan {
    /// Adds the network's flow `origin` between two copies of its stations.
    pub(super) fn add_flow(&mut self, flow: &Flow, origin: usize, access: &AccessRules, from: u16, to: u16) {
        let Flow { traffic, frames, loss, acknowledged, queue: limit, has_codel, from: _, to: _ } = flow;
        let queue_for = |from: u16, to: u16, frames: &Frames, loss: f64| {
            let lasting = |time: Duration| time.max(self.cca_time);
            let needs_large_window = frames.full.mpdus > BLOCK_ACK_WINDOW;
            QueuePlan {
                from,
                to,
                flows: Vec::new(),
                reverse: None,
                by_packets: Vec::new(),
                has_limited_flow: false,
                frames: frames.clone(),
                most_packets: frames.full.packets.min(*limit),
                block_ack_window: if needs_large_window { LARGE_BLOCK_ACK_WINDOW } else { BLOCK_ACK_WINDOW }.into(),
                loss,
                wants_ack: *acknowledged,
                has_codel: *has_codel,
                rts_threshold: self.station(from).rts_threshold.filter(|_| *acknowledged).unwrap_or(u32::MAX),
                rts: lasting(frames.rts()),
                cts: lasting(frames.cts()),
                ack_timeout: access.ack_timeout,
                cts_timeout: access.cts_timeout_for(frames),
                responses: [1, BLOCK_ACK_WINDOW, LARGE_BLOCK_ACK_WINDOW]
                    .map(|mpdus| lasting(frames.response_to(mpdus))),
                shortest_frame: self.cca_time,
            }
        };
        let packets = f64::from(frames.full.packets);
        let (bits, useful_time) = (frames.bits / packets, frames.useful_time / packets);
        let mut flow = FlowPlan {
            origin,
            source: Source::Saturated,
            queue: 0,
            payload: frames.payload,
            largest_bundle: frames.packets_per_mpdu(),
            has_codel: *has_codel,
            bits,
            useful_time,
        };
        let mut reply_flow = None;
        match traffic {
            Traffic::Saturated if self.scheduler == Scheduler::Fifo => {
                flow.source = Source::Refilled { capacity: (*limit).into() };
            }
            Traffic::Saturated => {}
            Traffic::Poisson { mbps } => {
                flow.largest_bundle = 1;
                flow.source = Source::Poisson { mean_gap: bits * 1e3 / mbps, capacity: (*limit).into() };
            }
            Traffic::Tcp { window_bytes, is_auto, replies, reply_loss } => {
                let segment = frames.payload.saturating_sub(TCP_HEADER_BYTES);
                let data = self.flows.len() as u16;
                let window = u64::from(window_bytes / segment.max(1)).max(LEAST_WINDOW);
                flow.source = Source::Tcp { window, is_auto: *is_auto, replies: data + 1 };
                let counted = f64::from(segment) / f64::from(frames.payload);
                (flow.bits, flow.useful_time) = (counted * bits, counted * useful_time);
                let source = Source::TcpReplies { data };
                let answers = FlowPlan {
                    source,
                    payload: replies.payload,
                    largest_bundle: replies.packets_per_mpdu(),
                    has_codel: false,
                    bits: 0.0,
                    useful_time: 0.0,
                    ..flow
                };
                reply_flow = Some((answers, queue_for(to, from, replies, *reply_loss)));
            }
        }
        for (flow, queue) in [(flow, queue_for(from, to, frames, *loss))].into_iter().chain(reply_flow) {
            self.enqueue(flow, queue);
        }
    }

    fn queues_between(&self, from: u16, to: u16) -> impl Iterator<Item = u16> {
        self.station(from).queues.iter().copied().filter(move |&queue| self.queue(queue).to == to)
    }

    /// Gives the flow this queue, unless its station already has one that it is to share.
    fn enqueue(&mut self, flow: FlowPlan, mut queue: QueuePlan) {
        let is_shared = |&other: &u16| self.scheduler != Scheduler::Flows && self.queue(other).can_carry(&queue);
        let (shared, reverse) = (
            self.queues_between(queue.from, queue.to).find(is_shared),
            self.queues_between(queue.to, queue.from).next(),
        );
        let index = shared.unwrap_or(self.queues.len() as u16);
        queue.has_limited_flow = matches!(flow.source, Source::Poisson { .. } | Source::Refilled { .. });
        queue.flows.push(self.flows.len() as u16);
        self.flows.push(FlowPlan { queue: index, ..flow });
        if shared.is_some() {
            return self.queues[usize::from(index)].absorb(queue);
        }
        if let Some(reverse) = reverse {
            self.queues[usize::from(reverse)].reverse.get_or_insert(index);
        }
        self.stations[usize::from(queue.from)].queues.push(index);
        self.queues.push(QueuePlan { reverse, ..queue }.with_exchanges_by_packets(self.sifs));
    }
}
