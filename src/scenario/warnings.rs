//! Says when a link will not work, or when the rules stop describing it.

use super::{Key, Scenario};
use crate::network::Layout;
use crate::radio::Rules;
use crate::time::Duration;
use crate::units::show_distance;

/// The rules need frames that outlast the round trip; this leaves a margin of two.
const LEAST_FRAME_IN_DELAYS: i64 = 4;

impl Scenario {
    pub(crate) fn warnings(&self) -> Vec<String> {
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

    fn capture(&self) -> Option<String> {
        self.winner_keeps_channel().then(|| {
            "In the end one node keeps the channel for ever: under DCF a CWmin of 0 leaves the others no idle slot to \
             count."
                .into()
        })
    }

    fn late_ack(&self) -> Option<String> {
        (!self.acks_arrive()).then(|| {
            format!(
                "The link will not work: the ACK timeout is too short for the round trip of {}. Its greatest range is \
                 {}. The figures are those of a timeout just long enough.",
                (2 * self.receiver_delay),
                show_distance(self.radio.greatest_delay().max(Duration::ZERO).light_metres()),
            )
        })
    }

    fn short_frame(&self) -> Option<String> {
        let frame = self.radio.frames.data();
        (self.nodes > 1 && frame < LEAST_FRAME_IN_DELAYS * self.delay).then(|| {
            format!(
                "A frame ({}) is not much longer than the delay ({}). Frames that cross in flight may both arrive, \
                 which the models count as a collision, so the figures may be wrong.",
                frame, self.delay,
            )
        })
    }

    /// A bystander defers for SIFS and an ACK after it hears the data end, and then for AIFS.
    fn expired_nav(&self) -> Option<String> {
        let applies = self.radio.rules != Rules::Paper && self.layout == Layout::Shared && self.nodes > 1;
        let ack_noticed = 2 * self.receiver_delay - self.delay + self.timing.notice;
        (applies && ack_noticed > self.radio.frames.ack() + self.radio.aifs()).then(|| {
            "The NAV of a waiting station runs out before the ACK reaches it, so it can send over the ACK. The models \
             leave this out and overstate throughput. A longer slot or AIFSN, or a slower ACK rate, avoids it."
                .into()
        })
    }

    fn trimmed_aggregate(&self) -> Option<String> {
        let packets = self.radio.frames.packets;
        let wanted = self.values.count(Key::Aggregate).filter(|&wanted| wanted > packets)?;
        Some(format!(
            "An aggregate holds only {packets} of the {wanted} packets at this rate; the figures use {packets}."
        ))
    }
}
