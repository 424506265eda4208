//! A frame, and the signal that it makes at one station.

use crate::time::{Duration, Instant};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum FrameKind {
    Rts,
    Cts,
    #[default]
    Data,
    /// After two or more MPDUs, a Block Ack.
    Ack,
    /// It ends a TXOP early, and so clears the NAV of all who hear it.
    CfEnd,
}

/// The addressee of a frame that is for all stations.
pub const BROADCAST: u16 = u16::MAX;

/// The frames of one exchange differ only in their kind, their addressee and the time that they reserve.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Frame {
    pub kind: FrameKind,
    pub to: u16,
    /// The queue that the exchange serves.
    pub queue: u16,
    /// The MPDUs in the exchange's data frame, and the packets in all of them.
    pub mpdus: u16,
    pub packets: u16,
    /// Where the first of those packets is in the queue, as in `Contents::first`.
    pub first: u32,
    /// The number of the sender's channel access. A response repeats it, so that a late response cannot be mistaken for
    /// the answer to a later frame.
    pub access: u16,
    /// The Duration field: for how long after the frame's end others are to set their NAV. It makes no allowance for
    /// distance.
    pub reserves: Duration,
}

impl Frame {
    /// Whether this frame, which is for the station that sent `request`, is the response to it.
    pub fn answers(&self, request: &Frame) -> bool {
        let awaited = if request.kind == FrameKind::Rts { FrameKind::Cts } else { FrameKind::Ack };
        self.kind == awaited && self.access == request.access
    }

    /// The number of parts that can be lost independently: the subframes of an A-MPDU, and otherwise 1.
    pub fn subframes(&self) -> u16 {
        if self.kind == FrameKind::Data { self.mpdus } else { 1 }
    }
}

/// A frame with its start and end as seen at one station, which may be its sender or one that hears it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Signal {
    pub start: Instant,
    pub end: Instant,
    pub frame: Frame,
}

impl Signal {
    pub fn delayed(self, delay: Duration) -> Signal {
        Signal { start: self.start + delay, end: self.end + delay, ..self }
    }

    /// The subframes share the time after the preamble equally, even if their lengths differ. The preamble counts as part of the first.
    pub fn subframe_duration(&self, preamble: Duration) -> Duration {
        ((self.end - self.start - preamble) / i64::from(self.frame.subframes())).max(Duration::NANOSECOND)
    }
}
