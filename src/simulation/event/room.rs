//! How much may go in one frame.

use super::plan::QueuePlan;
use crate::radio::FrameSize;
use crate::time::Duration;

/// The time that an exchange may take.
#[derive(Clone, Copy)]
pub enum Room {
    Unlimited,
    /// The first exchange of a TXOP, which may always hold one packet.
    WholeTxop(Duration),
    RestOfTxop(Duration),
}

/// What limits the size of one frame.
pub struct Limits<'a> {
    pub own: &'a QueuePlan,
    sifs: Duration,
    room: Room,
    /// A frame of up to this many bytes is sure to fit in the room, so its exchange need not be timed.
    safe_bytes: u32,
}

impl Limits<'_> {
    #[inline(always)]
    pub fn new(own: &QueuePlan, room: Room, sifs: Duration) -> Limits<'_> {
        let safe_bytes = match room {
            Room::Unlimited => u32::MAX,
            Room::WholeTxop(time) | Room::RestOfTxop(time) => own.bytes_sure_to_fit(time, sifs),
        };
        Limits { own, sifs, room, safe_bytes }
    }

    /// `is_least` is whether nothing smaller could be sent: the frame is one new packet, or one MPDU that is sent again.
    #[inline(always)]
    pub fn allow(&self, size: &FrameSize, is_least: bool) -> bool {
        let packing = &self.own.frames.packing;
        let is_in_time = || match self.room {
            Room::WholeTxop(_) if is_least => true,
            Room::WholeTxop(time) | Room::RestOfTxop(time) => self.own.exchange(size, self.sifs).whole <= time,
            Room::Unlimited => true,
        };
        (is_least || packing.allows(size)) && (packing.bytes(size) <= self.safe_bytes || is_in_time())
    }
}
