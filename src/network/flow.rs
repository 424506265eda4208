//! The traffic from one station to another.

use std::hash::{Hash, Hasher};

use super::StationId;
use crate::radio::Frames;

/// The IP and TCP headers, with timestamps. A TCP acknowledgement is this long.
pub const TCP_HEADER_BYTES: u32 = 52;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Flow {
    pub from: StationId,
    pub to: StationId,
    pub traffic: Traffic,
    pub frames: Frames,
    /// The chance that noise takes a data packet at its receiver.
    pub loss: f64,
    /// Without ACKs a packet gets one attempt from the first window, and no NAV or RTS.
    pub acknowledged: bool,
    /// The most packets that can wait.
    pub queue: u32,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Traffic {
    /// A packet is always waiting.
    Saturated,
    /// Packets arrive at random, at this positive mean rate of payload.
    Poisson { mbps: f64 },
    /// A bulk transfer, whose acknowledgements travel the other way in `replies` and meet that direction's noise.
    Tcp { window_bytes: u32, replies: Box<Frames>, reply_loss: f64 },
}

impl Flow {
    /// The load, for a flow that does not just take what it can get.
    pub fn offered_mbps(&self) -> Option<f64> {
        match self.traffic {
            Traffic::Poisson { mbps } => Some(mbps),
            Traffic::Saturated | Traffic::Tcp { .. } => None,
        }
    }

    /// Each end that contends for the flow, with the frames that it sends: the data, and any TCP replies.
    pub fn senders(&self) -> impl Iterator<Item = (StationId, &Frames)> {
        let replies = match &self.traffic {
            Traffic::Tcp { replies, .. } => Some((self.to, &**replies)),
            Traffic::Saturated | Traffic::Poisson { .. } => None,
        };
        std::iter::once((self.from, &self.frames)).chain(replies)
    }
}

impl Hash for Flow {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let load = self.offered_mbps().unwrap_or(0.0);
        (self.from, self.to, self.frames.payload, self.frames.data(), load.to_bits(), self.loss.to_bits()).hash(state);
    }
}
