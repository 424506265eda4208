//! The radio, from the parameters of its PHY, frames, slot and driver.

use super::rate::{ack_rate, data_rate};
use crate::choice::Choice;
use crate::network::Access;
use crate::radio::driver::{self, class_for};
use crate::radio::{Band, Driver, Frames, GivenTimes, Packets, Phy, Preamble, Rules, Standard};
use crate::scenario::{Cause, InputError, Key, Values};
use crate::time::Duration;

/// The radio as the scenario's own parameters set it.
#[derive(Clone, Debug, PartialEq)]
pub struct Radio {
    pub standard: Standard,
    pub frames: Frames,
    pub access: Access,
    /// The slot before a driver lengthens it.
    pub base_slot: Duration,
    pub aifsn: u32,
    /// The driver and its coverage class, where the scenario gives either.
    pub driver: Option<(Driver, u32)>,
    /// Whether that class was set, and does not just follow the real distance.
    pub class_is_set: bool,
    /// Whether the timeout was set, itself or through a driver, and does not just fit the distance.
    pub timeout_is_set: bool,
}

impl Radio {
    pub fn aifs(&self) -> Duration {
        self.access.aifs(self.aifsn)
    }

    /// The longest one-way delay at which an ACK still arrives in time.
    pub fn greatest_delay(&self) -> Duration {
        self.access.greatest_delay(self.frames.ack_header)
    }
}

pub fn radio(values: &Values, receiver_delay: Duration) -> Result<Radio, InputError> {
    let standard = standard(values)?;
    let rules = values.get(Key::Rules).unwrap_or(standard.rules);
    if rules != Rules::Paper && values.has(Key::Turnaround) {
        let cause = Cause::TurnaroundOutsidePaper;
        return Err(InputError::new(Key::Turnaround, cause));
    }
    let frames = frames(&standard, rules, values)?;
    let base_slot = values.get(Key::Slot).unwrap_or(standard.slot);
    let sifs = values.get(Key::Sifs).unwrap_or(standard.sifs);
    let driver = driver_setting(values, receiver_delay);
    let (slot, allowance) = match driver {
        Some((driver, class)) => (base_slot + driver.added_slot(class), base_slot + driver::round_trip(class)),
        None => (base_slot, base_slot + 2 * receiver_delay),
    };
    let default_turnaround =
        if standard.phy == Phy::Paper && rules == Rules::Paper { Duration::from_micros(10) } else { Duration::ZERO };
    let ack_timeout = values.get(Key::AckTimeout).unwrap_or(sifs + frames.ack_header + allowance);
    let access = Access {
        rules,
        slot,
        sifs,
        turnaround: values.get(Key::Turnaround).unwrap_or(default_turnaround),
        time_to_notice: if rules == Rules::Paper { Duration::ZERO } else { standard.time_to_notice() },
        ack_timeout,
        cts_timeout: ack_timeout,
    };
    let aifsn = values.get(Key::Aifsn).unwrap_or(if rules == Rules::Edca { 3 } else { 2 });
    let class_is_set = values.has(Key::SetDistance) || values.has(Key::CoverageClass);
    let timeout_is_set = driver.is_some() || values.has(Key::AckTimeout);
    Ok(Radio { standard, frames, access, base_slot, aifsn, driver, class_is_set, timeout_is_set })
}

pub fn frames(standard: &Standard, rules: Rules, values: &Values) -> Result<Frames, InputError> {
    let rate = data_rate(standard, values)?;
    let ack = ack_rate(standard, values, &rate.modulation)?;
    let packets = Packets {
        payload: values.get(Key::Payload),
        aggregate: values.or_default(Key::Aggregate),
        longest: None,
        has_qos: rules == Rules::Edca,
    };
    let given = GivenTimes {
        header: values.get(Key::HeaderTime),
        data: values.get(Key::DataTime),
        ack: values.get(Key::AckTime),
    };
    Ok(Frames::new(standard, rate, ack, packets, given))
}

pub fn standard(values: &Values) -> Result<Standard, InputError> {
    let phy: Phy = values.or_default(Key::Phy);
    if let Some(&key) = Key::ALL.iter().find(|&&key| !(key.spec().taken_by)(phy) && values.has(key)) {
        let takers: Vec<_> = Phy::ALL.iter().filter(|&&phy| (key.spec().taken_by)(phy)).map(|phy| phy.word()).collect();
        let cause = Cause::NotOnPhy { phy: phy.word(), takers };
        return Err(InputError::new(key, cause));
    }
    let width = one_of(phy, Key::Width, values.get(Key::Width), phy.widths(), |width| format!("{width} MHz"))?;
    let guard = one_of(phy, Key::Guard, values.get(Key::Guard), phy.guards(), |guard| format!("{}ns", guard.nanos()))?;
    let band = one_of(phy, Key::Band, values.get(Key::Band), phy.bands(), |band| band.label().into())?;
    if band == Band::TwoPointFour && width > 40 {
        return Err(InputError::new(Key::Width, Cause::WidthOutsideBand));
    }
    Ok(Standard::new(phy, width, guard, band, values.or_default(Key::Preamble)))
}

/// A distance with no driver is taken as the standard means it; a driver with no distance is set to the real one.
fn driver_setting(values: &Values, receiver_delay: Duration) -> Option<(Driver, u32)> {
    let class = values.get(Key::CoverageClass).or(values.get(Key::SetDistance).map(class_for));
    let driver = values.get(Key::Driver).or(class.map(|_| Driver::RoundTrip))?;
    Some((driver, class.unwrap_or_else(|| class_for(receiver_delay.light_metres()))))
}

fn one_of<T: Copy + Default + PartialEq>(
    phy: Phy,
    key: Key,
    given: Option<T>,
    allowed: &[T],
    write: impl Fn(T) -> String,
) -> Result<T, InputError> {
    match given {
        Some(value) if !allowed.contains(&value) => {
            let allowed: Vec<_> = allowed.iter().copied().map(&write).collect();
            let cause = Cause::NoSuchOption { phy: phy.word(), value: write(value), allowed };
            Err(InputError::new(key, cause))
        }
        _ => Ok(given.or(allowed.first().copied()).unwrap_or_default()),
    }
}
