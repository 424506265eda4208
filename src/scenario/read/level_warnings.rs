//! What a user should know about a network's signal levels: what was assumed, and which links are too weak.

use super::levels::Stations;
use crate::network::{Flow, LevelSource, Levels, Site, Spacing, StationId, Way};
use crate::parameters::{Key, ParameterGroup, Values};
use crate::radio::reception::DETECTION_DB;
use crate::warning::{FlowNames, LevelWarning, Warning};

/// If one way of a link is measured this many dB from its budget, the other way's budget is in doubt.
const DOUBTFUL_DB: f64 = 6.0;

/// For a network without levels: the first parameter that it gives and that needs them.
fn unused(values: &Values) -> Option<Warning> {
    let cells = values.table().into_iter().flat_map(|table| &table.rows).flat_map(|row| row.own.keys());
    let key = values.keys().chain(cells).find(|key| key.parameter().group == ParameterGroup::Signal)?;
    Some(Warning::Levels(LevelWarning::Unused(key.name())))
}

pub fn warnings(stations: Stations, levels: Option<&Levels>, flows: &[Flow]) -> Vec<Warning> {
    let Some(levels) = levels else { return Vec::from_iter(unused(stations.values)) };
    let warnings = weak_links(stations, levels, flows).into_iter().chain(assumptions(stations, levels));
    warnings.flatten().map(Warning::Levels).collect()
}

/// The names of the first of some directions of links, with its figure.
fn first_of(stations: Stations, found: Vec<(StationId, StationId, f64)>) -> Option<(FlowNames, f64)> {
    let &(from, to, db) = found.first()?;
    let [from, to] = [from, to].map(|station| stations.rows[station].name.clone());
    Some((FlowNames { from, to, more: found.len() - 1 }, db))
}

fn weak_links(stations: Stations, levels: &Levels, flows: &[Flow]) -> [Option<LevelWarning>; 2] {
    let (mut too_far, mut too_fast, margin_db) = (Vec::new(), Vec::new(), levels.margin_db);
    for flow in flows {
        // What comes back is judged here only if it is not a flow of its own.
        let is_two_way = flows.iter().any(|other| (other.from, other.to) == (flow.to, flow.from));
        let of_replies = flow.senders().nth(1).map(|(_, replies)| replies.needed_db());
        let back = of_replies.or(flow.acknowledged.then_some(flow.frames.ack_rate.needed_db)).filter(|_| !is_two_way);
        for (from, to, needed_db) in [(flow.from, flow.to, Some(flow.frames.needed_db())), (flow.to, flow.from, back)] {
            let Some(needed_db) = needed_db else { continue };
            let snr_db = levels.snr_db(from, to, flow.frames.width);
            if snr_db < DETECTION_DB + margin_db {
                too_far.push((from, to, snr_db));
            } else if snr_db < needed_db + margin_db && !stations.has_auto_rate(from, to) {
                too_fast.push((from, to, snr_db - needed_db));
            }
        }
    }
    [
        first_of(stations, too_far).map(|(flows, snr_db)| LevelWarning::OutOfRange { flows, snr_db, margin_db }),
        first_of(stations, too_fast).map(|(flows, spare_db)| LevelWarning::TooWeakForRate {
            flows,
            spare_db,
            margin_db,
        }),
    ]
}

fn assumptions(stations: Stations, levels: &Levels) -> [Option<LevelWarning>; 5] {
    let (mut doubtful, mut mirrored, mut has_link_budget) = (Vec::new(), Vec::new(), false);
    for Way { from, to, level } in levels.ways() {
        match level.source {
            LevelSource::Measured => {}
            LevelSource::MeasuredTheOtherWay => mirrored.push((from, to, level.dbm)),
            LevelSource::Budget => {
                has_link_budget = true;
                if let (Some(measured), Some(budget)) =
                    (stations.measured_dbm(to, from), stations.link_budget_dbm(levels, to, from))
                    && (measured - budget).abs() > DOUBTFUL_DB
                {
                    doubtful.push((from, to, measured - budget));
                }
            }
        }
    }
    let has_others = stations.rows.len() > 2 || stations.has_copies;
    let has_budget = |site: &Site| site.power_dbm.is_some() && levels.spacing != Spacing::Unknown;
    let others_have_budget = has_others && levels.sites.iter().any(has_budget);
    let has_even_beams =
        matches!(levels.spacing, Spacing::Even { .. }) && levels.sites.iter().any(|site| site.antenna.has_beam());
    let hears_others = has_others && !stations.values.is_on(Key::Hidden);
    [
        first_of(stations, doubtful).map(|(flows, db)| LevelWarning::BudgetInDoubt { flows, db }),
        (others_have_budget || has_link_budget).then_some(LevelWarning::LineOfSight),
        first_of(stations, mirrored).map(|(flows, _)| LevelWarning::SameBothWays(flows)),
        (hears_others && !levels.sites.iter().all(has_budget)).then_some(LevelWarning::OthersAssumed),
        (others_have_budget && has_even_beams).then_some(LevelWarning::AnglesAssumed),
    ]
}
