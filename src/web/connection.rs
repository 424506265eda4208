//! The page's end of its connection to the coordinator. It sends the edits, and replaces a coordinator that has
//! crashed or gone silent.

use std::cell::RefCell;
use std::time::Duration;

use leptos::prelude::*;

use super::browser;
use super::clock::BrowserClock;
use super::messages::ChildWorker;
use super::state::State;
use crate::schedule::{Clock, WallTime};
use crate::screen::{Edit, EditNumber, ScreenUpdate, Status};

/// Each failure doubles this, so that a slow connection or a slow computer still gets there.
const FIRST_PATIENCE: Duration = Duration::from_secs(10);
const CHECK_EVERY: Duration = Duration::from_secs(1);
/// After this many failures in a row, the page waits for the next edit before it tries again.
const MOST_FAILURES: u32 = 3;

#[derive(Default)]
struct Connection {
    coordinator: Option<ChildWorker>,
    /// Since when an answer has been awaited.
    waiting_since: Option<WallTime>,
    failures: u32,
    /// The link of the last answer, which a new coordinator starts from.
    last_link: String,
    has_ever_answered: bool,
}

thread_local! {
    static CONNECTION: RefCell<Connection> = RefCell::default();
}

/// Sets the address that the coordinator is to open, and starts watching for silence.
pub fn prepare(state: State, address: String) {
    CONNECTION.with_borrow_mut(|connection| connection.last_link = address);
    let check = move || {
        CONNECTION.with_borrow_mut(|connection| {
            let patience = FIRST_PATIENCE * 2u32.pow(connection.failures);
            if connection.waiting_since.is_some_and(|since| BrowserClock.now() - since > patience) {
                connection.recover(state);
            }
        });
    };
    set_interval(check, CHECK_EVERY);
}

/// Starts the coordinator, unless an edit has already done so.
pub fn start(state: State) {
    CONNECTION.with_borrow_mut(|connection| {
        if connection.coordinator.is_none() && connection.failures == 0 {
            connection.restart(state);
        }
    });
}

/// Sends an edit that has just been added to the pending ones.
pub fn send(state: State, number: EditNumber, edit: &Edit) {
    CONNECTION.with_borrow_mut(|connection| match &connection.coordinator {
        Some(coordinator) => {
            coordinator.send(&(number, edit));
            connection.waiting_since.get_or_insert_with(|| BrowserClock.now());
        }
        None => connection.restart(state),
    });
}

fn receive(state: State, update: Option<ScreenUpdate>) {
    let Some(update) = update else {
        return CONNECTION.with_borrow_mut(|connection| connection.recover(state));
    };
    CONNECTION.with_borrow_mut(|connection| {
        let awaits_more = state.pending.read_untracked().all().iter().any(|(number, _)| *number > update.last_edit);
        connection.waiting_since = awaits_more.then(|| BrowserClock.now());
        connection.has_ever_answered = true;
        // A link may crash the coordinator late in its work, so only finished work clears the count.
        if update.status == Status::Done {
            // Only a banner that `recover` raised is taken down. No answer mends a panic of the page itself.
            if connection.failures == MOST_FAILURES {
                browser::show_crash_banner(false);
            }
            connection.failures = 0;
        }
        if let Some(form) = &update.form {
            connection.last_link.clone_from(&form.link);
        }
    });
    state.receive(update);
}

impl Connection {
    /// Starts a coordinator, and gives it the last link and every edit since.
    fn restart(&mut self, state: State) {
        self.waiting_since = Some(BrowserClock.now());
        self.coordinator = ChildWorker::start("coordinator", move |update| receive(state, update));
        let Some(coordinator) = &self.coordinator else { return };
        let (opening, pending) = ((0, Edit::Open(self.last_link.clone())), state.pending.read_untracked());
        let edits: Vec<_> = [&opening].into_iter().chain(pending.all()).collect();
        // Edits from before the last change of address no longer count, and one of them may be what crashed it.
        let last_opening = edits.iter().rposition(|(_, edit)| matches!(edit, Edit::Open(_)));
        for numbered_edit in &edits[last_opening.unwrap_or(0)..] {
            coordinator.send(numbered_edit);
        }
    }

    fn recover(&mut self, state: State) {
        (self.coordinator, self.waiting_since) = (None, None);
        self.failures = MOST_FAILURES.min(self.failures + 1);
        if !self.has_ever_answered {
            state.cannot_start.set(true);
        }
        if self.failures < MOST_FAILURES {
            self.restart(state);
        } else if self.has_ever_answered {
            browser::report_crash("the coordinator failed three times in a row");
        }
    }
}
