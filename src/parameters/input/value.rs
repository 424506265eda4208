//! A parameter's value, once its text has been read.

use std::sync::Arc;

use crate::choice::Choice;
use crate::parameters::table::StationTable;
use crate::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Whole(u64),
    Number(f64),
    Time(Duration),
    Metres(f64),
    /// An index into the kind's words.
    Word(usize),
    /// A word in place of a number, such as `max`.
    Named(&'static str),
    Windows(Vec<u32>),
    Load(Load),
    Text(String),
    Table(Arc<StationTable>),
}

/// The traffic asked for in one direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Load {
    None,
    Max,
    Tcp,
    Mbps(f64),
}

/// The types that a value can be taken as.
pub trait FromValue: Sized {
    fn from_value(value: &Value) -> Option<Self>;
}

impl FromValue for u64 {
    fn from_value(value: &Value) -> Option<u64> {
        if let Value::Whole(number) = value { Some(*number) } else { None }
    }
}

impl FromValue for u32 {
    fn from_value(value: &Value) -> Option<u32> {
        u64::from_value(value)?.try_into().ok()
    }
}

impl FromValue for f64 {
    fn from_value(value: &Value) -> Option<f64> {
        if let Value::Number(number) | Value::Metres(number) = value { Some(*number) } else { None }
    }
}

impl FromValue for Duration {
    fn from_value(value: &Value) -> Option<Duration> {
        if let Value::Time(time) = value { Some(*time) } else { None }
    }
}

impl FromValue for Load {
    fn from_value(value: &Value) -> Option<Load> {
        if let Value::Load(load) = value { Some(*load) } else { None }
    }
}

impl<C: Choice> FromValue for C {
    fn from_value(value: &Value) -> Option<C> {
        if let Value::Word(index) = value { C::ALL.get(*index).copied() } else { None }
    }
}
