//! The current scenario's figures, above the views.

use leptos::prelude::*;

use crate::screen::{Edit, Tile};

use crate::web::state::State;

pub fn headline(state: State) -> impl IntoView {
    let example = state.form_part(|form| form.example.clone());
    let example = move || {
        let (example, note) = example.get()?;
        Some(view! { <p class="example"><strong>{example.label} ". "</strong> {super::with_subscripts(&note)}</p> })
    };
    let tiles = state.part(|picture| picture.headline.tiles.clone());
    let tile = |Tile { label, value, unit, meaning }| view! { <div><dt>{label}</dt><dd class="value">{value}<small>{unit}</small></dd><dd class="help">{meaning}</dd></div> };
    let sentence = state.part(|picture| picture.headline.sentence.clone());
    let warnings = state.part(|picture| picture.headline.warnings.clone());
    let pin = state.part(|picture| picture.headline.pin.clone());
    let pinned = state.form_part(|form| form.has_pin);
    let unpin = move |_| state.send(Edit::Unpin);
    view! {
        <section class="headline" aria-label="This scenario" hidden=move || tiles.with(Vec::is_empty)>
            <dl class="tiles">{move || tiles.get().into_iter().map(tile).collect_view()}</dl>
            <p class="sentence" id="sentence">{move || sentence.get()}</p>
            <div class="remarks" id="remarks">
                {example}
                {move || warnings.get().into_iter().map(|warning| view! { <p class="doubt">{warning}</p> }).collect_view()}
                {move || pinned.get().then(|| view! { <p class="pin"><span>{move || pin.get()}</span> <button on:click=unpin>"Unpin"</button></p> })}
            </div>
        </section>
    }
}
