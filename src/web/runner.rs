//! Keeps the reports up to date: builds them from the results so far, and has the workers find the rest.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use super::browser::now;
use super::pool::Pool;
use super::protocol::Notice;
use super::state::{Shown, State, Status};
use crate::report::{Request, headline, report};
use crate::study::{Job, Reply, RunCache, StudyError};

/// After an edit the old plots stay this long at most, so that curves which come quickly replace them in one step.
const HOLD_MS: f64 = 150.0;
const DRAWING_MS: f64 = 40.0;
const LEAST_REFRESH_GAP_MS: f64 = 150.0;
/// A report that is slow to build is built less often, so that the page stays free most of the time.
const REST_PER_WORK: f64 = 8.0;
const CHECK_WORKERS_EVERY: Duration = Duration::from_millis(200);

struct Runner {
    state: State,
    runs: RunCache,
    pool: Pool,
    /// The last request that could be shown, and the one being tried.
    good: Option<Arc<Request>>,
    request: Option<Arc<Request>>,
    edited_at: f64,
    stopped: bool,
    refresh_gap_ms: f64,
    next_refresh: Option<(f64, TimeoutHandle)>,
}

thread_local! {
    static RUNNER: RefCell<Option<Runner>> = const { RefCell::new(None) };
}

fn with_runner(action: impl FnOnce(&mut Runner)) {
    RUNNER.with_borrow_mut(|runner| runner.as_mut().map(action));
}

pub fn start(state: State) {
    let pool = Pool::new(|worker, notice| with_runner(|runner| runner.hear(worker, notice)));
    let runs = RunCache::default();
    RUNNER.set(Some(Runner {
        state,
        runs,
        pool,
        good: None,
        request: None,
        edited_at: 0.0,
        stopped: false,
        refresh_gap_ms: LEAST_REFRESH_GAP_MS,
        next_refresh: None,
    }));
    Effect::new(move || {
        let request = state.request.get();
        with_runner(|runner| runner.take_up(request));
    });
    let check = || {
        with_runner(|runner| {
            let abandoned = runner.pool.replace_stalled();
            runner.record(abandoned);
        });
    };
    set_interval(check, CHECK_WORKERS_EVERY);
}

/// Stops or resumes the simulations. Analyses go on either way.
pub fn set_stopped(stopped: bool) {
    with_runner(|runner| {
        runner.stopped = stopped;
        runner.refresh();
    });
}

impl Runner {
    fn take_up(&mut self, request: Option<Arc<Request>>) {
        let scenario_of =
            |request: &Option<Arc<Request>>| request.as_ref().map(|request| (request.scenario.clone(), request.view()));
        // Hiding a series or zooming should not undo Stop.
        self.stopped &= scenario_of(&request) == scenario_of(&self.request);
        (self.request, self.edited_at) = (request, now());
        self.state.refused.set(None);
        self.pool.reset_shares();
        self.refresh();
    }

    fn hear(&mut self, worker: usize, notice: Option<Notice>) {
        let results = self.pool.hear(worker, notice);
        self.record(results);
        if self.pool.is_broken() {
            self.state.status.set(Status::Broken);
        }
    }

    fn record(&mut self, results: Vec<(Job, Reply)>) {
        if results.is_empty() {
            return;
        }
        let ends_analyses = !results[0].0.is_simulation() && !self.pool.awaits_analyses();
        results.into_iter().for_each(|(job, reply)| self.runs.record(&job, reply));
        self.refresh_within(if ends_analyses || self.pool.is_idle() { 0.0 } else { self.refresh_gap_ms });
    }

    fn refresh_within(&mut self, delay_ms: f64) {
        let due = now() + delay_ms;
        if self.next_refresh.as_ref().is_none_or(|(planned, _)| due < *planned) {
            self.cancel_refresh();
            let timer =
                set_timeout_with_handle(|| with_runner(Runner::refresh), Duration::from_millis(delay_ms as u64));
            self.next_refresh = timer.ok().map(|timer| (due, timer));
        }
    }

    fn cancel_refresh(&mut self) {
        self.next_refresh.take().into_iter().for_each(|(_, timer)| timer.clear());
    }

    fn refresh(&mut self) {
        self.cancel_refresh();
        let Some(request) = self.request.clone() else {
            self.pool.want(Vec::new());
            return self.state.status.set(Status::Done);
        };
        let began_at = now();
        self.runs.begin_round();
        let headline = headline(&mut self.runs, &request);
        let report = match report(&mut self.runs, &request) {
            Ok(report) => report,
            Err(error) => {
                // The last good plots stay, and go on filling in.
                self.state.refused.set(Some(error.into_input_error()));
                self.request = self.good.take().filter(|good| *good != request);
                return self.refresh();
            }
        };
        self.refresh_gap_ms = LEAST_REFRESH_GAP_MS.max(REST_PER_WORK * (now() - began_at));
        // Simulations wait for an edit's first picture, so that nothing competes with its curves or their drawing.
        let is_first_picture = self.good.as_ref() != Some(&request);
        let (unfinished, simulate) = (self.runs.unfinished(), !self.stopped && !is_first_picture);
        self.pool.want(unfinished.iter().filter(|job| simulate || !job.is_simulation()).cloned().collect());
        let (analysing, progress) = (self.pool.awaits_analyses(), self.runs.progress());
        let held_for = self.edited_at + HOLD_MS - now();
        self.state.status.set(match (unfinished.is_empty(), analysing, self.stopped) {
            _ if self.pool.is_broken() => Status::Broken,
            (true, ..) => Status::Done,
            (_, true, _) => Status::Analysing(progress),
            (.., true) => Status::Stopped(progress),
            _ => Status::Simulating(progress),
        });
        if analysing && held_for > 0.0 && is_first_picture {
            return self.refresh_within(held_for);
        }
        self.good = Some(request.clone());
        self.state.shown.set(Some(Arc::new(Shown { request, headline, report })));
        if is_first_picture {
            self.refresh_within(DRAWING_MS);
        }
    }
}

impl StudyError {
    fn into_input_error(self) -> crate::InputError {
        match self {
            StudyError::Input(error) => error,
            StudyError::Declined(declined) => crate::InputError::new(
                crate::scenario::Key::Model,
                crate::scenario::Cause::ModelDeclines(declined.to_string()),
            ),
        }
    }
}
