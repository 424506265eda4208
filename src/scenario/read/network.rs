//! The stations and flows that the two layouts stand for.

use super::Radio;
use crate::network::{Backoff, Flow, Geometry, Hearing, Layout, Network, Station, Traffic};

const QUEUE_PACKETS: u32 = 200;

pub fn network((nodes, layout): (usize, Layout), geometry: Geometry, radio: &Radio, backoff: &Backoff) -> Network {
    let station = |name: &str, copies| Station {
        name: name.into(),
        copies,
        backoff: backoff.clone(),
        aifsn: radio.aifsn,
        rts: false,
    };
    let flow = |from, to| Flow {
        from,
        to,
        traffic: Traffic::Saturated,
        frames: radio.frames.clone(),
        loss: 0.0,
        acknowledged: true,
        queue: QUEUE_PACKETS,
    };
    let (stations, flows) = match layout {
        Layout::Shared => (vec![station("hub", 1), station("node", nodes)], vec![flow(1, 0)]),
        Layout::Link => (vec![station("hub", 1), station("node", 1)], vec![flow(1, 0), flow(0, 1)]),
    };
    Network { stations, flows, geometry, hearing: Hearing::default(), access: radio.access }
}
