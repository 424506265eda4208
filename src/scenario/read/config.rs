//! The config that a scenario's parameters come to, once the defaults are filled in.

use super::station::{Common, Member};
use super::system::{platform, system};
use crate::config::{Aggregate, Config, Contention, Distance, Role};
use crate::parameters::{InputError, Key, Values};

pub fn config(Common { values, radio, .. }: Common, members: &[Member]) -> Result<Config, InputError> {
    let contention = |role: Role| {
        let of_role = members.iter().filter(|member| member.role == role).map(|member| member.contention);
        of_role.reduce(Contention::shared_with).unwrap_or_default()
    };
    let rts = members[0].station.rts;
    Ok(Config {
        platform: platform(values, radio)?,
        distance: distance(values),
        slot: radio.base_slot,
        ack_timeout: (values.has(Key::AckTimeout) || values.has(Key::DriverTimeout))
            .then_some(radio.access.ack_timeout),
        rts: members.iter().all(|member| member.station.rts == rts).then_some(rts),
        aggregate: aggregate(values),
        hub: contention(Role::Hub),
        clients: contention(Role::Client),
    })
}

pub fn distance(values: &Values) -> Distance {
    match (values.get(Key::CoverageClass), values.get(Key::SetDistance)) {
        (Some(class), _) => Distance::Class(class),
        (None, Some(metres)) => Distance::Metres(metres),
        (None, None) if values.has(Key::SetDistance) => Distance::Auto,
        (None, None) => Distance::Unknown,
    }
}

fn aggregate(values: &Values) -> Aggregate {
    if values.table().is_some_and(|table| table.sets(Key::Aggregate)) {
        Aggregate::Mixed
    } else {
        common_aggregate(values).map_or(Aggregate::AsManyAsFit, Aggregate::Packets)
    }
}

/// The limit on the packets in an aggregate, if there is one.
pub fn common_aggregate(values: &Values) -> Option<u32> {
    if values.has(Key::Aggregate) { values.get(Key::Aggregate) } else { (!system(values).is_stock()).then_some(1) }
}
