//! The four tabs, and the progress of the work.

use leptos::prelude::*;

use crate::choice::Choice;
use crate::parameters::View;
use crate::screen::tabs::{TABS, Tab};
use crate::screen::{Edit, Status, VIEW_MENU};
use crate::web::reactive::{Derived, memo};

use crate::web::state::State;

pub fn tabs(state: State) -> impl IntoView {
    let open = state.view();
    let tab =
        move |tab: &'static Tab| button(state, tab.label, tab.views[0], memo(move |_| tab.views.contains(&open.get())));
    view! { <div class="bar"><nav aria-label="Views">{TABS.iter().map(tab).collect_view()}</nav> {progress(state)}</div> }
}

/// The views of the open tab, if it has several.
pub fn subtabs(state: State) -> impl IntoView {
    let open = state.view();
    let tab = memo(move |_| Tab::of(open.get()));
    let subtab = move |&view: &View| button(state, view.label(), view, memo(move |_| open.get() == view));
    move || {
        let Tab { label, views } = tab.get();
        (views.len() > 1)
            .then(|| view! { <nav class="subtabs" aria-label=*label>{views.iter().map(subtab).collect_view()}</nav> })
    }
}

fn button(state: State, label: &'static str, view: View, is_open: Derived<bool>) -> AnyView {
    view! { <button aria-current=move || is_open.get().then_some("page") on:click=move |_| state.choose(VIEW_MENU, view.word())>{label}</button> }.into_any()
}

fn progress(state: State) -> impl IntoView {
    let shown = memo(move |_| match state.status() {
        Status::Analysing(share) | Status::Simulating(share) => Some((false, share)),
        Status::Stopped(share) => Some((true, share)),
        Status::Done | Status::Broken => None,
    });
    let stopped = move || shown.get().is_some_and(|(stopped, _)| stopped);
    view! {
        <div class="progress" class:finished=move || shown.get().is_none()>
            <progress aria-label="Progress" value=move || shown.get().map_or(1.0, |(_, share)| share)></progress>
            <button on:click=move |_| state.send(Edit::SetStopped(!stopped()))>{move || if stopped() { "Resume" } else { "Stop" }}</button>
        </div>
    }
}
