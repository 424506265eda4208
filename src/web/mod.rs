//! The page and its worker. This module is the page's own, and no part of the library's stable interface.

#[cfg(feature = "page")]
mod address;
#[cfg(feature = "page")]
mod browser;
mod clock;
#[cfg(feature = "page")]
mod reactive;
#[cfg(feature = "page")]
mod runner;
#[cfg(feature = "page")]
mod state;
#[cfg(feature = "page")]
mod ui;
#[cfg(feature = "page")]
mod web_workers;
mod wire;
mod worker;

pub use worker::run_worker;

#[cfg(feature = "page")]
pub fn run_page() {
    std::panic::set_hook(Box::new(|panic| browser::report_crash(&panic.to_string())));
    let Some(root) = browser::element("app") else { return };
    root.set_inner_html("");
    leptos::mount::mount_to(root, ui::page).forget();
}
