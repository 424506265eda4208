//! Says when a link will not work, or when the rules stop describing it.

use super::{Key, Scenario};
use crate::network::Layout;
use crate::radio::Rules;
use crate::warning::Warning;

/// The rules need frames that outlast the round trip; this leaves a margin of two.
const LEAST_FRAME_IN_DELAYS: i64 = 4;

impl Scenario {
    pub(crate) fn warnings(&self) -> Vec<Warning> {
        [self.late_ack(), self.short_frame(), self.expired_nav(), self.capture(), self.trimmed_aggregate()]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Whether ACKs arrive before the sender gives up on them.
    pub(crate) fn acks_arrive(&self) -> bool {
        self.receiver_delay <= self.radio.greatest_delay()
    }

    /// Whether a winner's next frame always comes before anyone else can count a slot.
    pub(crate) fn winner_keeps_channel(&self) -> bool {
        let timing = &self.timing;
        let counted = timing.slots_counted((timing.head_start + timing.slot + timing.reach) / timing.slot);
        self.nodes > 1 && self.backoff.windows[0] == 1 && self.backoff.largest() > 1 && counted == 0
    }

    fn capture(&self) -> Option<Warning> {
        self.winner_keeps_channel().then_some(Warning::ChannelKept)
    }

    fn late_ack(&self) -> Option<Warning> {
        let (round_trip, greatest_delay) = (2 * self.receiver_delay, self.radio.greatest_delay());
        (!self.acks_arrive()).then_some(Warning::LateAck { round_trip, greatest_delay })
    }

    fn short_frame(&self) -> Option<Warning> {
        let (frame, delay) = (self.radio.frames.data(), self.delay);
        (self.nodes > 1 && frame < LEAST_FRAME_IN_DELAYS * delay).then_some(Warning::ShortFrame { frame, delay })
    }

    /// A bystander defers for SIFS and an ACK after it hears the data end, and then for AIFS.
    fn expired_nav(&self) -> Option<Warning> {
        let applies = self.radio.rules != Rules::Paper && self.layout == Layout::Shared && self.nodes > 1;
        let ack_noticed = 2 * self.receiver_delay - self.delay + self.timing.notice;
        (applies && ack_noticed > self.radio.frames.ack() + self.radio.aifs()).then_some(Warning::NavExpires)
    }

    fn trimmed_aggregate(&self) -> Option<Warning> {
        let packets = self.radio.frames.packets;
        let wanted = self.values.count(Key::Aggregate).filter(|&wanted| wanted > packets)?;
        Some(Warning::TrimmedAggregate { wanted, packets })
    }
}
