//! How packets are packed into a data frame, and how long that frame is in bytes.

const DELIMITER_BYTES: u32 = 4;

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

    /// The frame with one more packet, in an MPDU of its own.
    #[inline]
    pub fn with_new_mpdu(&self, size: &FrameSize, payload: u32) -> FrameSize {
        let last_subframe = if size.mpdus == 0 { 0 } else { DELIMITER_BYTES + size.last_mpdu_bytes };
        FrameSize {
            mpdus: size.mpdus + 1,
            packets: size.packets + 1,
            payload: size.payload + payload,
            earlier_bytes: size.earlier_bytes + last_subframe.next_multiple_of(4),
            last_mpdu_bytes: self.overhead + payload,
        }
    }

    pub fn lone_packet(&self, payload: u32) -> FrameSize {
        self.with_new_mpdu(&FrameSize::default(), payload)
    }

    /// The frame with as many packets of one size as fit. It always has at least one.
    pub fn fullest(&self, payload: u32) -> FrameSize {
        let mut size = self.lone_packet(payload);
        loop {
            let grown = self.with_new_mpdu(&size, payload);
            if !self.allows(&grown) {
                return size;
            }
            size = grown;
        }
    }
}
