//! The warnings about a network of identical nodes that need no model to be run.

use super::Warning;
use crate::network::Alike;
use crate::radio::Rules;

/// The paper's rules need frames that outlast the round trip of two delays. This asks for twice as much, to be safe.
const LEAST_FRAME_IN_DELAYS: i64 = 4;

impl Warning {
    /// The reasons why the link will not work, or why the cycle model does not describe it.
    pub fn about_alike(alike: &Alike) -> Vec<Warning> {
        let warnings = [
            late_ack(alike),
            short_frame(alike),
            alike.nav_expires_before_ack().then_some(Warning::NavExpires),
            alike.winner_keeps_channel().then_some(Warning::ChannelKept),
        ];
        warnings.into_iter().flatten().collect()
    }
}

fn late_ack(alike: &Alike) -> Option<Warning> {
    let round_trip = 2 * alike.receiver_delay;
    let greatest_delay = alike.access.greatest_delay(alike.frames.ack_header, alike.rts);
    (alike.receiver_delay > greatest_delay).then_some(Warning::LateAck { round_trip, greatest_delay })
}

fn short_frame(alike: &Alike) -> Option<Warning> {
    let frame = if alike.rts { alike.frames.rts() } else { alike.frames.data() };
    let delay = alike.delay;
    let is_short = match alike.access.rules {
        Rules::Paper => frame < LEAST_FRAME_IN_DELAYS * delay,
        Rules::Dcf | Rules::Edca => frame <= 2 * delay + alike.access.cca_time,
    };
    (alike.nodes > 1 && is_short).then_some(Warning::ShortFrame { frame, delay })
}
