//! One parameter's control, with its explanation and its error.

use leptos::prelude::*;

use crate::form::fields::effective;
use crate::parameters::{Key, Kind};
use crate::scenario::SweepAxis;
use crate::web::reactive::memo;
use crate::web::state::State;

pub fn field(state: State, key: Key) -> AnyView {
    let parameter = key.parameter();
    let error = memo(move |_| {
        state.errors().into_iter().find(|error| error.field() == parameter.name).map(|error| error.cause.to_string())
    });
    let text = memo(move |_| state.text(key).unwrap_or_default());
    let fallback = memo(move |_| {
        state.request.with(|request| request.as_ref().map(|request| effective(key, request)).unwrap_or_default())
    });
    let (id, help_id) = (format!("field-{}", parameter.name), format!("help-{}", parameter.name));
    let edit = move |event| state.edit(key, &event_target_value(&event));
    let invalid = move || if error.with(Option::is_some) { "true" } else { "false" };
    let control = match parameter.kind {
        Kind::Word(words) => {
            let chosen = memo(move |_| match text.get() {
                typed if typed.is_empty() => fallback.get(),
                typed => parameter.kind.read(&typed).map_or(typed, |value| parameter.kind.write(&value)),
            });
            let option = move |(word, label): (String, String)| {
                let value = word.clone();
                view! { <option value=value prop:selected=move || chosen.get() == word>{label}</option> }
            };
            let blank = match key {
                Key::Model => Some(("", "The most accurate")),
                Key::Driver => Some(("", "Not named")),
                _ => None,
            };
            let known = blank.into_iter().chain(words.iter().copied()).map(|(word, label)| option((word.into(), label.into())));
            // A word from a link that is none of ours still has to be seen.
            let unknown = move || Some(text.get()).filter(|typed| !typed.is_empty() && parameter.kind.read(typed).is_err()).map(|typed| option((typed.clone(), typed)));
            view! { <select id=id.clone() aria-describedby=help_id.clone() aria-invalid=invalid on:change=edit>{known.collect_view()} {unknown}</select> }.into_any()
        }
        Kind::Windows | Kind::Means | Kind::Table => view! {
            <textarea id=id.clone() rows="2" spellcheck="false" aria-describedby=help_id.clone() aria-invalid=invalid placeholder=fallback prop:value=text on:input=edit></textarea>
        }.into_any(),
        _ => view! {
            <input id=id.clone() type="text" list=matches!(parameter.kind, Kind::Load).then_some("loads") autocomplete="off" autocapitalize="none" spellcheck="false" aria-describedby=help_id.clone() aria-invalid=invalid placeholder=fallback prop:value=text on:input=edit />
        }.into_any(),
    };
    view! {
        <div class="field">
            <label for=id title=parameter.help>{parameter.label}</label>
            {control}
            {slider(state, key)}
            <p id=help_id class="help" class:error=move || error.with(Option::is_some)>{move || error.get().unwrap_or_else(|| parameter.help.into())}</p>
        </div>
    }
    .into_any()
}

/// The usual range of a parameter, to drag through. Typing reaches the rest.
fn slider(state: State, key: Key) -> Option<impl IntoView> {
    let (over, least, most, step, unit) = match key {
        Key::Nodes => (SweepAxis::Nodes, 1.0, 50.0, 1.0, ""),
        Key::Distance => (SweepAxis::Distance, 0.0, 60.0, 0.5, "km"),
        Key::Slot => (SweepAxis::Slot, 1.0, 120.0, 1.0, "us"),
        _ => return None,
    };
    let position = move || {
        state.request.with(|request| request.as_ref().map_or(least, |request| over.position(&request.scenario)))
    };
    let drag = move |event| state.edit(key, &format!("{}{unit}", event_target_value(&event)));
    Some(
        view! { <input type="range" aria-label=format!("{} slider", key.parameter().label) min=least max=most step=step prop:value=position on:input=drag /> },
    )
}
