//! The page and its workers. This module is the page's own, and no part of the library's stable interface.

#[cfg(feature = "page")]
mod address;
#[cfg(feature = "page")]
mod browser;
mod clock;
#[cfg(feature = "page")]
mod connection;
#[cfg(feature = "reports")]
mod coordinator;
mod messages;
#[cfg(feature = "page")]
mod reactive;
#[cfg(feature = "page")]
mod state;
#[cfg(feature = "page")]
mod ui;

#[cfg(feature = "reports")]
pub use coordinator::run_coordinator;

#[cfg(feature = "page")]
pub fn run_page() {
    std::panic::set_hook(Box::new(|panic| browser::report_crash(&panic.to_string())));
    let Some(root) = browser::element("app") else { return };
    root.set_inner_html("");
    leptos::mount::mount_to(root, ui::page).forget();
}

/// The worker that solves and simulates. There is one for each core.
#[cfg(feature = "worker")]
pub fn run_worker() {
    use crate::schedule::{Executor, WorkerMessage};

    let mut executor = Executor::default();
    messages::listen_to_parent(move |message| {
        messages::tell_parent(&WorkerMessage::Started);
        let order = messages::decode(&message).expect("the coordinator is of the same build");
        messages::tell_parent(&WorkerMessage::Done(executor.execute(order, &clock::BrowserClock)));
    });
    messages::tell_parent(&WorkerMessage::Ready);
}

/// The worker that reads pasted files. It is loaded only when the user opens the box for them.
#[cfg(feature = "reports")]
pub fn run_paste_reader() {
    messages::listen_to_parent(|message| {
        let contents: crate::screen::PasteContents = messages::decode(&message).expect("the page is of the same build");
        messages::tell_parent(&contents.read());
    });
}
