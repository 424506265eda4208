//! Reads the page's link from the browser's address, and writes it there.

use std::cell::RefCell;
use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;

use super::clock::BrowserClock;
use crate::parameters::{InputError, Key, Link};
use crate::schedule::{Clock, Instant};
use crate::study::examples::Example;

/// Safari refuses more than 100 changes of history in 30 seconds.
const LEAST_GAP: Duration = Duration::from_millis(400);

/// How a change of the link enters the browser's history.
#[derive(Clone, Copy)]
pub enum Step {
    /// Back undoes this change alone.
    Own,
    /// Changes in a row to one field share a step.
    InField(Key),
    /// The page made the change by itself. It joins the present step, and does not interrupt a field's.
    Automatic,
}

#[derive(Default)]
struct Writer {
    free_at: Instant,
    timer: Option<TimeoutHandle>,
    last_field: Option<Key>,
    needs_new_step: bool,
}

thread_local! {
    static WRITER: RefCell<Writer> = RefCell::default();
}

/// Calls `open` with the address's link and what could not be used in it: now, and again whenever Back, Forward or a
/// pasted link changes it.
pub fn follow(open: impl Fn(Link, Vec<InputError>) + 'static) {
    let reopen = move || {
        WRITER.take().cancel();
        let (link, problems) = read();
        open(link, problems);
    };
    reopen();
    window_event_listener(ev::popstate, move |_| reopen());
}

/// The whole address of the page as it stands, which the address bar may not have caught up with.
pub fn full_link(link: &Link) -> String {
    let location = window().location();
    format!("{}{}{}", location.origin().unwrap_or_default(), location.pathname().unwrap_or_default(), link.write())
}

pub fn write(link: &Link, step: Step) {
    WRITER.with_borrow_mut(|writer| writer.write(full_link(link), step));
}

fn read() -> (Link, Vec<InputError>) {
    let location = window().location();
    let (hash, query) = (location.hash().unwrap_or_default(), location.search().unwrap_or_default());
    let (mut link, problems) = Link::read(if hash.is_empty() { &query } else { &hash });
    if hash.is_empty() && link == Link::default() && !query.contains("v=") {
        link = Link::read(&Example::opening().link()).0;
    }
    // An address with problems is left as it came, so that nothing in it is lost.
    if hash.is_empty() && problems.is_empty() {
        Writer::default().flush(&full_link(&link));
    }
    (link, problems)
}

impl Writer {
    fn write(&mut self, address: String, step: Step) {
        match step {
            Step::Own => (self.needs_new_step, self.last_field) = (true, None),
            Step::InField(field) => self.needs_new_step |= self.last_field.replace(field) != Some(field),
            Step::Automatic => {}
        }
        self.cancel();
        let wait = self.free_at - BrowserClock.now();
        if wait.is_zero() {
            self.flush(&address);
        } else {
            let flush = move || WRITER.with_borrow_mut(|writer| writer.flush(&address));
            self.timer = set_timeout_with_handle(flush, wait).ok();
        }
    }

    fn cancel(&mut self) {
        if let Some(timer) = self.timer.take() {
            timer.clear();
        }
    }

    /// If the browser refuses, the next change tries again.
    fn flush(&mut self, address: &str) {
        if window().location().href().is_ok_and(|current| current == address) {
            return;
        }
        let written = window().history().and_then(|history| match self.needs_new_step {
            true => history.push_state_with_url(&JsValue::NULL, "", Some(address)),
            false => history.replace_state_with_url(&JsValue::NULL, "", Some(address)),
        });
        if written.is_ok() {
            self.free_at = BrowserClock.now() + LEAST_GAP;
            self.needs_new_step = false;
        }
    }
}
