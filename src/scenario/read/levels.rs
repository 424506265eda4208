//! The signal levels of a network, from its powers, antennas and measured signals.

use super::auto_rate::auto_key;
use super::standard::standard;
use crate::choice::Choice;
use crate::network::{
    Antenna, Geometry, Level, LevelSource, Levels, LinkLevels, NO_BEAM, Place, Site, Spacing, StationId,
};
use crate::parameters::table::StationRow;
use crate::parameters::{Cause, InputError, Key, Values, excerpt};
use crate::radio::reception::from_db;
use crate::time::Duration;

/// An antenna with one peer has a beam from this gain on. Below it, it is more likely to be a whip.
const LEAST_BEAM_GAIN_DBI: f64 = 10.0;
/// The square of a dish's beamwidth in degrees, times its gain as a ratio.
const DISH_CONSTANT: f64 = 27_000.0;
const SOURCES: [Key; 3] = [Key::Power, Key::Signal, Key::DownSignal];

/// Whether frames differ in strength.
pub fn has_levels(values: &Values) -> bool {
    let gives = |values: &Values| values.keys().any(|key| SOURCES.contains(&key));
    gives(values) || values.table().is_some_and(|table| table.rows.iter().any(|row| gives(&row.own)))
}

/// A network's stations as the rows of a table. Without a table they are a hub and one row for all the nodes.
#[derive(Clone, Copy)]
pub struct Stations<'a> {
    pub values: &'a Values,
    pub rows: &'a [StationRow],
    /// Whether the last row stands for several nodes.
    pub has_copies: bool,
}

impl Stations<'_> {
    pub fn levels(self, geometry: &Geometry) -> Result<Levels, InputError> {
        let (values, standard) = (self.values, standard(self.values)?);
        if !standard.phy.has_levels() {
            return Err(InputError::new(Key::Phy, Cause::NoLevelsOnPhy(standard.phy.word())));
        }
        let spacing = self.spacing(geometry);
        let mut levels = Levels {
            sites: (0..self.rows.len()).map(|station| self.site(station, &spacing)).collect::<Result<_, _>>()?,
            spacing,
            megahertz: values.get(Key::Frequency).unwrap_or(standard.band.middle()),
            width: standard.megahertz(),
            capture_db: values.word(Key::Capture).is_none().then(|| values.or_default(Key::Capture)),
            margin_db: values.or_default(Key::Margin),
        };
        self.check_apart(&levels)?;
        for (station, peer) in self.links() {
            let (up, down) = (self.link_level(&levels, station, peer)?, self.link_level(&levels, peer, station)?);
            levels.sites[station].link = Some(LinkLevels { peer, up, down });
            levels.sites[station].own_dbm = up.dbm;
            if self.rows[peer].to.is_none() {
                levels.sites[peer].own_dbm = levels.sites[peer].own_dbm.min(down.dbm);
            }
        }
        Ok(levels)
    }

    /// Each station that has a peer, with that peer.
    fn links(self) -> impl Iterator<Item = (StationId, StationId)> {
        self.rows.iter().enumerate().filter_map(|(station, row)| Some((station, row.to?)))
    }

    /// The level measured from one end of a link to the other. A cell of either end's row outranks the parameter.
    pub fn measured_dbm(self, from: StationId, to: StationId) -> Option<f64> {
        let keys = [(from, to, Key::Signal), (to, from, Key::DownSignal)];
        let keys = || keys.into_iter().filter(|&(row, peer, _)| self.rows[row].to == Some(peer));
        let cell = keys().find_map(|(row, _, key)| self.rows[row].own.get(key));
        cell.or_else(|| keys().find_map(|(.., key)| self.values.get(key)))
    }

    pub fn has_auto_rate(self, from: StationId, to: StationId) -> bool {
        let (is_up, gives_rate) =
            (self.rows[from].to == Some(to), |it: &&Values| it.has(Key::Rate) || it.has(Key::Mcs));
        let row = &self.rows[if is_up { from } else { to }];
        let by_rank = [&row.down, &row.own, self.values].into_iter().skip(is_up.into());
        by_rank.filter(gives_rate).take(1).any(|values| auto_key(values).is_some())
    }

    /// The budget from one end of a link to the other, less the link's extra loss.
    pub fn link_budget_dbm(self, levels: &Levels, from: StationId, to: StationId) -> Option<f64> {
        // A hub has no link of its own, so its cell is a loss on each of its clients' links, as a cable would be.
        let of_ends = |is_hub: bool| {
            let ends = [(from, to), (to, from)].into_iter().map(|(end, other)| (&self.rows[end], other));
            let mut ends = ends.filter(|(row, other)| row.to == (!is_hub).then_some(*other));
            ends.find_map(|(row, _)| row.own.get::<f64>(Key::ExtraLoss))
        };
        let loss = of_ends(false).unwrap_or(self.values.or_default(Key::ExtraLoss)) + of_ends(true).unwrap_or(0.0);
        Some(levels.budget_dbm(from, to, true)? - loss)
    }

    fn link_level(self, levels: &Levels, from: StationId, to: StationId) -> Result<Level, InputError> {
        let (there, back) = (self.measured_dbm(from, to), self.measured_dbm(to, from));
        // A path loses as much one way as the other. That is a better guide than a budget with no antennas in it.
        let has_antennas = levels.sites[from].is_antenna_known || levels.sites[to].is_antenna_known;
        let stronger_db =
            levels.sites[from].power_dbm.zip(levels.sites[to].power_dbm).map_or(0.0, |(own, peers)| own - peers);
        let by_rank = [
            (there, LevelSource::Measured),
            (self.link_budget_dbm(levels, from, to).filter(|_| has_antennas || back.is_none()), LevelSource::Budget),
            (back.map(|dbm| dbm + stronger_db), LevelSource::MeasuredTheOtherWay),
        ];
        by_rank.into_iter().find_map(|(dbm, source)| Some(Level { dbm: dbm?, source })).ok_or_else(|| {
            match levels.sites[from].power_dbm {
                Some(_) => InputError::new(Key::Power, Cause::PowerNeedsDistance),
                None => {
                    let [from, to] = [from, to].map(|station| excerpt(&self.rows[station].name));
                    InputError::new(Key::Stations, Cause::LevelUnknown { from, to })
                }
            }
        })
    }

    fn spacing(self, geometry: &Geometry) -> Spacing {
        match *geometry {
            Geometry::Plane(ref places) => Spacing::Places(places.clone()),
            Geometry::Uniform { delay, receiver_delay } => {
                // A delay is rounded to the nanosecond, which would show in the level of a short link.
                let other_metres = self.values.get(Key::Distance).unwrap_or(delay.light_metres());
                let link_metres = if receiver_delay == delay { other_metres } else { receiver_delay.light_metres() };
                let is_unknown = receiver_delay == Duration::ZERO;
                if is_unknown { Spacing::Unknown } else { Spacing::Even { link_metres, other_metres } }
            }
        }
    }

    fn get(self, station: StationId, key: Key) -> Option<f64> {
        self.rows[station].own.get(key).or(self.values.get(key))
    }

    /// The station's site, without the levels of its link.
    fn site(self, station: StationId, spacing: &Spacing) -> Result<Site, InputError> {
        let row = &self.rows[station];
        let fault = |key: Key, cause: Cause| match row.own.has(key) {
            true => InputError::new(Key::Stations, row.fault(key.name(), cause)),
            false => InputError::new(key, cause),
        };
        if let Some(key) = [Key::Signal, Key::DownSignal].into_iter().find(|&key| row.to.is_none() && row.own.has(key))
        {
            return Err(fault(key, Cause::SignalWithoutLink));
        }
        let or_default = |key: Key| self.get(station, key).unwrap_or(self.values.or_default(key));
        let clients: Vec<StationId> =
            self.links().filter(|&(_, peer)| peer == station).map(|(client, _)| client).collect();
        let peers = clients.len() + usize::from(row.to.is_some_and(|peer| !clients.contains(&peer)));
        let gain_dbi = or_default(Key::Gain);
        let is_dish = peers == 1 && !(self.has_copies && row.to.is_none()) && gain_dbi >= LEAST_BEAM_GAIN_DBI;
        let usual_beamwidth = if is_dish { (DISH_CONSTANT / from_db(gain_dbi)).sqrt() } else { NO_BEAM };
        let aim = match (self.get(station, Key::Aim), spacing) {
            (Some(aim), Spacing::Places(_)) => aim,
            (Some(_), _) => return Err(fault(Key::Aim, Cause::AimNeedsPlaces)),
            (None, Spacing::Places(places)) if clients.is_empty() => aim_at(places, station, row.to.as_slice()),
            (None, Spacing::Places(places)) => aim_at(places, station, &clients),
            (None, _) => 0.0,
        };
        let antenna =
            Antenna { gain_dbi, beamwidth: self.get(station, Key::Beamwidth).unwrap_or(usual_beamwidth), aim };
        let (power_dbm, noise_dbm) = (self.get(station, Key::Power), or_default(Key::Noise));
        let is_measured =
            |peer: StationId| self.measured_dbm(station, peer).or(self.measured_dbm(peer, station)).is_some();
        let is_antenna_known =
            self.get(station, Key::Gain).is_some() || !clients.iter().copied().chain(row.to).any(is_measured);
        Ok(Site { power_dbm, antenna, is_antenna_known, noise_dbm, link: None, own_dbm: 0.0 })
    }

    /// A budget is needed from each station that has a power to every other, and it has none at no distance.
    fn check_apart(self, levels: &Levels) -> Result<(), InputError> {
        let has_power = |station: StationId| levels.sites[station].power_dbm.is_some();
        let count = self.rows.len();
        match levels.spacing {
            Spacing::Places(ref places) => {
                let mut pairs = (0..count).flat_map(|other| (0..other).map(move |one| (one, other)));
                let is_together = |&(one, other): &(StationId, StationId)| {
                    (has_power(one) || has_power(other)) && places[one].metres_to(places[other]) < levels.wavelength()
                };
                let Some((one, other)) = pairs.find(is_together) else { return Ok(()) };
                let [one, other] = [one, other].map(|station| excerpt(&self.rows[station].name));
                Err(InputError::new(Key::Stations, Cause::AtOnePlace(one, other)))
            }
            Spacing::Even { link_metres, other_metres }
                if (0..count).any(has_power)
                    && (link_metres < levels.wavelength()
                        || (other_metres < levels.wavelength() && (count > 2 || self.has_copies))) =>
            {
                Err(InputError::new(Key::Power, Cause::PowerNeedsDistance))
            }
            Spacing::Even { .. } | Spacing::Unknown => Ok(()),
        }
    }
}

/// The bearing of the sum of the unit vectors to `targets`. If they cancel out, it is that of the first.
fn aim_at(places: &[Place], station: StationId, targets: &[StationId]) -> f64 {
    const CANCELLED: f64 = 1e-6;
    let (here, mut sum) = (places[station], Place::default());
    for target in targets.iter().map(|&target| places[target]).filter(|&target| target != here) {
        let metres = here.metres_to(target);
        sum = Place { x: sum.x + (target.x - here.x) / metres, y: sum.y + (target.y - here.y) / metres };
    }
    match targets.first() {
        Some(&first) if Place::default().metres_to(sum) < CANCELLED => here.bearing_to(places[first]),
        _ => Place::default().bearing_to(sum),
    }
}
