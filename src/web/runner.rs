//! Joins the `Runner` to the browser's workers and timers, and copies what it finds to the page's signals.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use super::browser;
use super::clock::BrowserClock;
use super::reactive::effect;
use super::state::State;
use super::web_workers::WebWorkers;
use crate::schedule::{Clock, Instant, Runner};

const CHECK_WORKERS_EVERY: Duration = Duration::from_millis(200);

type PageRunner = Runner<BrowserClock, WebWorkers>;

struct Binding {
    runner: PageRunner,
    state: State,
    alarm: Option<(Instant, TimeoutHandle)>,
}

thread_local! {
    static BINDING: RefCell<Option<Binding>> = const { RefCell::new(None) };
}

pub fn start(state: State) {
    let workers = WebWorkers::new(|worker, event| with_runner(|runner| runner.handle(worker, event)));
    let runner = Runner::new(BrowserClock, workers, browser::cores());
    BINDING.set(Some(Binding { runner, state, alarm: None }));
    effect(move || {
        let request = state.request.get();
        with_runner(|runner| runner.take_up(request));
    });
    set_interval(|| with_runner(Runner::poll), CHECK_WORKERS_EVERY);
}

pub fn set_stopped(stopped: bool) {
    with_runner(|runner| runner.set_stopped(stopped));
}

fn with_runner(action: impl FnOnce(&mut PageRunner)) {
    BINDING.with_borrow_mut(|binding| {
        let Some(binding) = binding else { return };
        action(&mut binding.runner);
        binding.publish();
        binding.set_alarm();
    });
}

fn on_alarm() {
    // Forgotten first, so that an alarm which rings a little early is set again.
    BINDING.with_borrow_mut(|binding| binding.as_mut().and_then(|binding| binding.alarm.take()));
    with_runner(Runner::poll);
}

impl Binding {
    /// Sets only the signals that have changed, since setting one redraws whatever reads it.
    fn publish(&self) {
        let Binding { runner, state, .. } = self;
        if state.status.get_untracked() != runner.status() {
            state.status.set(runner.status());
        }
        if state.refused.with_untracked(|refused| refused.as_ref() != runner.refusal()) {
            state.refused.set(runner.refusal().cloned());
        }
        if state.shown.with_untracked(|shown| shown.as_ref().map(Arc::as_ptr) != runner.shown().map(Arc::as_ptr)) {
            state.shown.set(runner.shown().cloned());
        }
    }

    fn set_alarm(&mut self) {
        let due = self.runner.refresh_at();
        if due == self.alarm.as_ref().map(|(set_for, _)| *set_for) {
            return;
        }
        if let Some((_, timer)) = self.alarm.take() {
            timer.clear();
        }
        self.alarm = due.and_then(|due| Some((due, set_timeout_with_handle(on_alarm, due - BrowserClock.now()).ok()?)));
    }
}
