//! How packets are packed into a data frame, and how long that frame is in bytes. An A-MSDU joins packets into one
//! MPDU, which is lost or received whole. An A-MPDU, or aggregate, joins MPDUs, each of which has its own checksum.

const DELIMITER_BYTES: u32 = 4;
pub const LLC_BYTES: u32 = 8;
/// The header of each packet in an A-MSDU.
const SUBFRAME_HEADER_BYTES: u32 = 14;

/// What a data frame holds. It is built up a packet at a time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct FrameSize {
    pub mpdus: u32,
    pub packets: u32,
    /// The payload bytes of all the packets.
    pub payload: u32,
    /// The bytes of the MPDUs before the last, with their delimiters and padding.
    earlier_bytes: u32,
    last_mpdu_bytes: u32,
    last_mpdu_packets: u32,
}

/// The format of one sender's data frames, and the limits on their size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Packing {
    /// What an MPDU adds to its packet: the LLC and MAC headers, and the checksum (FCS).
    pub overhead: u32,
    /// From 11ac on even a lone MPDU travels as an aggregate, behind a delimiter.
    pub is_always_aggregate: bool,
    pub most_mpdus: u32,
    pub most_bytes: u32,
    /// The most packets in an A-MSDU, and the most bytes in the MPDU that holds one.
    pub amsdu: u32,
    pub largest_mpdu: u32,
}

impl Packing {
    /// The length of the frame after its PHY header, which an RTS threshold is compared with.
    #[inline]
    pub fn bytes(&self, size: &FrameSize) -> u32 {
        let has_delimiter = size.mpdus > 1 || self.is_always_aggregate;
        size.earlier_bytes + size.last_mpdu_bytes + if has_delimiter { DELIMITER_BYTES } else { 0 }
    }

    #[inline]
    pub fn allows(&self, size: &FrameSize) -> bool {
        size.mpdus <= self.most_mpdus && self.bytes(size) <= self.most_bytes
    }

    /// Whether the frame's last MPDU is within the limits on an A-MSDU.
    #[inline]
    pub fn allows_amsdu(&self, size: &FrameSize) -> bool {
        size.last_mpdu_packets <= self.amsdu && size.last_mpdu_bytes <= self.largest_mpdu
    }

    /// Whether the frame's last MPDU can take one more packet.
    #[inline]
    pub fn has_room_in_amsdu(&self, size: &FrameSize, payload: u32) -> bool {
        size.last_mpdu_packets < self.amsdu && self.allows_amsdu(&self.with_packets(size, payload, 1, true))
    }

    /// The frame with more packets of one size. They go in its last MPDU if `joins`, and otherwise in one new MPDU.
    #[inline(always)]
    pub fn with_packets(&self, size: &FrameSize, payload: u32, packets: u32, joins: bool) -> FrameSize {
        let mut grown =
            FrameSize { packets: size.packets + packets, payload: size.payload + packets * payload, ..*size };
        if !joins {
            let last_subframe = if size.mpdus == 0 { 0 } else { DELIMITER_BYTES + size.last_mpdu_bytes };
            (grown.mpdus, grown.earlier_bytes) =
                (size.mpdus + 1, size.earlier_bytes + last_subframe.next_multiple_of(4));
            (grown.last_mpdu_packets, grown.last_mpdu_bytes) = (1, self.overhead + payload);
        }
        let joining = packets - u32::from(!joins);
        if joining > 0 {
            // A lone packet has no subframe header until a second joins it.
            let first_header = if grown.last_mpdu_packets == 1 { SUBFRAME_HEADER_BYTES } else { 0 };
            let (mac_bytes, subframe) = (self.overhead - LLC_BYTES, SUBFRAME_HEADER_BYTES + LLC_BYTES + payload);
            let so_far = (grown.last_mpdu_bytes - mac_bytes + first_header).next_multiple_of(4);
            grown.last_mpdu_bytes = mac_bytes + so_far + (joining - 1) * subframe.next_multiple_of(4) + subframe;
            grown.last_mpdu_packets += joining;
        }
        grown
    }

    /// How many packets of one size go in an A-MSDU.
    pub fn packets_per_mpdu(&self, payload: u32) -> u32 {
        Packing { most_mpdus: 1, most_bytes: u32::MAX, ..*self }.fullest(payload).packets
    }

    pub fn lone_packet(&self, payload: u32) -> FrameSize {
        self.with_packets(&FrameSize::default(), payload, 1, false)
    }

    /// The frame with as many packets of one size as fit. It always has at least one.
    pub fn fullest(&self, payload: u32) -> FrameSize {
        let mut size = self.lone_packet(payload);
        loop {
            let grown = self.with_packets(&size, payload, 1, self.has_room_in_amsdu(&size, payload));
            if !self.allows(&grown) {
                return size;
            }
            size = grown;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::scenario;

    #[test]
    fn an_amsdu_pads_all_its_packets_but_the_last_and_a_lone_packet_has_no_subframe_header() {
        let bytes = |keys: &str| scenario(&format!("phy=11n&payload=1501&{keys}")).radio.frames.bytes();
        assert_eq!(bytes("aggregate=1&amsdu=1"), 30 + 8 + 1_501);
        assert_eq!(bytes("aggregate=1&amsdu=3"), 30 + 2 * 1_524 + 1_523);
        let mpdu = 30 + 1_524 + 1_523;
        assert_eq!(bytes("aggregate=2&amsdu=2"), (4 + mpdu + 3) + (4 + mpdu));
    }
}
