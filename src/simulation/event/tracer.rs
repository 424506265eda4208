//! Records a `Timeline` while the simulation runs.

use std::ops::Range;

use super::countdown::Countdown;
use super::frame::{Frame, FrameKind, Signal};
use super::plan::Plan;
use super::timeline::{Activity, Fate, Span, Timeline};
use crate::numeric::Sort;
use crate::time::Instant;

pub struct Tracer {
    lanes: Vec<Lane>,
    frames_left: usize,
    /// The end of the last frame traced so far.
    end: Instant,
    sent: Vec<TracedFrame>,
}

/// Where a frame's span is, so that its fate can be filled in once that is known.
struct TracedFrame {
    frame: Frame,
    lane: usize,
    span: usize,
}

#[derive(Clone, Default)]
struct Lane {
    spans: Vec<Span>,
    /// The index in `spans` of the station's latest NAV.
    nav: Option<usize>,
    sent_until: Instant,
    /// Under EDCA, a packet that finds the station idle waits for the next slot boundary. That wait is held as a
    /// counter that resumed at this time, but it is not drawn as a backoff.
    aligning_since: Option<Instant>,
}

impl Tracer {
    pub fn new(lanes: usize, frames: usize) -> Tracer {
        Tracer { lanes: vec![Lane::default(); lanes], frames_left: frames, end: Instant::START, sent: Vec::new() }
    }

    /// The end of the timeline, once all its frames have been sent.
    pub fn end(&self) -> Option<Instant> {
        (self.frames_left == 0).then_some(self.end)
    }

    pub fn finish(self, names: Vec<String>) -> Timeline {
        let end = self.end - Instant::START;
        let in_order = |Lane { mut spans, .. }| {
            spans.retain(|span| span.start < end);
            spans.order_by_key(|span| span.start);
            spans
        };
        Timeline { names, lanes: self.lanes.into_iter().map(in_order).collect(), end }
    }

    /// Returns the span's index in its lane, or `None` if it lies outside the timeline.
    fn add(&mut self, station: u16, Range { start, end }: Range<Instant>, activity: Activity) -> Option<usize> {
        let is_in_time = self.frames_left > 0 || start < self.end;
        let spans = &mut self.lanes.get_mut(usize::from(station)).filter(|_| is_in_time && start < end)?.spans;
        spans.push(Span { start: start - Instant::START, end: end - Instant::START, activity });
        Some(spans.len() - 1)
    }

    pub fn send(&mut self, sender: u16, sent: &Signal, plan: &Plan) {
        if self.frames_left > 0 {
            self.end = self.end.max(sent.end);
        }
        let Frame { kind, to, mpdus, packets, .. } = sent.frame;
        // The frame counts as lost until its receiver reports that it arrived.
        let fate = match kind {
            FrameKind::CfEnd => Fate::Received,
            _ if plan.delay(sender, to).is_some() => Fate::Collided,
            _ => Fate::Unheard,
        };
        if let Some(span) = self.add(sender, sent.start..sent.end, Activity::Sending { kind, to, mpdus, packets, fate })
        {
            self.sent.push(TracedFrame { frame: sent.frame, lane: sender.into(), span });
        }
        if let Some(lane) = self.lanes.get_mut(usize::from(sender)) {
            lane.sent_until = sent.end;
        }
        self.frames_left = self.frames_left.saturating_sub(1);
    }

    pub fn hear(&mut self, station: u16, signal: &Signal, plan: &Plan) {
        let queue = plan.queue(signal.frame.queue);
        let from = if signal.frame.to == queue.from { queue.to } else { queue.from };
        self.add(station, signal.start..signal.end, Activity::Hearing { kind: signal.frame.kind, from });
    }

    pub fn set_fate(&mut self, frame: &Frame, outcome: Fate) {
        if let Some(&TracedFrame { lane, span, .. }) = self.sent.iter().rfind(|sent| sent.frame == *frame)
            && let Activity::Sending { fate, .. } = &mut self.lanes[lane].spans[span].activity
        {
            *fate = outcome;
        }
    }

    /// A data frame has ended at its receiver, with `good` of its packets.
    pub fn receive_data(&mut self, frame: &Frame, good: u16, was_corrupted: bool) {
        let fate = match good {
            0 if was_corrupted => Fate::Collided,
            0 => Fate::LostToNoise,
            _ if good == frame.packets => Fate::Received,
            _ => Fate::Partly(good),
        };
        self.set_fate(frame, fate);
    }

    /// An intact frame has ended at the station that it was for. A response is marked as late here, and `end_wait`
    /// corrects that if the station was still waiting for it.
    pub fn receive(&mut self, frame: &Frame) {
        match frame.kind {
            FrameKind::Rts => self.set_fate(frame, Fate::Received),
            FrameKind::Cts | FrameKind::Ack => self.set_fate(frame, Fate::Late),
            FrameKind::Data | FrameKind::CfEnd => {}
        }
    }

    pub fn end_wait(&mut self, station: u16, now: Instant, response: Option<Frame>) {
        if let Some(response) = &response {
            self.set_fate(response, Fate::Received);
        }
        if let Some(lane) = self.lanes.get(usize::from(station)) {
            self.add(station, lane.sent_until..now, Activity::Waiting { answered: response.is_some() });
        }
    }

    /// `idle` runs from when the countdown resumed until now.
    pub fn stop_counting(&mut self, station: u16, stage: usize, countdown: &Countdown, idle: Range<Instant>) {
        let Range { start: resumes, end: now } = idle;
        let is_aligning = |lane: &Lane| lane.aligning_since == Some(resumes);
        if !self.lanes.get(usize::from(station)).is_some_and(is_aligning) {
            let (from, counted) = (countdown.counter(), countdown.counted(resumes, now));
            let activity = Activity::Countdown { stage: stage as u16, from: from as u32, to: (from - counted) as u32 };
            self.add(station, resumes..now.min(countdown.due(resumes)), activity);
        }
    }

    pub fn align(&mut self, station: u16, resumes: Instant) {
        if let Some(lane) = self.lanes.get_mut(usize::from(station)) {
            lane.aligning_since = Some(resumes);
        }
    }

    pub fn update_nav(&mut self, station: u16, end: Instant, now: Instant) {
        let index = usize::from(station);
        let Some(lane) = self.lanes.get_mut(index) else { return };
        match lane.nav.map(|span| &mut lane.spans[span]).filter(|span| span.end >= now - Instant::START) {
            Some(running) => running.end = end - Instant::START,
            None => self.lanes[index].nav = self.add(station, now..end, Activity::Nav),
        }
    }
}
