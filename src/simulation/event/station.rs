//! One station's view of the medium, and the order of its events.
//!
//! Only a frame can affect another station. So a station is left alone until it might send one, or until someone else
//! does, and then catches up on all that it has heard.

use super::agenda::Agenda;
use super::countdown::Countdown;
use super::frame::{Frame, Signal};
use super::medium::Shared;
use super::nav::Nav;
use super::plan::Plan;
use super::receiver::Receiver;
use super::{exchange, traffic};
use crate::simulation::draws::TrafficDraws;
use crate::time::{Duration, Instant};

/// Each state lasts until the station's `timer`, unless a reception ends it sooner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    /// Deferring or counting down, with or without a packet to send.
    Backoff,
    /// This frame goes after SIFS, whatever the medium.
    Sifs(Frame),
    /// The station has sent this RTS or data frame, and waits for its CTS or ACK.
    AwaitingResponse(Frame),
    /// The station is sending this frame, which asks for no ACK.
    SendingNoAck(Frame),
}

pub struct Station {
    pub index: u16,
    pub aifs: Duration,
    pub state: State,
    pub timer: Instant,
    pub receiver: Receiver,
    pub nav: Nav,
    /// The end of the wait that a frame which gave nothing imposes (IEEE 802.11-2020, 10.3.2.3.7), less AIFS.
    pub eifs_until: Instant,
    /// The end of its last wait for a response, or when a packet found it idle.
    pub held_until: Instant,
    pub countdown: Countdown,
    /// Failures in a row, of RTS and data together.
    pub stage: usize,
    pub access: Access,
    /// Which of its queues is being served, or is next.
    pub turn: usize,
    /// How many of its queues hold a packet.
    pub backlogged: u16,
    pub agenda: Agenda,
}

/// The station's latest access to the channel.
#[derive(Clone, Copy, Default)]
pub struct Access {
    pub number: u32,
    pub opens_cycle: bool,
    /// When its last data frame ended.
    pub data_end: Instant,
    /// Whether any signal came during its wait.
    pub heard_signal: bool,
}

impl Station {
    pub fn new(index: u16, plan: &Plan) -> Station {
        Station {
            index,
            aifs: plan.stations[usize::from(index)].aifs,
            state: State::Backoff,
            timer: Instant::NEVER,
            receiver: Receiver::new(index, plan.time_to_notice),
            nav: Nav::CLEAR,
            eifs_until: Instant::START,
            held_until: Instant::START,
            countdown: Countdown::default(),
            stage: 0,
            access: Access::default(),
            turn: 0,
            backlogged: 0,
            agenda: Agenda::new(),
        }
    }

    /// When the countdown resumes, or last did.
    #[inline]
    pub fn resumes(&self) -> Instant {
        self.receiver.busy_until().max(self.held_until).max(self.nav.end()).max(self.eifs_until) + self.aifs
    }

    #[inline]
    pub fn set_backoff_timer(&mut self, plan: &Plan) {
        if matches!(self.state, State::Backoff) {
            self.timer = if self.backlogged > 0 { self.countdown.due(self.resumes(), plan) } else { Instant::NEVER };
        }
    }

    /// Plays the station's events up to `limit`, or until it sends a frame.
    ///
    /// Of events at one instant, noticing comes last: a station that is due just then still sends.
    #[inline]
    pub fn play_until(&mut self, limit: Instant, shared: &mut Shared<impl TrafficDraws>) -> Option<Signal> {
        loop {
            let (reception_ends, notices) = (self.receiver.locked_until(), self.receiver.notices_at());
            let now = reception_ends.min(self.agenda.next_at()).min(self.timer).min(notices);
            if now > limit {
                return None;
            }
            if now == reception_ends {
                exchange::end_reception(self, now, shared);
            } else if now == self.agenda.next_at() {
                traffic::attend_to_traffic(self, now, shared);
            } else if now < self.timer {
                self.notice(now, shared);
            } else if let Some(sent) = exchange::expire_timer(self, now, shared) {
                return Some(sent);
            }
            self.set_backoff_timer(&shared.plan);
        }
    }

    /// Until this time the station sends nothing and delivers no packet, unless it hears of another frame.
    #[inline]
    pub fn quiet_until(&self, plan: &Plan) -> Instant {
        let in_backoff = matches!(self.state, State::Backoff);
        let sends = match (in_backoff, self.backlogged) {
            (true, 0) => self.agenda.next_at(),
            (true, _) => self.earliest_access(plan),
            (false, _) => self.timer,
        };
        if !in_backoff || self.receiver.is_addressed() { sends.min(self.receiver.earliest_reception()) } else { sends }
    }

    /// A bound that allows for the next signal alone; further ones can only add to it. A reception can clear the NAV
    /// or end EIFS, so past one it counts on neither.
    #[inline]
    fn earliest_access(&self, plan: &Plan) -> Instant {
        let (busy_until, countdown) = (self.receiver.busy_until(), self.countdown.counter() * plan.slot);
        let due = if self.receiver.is_locked() { busy_until + self.aifs + countdown } else { self.timer };
        let freezes = self.receiver.notices_at();
        let Some(signal) = self.receiver.next_signal().filter(|_| freezes < due) else { return due };
        let uncounted = (due - freezes - plan.slot).min(countdown).max(Duration::ZERO);
        busy_until.max(signal.end) + self.aifs + uncounted
    }

    #[inline]
    fn notice(&mut self, now: Instant, shared: &mut Shared<impl TrafficDraws>) {
        shared.trace(|tracer, plan| tracer.stop_counting(self, now, plan));
        let counted = self.countdown.freeze(self.resumes(), now, &shared.plan, &mut shared.ledger.totals.tally);
        shared.ledger.rival_has_counted |= counted && self.backlogged > 0;
        self.access.heard_signal = true;
        let (signal, locks) = self.receiver.notice(&shared.plan);
        shared.trace(|tracer, plan| tracer.hear(self.index, &signal, plan));
        if locks {
            let preamble_ends = signal.start + shared.plan.preamble(&signal.frame).max(shared.plan.time_to_notice);
            self.eifs_until = Instant::START;
            self.nav.hear_preamble(preamble_ends);
            // This may be the response, so the wait now lasts as long as it does (IEEE 802.11-2020, 10.3.2.11).
            if matches!(self.state, State::AwaitingResponse(_)) && preamble_ends <= self.timer {
                self.timer = signal.end;
            }
            shared.trace(|tracer, _| tracer.update_nav(self, now));
        }
    }
}
