//! One station's row: its cells, and what its flows get.

use leptos::prelude::*;
use web_sys::ClipboardEvent;

use super::Board;
use crate::chart::Ink;
use crate::screen::stations::FlowLine;
use crate::screen::{CellAddress, Edit, Heading, StationSheet};
use crate::web::reactive::{Derived, keyed, memo};
use crate::web::state::State;
use crate::web::ui::swatch;

pub fn row(board: Board, sheet: Derived<StationSheet>, index: usize) -> AnyView {
    let name = memo(move |_| sheet.read().rows.get(index).and_then(|cells| cells.first().cloned()));
    // While the table has an error its rows may differ from those that have figures, so the name decides.
    let station = memo(move |_| {
        let name = name.get()?;
        board.figures.with(|figures| figures.stations.iter().find(|station| station.name == name).cloned())
    });
    let figures = move |class: &'static str, pick: fn(&FlowLine) -> String| {
        let line = move |flow: &FlowLine| view! { <div class:starved=flow.is_starved>{pick(flow)}</div> };
        view! { <td class=class>{move || station.get().map(|station| station.flows.iter().map(line).collect_view())}</td> }
    };
    let headings = memo(move |_| sheet.read().headings.clone());
    let cell = move |heading| cell(board.state, sheet, CellAddress { row: index, heading });
    view! {
        <tr class:chosen=move || board.selected.get() == Some(index) on:focusin=move |_| board.selected.set(Some(index))>
            <td>{swatch(board.state, Ink::of_station(index))} {keyed(move || headings.get().into_iter().take(1), Heading::clone, cell)}</td>
            {figures("figure", |flow| format!("{} {}", if flow.is_up { "↑" } else { "↓" }, flow.mbps))}
            {figures("figure of-signal", |flow| flow.signal.clone())}
            {figures("figure of-signal", |flow| flow.snr.clone())}
            {figures("figure of-signal", |flow| flow.rate.clone())}
            {figures("figure", |flow| flow.delay.clone())}
            {figures("figure", |flow| flow.lost.clone())}
            <td class="figure">{move || station.get().map(|station| station.airtime)}</td>
            {keyed(move || headings.get().into_iter().skip(1), Heading::clone, move |heading| view! { <td>{cell(heading)}</td> })}
        </tr>
    }
    .into_any()
}

/// As in a spreadsheet, what is typed counts once the cell is left or Enter is pressed.
fn cell(state: State, sheet: Derived<StationSheet>, address: CellAddress) -> AnyView {
    let (row, heading, address) = (address.row, address.heading.text.clone(), StoredValue::new(address));
    let column = move || sheet.read().headings.iter().position(|heading| *heading == address.read_value().heading);
    let text_at = move |column: usize| sheet.read().rows.get(row)?.get(column).cloned();
    let text = memo(move |_| {
        let pending = state.pending.read().text_of_cell(&address.read_value()).map(str::to_owned);
        pending.or_else(|| text_at(column()?)).unwrap_or_default()
    });
    let is_at_fault = memo(move |_| column().is_some_and(|column| sheet.read().cell_at_fault == Some((row, column))));
    let edit = move |event| state.send(Edit::SetCell { cell: address.get_value(), text: event_target_value(&event) });
    let paste = move |event: ClipboardEvent| {
        let pasted = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if pasted.trim().contains(['\t', '\n']) {
            event.prevent_default();
            state.send(Edit::PasteCells { cell: address.get_value(), text: pasted });
        }
    };
    view! {
        <input
            type="text"
            autocomplete="off"
            autocapitalize="none"
            spellcheck="false"
            aria-label=move || format!("{heading} of {}", text_at(0).unwrap_or_default())
            aria-invalid=move || is_at_fault.get().to_string()
            aria-describedby=move || is_at_fault.get().then_some("cell-fault")
            prop:value=move || text.get()
            on:change=edit
            on:paste=paste
        />
    }
    .into_any()
}
