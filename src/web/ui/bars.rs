//! The contention window of each backoff stage, as bars.

use leptos::prelude::*;

use crate::web::state::State;

const MOST_BARS: usize = 64;

pub fn bars(state: State) -> AnyView {
    let windows = state.form_part(|form| form.windows.clone());
    let bars = move || {
        let windows = windows.get();
        let height = |window: u32| f64::from(2 * window).ln();
        let tallest = height(windows.iter().copied().max().unwrap_or(1));
        let bar =
            |&window: &u32| view! { <span style=format!("height:{:.0}%", 100.0 * height(window) / tallest)></span> };
        windows.iter().step_by(windows.len().div_ceil(MOST_BARS).max(1)).map(bar).collect_view()
    };
    let caption = state.form_part(|form| format!("Window at each attempt: {}", form.windows_in_words));
    view! { <div class="picture" hidden=move || windows.read().is_empty()><div class="bars">{bars}</div><p class="help">{caption}</p></div> }.into_any()
}
