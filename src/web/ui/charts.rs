//! The charts of a view: those in sight, their one legend, and the folds that hold the rest.

use leptos::prelude::*;
use web_sys::Element;

use super::opens_when;
use super::plot::{legend, plot};
use super::table::table;
use crate::web::browser;
use crate::web::reactive::{Derived, keyed};

use crate::web::state::State;

fn ids(state: State, folded: bool) -> Derived<Vec<String>> {
    state.part(move |picture| {
        picture.report.charts.iter().filter(|chart| chart.folded == folded).map(|chart| chart.id.clone()).collect()
    })
}

pub fn charts(state: State, folded: bool) -> AnyView {
    let ids = ids(state, folded);
    // The charts get a task of their own, apart from the rest of their view.
    let is_due = RwSignal::new(false);
    browser::later(move || _ = is_due.try_set(true));
    view! {
        <div class="charts" data-count=move || ids.with(Vec::len)>
            {keyed(move || if is_due.get() { ids.get() } else { Vec::new() }, String::clone, move |id| plot(state, id))}
        </div>
    }
    .into_any()
}

pub fn shared_legend(state: State) -> AnyView {
    let entries =
        state.part(|picture| legend::entries(picture.report.charts.iter().filter(|chart| chart.shares_legend)));
    legend::legend(state, entries)
}

/// The other curves, which are not drawn until they are asked for, and the table of the models' errors.
pub fn folds(state: State) -> impl IntoView {
    let folded = ids(state, true);
    let is_open = RwSignal::new(false);
    let is_named =
        state.part(|picture| picture.report.charts.iter().any(|chart| chart.folded && chart.is_named_in_link));
    let more = opens_when(move || is_named.get());
    let toggled = move |event| is_open.set(event_target::<Element>(&event).has_attribute("open"));
    let models = state.part(|picture| picture.report.table.clone().unwrap_or_default());
    view! {
        <div class="folds">
            <details hidden=move || folded.read().is_empty() node_ref=more on:toggle=toggled>
                <summary>"More curves"</summary>
                {move || is_open.get().then(|| charts(state, true))}
            </details>
            <details>
                <summary>"Each model against the simulation"</summary>
                {table(state, "Models".into(), models)}
            </details>
        </div>
    }
}
