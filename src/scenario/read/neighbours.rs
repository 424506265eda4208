//! The pair of stations that `busy` stands for.

use super::Radio;
use super::backoff::STANDARD_CAP;
use super::driver::STANDARD_ATTEMPTS;
use super::flow::usual_queue;
use crate::network::{AccessRules, Backoff, Draw, Flow, Neighbours, Station, StationId, Traffic};
use crate::parameters::{Cause, InputError, Key, Values};
use crate::radio::Rules;
use crate::radio::driver::BaseTimes;
use crate::scenario::BackoffRule;
use crate::time::Duration;

const FRAME: Duration = Duration::from_millis(1);

/// Their frames arrive just often enough that, with their ACKs, they fill the share `busy` of an otherwise silent
/// channel.
pub fn neighbours(values: &Values, radio: &Radio, hub: StationId) -> Result<Option<Box<Neighbours>>, InputError> {
    let busy: f64 = values.or_default(Key::Busy);
    if busy == 0.0 {
        return Ok(None);
    }
    let (standard, frames) = (&radio.standard, radio.frames.lone_packets_lasting(FRAME));
    let waits = BaseTimes::new(standard, standard.slot, radio.access.sifs, &frames).standard_timeouts(Duration::ZERO);
    let access = AccessRules {
        slot: waits.slot,
        ack_timeout: waits.ack_timeout,
        cts_timeout: waits.cts_timeout,
        ..radio.access
    };
    let aifsn = if access.rules == Rules::Edca { 3 } else { 2 };

    let taken = (frames.data() + frames.ack()).nanos_f64();
    let gaps = access.sifs + access.aifs(aifsn) + i64::from(standard.first_window - 1) * access.slot / 2;
    let most_percent = (100.0 * taken / (taken + gaps.nanos_f64())) as u32;
    if busy > f64::from(most_percent) / 100.0 {
        return Err(InputError::new(Key::Busy, Cause::TooBusy(most_percent)));
    }

    let rule =
        BackoffRule { first: standard.first_window, multiplier: 2.0, cap: STANDARD_CAP, attempts: STANDARD_ATTEMPTS };
    let backoff = Backoff { windows: rule.windows(), draw: Draw::Uniform };
    let sender =
        Station { name: "neighbour".into(), copies: 1, backoff, aifsn, rts_threshold: None, txop: Duration::ZERO };
    let (traffic, queue) = (Traffic::Poisson { mbps: 1e3 * frames.bits * busy / taken }, usual_queue(&frames));
    let flow = Flow { from: hub, to: hub, traffic, frames, loss: 0.0, acknowledged: true, queue, has_codel: false };
    Ok(Some(Box::new(Neighbours { beside: hub, sender, flow, access })))
}
