//! The transmit powers that the advice may try. It turns strong stations down, so that they no longer drown weak ones.

use crate::config::{Config, StationPower};
use crate::network::{Flow, LevelSource, Levels, StationId, Way};
use crate::numeric::distinct;
use crate::radio::reception::DETECTION_DB;
use crate::scenario::Scenario;

/// Each choice brings the strong stations down to this many dB above the weakest link.
const ABOVE_THE_WEAKEST_DB: [f64; 5] = [0.0, 3.0, 6.0, 12.0, 20.0];
/// A radio's power is no more exact than this, so a smaller cut is not worth a visit.
pub const LEAST_CUT_DB: f64 = 3.0;
/// Drivers share the power among their antennas, and a radio with two may not go below 0 dBm on each.
const LEAST_POWER_DBM: f64 = 3.0;
const USUAL_NOISE_DBM: f64 = -94.0;
/// A rate that has not come back after this many dB is given up, and its station keeps its power.
const MOST_RAISES: usize = 8;

/// A level counts as known if it is measured, or if both ways of its link are by the budget. Where only the other way
/// is measured, it may be far from the truth, so its sender is never turned down.
fn is_known(way: &Way, ways: &[Way]) -> bool {
    let is_measured_back =
        |other: &Way| (other.from, other.to, other.level.source) == (way.to, way.from, LevelSource::Measured);
    way.level.source == LevelSource::Measured || !ways.iter().any(is_measured_back)
}

/// Whether any client's level is measured only from its peer, so that it cannot be turned down.
pub fn lacks_a_clients_level(levels: &Levels) -> bool {
    let mut links = levels.sites.iter().filter_map(|site| site.link);
    links.any(|link| link.down.source == LevelSource::Measured && link.up.source != LevelSource::Measured)
}

/// The weakest of the links' known levels. No link is taken below it.
pub fn floor_dbm(levels: &Levels) -> f64 {
    let ways = levels.ways();
    ways.iter().filter(|way| is_known(way, &ways)).fold(f64::MAX, |weakest, way| weakest.min(way.level.dbm))
}

/// The starting config with each choice of powers, from the lowest to today's. It is empty if none can be lowered.
pub fn choices(start: &Scenario) -> Vec<Config> {
    // Idle links must keep their rates too.
    let busy = start.levels().filter(|_| start.has_table()).and_then(|_| start.saturated_both_ways().ok());
    let (Some(levels), Some(busy)) = (start.levels(), busy) else { return Vec::new() };
    let (floor_dbm, mut most_cuts, ways) = (floor_dbm(levels), cuts_that_keep_rates(&busy, levels), levels.ways());
    for way in ways.iter().filter(|way| !is_known(way, &ways)) {
        most_cuts[way.from] = 0.0;
    }
    // A lone hub drowns no one, since it is at one end of every link.
    let peers = distinct(levels.sites.iter().filter_map(|site| Some(site.link?.peer)));
    if let [hub] = peers[..] {
        most_cuts[hub] = 0.0;
    }
    let with_target = |above_db: f64| {
        let mut cuts = most_cuts.clone();
        for way in &ways {
            cuts[way.from] = cuts[way.from].min(way.level.dbm - floor_dbm - above_db);
        }
        lowered(&start.config, &cuts, LEAST_CUT_DB)
    };
    let mut configs: Vec<Config> =
        ABOVE_THE_WEAKEST_DB.into_iter().map(with_target).chain([start.config.clone()]).collect();
    configs.dedup();
    if configs.len() > 1 { configs } else { Vec::new() }
}

/// The config with each station's power lowered to a whole dBm, by at most its entry in `cuts`, if that comes to `least_db` or more.
fn lowered(config: &Config, cuts: &[f64], least_db: f64) -> Config {
    let lower = |(station, StationPower { name, dbm }): (StationId, &StationPower)| {
        let lowered = |today: f64| {
            Some((today - cuts[station]).ceil().max(LEAST_POWER_DBM)).filter(|dbm| today - dbm >= least_db)
        };
        StationPower { name: name.clone(), dbm: dbm.and_then(lowered).or(*dbm) }
    };
    Config { powers: config.powers.iter().enumerate().map(lower).collect(), ..config.clone() }
}

/// By how many dB each station can be turned down while all that it sends keeps its rate and the margin.
fn cuts_that_keep_rates(busy: &Scenario, levels: &Levels) -> Vec<f64> {
    let flows = &busy.network.flows;
    let spare_db = |station: StationId| {
        let of_flow = |flow: &Flow| {
            let frames = &flow.frames;
            let (peer, own_db) = if flow.from == station {
                (flow.to, frames.needed_db())
            } else {
                (flow.from, frames.ack_rate.needed_db)
            };
            let needed_db = own_db.max(frames.rts_rate.needed_db).max(DETECTION_DB);
            // An import may have lowered the noise to explain one station's rate, which is too little to stake another's on.
            let hoped_db = (USUAL_NOISE_DBM - levels.sites[peer].noise_dbm).max(0.0);
            levels.snr_db(station, peer, frames.width) - hoped_db - needed_db - levels.margin_db
        };
        flows.iter().filter(|flow| [flow.from, flow.to].contains(&station)).map(of_flow).reduce(f64::min)
    };
    let mut cuts: Vec<f64> = (0..levels.sites.len()).map(|station| spare_db(station).unwrap_or(0.0)).collect();
    // `auto` may leave a rate while that still has the margin, if the next is nearly as fast.
    for raises in 0..=MOST_RAISES {
        let Ok(tried) = busy.configured(&lowered(&busy.config, &cuts, 0.0)) else {
            return vec![0.0; cuts.len()];
        };
        let slowed = flows.iter().zip(&tried.network.flows).filter(|(now, tried)| now.frames.rate != tried.frames.rate);
        // The rate depends on the ACK's SNR too, so both ends are raised.
        let ends = distinct(slowed.flat_map(|(flow, _)| [flow.from, flow.to]));
        if ends.is_empty() {
            return cuts;
        }
        for station in ends {
            cuts[station] = if raises + 1 < MOST_RAISES { cuts[station] - 1.0 } else { 0.0 };
        }
    }
    vec![0.0; cuts.len()]
}
