//! The tabs, and the open view: its controls, notes, charts, table and recipes.

use leptos::prelude::*;

use super::field::field;
use super::header::copy_button;
use super::plot::plot;
use super::table::table;
use super::timeline::player;
use super::with_subscripts;
use crate::choice::Choice;
use crate::report::Note;
use crate::report::form::view_fields;
use crate::scenario::{Key, View};
use crate::schedule::Status;
use crate::study::tuning::recipes::Recipe;
use crate::web::runner::set_stopped;
use crate::web::state::State;

pub fn results(state: State) -> impl IntoView {
    let open = Memo::new(move |_| state.link.with(|link| link.settings.choice(Key::View)).unwrap_or(View::Curves));
    let tab = move |&view: &View| {
        view! { <button aria-current=move || (open.get() == view).then_some("page") on:click=move |_| state.edit(Key::View, view.word())>{view.label()}</button> }
    };
    // A field that has appeared stays until the view changes.
    let controls = Memo::new(move |last: Option<&(View, Vec<Key>)>| {
        let mut keys = last.filter(|(view, _)| *view == open.get()).map(|(_, keys)| keys.clone()).unwrap_or_default();
        let mut needed = state.link.with(|link| view_fields(open.get(), &link.settings, &state.errors()));
        needed.retain(|key| !keys.contains(key));
        keys.extend(needed);
        (open.get(), keys)
    });
    let notes = state.part(|shown| shown.report.notes.clone());
    let note = |note: Note| {
        let (class, text) = match &note {
            Note::Answer(text) => ("answer", text),
            Note::Detail(text) => ("detail", text),
            Note::Caveat(text) => ("doubt", text),
        };
        view! { <p class=class>{with_subscripts(text)}</p> }
    };
    let charts = state.part(|shown| shown.report.charts.iter().map(|chart| chart.id).collect::<Vec<_>>());
    let figures = state.part(|shown| shown.report.table.clone());
    let has_table = Memo::new(move |_| figures.with(Option::is_some));
    view! {
        <div class="bar"><nav aria-label="Views">{View::ALL.iter().map(tab).collect_view()}</nav> {progress(state)}</div>
        <section class="view" aria-labelledby="view-name">
            <h2 id="view-name" class="unseen">{move || open.get().label()}</h2>
            <div class="controls">
                <For each=move || controls.get().1 key=|key| *key children=move |key| field(state, key) />
                {move || (open.get() == View::Timeline).then(|| player(state))}
            </div>
            <div class="notes">{move || notes.get().into_iter().map(note).collect_view()} {action(state)}</div>
            {move || has_table.get().then(|| table("Figures".into(), move || (figures.get().unwrap_or_default(), state.theme.get())))}
            <div class="charts" data-count=move || charts.with(Vec::len)>
                <For each=move || charts.get() key=|id| *id children=move |id| plot(state, id) />
            </div>
            {recipes(state)}
        </section>
    }
}

fn action(state: State) -> impl IntoView {
    let action = state.part(|shown| shown.report.action.clone());
    let label = Memo::new(move |_| action.get().map(|(label, _)| label));
    let apply = move |_| action.get_untracked().into_iter().for_each(|(_, scenario)| state.apply(&scenario));
    move || label.get().map(|label| view! { <button class="primary" on:click=apply>{label}</button> })
}

fn progress(state: State) -> impl IntoView {
    let shown = Memo::new(move |_| match state.status.get() {
        Status::Analysing(share) | Status::Simulating(share) => Some((false, share)),
        Status::Stopped(share) => Some((true, share)),
        Status::Done | Status::Broken => None,
    });
    let stopped = move || shown.get().is_some_and(|(stopped, _)| stopped);
    view! {
        <div class="progress" class:finished=move || shown.get().is_none()>
            <progress aria-label="Progress" value=move || shown.get().map_or(1.0, |(_, share)| share)></progress>
            <button on:click=move |_| set_stopped(!stopped())>{move || if stopped() { "Resume" } else { "Stop" }}</button>
        </div>
    }
}

fn recipes(state: State) -> impl IntoView {
    let recipes = state.part(|shown| shown.report.recipes.clone());
    let recipe = |Recipe { title, note, lines }| {
        let text = lines.join("\n");
        let code = (!text.is_empty())
            .then(|| view! { <pre>{text.clone()}</pre> {copy_button("Copy", "", move || text.clone())} });
        view! { <div class="recipe"><h4>{title}</h4><p>{note}</p> {code}</div> }
    };
    move || {
        let recipes = recipes.get();
        (!recipes.is_empty()).then(|| view! { <h3>"What to set"</h3><div class="recipes">{recipes.into_iter().map(recipe).collect_view()}</div> })
    }
}
