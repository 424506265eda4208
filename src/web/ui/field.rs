//! One parameter's control, with its explanation and its error.

use leptos::prelude::*;

use crate::screen::{Control, Edit, Field, FieldPlace, MenuItem, Slider};
use crate::web::reactive::{Derived, keyed, memo};
use crate::web::state::State;

/// The fields that the form has in one place.
pub fn fields(state: State, place: FieldPlace) -> AnyView {
    let names = state.form_part(move |form| form.fields_in(place).map(|field| field.name.clone()).collect::<Vec<_>>());
    keyed(move || names.get(), String::clone, move |name| field(state, name))
}

fn field(state: State, name: String) -> AnyView {
    let (id, help_id) = (format!("field-{name}"), format!("help-{name}"));
    let name = StoredValue::new(name);
    // A field that is about to be removed keeps its last content.
    let field = memo(move |last: Option<&Field>| {
        state.form.read().field(&name.read_value()).or(last).cloned().unwrap_or_default()
    });
    let text = memo(move |_| state.pending_text(&name.read_value()).unwrap_or_else(|| field.read().text.clone()));
    let placeholder = move || field.read().placeholder.clone();
    let has_error = move || field.read().error.is_some();
    let is_invalid = move || has_error().to_string();
    let edit = move |event| state.send(Edit::Type { field: name.get_value(), text: event_target_value(&event) });
    let help = move || field.read().help.clone();
    let Field { label, control, slider: range, .. } = field.get_untracked();
    let suggestions = if let Control::Suggesting(list) = &control { Some(list.clone()) } else { None };
    let control = match control {
        Control::Menu(_) => {
            let items = move || if let Control::Menu(items) = &field.read().control { items.clone() } else { Vec::new() };
            let choose = move |event| state.choose(&name.get_value(), &event_target_value(&event));
            view! { <select id=id.clone() aria-describedby=help_id.clone() aria-invalid=is_invalid on:change=choose>{options(memo(move |_| items()), text)}</select> }.into_any()
        }
        Control::Lines => view! {
            <textarea id=id.clone() rows="2" spellcheck="false" aria-describedby=help_id.clone() aria-invalid=is_invalid placeholder=placeholder prop:value=move || text.get() on:input=edit></textarea>
        }.into_any(),
        Control::Line | Control::Suggesting(_) => view! {
            <input id=id.clone() type="text" list=suggestions autocomplete="off" autocapitalize="none" spellcheck="false" aria-describedby=help_id.clone() aria-invalid=is_invalid placeholder=placeholder prop:value=move || text.get() on:input=edit />
        }.into_any(),
    };
    let slider = range.map(|range| slider(state, field, range));
    view! {
        <div class="field" class:stock=move || field.read().is_stock_default>
            <label for=id title=help>{label}</label>
            {control}
            {slider}
            <p id=help_id class="help" class:error=has_error>{move || field.read().error.clone().unwrap_or_else(help)}</p>
        </div>
    }
    .into_any()
}

pub fn options(items: Derived<Vec<MenuItem>>, chosen: Derived<String>) -> AnyView {
    let option = move |MenuItem { word, label }| {
        view! { <option value=word.clone() prop:selected=move || *chosen.read() == word>{label}</option> }
    };
    (move || items.get().into_iter().map(option).collect_view()).into_any()
}

fn slider(state: State, field: Derived<Field>, Slider { least, most, step, unit, .. }: Slider) -> AnyView {
    let Field { name, label, .. } = field.get_untracked();
    let name = StoredValue::new(name);
    // The answer to an earlier part of a drag must not pull the thumb back.
    let position = memo(move |last: Option<&f64>| {
        let answered = field.read().slider.as_ref().map_or(least, |slider| slider.position);
        last.copied().filter(|_| state.pending_text(&name.read_value()).is_some()).unwrap_or(answered)
    });
    let drag = move |event| {
        state.send(Edit::Type { field: name.get_value(), text: format!("{}{unit}", event_target_value(&event)) });
    };
    view! { <input type="range" aria-label=format!("{label} slider") min=least max=most step=step prop:value=move || position.get() on:input=drag /> }.into_any()
}
