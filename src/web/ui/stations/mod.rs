//! The stations' view: the plan, the buttons that add and remove stations, the table and the airtime.

mod drag;
mod editor;
mod plan;
mod row;
mod signals;

use std::sync::Arc;

use leptos::prelude::*;

use super::field::fields;
use super::{opens_when, swatch};
use crate::network::MAX_STATIONS;
use crate::web::reactive::{Derived, memo};

use crate::screen::stations::{Share, Stations};
use crate::screen::{Edit, FieldPlace};
use crate::units::show_percent;
use crate::web::state::State;

/// What the parts of the view share.
#[derive(Clone, Copy)]
struct Board {
    state: State,
    figures: Derived<Arc<Stations>>,
    selected: RwSignal<Option<usize>>,
    /// While the link has an error, an action on the last valid scenario would overwrite what was typed.
    is_locked: Derived<bool>,
}

pub fn stations(state: State) -> AnyView {
    let board = Board {
        state,
        figures: state.part(|picture| picture.report.stations.clone().unwrap_or_default()),
        selected: RwSignal::new(None),

        is_locked: state.form_part(|form| form.has_errors),
    };
    let has_table = state.form_part(|form| form.has_table);
    let notice = state.form_part(|form| form.sheet.notice.clone());
    let has_fault_in_no_cell = move || {
        let sheet = &state.form.read().sheet;
        sheet.error.is_some() && sheet.cell_at_fault.is_none()
    };
    view! {
        <div class="stations" hidden=move || !has_table.get() && board.figures.with(|figures| figures.stations.is_empty())>
            {plan::plan(board)}
            <div class="sheet">
                {buttons(board)}
                <p class="notice" role="status">{move || notice.get()}</p>
                {editor::editor(board)}
                {airtime(board)}
                <details class="as-text" hidden=move || !has_table.get() node_ref=opens_when(has_fault_in_no_cell)>
                    <summary>"The table as text"</summary>
                    {fields(state, FieldPlace::UnderStationTable)}
                </details>
            </div>
        </div>
    }
    .into_any()
}

fn buttons(board: Board) -> impl IntoView {
    let count = move || board.figures.with(|figures| figures.stations.len());
    let is_full = move || board.is_locked.get() || count() >= MAX_STATIONS;
    // A hub cannot go while others exchange traffic with it, and its copy would have no traffic.
    let client = memo(move |_| {
        let index = board.selected.get().filter(|_| !board.is_locked.get())?;
        board.figures.with(|figures| {
            let station = figures.stations.get(index)?;
            figures.stations.iter().all(|other| other.peer != Some(index)).then(|| (index, station.name.clone()))
        })
    });
    let add = move |copy_of: Option<usize>| {
        let added = count();
        board.state.send(Edit::AddStation { copy_of });
        board.selected.set(Some(added));
    };
    let chosen = move || client.get().map(|(index, _)| index);
    let remove = move |_| {
        if let Some(station) = chosen() {
            board.state.send(Edit::RemoveStation(station));
        }
        board.selected.set(None);
    };
    view! {
        <div class="buttons">
            <button disabled=is_full on:click=move |_| add(None)>"Add a station"</button>
            <button disabled=move || is_full() || chosen().is_none() on:click=move |_| add(chosen())>"Copy"</button>
            <button disabled=move || count() <= 2 || chosen().is_none() on:click=remove>"Remove"</button>
            <span class="help">{move || client.get().map_or("Choose a client to copy or remove".into(), |(_, name)| name)}</span>
        </div>
    }
}

fn airtime(board: Board) -> impl IntoView {
    let shares = memo(move |_| board.figures.with(|figures| figures.airtime.clone()));
    let state = board.state;
    let part = move |Share { ink, share, .. }| view! { <span style=format!("flex:{share};background:{}", ink.css(state.theme.get()))></span> };
    let entry = move |Share { label, ink, share }| view! { <li>{swatch(state, ink)}{format!("{label} {}", show_percent(share))}</li> };
    view! {
        <div class="picture airtime">
            <h3>"Where the airtime goes"</h3>
            <div class="strip">{move || shares.get().into_iter().map(part).collect_view()}</div>
            <ul>{move || shares.get().into_iter().map(entry).collect_view()}</ul>
        </div>
    }
}
