//! The contention window of each backoff stage, as bars that the user can drag or move with the arrow keys.

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use crate::parameters::limits::MAX_WINDOW;
use crate::screen::Edit;
use crate::screen::bars::{BarScale, Stages, stepped};
use crate::web::browser;
use crate::web::reactive::{Derived, effect, keyed, memo};
use crate::web::state::State;

/// A first drag turns these fields into a list, which would move the bars under the pointer.
pub const FIELDS_ABOVE_THE_BARS: &str = "backoff-fields";

#[derive(Clone, Copy)]
struct Bars {
    state: State,
    windows: Derived<Vec<u32>>,
    scale: Derived<BarScale>,
    is_held: RwSignal<bool>,
    /// The bars are one stop for the Tab key. This is the first stage of the bar that takes it.
    tab_stop: RwSignal<usize>,
}

pub fn bars(state: State) -> AnyView {
    let windows = memo(move |_| {
        let (form, pending) = (state.form.read(), state.pending.read());
        form.windows
            .iter()
            .enumerate()
            .map(|(stage, &window)| pending.window_of(stage).unwrap_or(window))
            .collect::<Vec<u32>>()
    });
    let is_held = RwSignal::new(false);
    effect(move || browser::hold_height(FIELDS_ABOVE_THE_BARS, is_held.get()));
    // The scale must not move under the pointer.
    let scale = memo(move |last: Option<&BarScale>| {
        last.copied().filter(|_| is_held.get()).unwrap_or_else(|| BarScale::fit(&windows.read()))
    });
    let bars = Bars { state, windows, scale, is_held, tab_stop: RwSignal::new(0) };
    let count = memo(move |_| windows.read().len());
    let caption =
        state.form_part(|form| format!("Window at each attempt: {}. Drag a bar to change it.", form.windows_in_words));
    view! {
        <div class="picture" hidden=move || count.get() == 0>
            <div class="bars" role="group" aria-label="Contention windows. Up and Down change one, and Left and Right choose it">
                {keyed(move || Stages::of_each_bar(count.get()), |stages| *stages, move |stages| bar(bars, stages))}
            </div>
            <p class="help">{move || caption.get()}</p>
        </div>
    }
    .into_any()
}

fn bar(bars: Bars, stages: Stages) -> AnyView {
    let Bars { state, windows, scale, is_held, tab_stop } = bars;
    let window = memo(move |_| windows.read().get(stages.first).copied().unwrap_or(1));
    let is_locked = move || state.form.read().has_errors;
    let set = move |wanted: u32| {
        if wanted != window.get_untracked() && !is_locked() {
            state.send(Edit::SetWindow { first_stage: stages.first, count: stages.count, window: wanted });
        }
    };
    let pull = move |event: PointerEvent| {
        if is_held.get_untracked() {
            let track = event_target::<Element>(&event).get_bounding_client_rect();
            set(scale.get_untracked().window_at((track.bottom() - f64::from(event.client_y())) / track.height()));
        }
    };
    let press = move |event: PointerEvent| {
        if event.button() == 0 && event_target::<Element>(&event).set_pointer_capture(event.pointer_id()).is_ok() {
            is_held.set(true);
            pull(event);
        }
    };
    let on_key = move |event: KeyboardEvent| {
        match event.key().as_str() {
            _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
            key @ ("ArrowUp" | "ArrowDown") => set(stepped(window.get(), key == "ArrowUp", event.shift_key())),
            "ArrowLeft" => focus_bar_of(windows, stages.first.saturating_sub(1)),
            "ArrowRight" => focus_bar_of(windows, stages.first + stages.count),
            _ => return,
        }
        event.prevent_default();
    };
    let is_tab_stop = move || Stages::around(tab_stop.get(), windows.read().len()) == stages;
    view! {
        <span
            id=format!("bar-{}", stages.first)
            role="slider"
            tabindex=move || if is_tab_stop() { "0" } else { "-1" }
            aria-label=format!("Window at {stages}")
            aria-orientation="vertical"
            aria-valuemin="1"
            aria-valuemax=MAX_WINDOW
            aria-valuenow=move || window.get()
            aria-disabled=move || is_locked().to_string()
            style=move || format!("--height:{:.1}%", 100.0 * scale.get().share_of(window.get()))
            on:focus=move |_| tab_stop.set(stages.first)
            on:pointerdown=press
            on:pointermove=pull
            on:lostpointercapture=move |_| is_held.set(false)
            on:keydown=on_key
        ></span>
    }
    .into_any()
}

fn focus_bar_of(windows: Derived<Vec<u32>>, stage: usize) {
    browser::focus(&format!("bar-{}", Stages::around(stage, windows.read().len()).first));
}
