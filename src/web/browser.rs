//! Small services of the browser.

use std::time::Duration;

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, File, HtmlAnchorElement, HtmlCanvasElement, HtmlElement, Url};

thread_local! {
    static WAITING_TASKS: ArcRwSignal<usize> = ArcRwSignal::new(0);
}

pub fn element(id: &str) -> Option<HtmlElement> {
    document().get_element_by_id(id)?.dyn_into().ok()
}

pub fn focus(id: &str) {
    if let Some(element) = element(id) {
        let _ = element.focus();
    }
}

/// Runs `action` in a task of its own, after the browser has had its turn to draw and to take input.
pub fn later(action: impl FnOnce() + 'static) {
    WAITING_TASKS.with(|count| count.update(|count| *count += 1));
    let run = move || {
        action();
        WAITING_TASKS.with(|count| count.update(|count| *count -= 1));
    };
    set_timeout(Box::new(run) as Box<dyn FnOnce()>, Duration::ZERO);
}

/// Whether a part of the page is still to be built by `later`.
pub fn is_building() -> bool {
    WAITING_TASKS.with(|count| count.get() > 0)
}

/// Brings the first element that matches to the top of the window, once the page has been laid out anew.
pub fn scroll_to(selector: String) {
    request_animation_frame(move || {
        if let Ok(Some(element)) = document().query_selector(&selector) {
            element.scroll_into_view();
        }
    });
}

/// Holds an element at its present height, or lets it go.
pub fn hold_height(id: &str, holds: bool) {
    let Some(element) = element(id) else { return };
    let height = element.get_bounding_client_rect().height();
    let style = if holds { format!("height:{height}px;overflow:hidden") } else { String::new() };
    let _ = element.set_attribute("style", &style);
}

pub fn report_crash(message: &str) {
    leptos::logging::error!("{message}");
    show_crash_banner(true);
}

pub fn show_crash_banner(is_shown: bool) {
    if let Some(banner) = element("crashed") {
        banner.set_hidden(!is_shown);
    }
}

/// Calls `react` now with whether a media query holds, and again whenever that changes.
pub fn watch_media(query: &str, react: impl Fn(bool) + 'static) {
    let Ok(Some(media)) = window().match_media(query) else { return };
    react(media.matches());
    let watched = media.clone();
    let listener = Closure::<dyn Fn()>::new(move || react(watched.matches())).into_js_value();
    media.set_onchange(Some(listener.unchecked_ref()));
}

/// Calls `done` with whether the text reached the clipboard. Pages served without TLS have none.
pub fn copy(text: &str, done: impl Fn(bool) + Clone + 'static) {
    let clipboard = window().navigator().clipboard();
    if clipboard.is_undefined() {
        return done(false);
    }
    let [copied, refused] = [true, false].map(|outcome| {
        let done = done.clone();
        Closure::<dyn FnMut(JsValue)>::new(move |_| done(outcome))
    });
    let _ = clipboard.write_text(text).then2(&copied, &refused);
    copied.forget();
    refused.forget();
}

/// Calls `done` with up to `most_bytes` of a file, or with nothing if it cannot be read.
pub fn read_file(file: &File, most_bytes: usize, done: impl Fn(Option<Vec<u8>>) + 'static) {
    let Ok(start) = file.slice_with_f64_and_f64(0.0, most_bytes as f64) else { return done(None) };
    let settled = Closure::<dyn FnMut(JsValue)>::new(move |outcome: JsValue| {
        done(outcome.dyn_ref::<js_sys::ArrayBuffer>().map(|buffer| js_sys::Uint8Array::new(buffer).to_vec()));
    });
    let _ = start.array_buffer().then2(&settled, &settled);
    settled.forget();
}

pub fn download_bytes(name: &str, media_type: &str, bytes: &[u8]) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let parts = js_sys::Array::of1(&js_sys::Uint8Array::from(bytes));
    if let Ok(blob) = Blob::new_with_u8_array_sequence_and_options(&parts, &options) {
        download(name, &blob);
    }
}

/// Has `paint` fill a new canvas, and saves that as a PNG.
pub fn download_picture(
    name: String,
    (width, height): (u32, u32),
    paint: impl FnOnce(HtmlCanvasElement),
) -> Option<()> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    canvas.set_width(width);
    canvas.set_height(height);
    paint(canvas.clone());
    let save = Closure::once_into_js(move |blob: Option<Blob>| {
        if let Some(blob) = blob {
            download(&name, &blob);
        }
    });
    canvas.to_blob(save.unchecked_ref()).ok()
}

fn download(name: &str, blob: &Blob) {
    let (Ok(address), Ok(anchor)) = (Url::create_object_url_with_blob(blob), document().create_element("a")) else {
        return;
    };
    let anchor: HtmlAnchorElement = anchor.unchecked_into();
    anchor.set_href(&address);
    anchor.set_download(name);
    anchor.click();
    // Not at once: the browser reads the blob after the click has returned.
    set_timeout(move || drop(Url::revoke_object_url(&address)), Duration::from_secs(60));
}
