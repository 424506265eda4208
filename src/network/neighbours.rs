//! The other networks on the channel.

use super::{AccessRules, Flow, Station, StationId};

/// One more pair of stations, which stands for all other networks. Every station hears the two, and they hear every
/// station. Their traffic is left out of the figures.
#[derive(Clone, Debug, PartialEq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Neighbours {
    /// The station at whose place they are.
    pub beside: StationId,
    pub sender: Station,
    /// Its `from` and `to` mean nothing.
    pub flow: Flow,
    /// They have the standard's slot and timeouts, whatever distance this network is set to.
    pub access: AccessRules,
}
