//! The axes of sweeps: one parameter varied, with the rest of the scenario held.

use super::Scenario;
use super::read::PLAIN_TCP_WINDOW;
use crate::config::{Config, Contention, Distance, Role};
use crate::network::{Flow, Layout};
use crate::parameters::input::Load;
use crate::parameters::limits::MAX_BYTES;
use crate::parameters::{Cause, InputError, Key, ParseError, SweepAxis, Value, excerpt};
use crate::radio::TXOP_UNIT;
use crate::radio::driver::class_for;
use crate::time::Duration;

/// An aggregate can be longer than any threshold, so on an axis the highest threshold stands for RTS off.
const RTS_OFF: u32 = MAX_BYTES as u32;

/// Where a scenario that gives no power stands on that axis.
const USUAL_POWER_DBM: f64 = 20.0;

/// Rounds to six decimals, to remove the floating-point error left by adding steps such as 0.1.
pub fn without_noise(position: f64) -> f64 {
    (position * 1e6).round() / 1e6
}

impl SweepAxis {
    /// The axis that suits a scenario when none is asked for.
    pub fn default_for(scenario: &Scenario) -> SweepAxis {
        if scenario.values.has(Key::Delay) && !scenario.has_places() && scenario.delay > Duration::ZERO {
            SweepAxis::Delay
        } else if scenario.delay > Duration::ZERO || (scenario.layout == Layout::Link && !scenario.has_places()) {
            SweepAxis::Distance
        } else {
            SweepAxis::Nodes
        }
    }

    /// The parameter that the axis sets; `m` sets the delay, in slots.
    fn key(self) -> Key {
        match self {
            SweepAxis::Nodes => Key::Nodes,
            SweepAxis::Distance => Key::Distance,
            SweepAxis::Delay | SweepAxis::M => Key::Delay,
            SweepAxis::Slot => Key::Slot,
            SweepAxis::FirstWindow => Key::FirstWindow,
            SweepAxis::Attempts => Key::Attempts,
            SweepAxis::CoverageClass => Key::CoverageClass,
            SweepAxis::Payload => Key::Payload,
            SweepAxis::Load => Key::Up,
            SweepAxis::Loss => Key::Loss,
            SweepAxis::Aggregate => Key::Aggregate,
            SweepAxis::Amsdu => Key::Amsdu,
            SweepAxis::Txop => Key::Txop,
            SweepAxis::HubTxop => Key::HubTxop,
            SweepAxis::Rts => Key::Rts,
            SweepAxis::RtsRate => Key::RtsRate,
            SweepAxis::TcpWindow => Key::TcpWindow,
            SweepAxis::Busy => Key::Busy,
            SweepAxis::Power => Key::Power,
        }
    }

    /// Whether the two axes set the same thing, so that one would undo the other.
    pub fn clashes_with(self, other: SweepAxis) -> bool {
        let is_txop = |axis: SweepAxis| matches!(axis, SweepAxis::Txop | SweepAxis::HubTxop);
        self.key() == other.key() || (is_txop(self) && is_txop(other)) || self.key().excludes(other.key())
    }

    /// Where a scenario stands on this axis.
    pub fn position(self, scenario: &Scenario) -> f64 {
        let (stations, flows) = (&scenario.network.stations, &scenario.network.flows);
        match self {
            SweepAxis::Nodes => scenario.values.table().map_or(scenario.nodes, |table| table.clients().len()) as f64,
            SweepAxis::Distance => scenario.metres() / 1e3,
            SweepAxis::Delay => scenario.delay.micros(),
            SweepAxis::M => scenario.m() as f64,
            SweepAxis::Slot => scenario.radio.base_slot.micros(),
            SweepAxis::FirstWindow => scenario.backoff.windows[0].into(),
            SweepAxis::Attempts => scenario.backoff.windows.len() as f64,
            SweepAxis::CoverageClass => scenario
                .radio
                .driver
                .map_or_else(|| class_for(scenario.receiver_delay.light_metres()), |(_, class)| class)
                .into(),
            SweepAxis::Payload => scenario.radio.frames.payload.into(),
            SweepAxis::Load => flows.iter().find_map(Flow::offered_mbps).unwrap_or(0.0),
            SweepAxis::Loss => flows.iter().map(|flow| flow.loss).fold(0.0, f64::max),
            SweepAxis::Aggregate => flows.iter().map(|flow| flow.frames.full.mpdus).max().unwrap_or(1).into(),
            SweepAxis::Amsdu => flows.iter().map(|flow| flow.frames.packets_per_mpdu()).max().unwrap_or(1).into(),
            SweepAxis::Txop => stations.iter().map(|station| station.txop).max().unwrap_or_default().micros(),
            SweepAxis::HubTxop => scenario.config.hub.txop_micros.unwrap_or(0).into(),
            SweepAxis::Rts => {
                let least = stations.iter().filter_map(|station| station.rts_threshold).min();
                least.map_or(RTS_OFF.into(), |bytes| bytes.max(1).into())
            }
            SweepAxis::RtsRate => scenario.radio.frames.rts_rate.mbps(),
            SweepAxis::TcpWindow => {
                let usual = || scenario.values.get(Key::TcpWindow).unwrap_or(PLAIN_TCP_WINDOW);
                flows.iter().find_map(Flow::tcp_window_bytes).unwrap_or_else(usual).into()
            }
            SweepAxis::Busy => scenario.values.or_default(Key::Busy),
            SweepAxis::Power => {
                let sites = scenario.levels().into_iter().flat_map(|levels| &levels.sites);
                sites.filter_map(|site| site.power_dbm).reduce(f64::max).unwrap_or(USUAL_POWER_DBM)
            }
        }
    }

    /// Whether the scenario is itself one of the axis's points. It is not if its TCP window is auto, or its stations'
    /// TXOPs or powers differ.
    pub fn holds(self, scenario: &Scenario) -> bool {
        !matches!(self, SweepAxis::Txop | SweepAxis::TcpWindow | SweepAxis::Power)
            || self.move_to(scenario, self.position(scenario)).is_ok_and(|moved| moved.network == scenario.network)
    }

    /// The scenario moved to `position` on this axis, which must be within the parameter's limits.
    pub fn move_to(self, scenario: &Scenario, position: f64) -> Result<Scenario, InputError> {
        let whole = position.round() as u32;
        let today = || scenario.config.clone();
        match self {
            SweepAxis::Nodes => scenario.with_nodes(whole),
            SweepAxis::Distance => scenario.with_distance((position * 1e6).round() / 1e3),
            SweepAxis::Delay => scenario.with_delay(Duration::from_micros_f64(position)),
            SweepAxis::M => scenario.with_m(whole as usize),
            SweepAxis::FirstWindow => scenario.with_first_window(whole),
            SweepAxis::Attempts => scenario.with_attempts(whole),
            SweepAxis::Load => scenario.with_load(position),
            SweepAxis::Power => scenario.with_power(position),
            SweepAxis::Slot => scenario.configured(&Config { slot: Duration::from_micros_f64(position), ..today() }),
            SweepAxis::CoverageClass => scenario.configured(&Config { distance: Distance::Class(whole), ..today() }),
            SweepAxis::Loss | SweepAxis::RtsRate | SweepAxis::Busy => {
                scenario.with_everywhere(self.key(), Value::Number(position))
            }
            SweepAxis::HubTxop => scenario
                .configured(&Config { hub: Contention { txop_micros: Some(whole), ..scenario.config.hub }, ..today() }),
            SweepAxis::Txop => scenario.with_txop(Duration::from_micros(whole.into())),
            SweepAxis::Rts if whole == RTS_OFF => scenario.with_everywhere(Key::Rts, Value::Named("no")),
            // A link writes a threshold of 1 as yes.
            SweepAxis::Rts if whole == 1 => scenario.with_everywhere(Key::Rts, Value::Named("yes")),
            SweepAxis::Payload | SweepAxis::Aggregate | SweepAxis::Amsdu | SweepAxis::Rts | SweepAxis::TcpWindow => {
                scenario.with_everywhere(self.key(), Value::Whole(whole.into()))
            }
        }
    }

    /// Why nothing would change along this axis, for the axes of what only some networks have.
    pub fn why_idle(self, scenario: &Scenario) -> Option<Cause> {
        let fails_at = |position: f64| self.move_to(scenario, position).err().map(|error| error.cause);
        match self {
            SweepAxis::Amsdu => fails_at(2.0),
            SweepAxis::Power if scenario.has_measured_levels() && !scenario.gives_every_power() => {
                Some(Cause::MeasuredAtUnknownPower)
            }
            SweepAxis::Power => fails_at(USUAL_POWER_DBM),
            SweepAxis::HubTxop if !scenario.contends(Role::Hub) => Some(Cause::NothingUsesIt("the hub's TXOP")),
            SweepAxis::Txop | SweepAxis::HubTxop => fails_at(TXOP_UNIT.micros()),
            SweepAxis::RtsRate if !scenario.has_field(Key::RtsRate) => Some(Cause::NothingUsesIt("RTS/CTS")),
            SweepAxis::TcpWindow if !scenario.has_field(Key::TcpWindow) => Some(Cause::NothingUsesIt("TCP")),
            _ => None,
        }
    }

    /// The position that `text` names, if it is within the parameter's limits.
    pub fn read(self, text: &str) -> Result<f64, Cause> {
        let kind = if self == SweepAxis::M { Key::MaxM } else { self.key() }.parameter().kind;
        // An axis has no place for words such as auto and max.
        match kind.numbers().read(text)? {
            Value::Metres(metres) => Ok(metres / 1e3),
            Value::Time(time) => Ok(time.micros()),
            Value::Whole(number) => Ok(number as f64),
            Value::Number(number) | Value::Load(Load::Mbps(number)) => Ok(number),
            Value::Load(Load::None) => Ok(0.0),
            _ => Err(ParseError::NotANumber(excerpt(text)).into()),
        }
    }

    /// Whether the position, once rounded, is within the parameter's limits.
    pub fn allows(self, position: f64) -> bool {
        self.read(&format!("{}{}", self.rounded(position), self.unit())).is_ok()
    }
}
