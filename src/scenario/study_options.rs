//! The parameters that say what to do with a scenario.

use super::{Scenario, SweepAxis};
use crate::parameters::{Family, Goal, Scaling, View};
use crate::parameters::{InputError, Key, Values};
use crate::time::Duration;

#[derive(Clone, Debug, PartialEq)]
pub struct StudyOptions {
    pub over: Option<SweepAxis>,
    pub min_slot: Option<Duration>,
    pub max_m: usize,
    pub family: Family,
    pub goal: Goal,
    pub max_access_delay: Option<Duration>,
    pub max_run_length: Option<f64>,
    pub min_jain: Option<f64>,
    pub max_drop: Option<f64>,
    pub settable: bool,
    pub small_windows: bool,
    pub view: View,
    pub scaling: Scaling,
    /// The timeline's first cycle.
    pub at: usize,
    pub charts: ChartLists,
    /// `values` and `delays` are kept as text and read on demand, since their units depend on the axis and only one
    /// view needs each.
    values: Option<String>,
    delays: Option<String>,
}

/// The page's comma-separated records of what the user has done to the charts.
#[derive(Clone, Debug, PartialEq)]
pub struct ChartLists {
    pub hidden_series: Option<String>,
    pub switched_axes: Option<String>,
    pub zooms: Option<String>,
    pub enlarged: Option<String>,
}

impl StudyOptions {
    pub(super) fn new(values: &Values) -> StudyOptions {
        let text = |key| values.text(key).map(str::to_owned);
        StudyOptions {
            over: values.get(Key::Over),
            min_slot: values.get(Key::MinSlot),
            max_m: values.or_default::<u32>(Key::MaxM) as usize,
            family: values.or_default(Key::Family),
            goal: values.or_default(Key::Goal),
            max_access_delay: values.get(Key::MaxAccessDelay),
            max_run_length: values.get(Key::MaxRunLength),
            min_jain: values.get(Key::MinJain),
            max_drop: values.get(Key::MaxDrop),
            settable: values.is_on(Key::Settable),
            small_windows: values.is_on(Key::SmallWindows),
            view: values.or_default(Key::View),
            scaling: values.or_default(Key::Scaling),
            at: values.or_default::<u32>(Key::At) as usize,
            charts: ChartLists {
                hidden_series: text(Key::Hide),
                switched_axes: text(Key::Log),
                zooms: text(Key::Zoom),
                enlarged: text(Key::Large),
            },
            values: text(Key::Values),
            delays: text(Key::Delays),
        }
    }

    pub fn axis(&self, scenario: &Scenario) -> SweepAxis {
        self.over.unwrap_or_else(|| SweepAxis::default_for(scenario))
    }

    /// The positions on `over` that the user lists, if any; there may be up to `most`.
    pub fn positions(&self, over: SweepAxis, most: usize) -> Result<Option<Vec<f64>>, InputError> {
        self.values.as_deref().map(|text| super::read_values(over, text, most)).transpose()
    }

    /// The scenario at each of the other delays or distances that the user lists, if any.
    pub fn other_delays(&self, scenario: &Scenario, most: usize) -> Result<Option<Vec<Scenario>>, InputError> {
        let read = |text| super::axis_values::at_delays(scenario, text, most);
        self.delays.as_deref().map(read).transpose().map_err(|cause| InputError::new(Key::Delays, cause))
    }
}
