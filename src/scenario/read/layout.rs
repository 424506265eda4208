//! The scenario of a link or of identical nodes, which needs no table.

use std::sync::Arc;

use super::auto_rate::{auto_key, with_rate_chosen};
use super::backoff::backoff;
use super::config::config;
use super::flow::flow;
use super::levels::{Stations, has_levels};
use super::neighbours::neighbours;
use super::radio::radio;
use super::station::SharedSettings;
use super::{check_delay, fit_radio_to_flows, level_warnings, run_options, uniform_delays, warnings};
use crate::config::Role;
use crate::network::{Alike, Flow, Geometry, Hearing, Layout, MAX_STATIONS, Network};
use crate::parameters::input::Load;
use crate::parameters::table::StationRow;
use crate::parameters::{Cause, InputError, Key, Values};
use crate::scenario::Scenario;
use crate::scenario::loads::Loads;

pub const HUB: &str = "hub";
const NODE: &str = "node";

pub fn scenario(values: Values) -> Result<Scenario, InputError> {
    let nodes = values.or_default::<u32>(Key::Nodes) as usize;
    let layout = values.or_default(Key::Layout);
    let (delay, receiver_delay) = uniform_delays(&values);
    if layout == Layout::Link && nodes != 2 {
        return Err(InputError::new(Key::Nodes, Cause::NodesOnLink(nodes)));
    }
    if layout == Layout::Link && receiver_delay != delay {
        return Err(InputError::new(Key::ReceiverDelay, Cause::ReceiverDelayOnLink));
    }
    let mut radio = radio(&values, receiver_delay)?;
    let delay_key = if values.has(Key::Distance) { Key::Distance } else { Key::Delay };
    check_delay(delay_key, delay, radio.access.slot)?;
    let (backoff, backoff_rule) = backoff(&values, &radio)?;

    let Loads { up, down } = layout_loads(&values, layout);
    let geometry = Geometry::Uniform { delay, receiver_delay };
    let copies = if layout == Layout::Link { 1 } else { nodes };
    let rows = [StationRow::named(HUB.into(), None), StationRow::named(NODE.into(), Some(0))];
    let rows = Stations { values: &values, rows: &rows, has_copies: copies > 1 };
    let levels = has_levels(&values).then(|| rows.levels(&geometry).map(Box::new)).transpose()?;
    let chosen = |ends| auto_key(&values).map(|_| with_rate_chosen(&radio, levels.as_deref(), ends, values.clone()));
    let (of_up, of_down) = (chosen((1, 0)).transpose()?, chosen((0, 1)).transpose()?);
    let [of_up, of_down] = [&of_up, &of_down].map(|chosen| chosen.as_ref().unwrap_or(&values));
    let flows = [flow(&radio, (1, 0), up, of_up, of_down)?, flow(&radio, (0, 1), down, of_down, of_up)?];
    let flows: Vec<Flow> = flows.into_iter().flatten().collect();
    fit_radio_to_flows(&mut radio, &values, &flows);
    let shared = SharedSettings { values: &values, radio: &radio, backoff: &backoff, backoff_rule, flows: &flows };
    let mut resolved = [shared.hub(HUB)?, shared.station(1, NODE, Role::Client, &Values::default())?];
    resolved[1].station.copies = copies;
    let config = config(shared, &resolved, levels.as_deref())?;
    let network = Network {
        stations: resolved.map(|each| each.station).into(),
        flows,
        geometry,
        levels,
        hearing: Hearing { peers_only: values.is_on(Key::Hidden), hidden_pairs: Vec::new() },
        access: radio.access,
        scheduler: radio.scheduler,
        neighbours: neighbours(&values, &radio, 0)?,
    };
    if network.flows.is_empty() {
        return Err(InputError::new(Key::Up, Cause::NoTraffic));
    }
    if network.station_count() > MAX_STATIONS && Alike::try_from(&network).is_err() {
        return Err(InputError::new(Key::Nodes, Cause::TooManyUnlikeNodes(MAX_STATIONS - 1)));
    }
    Ok(Scenario {
        run: run_options(&values),
        input_warnings: [level_warnings::warnings(rows, &network), warnings(&values, &radio, &network.flows)].concat(),
        network: Arc::new(network),
        config,
        nodes,
        layout,
        delay,
        receiver_delay,
        backoff,
        backoff_rule,
        radio,
        values,
    })
}

/// The loads of a scenario that has no table.
pub fn layout_loads(values: &Values, layout: Layout) -> Loads {
    let usual_down = if layout == Layout::Link { Load::Max } else { Load::None };
    Loads { up: values.get(Key::Up).unwrap_or(Load::Max), down: values.get(Key::Down).unwrap_or(usual_down) }
}
