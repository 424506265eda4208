//! What a user should know about a network's signal levels: what was assumed, and which links are too weak.

use super::levels::Stations;
use crate::network::{LevelSource, Levels, Network, Site, Spacing, StationId, Way};
use crate::numeric::distinct;
use crate::parameters::{Key, ParameterGroup, Values};
use crate::radio::reception::DETECTION_DB;
use crate::warning::{FlowNames, LevelWarning, Warning};

/// If one way of a link is measured this many dB from its budget, the other way's budget is in doubt.
const DOUBTFUL_DB: f64 = 6.0;
/// `auto` never takes a rate that is short of its SNR by more than this, even for the shortest packets.
const AUTO_SLACK_DB: f64 = 2.0;

/// For a network without levels: the first parameter that it gives and that needs them.
fn unused(values: &Values) -> Option<Warning> {
    let cells = values.table().into_iter().flat_map(|table| &table.rows).flat_map(|row| row.own.keys());
    let key = values.keys().chain(cells).find(|key| key.parameter().group == ParameterGroup::Signal)?;
    Some(Warning::Levels(LevelWarning::Unused(key.name())))
}

pub fn warnings(stations: Stations, network: &Network) -> Vec<Warning> {
    let Some(levels) = &network.levels else { return Vec::from_iter(unused(stations.values)) };
    let warnings = weak_links(stations, levels, network).into_iter().chain(assumptions(stations, levels));
    warnings.flatten().map(Warning::Levels).collect()
}

/// One direction of a link that a warning is about.
struct Finding {
    from: StationId,
    to: StationId,
    /// The warning names the direction in which this is least.
    db: f64,
}

fn least_of(stations: Stations, found: &[Finding]) -> Option<(FlowNames, f64)> {
    let least = found.iter().min_by(|one, other| one.db.total_cmp(&other.db))?;
    let [from, to] = [least.from, least.to].map(|station| stations.rows[station].name.clone());
    let ways = distinct(found.iter().map(|finding| (finding.from, finding.to)));
    Some((FlowNames { from, to, more: ways.len() - 1 }, least.db))
}

/// Judges each frame of each exchange by the SNR that it has to spare.
fn weak_links(stations: Stations, levels: &Levels, network: &Network) -> [Option<LevelWarning>; 2] {
    let (mut too_far, mut too_fast, margin_db) = (Vec::new(), Vec::new(), levels.margin_db);
    for flow in &network.flows {
        for (sender, frames) in flow.senders() {
            let receiver = flow.from + flow.to - sender;
            // `auto` has weighed the margin already, and may rightly give up a little of it for a faster rate.
            let wanted_db = if stations.has_auto_rate(sender, receiver) {
                f64::min(margin_db - AUTO_SLACK_DB, 0.0)
            } else {
                margin_db
            };
            let mut judge = |from: StationId, to: StationId, needed_db: f64, slowest_db: f64| {
                let snr_db = levels.snr_db(from, to, frames.width);
                if snr_db < slowest_db + margin_db {
                    too_far.push(Finding { from, to, db: snr_db - slowest_db });
                } else if snr_db < needed_db + wanted_db {
                    too_fast.push(Finding { from, to, db: snr_db - needed_db });
                }
            };
            judge(sender, receiver, frames.needed_db(), frames.slowest_needs_db());
            if flow.acknowledged {
                judge(receiver, sender, frames.ack_rate.needed_db, DETECTION_DB);
                if network.stations[sender].uses_rts_for(frames) {
                    judge(sender, receiver, frames.rts_rate.needed_db, DETECTION_DB);
                    judge(receiver, sender, frames.rts_rate.needed_db, DETECTION_DB);
                }
            }
        }
    }
    [
        least_of(stations, &too_far).map(|(flows, spare_db)| LevelWarning::OutOfRange { flows, spare_db, margin_db }),
        least_of(stations, &too_fast).map(|(flows, spare_db)| LevelWarning::TooWeakForRate {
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
            LevelSource::MeasuredTheOtherWay => mirrored.push(Finding { from, to, db: level.dbm }),
            LevelSource::Budget => {
                has_link_budget = true;
                if let (Some(measured), Some(budget)) =
                    (stations.measured_dbm(to, from), stations.link_budget_dbm(levels, to, from))
                    && (measured - budget).abs() > DOUBTFUL_DB
                {
                    doubtful.push(Finding { from, to, db: measured - budget });
                }
            }
        }
    }
    let has_others = stations.rows.len() > 2 || stations.has_copies;
    let has_budget =
        |site: &Site| site.power_dbm.is_some() && site.is_antenna_known && levels.spacing != Spacing::Unknown;
    let others_have_budget = has_others && levels.sites.iter().any(has_budget);
    let has_even_beams =
        matches!(levels.spacing, Spacing::Even { .. }) && levels.sites.iter().any(|site| site.antenna.has_beam());
    let hears_others = has_others && !stations.values.is_on(Key::Hidden);
    [
        least_of(stations, &doubtful).map(|(flows, db)| LevelWarning::BudgetInDoubt { flows, db }),
        (others_have_budget || has_link_budget).then_some(LevelWarning::LineOfSight),
        least_of(stations, &mirrored).map(|(flows, _)| LevelWarning::SameBothWays(flows)),
        (hears_others && !levels.sites.iter().all(has_budget)).then_some(LevelWarning::OthersAssumed),
        (others_have_budget && has_even_beams).then_some(LevelWarning::AnglesAssumed),
    ]
}
