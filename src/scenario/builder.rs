//! The library's typed way to describe a scenario.

use std::time::Duration;

use super::Scenario;
use crate::choice::Choice;
use crate::network::{Layout, Model};
use crate::parameters::{InputError, Key, Settings, unknown_key};
use crate::radio::Phy;

/// Describes a [`Scenario`] step by step. What is left out takes its default, and a step replaces any earlier one
/// that says the same thing another way. Nothing is checked until [`build`](Self::build).
///
/// ```
/// use std::time::Duration;
///
/// use slotwise::{Layout, Phy, Scenario};
///
/// let link = Scenario::builder().layout(Layout::Link).phy(Phy::A).distance_metres(10_000.0).build()?;
/// let long_slot = link.to_builder().slot(Duration::from_micros(78)).build()?;
/// assert_eq!(long_slot.link(), "#v=1&layout=link&distance=10km&phy=11a&slot=78us");
/// assert!(slotwise::solve(&long_slot)?.mbps < slotwise::solve(&link)?.mbps);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ScenarioBuilder {
    // Values are kept as text, so that each meets the same limits and gets the same message as one that was typed.
    settings: Settings,
    unknown_name: Option<InputError>,
}

impl ScenarioBuilder {
    pub(super) fn starting_from(settings: Settings) -> ScenarioBuilder {
        ScenarioBuilder { settings, unknown_name: None }
    }

    /// The number of identical senders.
    pub fn nodes(self, nodes: usize) -> Self {
        self.set(Key::Nodes, nodes)
    }

    /// Who sends to whom.
    pub fn layout(self, layout: Layout) -> Self {
        self.set(Key::Layout, layout.word())
    }

    /// The distance between any two stations.
    pub fn distance_metres(self, metres: f64) -> Self {
        self.set(Key::Distance, format!("{metres} m"))
    }

    /// The signal's one-way travel time between any two stations.
    pub fn delay(self, delay: Duration) -> Self {
        self.set_time(Key::Delay, delay)
    }

    /// The physical layer, which sets the defaults of the rate, slot, rules and windows.
    pub fn phy(self, phy: Phy) -> Self {
        self.set(Key::Phy, phy.word())
    }

    /// The data rate.
    pub fn rate_mbps(self, mbps: f64) -> Self {
        self.set(Key::Rate, mbps)
    }

    /// The modulation and coding scheme, from 802.11n on.
    pub fn mcs(self, mcs: u32) -> Self {
        self.set(Key::Mcs, mcs)
    }

    /// The size of a packet above the LLC header.
    pub fn payload_bytes(self, bytes: u32) -> Self {
        self.set(Key::Payload, bytes)
    }

    /// The slot time, before any driver lengthens it.
    pub fn slot(self, slot: Duration) -> Self {
        self.set_time(Key::Slot, slot)
    }

    /// A doubling backoff, as the standard counts it.
    pub fn contention_window(self, cwmin: u32, cwmax: u32) -> Self {
        self.set(Key::CwMin, cwmin).set(Key::CwMax, cwmax)
    }

    /// Any backoff: for each attempt, the number of values that the counter can take.
    pub fn windows(self, windows: &[u32]) -> Self {
        self.set(Key::Windows, format!("{windows:?}"))
    }

    /// The model that answers, in place of the most accurate that applies.
    pub fn model(self, model: Model) -> Self {
        self.set(Key::Model, model)
    }

    /// How many cycles a simulation measures.
    pub fn cycles(self, cycles: u64) -> Self {
        self.set(Key::Cycles, cycles)
    }

    /// The seed of a simulation.
    pub fn seed(self, seed: u64) -> Self {
        self.set(Key::Seed, seed)
    }

    /// Any parameter, by its name in links and with its value as a user would type it.
    ///
    /// ```
    /// let table = "name,x,up\nnear,1km,max\nfar,12km,max";
    /// let sector = slotwise::Scenario::builder().parameter("stations", table).parameter("rts", "yes").build()?;
    /// assert_eq!(sector.nodes(), 2);
    /// # Ok::<(), slotwise::InputError>(())
    /// ```
    pub fn parameter(self, name: &str, value: &str) -> Self {
        match Key::named(name) {
            Some(key) => self.set(key, value),
            None => ScenarioBuilder { unknown_name: self.unknown_name.or(Some(unknown_key(name))), ..self },
        }
    }

    /// Checks each value, and all against each other.
    pub fn build(self) -> Result<Scenario, InputError> {
        self.unknown_name.map_or_else(|| Scenario::from_settings(&self.settings), Err)
    }

    fn set(mut self, key: Key, value: impl ToString) -> Self {
        self.settings.retain(|other| !key.excludes(other));
        self.settings.insert(key, &value.to_string());
        self
    }

    fn set_time(self, key: Key, time: Duration) -> Self {
        self.set(key, format!("{} ns", time.as_nanos()))
    }
}
