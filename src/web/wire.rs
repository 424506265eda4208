//! Messages as the bytes that pass between the page and a worker.

use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

pub fn encode(message: &impl Serialize) -> JsValue {
    js_sys::Uint8Array::from(&postcard::to_allocvec(message).expect("messages are plain data")[..]).into()
}

pub fn decode<T: DeserializeOwned>(data: &JsValue) -> Option<T> {
    postcard::from_bytes(&js_sys::Uint8Array::new(data).to_vec()).ok()
}
