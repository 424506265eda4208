//! The traffic between a station and its peer.

use crate::parameters::input::Load;
use crate::parameters::{Key, Value, Values};

#[derive(Clone, Copy, PartialEq)]
pub struct Loads {
    /// From the station to its peer, which is usually the hub.
    pub up: Load,
    pub down: Load,
}

impl Loads {
    pub const IDLE: Loads = Loads { up: Load::None, down: Load::None };
    pub const SATURATED: Loads = Loads { up: Load::Max, down: Load::Max };

    /// Each direction's load, with the parameter that sets it.
    pub fn by_key(self) -> [(Key, Load); 2] {
        [(Key::Up, self.up), (Key::Down, self.down)]
    }

    pub fn apply_to(self, values: Values) -> Values {
        values.with(Key::Up, Value::Load(self.up)).with(Key::Down, Value::Load(self.down))
    }
}
