//! The current scenario's figures, above the views.

use leptos::prelude::*;

use crate::parameters::Key;
use crate::screen::Tile;
use crate::study::examples::Example;
use crate::web::reactive::memo;
use crate::web::state::State;

pub fn headline(state: State) -> impl IntoView {
    let example = memo(move |_| state.text(Key::Example));
    let example = move || {
        let example = Example::named(&example.get()?)?;
        Some(
            view! { <p class="example"><strong>{example.title} ". "</strong> {super::with_subscripts(example.note)}</p> },
        )
    };
    let tiles = state.part(|shown| shown.headline.tiles.clone());
    let tile = |Tile { label, value, unit, meaning }| view! { <div><dt>{label}</dt><dd class="value">{value}<small>{unit}</small></dd><dd class="help">{meaning}</dd></div> };
    let warnings = state.part(|shown| shown.headline.warnings.clone());
    let pin = state.part(|shown| shown.headline.pin.clone());
    let pinned = memo(move |_| state.link.with(|link| link.pin.is_some()));
    let unpin = move |_| state.change(None, |link| link.pin = None);
    view! {
        <section class="headline" aria-label="This scenario" hidden=move || tiles.with(Vec::is_empty)>
            <dl class="tiles">{move || tiles.get().into_iter().map(tile).collect_view()}</dl>
            <p class="sentence" id="sentence">{state.part(|shown| shown.headline.sentence.clone())}</p>
            <div class="remarks" id="remarks">
                {example}
                {move || warnings.get().into_iter().map(|warning| view! { <p class="doubt">{warning}</p> }).collect_view()}
                {move || pinned.get().then(|| view! { <p class="pin"><span>{pin}</span> <button on:click=unpin>"Unpin"</button></p> })}
            </div>
        </section>
    }
}
