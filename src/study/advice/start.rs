//! The radios as they are today, and with the one change that comes before all others: timeouts that cover the distance.

use crate::choice::Choice;
use crate::config::Config;
use crate::parameters::{InputError, Key};
use crate::radio::System;
use crate::scenario::Scenario;
use crate::time::Duration;
use crate::warning::Warning;

pub struct Start {
    pub today: Scenario,
    /// Today's settings, with a distance that is known to cover the farthest station.
    pub mended: Scenario,
    /// Whether any setting gets the ACKs there in time. If none does, `mended` is today.
    pub is_in_reach: bool,
    pub assumptions: Vec<Warning>,
}

impl Start {
    pub fn new(scenario: &Scenario) -> Result<Start, InputError> {
        // Advice rests on the accurate models alone.
        let (mut today, mut assumptions) = (scenario.with_any_model()?, Vec::new());
        if scenario.lacks_system() {
            today = today.with_choice(Key::System, System::OpenWrt)?;
            assumptions.push(Warning::SystemAssumed);
        }
        if today.radio.system.is_stock() && today.radio.profile().is_none() {
            let driver = today.radio.driver.map_or(today.likely_driver(), |(driver, _)| driver);
            today = today.with_choice(Key::Driver, driver)?;
            assumptions.push(Warning::DriverAssumed(driver.label()));
        }
        assumptions
            .extend((today.radio.driver.is_some() && !today.has_real_distance()).then_some(Warning::NoRealDistance));
        let mended = match today.radio.driver {
            _ if today.can_set_distance() => today.with_distance_covered(),
            _ if today.acks_arrive() => Some(today.clone()),
            Some(_) => None,
            None => Some(with_longer_timeout(&today)?),
        };
        Ok(Start { is_in_reach: mended.is_some(), mended: mended.unwrap_or_else(|| today.clone()), today, assumptions })
    }
}

/// Like the standard's own timeout, the one advised leaves a slot to spare.
fn with_longer_timeout(today: &Scenario) -> Result<Scenario, InputError> {
    let enough = today.network.access.ack_timeout + today.network.timeout_shortfall() + today.radio.standard.slot;
    let ack_timeout = Some(Duration::from_micros(enough.micros().ceil() as i64));
    today.configured(&Config { ack_timeout, ..today.config.clone() })
}
