//! The panel of controls that describes the scenario.

use leptos::prelude::*;

use super::field::field;
use super::opens_when;
use crate::chart::Ink;
use crate::choice::Choice;
use crate::form::fields::{exchange, keys_of};
use crate::form::rules::{BackoffForm, TABLE_LAYOUT, choose_layout};
use crate::network::Layout;
use crate::parameters::{FieldLocation, Key, Section, View};
use crate::scenario::Scenario;
use crate::units::short;
use crate::web::browser;
use crate::web::reactive::{keyed, memo};
use crate::web::state::State;

const MOST_BARS: usize = 64;

pub fn form(state: State) -> impl IntoView {
    let narrow = RwSignal::new(false);
    browser::watch_media("(max-width: 899px)", move |is_narrow| narrow.set(is_narrow));
    // On a phone the form is a sheet over the lower half of the screen, so a chart is brought to the upper half.
    let show_a_chart = move |_| browser::scroll_to("body:has(.panel[open]) :is(.plot, .plan)".into());
    let has_error = move || {
        state.errors().iter().any(|error| {
            Key::named(error.field())
                .is_some_and(|key| matches!(key.parameter().field_location, FieldLocation::Form(_)))
        })
    };
    let new_seed = move |_| getrandom::u32().into_iter().for_each(|seed| state.edit(Key::Seed, &seed.to_string()));
    view! {
        <aside aria-label="Scenario">
            <details class="panel" node_ref=opens_when(move || !narrow.get() || has_error())>
                <summary on:click=show_a_chart>"Change the network, radio and backoff"</summary>
                <div class="sections">
                <section><h2>"Network"</h2> {layout(state)} {fields(state, Section::Network)}</section>
                <section><h2>"Traffic"</h2> {fields(state, Section::Traffic)}</section>
                <section><h2>"Radio"</h2> {fields(state, Section::Radio)}</section>
                <section><h2>"Backoff"</h2> {backoff(state)}</section>
                    {folded(state, "System and hub", Section::System, stock_defaults(state))}
                    {folded(state, "Losses and queues", Section::Losses, ())}
                {folded(state, "Distance setting and timeout", Section::Driver, ())}
                {folded(state, "Frames and channel", Section::Frames, breakdown(state))}
                {folded(state, "Rules and timing", Section::Timing, ())}
                {folded(state, "Model and simulation", Section::Run, view! { <button on:click=new_seed>"New seed"</button> })}
                </div>
            </details>
        </aside>
    }
}

/// Fields that are seldom needed. They unfold when the link uses one.
fn folded(state: State, title: &'static str, section: Section, extra: impl IntoView + 'static) -> AnyView {
    let in_use = opens_when(move || state.link.with(|link| keys_of(section).any(|key| link.settings.has(key))));
    view! { <details class="fold" node_ref=in_use><summary>{title}</summary> {fields(state, section)} {extra}</details> }
        .into_any()
}

fn of_scenario<T: Default + PartialEq + Send + Sync + 'static>(
    state: State,
    pick: impl Fn(&Scenario) -> T + Send + Sync + 'static,
) -> Memo<T> {
    memo(move |_| {
        state.request.with(|request| request.as_ref().map(|request| pick(&request.scenario)).unwrap_or_default())
    })
}

/// The fields of `section` that `wanted` picks or that hold text, since text that cannot be seen cannot be mended.
fn some_fields(state: State, section: Section, wanted: impl Fn(Key) -> bool + Send + Sync + 'static) -> AnyView {
    let shown =
        memo(move |_| keys_of(section).filter(|&key| wanted(key) || state.text(key).is_some()).collect::<Vec<Key>>());
    keyed(move || shown.get(), |key| *key, move |key| field(state, key))
}

fn fields(state: State, section: Section) -> AnyView {
    some_fields(state, section, move |key| {
        state.request.with(|request| request.as_ref().is_none_or(|request| request.scenario.has_field(key)))
    })
}

fn stock_defaults(state: State) -> impl IntoView {
    let sentence = of_scenario(state, Scenario::stock_defaults_in_words);
    move || sentence.get().map(|sentence| view! { <div class="picture"><p class="help">{sentence}</p></div> })
}

fn layout(state: State) -> impl IntoView {
    let chosen = memo(move |_| {
        state.link.with(|link| match link.settings.has(Key::Stations) {
            true => TABLE_LAYOUT,
            false => link.settings.choice(Key::Layout).unwrap_or(Layout::Shared).word(),
        })
    });
    let choose = move |event| {
        let request = state.request.get_untracked();
        let present = request.as_ref().map(|request| &request.scenario);
        state.change(None, |link| choose_layout(&mut link.settings, &event_target_value(&event), present));
    };
    let layouts = [
        (Layout::Link.word(), "A link"),
        (Layout::Shared.word(), "Identical nodes"),
        (TABLE_LAYOUT, "A table of stations"),
    ];
    let option =
        move |(word, label)| view! { <option value=word prop:selected=move || chosen.get() == word>{label}</option> };
    let count = of_scenario(state, |scenario| format!("Edit the {} stations", scenario.network.station_count()));
    let view = state.view();
    view! {
        <div class="field">
            <label for="field-layout">"Layout"</label>
            <select id="field-layout" on:change=choose>{layouts.map(option)}</select>
            <button hidden=move || chosen.get() != TABLE_LAYOUT || view.get() == View::Stations on:click=move |_| state.edit(Key::View, View::Stations.word())>{count}</button>
        </div>
    }
}

fn backoff(state: State) -> impl IntoView {
    // An emptied field must not take its form away with it.
    let form = memo(move |last: Option<&BackoffForm>| {
        state.link.with(|link| BackoffForm::of(&link.settings)).or(last.copied()).unwrap_or(BackoffForm::Standard)
    });
    let choose = move |event| {
        let chosen = BackoffForm::ALL.into_iter().find(|(_, label)| *label == event_target_value(&event));
        if let Some(((form, _), request)) = chosen.zip(state.request.get_untracked()) {
            state.change(None, |link| form.adopt(&mut link.settings, &request));
        }
    };
    let option = move |(choice, label)| view! { <option prop:selected=move || form.get() == choice>{label}</option> };
    view! {
        <div class="field">
            <label for="backoff-form">"Given as"</label>
            <select id="backoff-form" on:change=choose>{BackoffForm::ALL.map(option)}</select>
        </div>
        {some_fields(state, Section::Backoff, move |key| form.get().keys().contains(&key))}
        {bars(state)}
    }
}

/// The window at each attempt, on a log scale.
fn bars(state: State) -> impl IntoView {
    let windows = of_scenario(state, |scenario| scenario.backoff.windows.clone());
    let bars = move || {
        let windows = windows.get();
        let height = |window: u32| f64::from(2 * window).ln();
        let tallest = height(windows.iter().copied().max().unwrap_or(1));
        let bar =
            |&window: &u32| view! { <span style=format!("height:{:.0}%", 100.0 * height(window) / tallest)></span> };
        windows.iter().step_by(windows.len().div_ceil(MOST_BARS).max(1)).map(bar).collect_view()
    };
    let caption = of_scenario(state, |scenario| {
        format!("Window at each attempt: {}", crate::scenario::show_windows(&scenario.backoff.windows))
    });
    view! { <div class="picture" hidden=move || state.request.with(Option::is_none)><div class="bars">{bars}</div><p class="help">{caption}</p></div> }
}

/// Where the time of one successful exchange goes.
fn breakdown(state: State) -> impl IntoView {
    let parts = of_scenario(state, exchange);
    let colour = move |index: usize| format!("background:{}", Ink::nth(index).css(state.theme.get()));
    let strip = move || {
        let part = |(index, (_, time))| view! { <span style=format!("flex:{time};{}", colour(index))></span> };
        parts.get().into_iter().enumerate().map(part).collect_view()
    };
    let legend = move || {
        let part = |(index, (name, time))| view! { <li><span class="swatch" style=colour(index)></span>{format!("{name} {}", short(time, 4))}</li> };
        parts.get().into_iter().enumerate().map(part).collect_view()
    };
    let total = move || {
        format!(
            "One delivery takes {} µs, plus the countdown. SIFS and AIFS are fixed pauses.",
            short(parts.get().iter().map(|(_, time)| time).sum(), 4)
        )
    };
    view! { <div class="picture" hidden=move || state.request.with(Option::is_none)><p class="help">{total}</p><div class="strip">{strip}</div><ul class="help">{legend}</ul></div> }
}
