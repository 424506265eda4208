//! A scenario with one thing changed. The change is made to its parameters, so that the result has a link.

use super::{InputError, Key, Ladder, Scenario, Value, Values};
use crate::radio::Driver;
use crate::time::Duration;

impl Scenario {
    pub(super) fn edited(&self, edit: impl FnOnce(Values) -> Values) -> Result<Scenario, InputError> {
        Scenario::new(edit(self.values.clone()))
    }

    /// With this slot on the air, whatever its driver would have done.
    pub(crate) fn with_slot(&self, slot: Duration) -> Result<Scenario, InputError> {
        self.edited(|values| {
            let values = values.with(Key::Slot, Value::Time(slot));
            if self.radio.driver.is_some() { values.with_choice(Key::Driver, Driver::Fixed) } else { values }
        })
    }

    /// On a stock driver, set to `class` or else to the real distance.
    pub(crate) fn with_driver(&self, driver: Driver, class: Option<u32>) -> Result<Scenario, InputError> {
        self.edited(|values| {
            let values = values.without(&[Key::Slot, Key::AckTimeout, Key::SetDistance, Key::CoverageClass]);
            let values = values.with_choice(Key::Driver, driver);
            match class {
                Some(class) => values.with(Key::CoverageClass, Value::Whole(class.into())),
                None => values,
            }
        })
    }

    pub(crate) fn with_ladder(&self, ladder: Ladder) -> Result<Scenario, InputError> {
        self.edited(|values| ladder.apply_to(values))
    }

    pub(crate) fn with_any_model(&self) -> Result<Scenario, InputError> {
        self.edited(|values| values.without(&[Key::Model]))
    }

    pub(crate) fn with_shared_layout(&self) -> Result<Scenario, InputError> {
        self.edited(|values| values.without(&[Key::Layout]))
    }
}
