//! Tells how signal levels decided a frame's fate.

use super::story::Narrator;
use crate::radio::reception::DETECTION_DB;
use crate::simulation::timeline::{Activity, Fate, Span};
use crate::units::show_db;

/// What the levels did for a frame, where equally strong frames would have fared otherwise.
#[derive(Clone, Copy)]
pub enum ByLevel {
    /// It arrived although a frame from `rival` overlapped it, since it was `db` stronger.
    Captured {
        rival: usize,
        db: f64,
    },
    /// It was lost to a frame that was `db` stronger.
    Drowned {
        rival: usize,
        db: f64,
    },
    TooWeak {
        snr_db: f64,
    },
}

impl Narrator<'_> {
    pub fn by_level(&self, sender: usize, frame: &Span) -> Option<ByLevel> {
        let (network, levels) = (self.network, self.network.levels.as_deref()?);
        let Activity::Sending { to, fate, .. } = frame.activity else { return None };
        let receiver = Some(usize::from(to)).filter(|&receiver| !self.is_neighbour(receiver.max(sender)))?;
        let to = network.id_of_copy(receiver);
        let dbm = |from: usize| levels.dbm(network.id_of_copy(from), to);
        let noise_dbm = levels.noise_dbm(to, levels.width);
        let overlaps = |other: usize| {
            let lag = self.delay(other, receiver) - self.delay(sender, receiver);
            let mut sent =
                self.timeline.lanes[other].iter().filter(|span| matches!(span.activity, Activity::Sending { .. }));
            sent.any(|span| span.start + lag < frame.end && span.end + lag > frame.start)
        };
        let others = (0..self.timeline.lanes.len())
            .filter(|&other| other != sender && other != receiver && !self.is_neighbour(other));
        let rivals =
            others.filter(|&other| dbm(other) > noise_dbm && !network.are_hidden(network.id_of_copy(other), to));
        let strongest = rivals.filter(|&other| overlaps(other)).max_by(|&one, &other| dbm(one).total_cmp(&dbm(other)));
        let heard_rival = self.rival(sender, frame);
        let knows_every_frame = self.timeline.lanes.len() == self.timeline.names.len();
        match (fate, strongest.map(|rival| (rival, dbm(sender) - dbm(rival)))) {
            (Fate::Received | Fate::Partly(_), Some((rival, db))) if db >= DETECTION_DB => {
                Some(ByLevel::Captured { rival, db })
            }
            (Fate::Collided, _) if heard_rival == Some(receiver) => None,
            (Fate::Collided, Some((rival, db))) if db <= -DETECTION_DB => Some(ByLevel::Drowned { rival, db: -db }),
            (Fate::Collided, None) if heard_rival.is_none() && knows_every_frame => {
                Some(ByLevel::TooWeak { snr_db: dbm(sender) - noise_dbm })
            }
            (Fate::Unheard, _) if !network.are_hidden(network.id_of_copy(sender), to) => {
                Some(ByLevel::TooWeak { snr_db: dbm(sender) - noise_dbm })
            }
            _ => None,
        }
    }
}

impl ByLevel {
    pub fn in_words(self, names: &[String], receiver: &str) -> String {
        match self {
            ByLevel::Captured { rival, db } => {
                format!(
                    "It captures {receiver}'s receiver, being {} stronger there than a frame from {}",
                    show_db(db),
                    names[rival]
                )
            }
            ByLevel::Drowned { rival, db } => {
                format!(
                    "It is drowned by a frame from {}, which is {} stronger at {receiver}",
                    names[rival],
                    show_db(db)
                )
            }
            ByLevel::TooWeak { snr_db } => format!("It is lost in the noise, at an SNR of {}", show_db(snr_db)),
        }
    }
}
