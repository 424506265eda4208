//! The bar that shows how the channel's airtime is used.

use crate::chart::Ink;
use crate::network::Alike;
use crate::scenario::Scenario;
use crate::screen::stations::Share;
use crate::solution::Solution;
use crate::time::Duration;

/// The shares of airtime, which add up to 1. They have the same colours as in the timeline.
pub fn shares(scenario: &Scenario, solution: &Solution) -> Vec<Share> {
    let share = |label: &str, ink, share| Share { label: label.into(), ink, share };
    let useful =
        |data, control| vec![share("Data delivered", Ink::Green, data), share("Control frames", Ink::Purple, control)];
    if let Some(airtime) = solution.airtime {
        let mut shares = useful(airtime.delivered, airtime.control);
        shares.push(share("Lost frames", Ink::Vermilion, airtime.wasted));
        shares.extend(
            scenario.network.neighbours.is_some().then(|| share("Other networks", Ink::Orange, airtime.others)),
        );
        shares.push(share("Silence", Ink::Faint, airtime.idle));
        return shares;
    }
    // The models of identical nodes give the rate of successes but not the time spent in collisions, so collisions and
    // idle time are shown as one share.
    let Ok(Alike { frames, rts, .. }) = Alike::try_from(&*scenario.network) else { return Vec::new() };
    let time_in = |each: Duration| each.nanos_f64() * solution.mbps / (1e3 * frames.bits);
    let handshake = if rts { frames.rts() + frames.cts() } else { Duration::ZERO };
    let (data, control) = (time_in(frames.data()), time_in(frames.ack() + handshake));
    [useful(data, control), vec![share("Collisions and silence", Ink::Faint, (1.0 - data - control).max(0.0))]].concat()
}
