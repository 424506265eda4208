//! The open view: its controls, notes, charts, tables and recipes.

use leptos::prelude::*;

use super::charts::{charts, folds, shared_legend};
use super::field::field;
use super::header::copy_button;
use super::stations::stations;
use super::table::table;
use super::tabs::subtabs;
use super::timeline::player;
use super::with_subscripts;
use crate::choice::Choice;
use crate::form::fields::view_fields;
use crate::parameters::{Key, Settings, View};
use crate::screen::{Note, Table};
use crate::study::Recipe;
use crate::web::reactive::{keyed, memo};
use crate::web::state::State;

/// The advice last applied. Its lines stay in sight, since the radios have yet to be set.
type Applied = RwSignal<Option<(Settings, Vec<Recipe>)>>;

pub fn results(state: State) -> impl IntoView {
    let open = state.view();
    // A field that has appeared stays until the view changes.
    let controls = memo(move |last: Option<&(View, Vec<Key>)>| {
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
            Note::Provisional(text) => ("answer provisional", text),
        };
        view! { <p class=class>{with_subscripts(text)}</p> }
    };
    let applied = RwSignal::new(None);
    let shown_view = state.part(|shown| Some(shown.request.view()));
    let is_curves = memo(move |_| shown_view.get() == Some(View::Curves));
    let is_advice = memo(move |_| shown_view.get() == Some(View::Advice));
    let is_stations = memo(move |_| open.get() == View::Stations);
    let figures = state.part(|shown| shown.report.table.clone().filter(|_| shown.request.view() != View::Curves));
    let flows = state.part(|shown| shown.report.flows.clone());
    view! {
        <section class="view" aria-labelledby="view-name" data-view=move || shown_view.get().map(View::word)>
            <h2 id="view-name" class="unseen">{move || open.get().label()}</h2>
            {subtabs(state)}
            <div class="controls">
                {keyed(move || controls.get().1, |key| *key, move |key| field(state, key))}
                {move || (open.get() == View::Timeline).then(|| player(state))}
                {shared_legend(state)}
            </div>
            <div class="notes">{move || notes.get().into_iter().map(note).collect_view()} {action(state, applied)}</div>
            {move || is_stations.get().then(|| stations(state))}
            {optional_table(state, "Figures", figures)}
            {move || is_advice.get().then(|| recipes(state, applied))}
            {charts(state, false)}
            {optional_table(state, "Each flow", flows)}
            {move || is_curves.get().then(|| folds(state))}
            {move || (!is_advice.get()).then(|| recipes(state, applied))}
            {bounds(state)}
        </section>
    }
}

fn bounds(state: State) -> impl IntoView {
    let sentences = state.part(|shown| shown.report.bounds.clone());
    move || {
        let items: Vec<_> = sentences.get().into_iter().map(|sentence| view! { <li>{sentence}</li> }).collect();
        (!items.is_empty()).then(|| view! { <div class="bounds"><h3>"Bounds"</h3><ul>{items}</ul></div> })
    }
}

fn optional_table(state: State, label: &'static str, figures: Memo<Option<Table>>) -> impl IntoView {
    let has_table = memo(move |_| figures.with(Option::is_some));
    move || has_table.get().then(|| table(label.into(), move || (figures.get().unwrap_or_default(), state.theme.get())))
}

fn action(state: State, applied: Applied) -> impl IntoView {
    let action = state.part(|shown| shown.report.action.clone());
    let label = memo(move |_| action.get().map(|(label, _)| label));
    let view = state.view();
    let apply = move |_| match action.get_untracked() {
        Some((_, scenario)) if view.get_untracked() == View::Advice => {
            let recipes = state.shown.get_untracked().map(|shown| shown.report.recipes.clone());
            applied.set(Some((scenario.settings(), recipes.unwrap_or_default())));
            state.apply_and_pin(&scenario);
        }
        Some((_, scenario)) => state.apply(&scenario),
        None => {}
    };
    move || label.get().map(|label| view! { <button class="primary" on:click=apply>{label}</button> })
}

fn recipes(state: State, applied: Applied) -> impl IntoView {
    let recipes = state.part(|shown| shown.report.recipes.clone());
    let of_applied = state.part(move |shown| {
        let stands = |(settings, _): &(Settings, _)| {
            shown.request.view() == View::Advice && shown.request.scenario.settings() == *settings
        };
        applied.get().filter(stands).map(|(_, recipes)| recipes).unwrap_or_default()
    });
    let recipe = |Recipe { title, note, lines }| {
        let text = lines.join("\n");
        let code = (!text.is_empty())
            .then(|| view! { <pre tabindex="0" role="group" aria-label="Lines to paste">{text.clone()}</pre> {copy_button("Copy", "", move || text.clone())} });
        view! { <div class="recipe"><h4>{title}</h4><p>{note}</p> {code}</div> }
    };
    let list = move |title: &'static str, recipes: Memo<Vec<Recipe>>| {
        move || {
            let recipes = recipes.get();
            (!recipes.is_empty()).then(|| view! { <h3>{title}</h3><div class="recipes">{recipes.into_iter().map(recipe).collect_view()}</div> })
        }
    };
    [list("Lines to paste, for the advice that you applied", of_applied), list("Lines to paste", recipes)]
}
