//! Keeps the browser's address and the page's link the same, in both directions.

use std::cell::RefCell;
use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use web_sys::History;

use super::browser::now;
use super::state::State;
use crate::scenario::{Key, Link};
use crate::study::examples::Example;

/// Safari refuses more than 100 changes of history in 30 seconds.
const LEAST_GAP_MS: f64 = 400.0;

#[derive(Default)]
struct Writer {
    written_at: f64,
    timer: Option<TimeoutHandle>,
    last_field: Option<Key>,
    needs_new_step: bool,
}

thread_local! {
    static WRITER: RefCell<Writer> = RefCell::default();
}

/// Reads the address now, and again whenever Back, Forward or a pasted link changes it.
pub fn follow(state: State) {
    read(state);
    window_event_listener(ev::popstate, move |_| read(state));
}

/// The whole address of the page as it stands, which the address bar may not have caught up with.
pub fn full_link(link: &Link) -> String {
    let location = window().location();
    format!("{}{}{}", location.origin().unwrap_or_default(), location.pathname().unwrap_or_default(), link.write())
}

fn read(state: State) {
    let location = window().location();
    let (hash, query) = (location.hash().unwrap_or_default(), location.search().unwrap_or_default());
    WRITER.take().timer.into_iter().for_each(|timer| timer.clear());
    let (mut link, problems) = Link::read(if hash.is_empty() { &query } else { &hash });
    if hash.is_empty() && link == Link::default() && !query.contains("v=") {
        link = Link::read(&Example::opening().link()).0;
    }
    // An address with problems is left as it came, so that nothing in it is lost.
    if hash.is_empty() && problems.is_empty() {
        put(&link, false);
    }
    state.link.set(link);
    state.link_problems.set(problems);
}

pub fn write(state: State, field: Option<Key>) {
    let wait = WRITER.with_borrow_mut(|writer| {
        writer.needs_new_step |= field.is_none() || writer.last_field != field;
        writer.last_field = field;
        writer.timer.take().into_iter().for_each(|timer| timer.clear());
        writer.written_at + LEAST_GAP_MS - now()
    });
    let flush = move || {
        WRITER.with_borrow_mut(|writer| {
            if state.link.with_untracked(|link| put(link, writer.needs_new_step)) {
                (writer.written_at, writer.needs_new_step) = (now(), false);
            }
        });
    };
    if wait <= 0.0 {
        flush();
    } else {
        let timer = set_timeout_with_handle(flush, Duration::from_millis(wait as u64)).ok();
        WRITER.with_borrow_mut(|writer| writer.timer = timer);
    }
}

/// Returns whether the address changed. If the browser refuses, the next change tries again.
fn put(link: &Link, new_step: bool) -> bool {
    let address = full_link(link);
    let write = |history: History| match new_step {
        true => history.push_state_with_url(&JsValue::NULL, "", Some(&address)),
        false => history.replace_state_with_url(&JsValue::NULL, "", Some(&address)),
    };
    window().location().href().is_ok_and(|current| current != address) && window().history().and_then(write).is_ok()
}
