//! One station's row: its cells, and what its flows get.

use leptos::prelude::*;
use web_sys::ClipboardEvent;

use super::editor::Editor;
use crate::chart::Ink;
use crate::screen::stations::FlowLine;
use crate::web::reactive::{keyed, memo};
use crate::web::ui::swatch;

pub fn row(editor: Editor, index: usize, columns: Memo<Vec<String>>) -> AnyView {
    let board = editor.board;
    let name = memo(move |_| editor.grid.get().rows.get(index).and_then(|cells| cells.first().cloned()));
    // While the table has an error its rows may differ from those that have figures, so the name decides.
    let station = memo(move |_| {
        let name = name.get()?;
        board.figures.with(|figures| figures.stations.iter().find(|station| station.name == name).cloned())
    });
    let figures = move |pick: fn(&FlowLine) -> String| {
        let line = move |flow: &FlowLine| view! { <div class:starved=flow.is_starved>{pick(flow)}</div> };
        view! { <td class="figure">{move || station.get().map(|station| station.flows.iter().map(line).collect_view())}</td> }
    };
    // A faulty table may repeat a header, so each is known by its text and its place among its like.
    let others = move || {
        let columns = columns.get();
        let repeats = |at: usize| columns[..at].iter().filter(|earlier| **earlier == columns[at]).count();
        (1..columns.len()).map(|at| (columns[at].clone(), repeats(at))).collect::<Vec<_>>()
    };
    let other_cell = move |(header, repeat): (String, usize)| {
        let column = move || {
            columns.get().iter().enumerate().filter(|(_, other)| **other == header).nth(repeat).map(|(at, _)| at)
        };
        view! { <td>{cell(editor, index, memo(move |_| column().unwrap_or(0)))}</td> }
    };
    view! {
        <tr class:chosen=move || board.selected.get() == Some(index) on:focusin=move |_| board.selected.set(Some(index))>
            <td>{swatch(board.state, Ink::of_station(index))} {cell(editor, index, memo(|_| 0))}</td>
            {figures(|flow| format!("{} {}", if flow.is_up { "↑" } else { "↓" }, flow.mbps))}
            {figures(|flow| flow.delay.clone())}
            {figures(|flow| flow.lost.clone())}
            <td class="figure">{move || station.get().map(|station| station.airtime)}</td>
            {keyed(others, Clone::clone, other_cell)}
        </tr>
    }
    .into_any()
}

/// As in a spreadsheet, what is typed counts once the cell is left or Enter is pressed.
fn cell(editor: Editor, row: usize, column: Memo<usize>) -> AnyView {
    let header = move || editor.grid.get().columns.get(column.get()).cloned().unwrap_or_default();
    let text_at = move |column: usize| {
        editor.grid.get().rows.get(row).and_then(|cells| cells.get(column).cloned()).unwrap_or_default()
    };
    let text = memo(move |_| text_at(column.get()));
    let is_at_fault = move || editor.fault.get() == Some((row, column.get()));
    let edit = move |event| {
        editor.change(|mut grid| {
            grid.set(row, column.get_untracked(), &event_target_value(&event));
            grid.text()
        });
    };
    let paste = move |event: ClipboardEvent| {
        let pasted = event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if pasted.trim().contains(['\t', '\n']) {
            event.prevent_default();
            editor.change(|grid| grid.text_after_pasting((row, column.get_untracked()), &pasted));
        }
    };
    view! {
        <input
            type="text"
            autocomplete="off"
            autocapitalize="none"
            spellcheck="false"
            aria-label=move || format!("{} of {}", header(), text_at(0))
            aria-invalid=move || is_at_fault().to_string()
            aria-describedby=move || is_at_fault().then_some("cell-fault")
            prop:value=text
            on:change=edit
            on:paste=paste
        />
    }
    .into_any()
}
