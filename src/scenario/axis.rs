//! The axes of sweeps: one parameter varied, with the rest of the scenario held.

use crate::choice::choices;
use crate::network::Layout;
use crate::radio::driver::class_for;
use crate::scenario::{Cause, InputError, Key, Scenario, Value};
use crate::time::Duration;

/// Rounds away what adding steps such as 0.1 leaves in the last digits.
pub fn without_noise(position: f64) -> f64 {
    (position * 1e6).round() / 1e6
}

choices! {
    Over {
        Nodes = "nodes" "Nodes",
        Distance = "distance" "Distance",
        Delay = "delay" "Delay",
        M = "m" "Delay in slots m",
        Slot = "slot" "Slot time",
        FirstWindow = "first-window" "First window",
        Attempts = "attempts" "Attempts",
        CoverageClass = "coverage-class" "Coverage class",
        Payload = "payload" "Payload",
    }
}

impl Over {
    /// The axis that suits a scenario when none is asked for.
    pub fn default_for(scenario: &Scenario) -> Over {
        if scenario.values.has(Key::Delay) && scenario.delay > Duration::ZERO {
            Over::Delay
        } else if scenario.delay > Duration::ZERO || scenario.layout == Layout::Link {
            Over::Distance
        } else {
            Over::Nodes
        }
    }

    /// The unit of the numbers along this axis.
    pub fn unit(self) -> &'static str {
        match self {
            Over::Distance => "km",
            Over::Delay | Over::Slot => "µs",
            Over::Payload => "bytes",
            _ => "",
        }
    }

    pub fn is_whole(self) -> bool {
        !matches!(self, Over::Distance | Over::Delay | Over::Slot)
    }

    /// The parameter that the axis sets; `m` sets the delay, in slots.
    fn key(self) -> Key {
        match self {
            Over::Nodes => Key::Nodes,
            Over::Distance => Key::Distance,
            Over::Delay | Over::M => Key::Delay,
            Over::Slot => Key::Slot,
            Over::FirstWindow => Key::FirstWindow,
            Over::Attempts => Key::Attempts,
            Over::CoverageClass => Key::CoverageClass,
            Over::Payload => Key::Payload,
        }
    }

    /// Where a scenario stands on this axis.
    pub fn position(self, scenario: &Scenario) -> f64 {
        match self {
            Over::Nodes => scenario.nodes as f64,
            Over::Distance => scenario.metres() / 1e3,
            Over::Delay => scenario.delay.micros(),
            Over::M => scenario.m() as f64,
            Over::Slot => scenario.radio.base_slot.micros(),
            Over::FirstWindow => scenario.backoff.windows[0].into(),
            Over::Attempts => scenario.backoff.windows.len() as f64,
            Over::CoverageClass => scenario
                .radio
                .driver
                .map_or_else(|| class_for(scenario.receiver_delay.light_metres()), |(_, class)| class)
                .into(),
            Over::Payload => scenario.radio.frames.payload.into(),
        }
    }

    /// The scenario moved to `position` on this axis, which must be within the parameter's limits.
    pub fn move_to(self, scenario: &Scenario, position: f64) -> Result<Scenario, InputError> {
        let backoff = &scenario.backoff;
        let whole = position.round() as u32;
        let with_windows = |edit: &dyn Fn(&mut Vec<u32>)| {
            let mut windows = backoff.windows.clone();
            edit(&mut windows);
            scenario.edited(|values| values.with(Key::Windows, Value::Windows(windows)))
        };
        let value = match self {
            Over::FirstWindow if scenario.has_ladder() => {
                return scenario.edited(|values| scenario.ladder.starting_at(whole).apply_to(values));
            }
            Over::FirstWindow => return with_windows(&|windows| windows[0] = whole),
            Over::Attempts if scenario.has_ladder() => {
                let ladder = crate::scenario::Ladder { attempts: whole, ..scenario.ladder };
                return scenario.edited(|values| ladder.apply_to(values));
            }
            Over::Attempts => {
                return with_windows(&|windows| windows.resize(whole as usize, windows[windows.len() - 1]));
            }
            Over::Distance => Value::Metres((position * 1e6).round() / 1e3),
            Over::Delay | Over::Slot => Value::Time(Duration::from_micros_f64(position)),
            Over::M => Value::Time(i64::from(whole) * scenario.slot_on_air()),
            Over::Nodes | Over::CoverageClass | Over::Payload => Value::Whole(whole.into()),
        };
        scenario.edited(|values| values.with(self.key(), value))
    }

    /// The position that `text` names, if it is within the parameter's limits.
    pub fn read(self, text: &str) -> Result<f64, Cause> {
        let kind = if self == Over::M { Key::MaxM } else { self.key() }.spec().kind;
        kind.read(text).map(|value| match value {
            Value::Metres(metres) => metres / 1e3,
            Value::Time(time) => time.micros(),
            Value::Whole(number) => number as f64,
            _ => unreachable!("every axis is a distance, a time or a whole number"),
        })
    }

    /// The nearest position that is worth putting in a form: three digits, and within the limits if it can be.
    pub fn tidy(self, position: f64) -> Result<f64, Cause> {
        let number = if self.is_whole() { position.round().to_string() } else { crate::units::short(position, 3) };
        self.read(&format!("{number}{}", self.unit()))
    }
}
