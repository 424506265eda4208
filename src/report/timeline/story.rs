//! Finds the attempts in the event simulator's trace, and tells what became of each.

use super::capture::ByLevel;
use crate::network::Network;
use crate::numeric::Sort;
use crate::simulation::timeline::{Activity, Fate, FrameKind, Span, Timeline};
use crate::time::Duration;

/// One channel access by a station, or one exchange of its TXOP. It begins with an RTS, or with a data frame that has no RTS before it.
pub struct Attempt {
    pub sender: usize,
    pub receiver: usize,
    pub start: Duration,
    /// When its sender knows the outcome.
    pub end: Duration,
    /// Its sender's frames: the data, or an RTS and any data that follows.
    frames: Vec<Span>,
    /// Whether the CTS or ACK for its last frame arrived in time. It is `None` if that frame expects no response.
    answered: Option<bool>,
    /// How long after the end of its sender's last attempt it began.
    pause: Option<Duration>,
}

pub struct Narrator<'a> {
    pub timeline: &'a Timeline,
    pub network: &'a Network,
}

/// The attempts of all stations, in the order in which they started.
pub fn attempts(timeline: &Timeline) -> Vec<Attempt> {
    let mut attempts: Vec<Attempt> = Vec::new();
    for (sender, lane) in timeline.lanes.iter().enumerate() {
        for &span in lane {
            let open = attempts.last_mut().filter(|attempt| attempt.sender == sender);
            match (span.activity, open) {
                (Activity::Waiting { answered }, Some(open)) => (open.end, open.answered) = (span.end, Some(answered)),
                (Activity::Sending { kind: FrameKind::Data, .. }, Some(open)) if open.has_just_got_its_cts() => {
                    open.frames.push(span);
                    (open.end, open.answered) = (span.end, None);
                }
                (Activity::Sending { kind: FrameKind::Data | FrameKind::Rts, to, .. }, last) => {
                    let pause = last.map(|last| span.start - last.end);
                    let Span { start, end, .. } = span;
                    attempts.push(Attempt {
                        sender,
                        receiver: to.into(),
                        start,
                        end,
                        frames: vec![span],
                        answered: None,
                        pause,
                    });
                }
                _ => {}
            }
        }
    }
    attempts.order_by_key(|attempt| attempt.start);
    attempts
}

impl Attempt {
    fn has_just_got_its_cts(&self) -> bool {
        let is_lone_rts =
            matches!(self.frames[..], [Span { activity: Activity::Sending { kind: FrameKind::Rts, .. }, .. }]);
        is_lone_rts && self.answered == Some(true)
    }
}

impl Narrator<'_> {
    /// The station whose transmission corrupted `frame` at its receiver, which may be the receiver itself. It is `None`
    /// if the receiver is not in the timeline.
    pub fn rival(&self, sender: usize, frame: &Span) -> Option<usize> {
        let Activity::Sending { to, .. } = frame.activity else { return None };
        let lane = self.timeline.lanes.get(usize::from(to))?;
        let delay = self.delay(sender, to.into());
        let overlapping = lane.iter().filter(|span| span.start < frame.end + delay && span.end > frame.start + delay);
        let mut rivals = overlapping.filter_map(|span| match span.activity {
            Activity::Hearing { from, .. } if usize::from(from) != sender => Some(usize::from(from)),
            Activity::Sending { .. } => Some(usize::from(to)),
            _ => None,
        });
        let first = rivals.clone().next();
        rivals.find(|&rival| !self.can_hear(sender, rival)).or(first)
    }

    pub fn is_hit_by_hidden_station(&self, sender: usize, frame: &Span) -> bool {
        self.rival(sender, frame).is_some_and(|rival| !self.can_hear(sender, rival))
    }

    fn can_hear(&self, one: usize, other: usize) -> bool {
        let network = self.network;
        self.is_neighbour(one.max(other)) || network.can_hear(network.id_of_copy(one), network.id_of_copy(other))
    }

    /// The two stations of the neighbours come after the network's own.
    pub fn is_neighbour(&self, station: usize) -> bool {
        station >= self.network.station_count()
    }

    pub fn delay(&self, sender: usize, receiver: usize) -> Duration {
        let network = self.network;
        if self.is_neighbour(sender) {
            Duration::ZERO
        } else {
            network.delay(network.id_of_copy(sender), network.id_of_copy(receiver))
        }
    }

    pub fn story(&self, attempt: &Attempt) -> String {
        let names = &self.timeline.names;
        let (sender, receiver) = (&names[attempt.sender], &names[attempt.receiver]);
        let last = &attempt.frames[attempt.frames.len() - 1];
        let Activity::Sending { kind, mpdus, packets, fate, .. } = last.activity else { return String::new() };
        let data = match (packets, mpdus) {
            (1, _) => "a packet".to_owned(),
            (_, 1) => format!("{packets} packets in one A-MSDU"),
            _ if mpdus < packets => format!("{packets} packets in {mpdus} A-MSDUs"),
            _ => format!("{packets} packets"),
        };
        // Any backoff would have lasted longer than SIFS.
        let how = if attempt.pause == Some(self.network.access.sifs) { ", still within its TXOP" } else { "" };
        let opening = match kind {
            FrameKind::Rts => format!("{sender} sends {receiver} an RTS"),
            _ if attempt.frames.len() > 1 => format!("{sender}'s RTS gets a CTS, so it sends {receiver} {data}"),
            _ => format!("{sender} sends {receiver} {data}"),
        };
        let outcome = match (fate, self.rival(attempt.sender, last)) {
            (Fate::Received, _) if attempt.answered == Some(false) => "It arrives, but no reply comes in time".into(),
            (Fate::Received, _) => "It gets through".into(),
            (Fate::Partly(good), _) => format!("Only {good} of them get through"),
            (Fate::Collided, Some(rival)) if rival == attempt.receiver => {
                format!("It is lost, since {receiver} is itself sending")
            }
            (Fate::Collided, Some(rival)) if !self.can_hear(attempt.sender, rival) => {
                format!("It collides with a frame from {}, which is hidden from {sender}", names[rival])
            }
            (Fate::Collided, Some(rival)) => format!("It collides with a frame from {}", names[rival]),
            (Fate::Collided, None) => "It collides".into(),
            (Fate::LostToNoise, _) => "Noise corrupts it".into(),
            (Fate::Unheard, _) => format!("It is never heard, since {receiver} is hidden from {sender}"),
            (Fate::Unanswered, _) => format!("It gets no CTS, since {receiver}'s NAV is set"),
            (Fate::Late, _) => "It comes too late".into(),
        };
        match self.by_level(attempt.sender, last) {
            Some(won @ ByLevel::Captured { .. }) => {
                format!("{opening}{how}. {}. {outcome}.", won.in_words(names, receiver))
            }
            Some(lost) => format!("{opening}{how}. {}.", lost.in_words(names, receiver)),
            None => format!("{opening}{how}. {outcome}."),
        }
    }
}
