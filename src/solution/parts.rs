//! The figures of each flow and station, and where the time on the air goes.

use super::Solution;
use crate::network::{Alike, Flow, Network};
use crate::numeric::ratio;
use crate::time::Duration;

/// The figures of the traffic from one station to another. A figure that the model cannot give is `None`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct FlowFigures {
    /// The name of the sender.
    pub from: String,
    /// The name of the receiver.
    pub to: String,
    /// How many identical senders have these figures, each; [`Solution::each_flow`] lists them one by one.
    pub copies: usize,
    /// The PHY's rate, in Mb/s.
    pub rate: f64,
    /// The Mb/s that arrive to be sent; `None` for saturated and TCP flows, which take what they can get.
    pub offered: Option<f64>,
    /// Payload delivered, in Mb/s. For TCP it leaves out the TCP and IP headers.
    pub mbps: f64,
    /// Half the width of the 95% interval of `mbps`.
    pub mbps_ci: Option<f64>,
    /// The share of packets that never arrive, through a full queue or a drop. TCP sends those again.
    pub lost: f64,
    /// The mean time from a packet's queueing to its delivery, for a flow with an offered load.
    pub delay_ms: Option<f64>,
    /// Half the width of the 95% interval of `delay_ms`.
    pub delay_ms_ci: Option<f64>,
    /// The 99th percentile of that time.
    pub delay_p99_ms: Option<f64>,
    /// The 99th percentile of the time from a packet's reaching the head of its queue to its ACK.
    pub access_delay_p99_ms: Option<f64>,
    /// For a TCP flow, its delay under load: the mean time from a packet's queueing until its sender has the TCP
    /// acknowledgement.
    pub rtt_ms: Option<f64>,
    /// Half the width of the 95% interval of `rtt_ms`.
    pub rtt_ms_ci: Option<f64>,
    /// The level of its frames at their receiver, in dBm, if the scenario gives a power or a signal.
    pub signal_dbm: Option<f64>,
    /// That level over the noise, in dB.
    pub snr_db: Option<f64>,
}

/// The figures of one station. A figure that the model cannot give is `None`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct StationFigures {
    /// The station's name.
    pub name: String,
    /// How many identical stations have these figures, each; [`Solution::each_station`] lists them one by one.
    pub copies: usize,
    /// The share of its channel accesses that fail; `None` if it made none.
    pub gamma: Option<f64>,
    /// Half the width of the 95% interval of `gamma`.
    pub gamma_ci: Option<f64>,
    /// The share of time in which it sends, responses included.
    pub airtime: Option<f64>,
}

/// Where the channel's time goes. The shares add up to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Airtime {
    /// Data frames that delivered new packets. An aggregate counts in proportion to the new packets in it.
    pub delivered: f64,
    /// RTS, CTS, ACK and CF-End frames.
    pub control: f64,
    /// The rest of the time in which any station sends: frames lost to collisions or noise, and duplicates.
    pub wasted: f64,
    /// No one sends: backoff, gaps, timeouts, signals in flight, and having nothing to send.
    pub idle: f64,
    /// Only other networks send.
    #[cfg_attr(feature = "serde", serde(default))]
    pub others: f64,
}

/// A flow starves below this share of the mean throughput of all flows.
const STARVING: f64 = 0.1;
/// An offered load counts as carried in full if at least this share of it is delivered.
const IN_FULL: f64 = 0.99;

impl FlowFigures {
    /// Whether the flow would send more if it could, and even the top of its confidence interval is far below the mean
    /// of all flows.
    pub(crate) fn starves_in(&self, solution: &Solution) -> bool {
        let most = self.mbps + self.mbps_ci.unwrap_or(f64::INFINITY);
        let wants_more = self.offered.is_none_or(|offered| most < offered / 2.0);
        let flows: usize = solution.flows.iter().map(|flow| flow.copies).sum();
        wants_more && most < STARVING * solution.mbps / flows as f64
    }

    /// Whether the flow has an offered load and carries it in full, as far as the simulation can tell. The margin of
    /// 1.5 half-widths is three standard errors.
    pub(crate) fn is_satisfied(&self) -> bool {
        let most = self.mbps + 1.5 * self.mbps_ci.unwrap_or(f64::INFINITY);
        self.offered.is_some_and(|offered| most >= IN_FULL * offered)
    }

    /// A flow that delivers nothing.
    pub(crate) fn new(flow: &Flow, from: &str, to: &str) -> FlowFigures {
        FlowFigures {
            from: from.into(),
            to: to.into(),
            copies: 1,
            rate: flow.frames.mbps(),
            offered: None,
            mbps: 0.0,
            mbps_ci: None,
            lost: 0.0,
            delay_ms: None,
            delay_ms_ci: None,
            delay_p99_ms: None,
            access_delay_p99_ms: None,
            rtt_ms: None,
            rtt_ms_ci: None,
            signal_dbm: None,
            snr_db: None,
        }
    }
}

/// Identical nodes share the totals equally.
pub fn flows_by_symmetry(network: &Network, alike: &Alike, totals: &Solution) -> Vec<FlowFigures> {
    let share = |total: f64| total / alike.nodes as f64;
    let figures = |flow: &Flow| FlowFigures {
        copies: network.stations[flow.from].copies,
        mbps: share(totals.mbps),
        mbps_ci: totals.mbps_ci.map(share),
        lost: totals.drop,
        ..FlowFigures::new(flow, &network.stations[flow.from].name, &network.stations[flow.to].name)
    };
    network.flows.iter().map(figures).collect()
}

pub fn stations_by_symmetry(network: &Network, alike: &Alike, totals: &Solution) -> Vec<StationFigures> {
    let frames = &alike.frames;
    // These are one node's successes and attempts in a nanosecond. If it never succeeds, γ is 1 and the attempts cannot
    // be worked out from it.
    let successes = totals.mbps / (1e3 * frames.bits * alike.nodes as f64);
    let attempts = ratio(successes, 1.0 - totals.gamma).filter(|_| successes > 0.0);
    let (each_attempt, each_success, responses) = match alike.rts {
        true => (frames.rts(), frames.data(), frames.cts() + frames.ack()),
        false => (frames.data(), Duration::ZERO, frames.ack()),
    };
    let sending = attempts.map(|attempts| attempts * each_attempt.nanos_f64() + successes * each_success.nanos_f64());

    let (mut sends, mut senders_heard) = (vec![false; network.stations.len()], vec![0; network.stations.len()]);
    for flow in &network.flows {
        sends[flow.from] = true;
        senders_heard[flow.to] += network.stations[flow.from].copies;
    }
    let figures = |index: usize| {
        let responding = senders_heard[index] as f64 * successes * responses.nanos_f64();
        StationFigures {
            name: network.stations[index].name.clone(),
            copies: network.stations[index].copies,
            gamma: sends[index].then_some(totals.gamma),
            gamma_ci: totals.gamma_ci.filter(|_| sends[index]),
            airtime: if sends[index] {
                sending.map(|sending| (sending + responding).min(1.0))
            } else {
                Some(responding)
            },
        }
    };
    (0..network.stations.len()).map(figures).collect()
}
