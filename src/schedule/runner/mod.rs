//! Keeps the reports up to date. It builds them from the results so far, and has the workers compute the missing ones.
//! A *picture* is the headline together with the open view's report.

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;

use super::pool::Pool;
use super::{Clock, WallTime, WorkerEvent, WorkerId, Workers};
use crate::parameters::{Cause, InputError, Key, View};
use crate::report::{Request, picture};
use crate::screen::{Picture, Status};
use crate::study::{Job, Reply, RunCache, StudyError};

/// After an edit the old charts stay for up to this long, so that curves which are solved quickly replace them in one
/// step.
const HOLD: Duration = Duration::from_millis(150);
/// The workers get no orders for this long while the page draws the first picture after an edit. Otherwise they would
/// take every core and slow the drawing.
const DRAWING: Duration = Duration::from_millis(30);
/// A view that has just been opened must also be built and laid out.
const DRAWING_A_NEW_VIEW: Duration = Duration::from_millis(150);
const LEAST_REFRESH_GAP: Duration = Duration::from_millis(150);
/// The gap between two builds of a report is at least this many times as long as a build takes, so that the workers get
/// most of the time.
const GAP_PER_BUILD_TIME: u32 = 8;

/// The last request that could be answered, with the answer so far.
pub struct Shown {
    pub request: Arc<Request>,
    pub picture: Arc<Picture>,
}

pub struct Runner<C, W> {
    clock: C,
    pool: Pool<W>,
    cache: RunCache,
    /// The request being worked on. It is newer than the one in `shown` until its first picture is ready.
    request: Option<Arc<Request>>,
    shown: Option<Shown>,
    refusal: Option<InputError>,
    status: Status,
    edited_at: WallTime,
    /// Whether the first batch of analyses after the last edit has finished.
    has_first_analyses: bool,
    /// Whether a picture with those results has been shown.
    has_shown_figures: bool,
    /// The view of the last such picture, for this edit or an earlier one.
    drawn_view: Option<View>,
    stopped: bool,
    refresh_gap: Duration,
    refresh_at: Option<WallTime>,
}

impl<C: Clock, W: Workers> Runner<C, W> {
    pub fn new(clock: C, workers: W, cores: usize) -> Self {
        let now = clock.now();
        Runner {
            clock,
            pool: Pool::new(workers, cores, now),
            cache: RunCache::default(),
            request: None,
            shown: None,
            refusal: None,
            status: Status::Analysing(0.0),
            edited_at: now,
            has_first_analyses: false,
            has_shown_figures: false,
            drawn_view: None,
            stopped: false,
            refresh_gap: LEAST_REFRESH_GAP,
            refresh_at: None,
        }
    }

    pub fn shown(&self) -> Option<&Shown> {
        self.shown.as_ref()
    }

    /// Whether the picture is that of the request being worked on.
    pub fn has_current_picture(&self) -> bool {
        self.shown.as_ref().map(|shown| &shown.request) == self.request.as_ref()
    }

    /// Why the view cannot answer the last request, if it cannot.
    pub fn refusal(&self) -> Option<&InputError> {
        self.refusal.as_ref()
    }

    pub fn status(&self) -> Status {
        if self.pool.is_broken() { Status::Broken } else { self.status }
    }

    /// When `poll` next has a report to build.
    pub fn refresh_at(&self) -> Option<WallTime> {
        self.refresh_at
    }

    /// Starts work on a new request. `None` means that no link has been valid so far.
    pub fn switch_to(&mut self, request: Option<Arc<Request>>) {
        // If the user has stopped the simulations, they stay stopped through a change such as zooming or hiding a
        // series.
        self.stopped &= match (&request, &self.request) {
            (Some(new), Some(old)) => new.scenario == old.scenario && new.view() == old.view(),
            _ => false,
        };
        self.request = request;
        self.refusal = None;
        (self.has_first_analyses, self.has_shown_figures) = (false, false);
        self.edited_at = self.clock.now();
        self.pool.begin_request(self.edited_at);
        self.refresh();
    }

    /// Stops or resumes the simulations. Analyses go on either way.
    pub fn set_stopped(&mut self, stopped: bool) {
        self.stopped = stopped;
        self.refresh();
    }

    pub fn handle(&mut self, worker: WorkerId, event: WorkerEvent) {
        let results = self.pool.handle(worker, event, self.clock.now());
        self.record(results);
    }

    /// Checks the workers' timeouts, and rebuilds the report if that is due. Call it at `refresh_at`, and also a few
    /// times a second.
    pub fn poll(&mut self) {
        let abandoned = self.pool.poll(self.clock.now());
        self.record(abandoned);
        if self.refresh_at.is_some_and(|due| due <= self.clock.now()) {
            self.refresh();
        }
    }

    fn record(&mut self, results: Vec<(Job, Reply)>) {
        if results.is_empty() {
            return;
        }
        let ends_analyses = results.iter().any(|(job, _)| !job.is_simulation()) && !self.pool.awaits_analyses();
        self.has_first_analyses |= ends_analyses;
        for (job, reply) in results {
            self.cache.record(&job, reply);
        }
        // A simulation's first rough figures are shown at once.
        let is_held = !self.has_current_picture();
        let ends_wait = ends_analyses || (is_held && !self.pool.awaits_analyses());
        let delay = if ends_wait || self.pool.is_idle() { Duration::ZERO } else { self.refresh_gap };
        self.refresh_by(self.clock.now() + delay);
    }

    fn refresh_by(&mut self, due: WallTime) {
        self.refresh_at = Some(self.refresh_at.map_or(due, |planned| planned.min(due)));
    }

    fn refresh(&mut self) {
        self.refresh_at = None;
        let Some(request) = self.request.clone() else {
            self.pool.want(Vec::new(), self.clock.now());
            self.status = Status::Done;
            return;
        };
        let shown_request = self.shown.as_ref().map(|shown| shown.request.clone());
        let is_first_picture = shown_request.as_ref() != Some(&request);
        let picture = match self.build(&request) {
            Ok(picture) => picture,
            Err(error) => {
                // The last good charts stay on the page, and their missing results are still computed.
                self.refusal = Some(blame_a_field(error));
                self.request = shown_request.filter(|_| is_first_picture);
                return self.refresh();
            }
        };
        // After an edit, simulations wait until the first picture is built, so that they do not slow its analyses. The
        // exception is when there are no analyses and the headline needs a simulation.
        let has_analyses = self.cache.unfinished().iter().any(|job| !job.is_simulation());
        let only_simulation_answers = picture.headline.is_waiting && !has_analyses;
        let jobs = self.missing_runs(!self.stopped && (!is_first_picture || only_simulation_answers));

        let (now, hold_until) = (self.clock.now(), self.edited_at + HOLD);
        // The first batch of analyses is enough for a coarse picture.
        let is_ready = !picture.headline.is_waiting && (self.has_first_analyses || !has_analyses);
        let is_held = is_first_picture && !is_ready && (has_analyses || only_simulation_answers) && now < hold_until;
        if is_ready && !std::mem::replace(&mut self.has_shown_figures, true) {
            let is_new_view = self.drawn_view.replace(picture.view) != Some(picture.view);
            self.pool.want_after_a_pause(jobs);
            self.refresh_by(now + if is_new_view { DRAWING_A_NEW_VIEW } else { DRAWING });
        } else {
            self.pool.want(jobs, now);
            if is_first_picture && !is_held {
                self.refresh_by(now + DRAWING);
            }
        }
        self.update_status();
        if is_held {
            return self.refresh_by(hold_until);
        }
        self.shown = Some(Shown { request, picture: Arc::new(picture) });
    }

    /// Builds the picture for `request` from the results so far. Afterwards the cache lists the runs that are missing.
    fn build(&mut self, request: &Request) -> Result<Picture, StudyError> {
        let began_at = self.clock.now();
        self.cache.begin_round();
        let picture = picture(&mut self.cache, request)?;
        self.refresh_gap = LEAST_REFRESH_GAP.max(GAP_PER_BUILD_TIME * (self.clock.now() - began_at));
        Ok(picture)
    }

    fn missing_runs(&self, with_simulations: bool) -> Vec<Job> {
        self.cache.unfinished().iter().filter(|job| with_simulations || !job.is_simulation()).cloned().collect()
    }

    fn update_status(&mut self) {
        let progress = self.cache.progress();
        self.status = if self.cache.unfinished().is_empty() {
            Status::Done
        } else if self.pool.awaits_analyses() {
            Status::Analysing(progress)
        } else if self.stopped {
            Status::Stopped(progress)
        } else {
            Status::Simulating(progress)
        };
    }
}

fn blame_a_field(error: StudyError) -> InputError {
    match error {
        StudyError::Input(error) => error,
        StudyError::Declined(declined) => InputError::new(Key::Model, Cause::ModelDeclines(declined.to_string())),
    }
}
