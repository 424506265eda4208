//! Play, pause and step for the timeline. The cycle shown is part of the link.

use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;

use crate::screen::Edit;

use crate::web::state::State;

const CYCLE_EVERY: Duration = Duration::from_millis(1_200);

pub fn player(state: State) -> impl IntoView {
    let playing = RwSignal::new(false);
    let tick = move || {
        if playing.get_untracked() {
            state.send(Edit::PlayOn);
        }
    };
    if let Ok(timer) = set_interval_with_handle(tick, CYCLE_EVERY) {
        on_cleanup(move || timer.clear());
    }
    // Playing on would overwrite the step that Back or Forward has just restored.
    let on_history = window_event_listener(ev::popstate, move |_| playing.set(false));
    on_cleanup(move || on_history.remove());
    let step = move |cycles: isize| {
        playing.set(false);
        state.send(Edit::StepTimeline(cycles));
    };
    view! {
        <div class="player">
            <button class="primary" on:click=move |_| playing.update(|playing| *playing = !*playing)>{move || if playing.get() { "Pause" } else { "Play" }}</button>
            <button on:click=move |_| step(-1)>"Step back"</button>
            <button on:click=move |_| step(1)>"Step"</button>
        </div>
    }
}
