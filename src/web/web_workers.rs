//! The browser's workers, as the pool starts, orders and ends them.

use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::wire::{decode, encode};
use crate::schedule::{Order, WorkerEvent, WorkerId, Workers};

#[wasm_bindgen]
extern "C" {
    /// In `site/start-page.js`, which has some workers loading already.
    #[wasm_bindgen(catch, js_name = startWorker)]
    fn start_worker() -> Result<Worker, JsValue>;
}

pub struct WebWorkers {
    listener: fn(WorkerId, WorkerEvent),
    running: Vec<Running>,
}

struct Running {
    id: WorkerId,
    worker: Worker,
    _on_message: Closure<dyn FnMut(MessageEvent)>,
    _on_error: Closure<dyn FnMut(Event)>,
}

impl WebWorkers {
    pub fn new(listener: fn(WorkerId, WorkerEvent)) -> WebWorkers {
        WebWorkers { listener, running: Vec::new() }
    }
}

// Where the browser refuses a call, the pool hears nothing back, and its timeouts see to that.
impl Workers for WebWorkers {
    fn start(&mut self, id: WorkerId) {
        let Ok(worker) = start_worker() else { return };
        let listener = self.listener;
        let on_message = Closure::new(move |event: MessageEvent| {
            listener(id, decode(&event.data()).map_or(WorkerEvent::Crashed, WorkerEvent::Message));
        });
        let on_error = Closure::new(move |event: Event| {
            event.prevent_default();
            listener(id, WorkerEvent::Crashed);
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        self.running.push(Running { id, worker, _on_message: on_message, _on_error: on_error });
    }

    fn send(&mut self, id: WorkerId, order: &Order) {
        if let Some(running) = self.running.iter().find(|running| running.id == id) {
            let _ = running.worker.post_message(&encode(order));
        }
    }

    fn terminate(&mut self, id: WorkerId) {
        self.running.retain(|running| running.id != id);
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}
