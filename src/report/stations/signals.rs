//! What the plan shows of signal levels: each antenna's beam, and how well the stations hear each other.

use crate::network::{Levels, Network, Place};
use crate::radio::reception::DETECTION_DB;
use crate::screen::stations::{Beam, Heard, HearingQuality};

/// Without places an antenna has no bearing of its own. `drawn` then gives where it and its peer are drawn.
pub fn beam(network: &Network, station: usize, drawn: Option<[Place; 2]>) -> Option<Beam> {
    let antenna = network.levels.as_ref()?.sites[network.id_of_copy(station)].antenna;
    let aim = drawn.map_or(antenna.aim, |[here, target]| here.bearing_to(target));
    antenna.has_beam().then_some(Beam { aim: aim.rem_euclid(360.0), width: antenna.beamwidth })
}

/// How each station hears `sender`. Its own entry means nothing.
pub fn heard(network: &Network, levels: &Levels, sender: usize) -> Vec<Heard> {
    let from = network.id_of_copy(sender);
    let sent = || network.flows.iter().filter(|flow| flow.from == from);
    let slowest_db = sent().map(|flow| flow.frames.needed_db()).reduce(f64::min).unwrap_or(DETECTION_DB);
    let heard = |listener: usize| {
        let to = network.id_of_copy(listener);
        let dbm = if listener == sender { 0.0 } else { levels.dbm(from, to) };
        let own = sent().find(|flow| flow.to == to).map(|flow| (flow.frames.needed_db(), flow.frames.width));
        let (needed_db, width) = own.unwrap_or((slowest_db, levels.width));
        let quality = if network.are_hidden(from, to) {
            HearingQuality::Hidden
        } else if dbm - levels.noise_dbm(to, width) >= needed_db {
            HearingQuality::Decodes
        } else if levels.makes_busy(dbm, to) {
            HearingQuality::OnlyDefers
        } else {
            HearingQuality::TooWeak
        };
        Heard { dbm: dbm.round() as i16, quality }
    };
    (0..network.station_count()).map(heard).collect()
}
