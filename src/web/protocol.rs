//! The messages between the page and a worker. Both come from one build, whose id is in their folder's name.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use crate::study::{Job, Reply};

#[derive(Serialize, Deserialize)]
pub enum Order {
    /// Do these in turn, for a moment; the rest will be ordered again.
    Analyse(Vec<Job>),
    /// Advance these side by side for a moment, and forget every other simulation.
    Simulate(Vec<Job>),
}

#[derive(Serialize, Deserialize)]
pub enum Notice {
    /// The worker has loaded. An order sent earlier would be lost.
    Ready,
    /// The worker has the order, and so is alive.
    Started,
    /// Replies to the first jobs of the order.
    Done(Vec<Reply>),
}

pub fn encode(message: &impl Serialize) -> JsValue {
    js_sys::Uint8Array::from(&postcard::to_allocvec(message).expect("messages are plain data")[..]).into()
}

pub fn decode<T: DeserializeOwned>(data: &JsValue) -> Option<T> {
    postcard::from_bytes(&js_sys::Uint8Array::new(data).to_vec()).ok()
}
