//! The clock of a page or a worker. Unlike the date, it never jumps back.

use std::time::Duration;

use wasm_bindgen::prelude::*;

use crate::schedule::{Clock, WallTime};

#[wasm_bindgen]
extern "C" {
    // A global of windows and workers alike; web-sys reaches it only through one or the other.
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds_since_start() -> f64;
}

#[derive(Clone, Copy)]
pub struct BrowserClock;

impl Clock for BrowserClock {
    fn now(&self) -> WallTime {
        WallTime::default() + Duration::from_secs_f64(milliseconds_since_start() / 1e3)
    }
}
