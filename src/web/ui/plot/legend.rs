//! A legend, whose entries switch their series on and off.

use leptos::prelude::*;

use crate::chart::{Chart, Ink, Style};
use crate::parameters::Key;
use crate::report::preferences;
use crate::web::reactive::keyed;
use crate::web::state::State;

#[derive(Clone, PartialEq)]
pub struct Entry {
    slug: String,
    name: String,
    ink: Ink,
    shape: &'static str,
}

/// Each series of `charts`, once.
pub fn entries<'a>(charts: impl IntoIterator<Item = &'a Chart>) -> Vec<Entry> {
    let mut entries: Vec<Entry> = Vec::new();
    for series in charts.into_iter().flat_map(|chart| &chart.series) {
        let shape = match series.style {
            Style::Line | Style::LineAndDots | Style::Spans(..0.1) => "mark line",
            Style::Dashed => "mark dashed",
            Style::Dots | Style::Specks => "mark dot",
            Style::Rings => "mark ring",
            Style::Spans(_) => "mark span",
        };
        if entries.iter().all(|entry| entry.name != series.name) {
            entries.push(Entry { slug: series.slug(), name: series.name.clone(), ink: series.ink, shape });
        }
    }
    entries
}

pub fn legend(state: State, entries: Memo<Vec<Entry>>) -> AnyView {
    let entry = move |Entry { slug, name, ink, shape }| {
        let slug = StoredValue::new(slug);
        let visible = move || {
            state.link.with(|link| !preferences::is_listed(&link.settings, Key::Hide, &slug.get_value())).to_string()
        };
        let toggle = move |_| {
            state.change_settings(Key::Hide, |settings| preferences::toggle(settings, Key::Hide, &slug.get_value()))
        };
        view! { <button aria-pressed=visible on:click=toggle><span class=shape style=move || format!("color:{}", ink.css(state.theme.get()))></span>{name}</button> }
    };
    view! {
        <div class="legend" role="group" aria-label="Series shown" hidden=move || entries.with(Vec::is_empty)>
            {keyed(move || entries.get(), |entry| (entry.name.clone(), entry.ink as u8, entry.shape), entry)}
        </div>
    }
    .into_any()
}
