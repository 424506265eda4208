//! The bar at the top: the name, the examples, and the buttons to pin and to share.

use std::time::Duration;

use leptos::prelude::*;

use crate::form::rules::open_example;
use crate::parameters::Key;
use crate::study::examples::{Example, GROUPS};
use crate::web::state::State;
use crate::web::{address, browser};

pub fn header(state: State, is_pasting: RwSignal<bool>) -> impl IntoView {
    let skip = |_| browser::element("results").into_iter().for_each(|results| drop(results.focus()));
    let pin = move |_| {
        let Some(request) = state.request.get_untracked() else { return };
        state.change(None, |link| link.pin = Some(request.scenario.settings()));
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
                {copy_button("Copy link", "primary", move || state.link.with_untracked(address::full_link))}
            </div>
        </header>
    }
}

fn examples(state: State) -> impl IntoView {
    let open = move |event| {
        if let Some(example) = Example::named(&event_target_value(&event)) {
            state.change(None, |link| open_example(link, example));
        }
    };
    let current = move || state.text(Key::Example).filter(|id| Example::named(id).is_some()).unwrap_or_default();
    let group = |(name, examples): (&'static str, &'static [Example])| {
        let options = examples.iter().map(|example| view! { <option value=example.id>{example.title}</option> });
        view! { <optgroup label=name>{options.collect_view()}</optgroup> }
    };
    view! {
        <select aria-label="Examples" on:change=open prop:value=current>
            <option value="" disabled>"Examples"</option>
            {GROUPS.map(group)}
        </select>
    }
}

/// Where there is no clipboard, it shows the text to copy by hand.
pub fn copy_button(
    label: &'static str,
    class: &'static str,
    text: impl Fn() -> String + Clone + Send + 'static,
) -> impl IntoView {
    let (copied, by_hand) = (RwSignal::new(false), RwSignal::new(None::<String>));
    let copy = move |_| {
        by_hand.set(None);
        let text = StoredValue::new(text());
        browser::copy(&text.get_value(), move |succeeded| {
            copied.try_set(succeeded);
            by_hand.try_set(text.try_get_value().filter(|_| !succeeded));
            set_timeout(move || _ = copied.try_set(false), Duration::from_secs(2));
        });
    };
    view! {
        <button class=class aria-live="polite" on:click=copy>{move || if copied.get() { "Copied" } else { label }}</button>
        {move || by_hand.get().map(|text| view! { <textarea class="by-hand" readonly aria-label="Copy this by hand">{text}</textarea> })}
    }
}
