//! The worker's entry: passes the page's orders to an `Executor`, and its replies back.

use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::clock::BrowserClock;
use super::wire::{decode, encode};
use crate::schedule::{Executor, WorkerMessage};

pub fn run_worker() {
    let mut executor = Executor::default();
    let on_order = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        tell_page(&WorkerMessage::Started);
        let order = decode(&event.data()).expect("the page is of the same build");
        tell_page(&WorkerMessage::Done(executor.execute(order, &BrowserClock)));
    });
    scope().set_onmessage(Some(on_order.into_js_value().unchecked_ref()));
    tell_page(&WorkerMessage::Ready);
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn tell_page(message: &WorkerMessage) {
    scope().post_message(&encode(message)).expect("bytes can be posted");
}
