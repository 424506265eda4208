//! What the user describes. Text from a form, a link or flags becomes a `Scenario` here and nowhere else.

mod backoff;
mod choice;
mod error;
pub mod input;
pub mod key;
mod link;
mod read;
mod settings;
#[cfg(test)]
mod tests;
mod warnings;

use crate::network::{Layout, Model, Timing};
use crate::radio::Phy;
pub use backoff::{Backoff, Ladder};
pub use choice::*;
pub use error::{InputError, excerpt};
pub use input::{Kind, Value};
pub use key::{Group, Key};
pub use link::Link;
pub use settings::{Settings, Values};

use crate::radio::Radio;
use crate::time::Duration;
use crate::units::show_distance;
use key::MAX_DELAY_SLOTS;

const DEFAULT_FRAME: u32 = 10;

/// A validated network, with the model and simulation length asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    /// The parameters that were given; a variation starts from these.
    pub(crate) values: Values,
    pub(crate) nodes: usize,
    pub(crate) layout: Layout,
    pub(crate) delay: Duration,
    pub(crate) receiver_delay: Duration,
    pub(crate) backoff: Backoff,
    pub(crate) radio: Radio,
    pub(crate) timing: Timing,
    /// The number of cycles over which Jain's index is taken.
    pub(crate) frame: u32,
}

impl Scenario {
    /// Reads a link copied from the page, or its fragment. The keys are listed in `docs/parameters.md`.
    pub fn from_link(link: &str) -> Result<Scenario, InputError> {
        Scenario::new(Link::read_strictly(link)?.settings.read_to_first_error()?)
    }

    /// Reads parameters by their names in links, with values as a user would type them.
    pub fn from_pairs(pairs: &[(&str, &str)]) -> Result<Scenario, InputError> {
        let mut settings = Settings::default();
        for (name, text) in pairs {
            settings.insert(Key::named(name).ok_or_else(|| link::unknown_key(name))?, text);
        }
        Scenario::new(settings.read_to_first_error()?)
    }

    /// The fragment of a link to this scenario, such as `#v=1&nodes=2&delay=140us`.
    pub fn link(&self) -> String {
        Link { settings: self.values.to_settings(), pin: None }.write()
    }

    pub(crate) fn new(mut values: Values) -> Result<Scenario, InputError> {
        values.retain(Key::describes_scenario);
        let nodes = values.count(Key::Nodes).unwrap_or(2) as usize;
        let layout = values.choice(Key::Layout).unwrap_or(Layout::Shared);
        let delay =
            values.time(Key::Delay).or(values.metres(Key::Distance).map(Duration::of_light)).unwrap_or_default();
        let receiver_delay = values.time(Key::ReceiverDelay).unwrap_or(delay);
        if layout == Layout::Link && nodes != 2 {
            let reason = format!("a two-way link has 2 nodes, not {nodes}; other numbers need the shared layout");
            return Err(InputError::new(Key::Nodes, reason));
        }
        if layout == Layout::Link && receiver_delay != delay {
            let reason = "on a two-way link the receiver is the other node; it may differ only in the shared layout";
            return Err(InputError::new(Key::ReceiverDelay, reason));
        }
        let radio = read::radio(&values, receiver_delay)?;
        check_delay(&values, delay, radio.slot)?;
        Ok(Scenario {
            nodes,
            layout,
            delay,
            receiver_delay,
            backoff: Backoff::new(&values, radio.standard.first_window)?,
            timing: Timing::new(&radio, layout, delay, receiver_delay),
            radio,
            frame: values.count(Key::Frame).unwrap_or(DEFAULT_FRAME),
            values,
        })
    }

    /// A variation on this scenario.
    pub(crate) fn edited(&self, edit: impl FnOnce(Values) -> Values) -> Result<Scenario, InputError> {
        Scenario::new(edit(self.values.clone()))
    }

    /// The model asked for, if any.
    pub(crate) fn model(&self) -> Option<Model> {
        self.values.choice(Key::Model)
    }

    pub(crate) fn has_real_phy(&self) -> bool {
        self.radio.standard.phy != Phy::Paper
    }

    pub(crate) fn metres(&self) -> f64 {
        self.values.metres(Key::Distance).unwrap_or_else(|| self.delay.light_metres())
    }
}

fn check_delay(values: &Values, delay: Duration, slot: Duration) -> Result<(), InputError> {
    if delay / slot <= MAX_DELAY_SLOTS {
        return Ok(());
    }
    let key = [Key::Distance, Key::Delay].into_iter().find(|&key| values.has(key)).unwrap_or(Key::Delay);
    let most = MAX_DELAY_SLOTS * slot;
    let reason = format!(
        "it spans {} slots of {}; allowed: up to {MAX_DELAY_SLOTS} slots ({}, {}), or use a longer slot",
        delay / slot,
        slot,
        most,
        show_distance(most.light_metres()),
    );
    Err(InputError::new(key, reason))
}
