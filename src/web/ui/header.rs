//! The bar at the top: the name, the examples, and the buttons to pin and to share.

use std::time::Duration;

use leptos::prelude::*;

use super::field::options;
use crate::screen::{EXAMPLE_MENU, Edit, ExampleGroup};
use crate::web::reactive::{effect, memo};
use crate::web::state::State;
use crate::web::{address, browser};

pub fn header(state: State, is_pasting: RwSignal<bool>) -> impl IntoView {
    let skip = |_| browser::focus("results");
    let pin = move |_| state.send(Edit::Pin);
    let link = move || {
        let link = state.form.read().link.clone();
        (!link.is_empty() && !state.has_pending_edits()).then(|| address::full_link(&link))
    };
    view! {
        <header>
            <button class="skip" on:click=skip>"Skip to the results"</button>
            <h1>"Slotwise"</h1>
            <p class="tagline">"What a Wi-Fi network carries on long links or odd backoff, and what to set"</p>
            <div class="actions">
                {examples(state)}
                <button id=super::paste::OPENER aria-expanded=move || is_pasting.get().to_string() on:click=move |_| is_pasting.set(!is_pasting.get())>"Paste a config"</button>
                <button on:click=pin title="Keep this scenario, to compare the next one with">"Pin"</button>
                {copy_button("Copy link", "primary", link)}
            </div>
        </header>
    }
}

fn examples(state: State) -> impl IntoView {
    let open = move |event| state.choose(EXAMPLE_MENU, &event_target_value(&event));
    let current = memo(move |_| {
        let answered = || state.form.read().example.as_ref().map(|(example, _)| example.word.clone());
        state.pending_text(EXAMPLE_MENU).or_else(answered).unwrap_or_default()
    });
    let groups = state.form_part(|form| form.examples.clone());
    let group = move |ExampleGroup { name, examples }| {
        view! { <optgroup label=name>{options(memo(move |_| examples.clone()), current)}</optgroup> }
    };
    view! {
        <select aria-label="Examples" on:change=open>
            <option value="" disabled prop:selected=move || current.read().is_empty()>"Examples"</option>
            {move || groups.get().into_iter().map(group).collect_view()}
        </select>
    }
}

/// While `text` gives nothing, a click waits for it. Where there is no clipboard, the text is shown to copy by hand.
pub fn copy_button(label: &'static str, class: &'static str, text: impl Fn() -> Option<String> + 'static) -> AnyView {
    let (is_asked, copied, by_hand) = (RwSignal::new(false), RwSignal::new(false), RwSignal::new(None::<String>));
    effect(move || {
        let Some(text) = is_asked.get().then(&text).flatten() else { return };
        is_asked.set(false);
        by_hand.set(None);
        browser::copy(&text.clone(), move |succeeded| {
            copied.try_set(succeeded);
            by_hand.try_set((!succeeded).then(|| text.clone()));
            set_timeout(move || _ = copied.try_set(false), Duration::from_secs(2));
        });
    });
    view! {
        <button class=class aria-live="polite" on:click=move |_| is_asked.set(true)>{move || if copied.get() { "Copied" } else { label }}</button>
        {move || by_hand.get().map(|text| view! { <textarea class="by-hand" readonly aria-label="Copy this by hand">{text}</textarea> })}
    }
    .into_any()
}
