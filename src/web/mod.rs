//! The page and its worker. This module is the page's own, and no part of the library's stable interface.

mod address;
mod browser;
mod pool;
mod protocol;
mod runner;
mod state;
mod ui;
mod worker;

pub use worker::run_worker;

pub fn run_page() {
    std::panic::set_hook(Box::new(|panic| browser::report_crash(&panic.to_string())));
    let Some(root) = browser::element("app") else { return };
    root.set_inner_html("");
    leptos::mount::mount_to(root, ui::page).forget();
}
