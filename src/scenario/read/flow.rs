//! One flow, from the parameters that hold for it.

use super::Radio;
use super::radio::frames;
use super::rate::with_what_the_rate_implies;
use super::standard::standard;
use crate::network::{Flow, StationId, TCP_HEADER_BYTES, Traffic};
use crate::parameters::input::Load;
use crate::parameters::{Cause, InputError, Key, Value, Values};
use crate::radio::{Frames, Standard};

const USUAL_QUEUE: u32 = 200;
pub const PLAIN_TCP_WINDOW: u32 = 131_072;
/// Linux's largest send buffer.
const LARGEST_AUTO_TCP_WINDOW: u32 = 4 << 20;

/// The flow from one station to another, unless `load` is none. `values` are the parameters of this direction, and
/// `back` those of the other, which TCP's acknowledgements use.
pub fn flow(
    radio: &Radio,
    (from, to): (StationId, StationId),
    load: Load,
    values: &Values,
    back: &Values,
) -> Result<Option<Flow>, InputError> {
    let frames = own_frames(radio, values)?;
    let traffic = match load {
        Load::None => return Ok(None),
        Load::Max => Traffic::Saturated,
        Load::Mbps(mbps) => Traffic::Poisson { mbps },
        Load::Tcp => tcp(radio, &frames, values, back)?,
    };
    let (loss, queue) = (values.or_default(Key::Loss), values.get(Key::Queue).unwrap_or(usual_queue(&frames)));
    // A drop would change nothing for a flow that is saturated or has a fixed window.
    let has_codel = match traffic {
        Traffic::Saturated => false,
        Traffic::Poisson { .. } => radio.system.is_stock(),
        Traffic::Tcp { is_auto, .. } => is_auto,
    };
    Ok(Some(Flow { from, to, traffic, frames, loss, acknowledged: values.is_on(Key::Ack), queue, has_codel }))
}

/// A frame of A-MSDUs can hold more packets than the usual queue, which then grows to fill one.
pub fn usual_queue(frames: &Frames) -> u32 {
    if frames.packing.amsdu > 1 { frames.full.packets.max(USUAL_QUEUE) } else { USUAL_QUEUE }
}

fn tcp(radio: &Radio, data: &Frames, values: &Values, back: &Values) -> Result<Traffic, InputError> {
    if data.payload <= TCP_HEADER_BYTES {
        return Err(InputError::new(Key::Payload, Cause::NoRoomForTcp { headers: TCP_HEADER_BYTES }));
    }
    let is_auto =
        if values.has(Key::TcpWindow) { values.word(Key::TcpWindow).is_some() } else { radio.system.is_stock() };
    let window_bytes =
        if is_auto { LARGEST_AUTO_TCP_WINDOW } else { values.get(Key::TcpWindow).unwrap_or(PLAIN_TCP_WINDOW) };
    // The receiver answers every second packet, so a smaller window would never open again.
    let least = 2 * (data.payload - TCP_HEADER_BYTES);
    if window_bytes < least {
        return Err(InputError::new(Key::TcpWindow, Cause::TcpWindowTooSmall { least }));
    }
    let reply = back.clone().without(&[Key::DataTime]).with(Key::Payload, Value::Whole(TCP_HEADER_BYTES.into()));
    Ok(Traffic::Tcp {
        window_bytes,
        is_auto,
        replies: Box::new(own_frames(radio, &reply)?),
        reply_loss: back.or_default(Key::Loss),
    })
}

/// The frames of one flow. It may have its own PHY and width, as long as its SIFS is the network's.
pub fn own_frames(radio: &Radio, values: &Values) -> Result<Frames, InputError> {
    let values = &with_what_the_rate_implies(values)?;
    let standard = standard(values)?;
    if standard.sifs != radio.standard.sifs {
        let [own, usual] = [&standard, &radio.standard].map(Standard::megahertz);
        return Err(InputError::new(Key::Width, Cause::WidthsCannotMix(own, usual)));
    }
    frames(&standard, radio.access.rules, values)
}
