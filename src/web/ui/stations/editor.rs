//! The table of stations, to edit and to paste into. A long one is shown a page at a time.

use std::sync::Arc;

use leptos::prelude::*;

use super::Board;
use super::row::row;
use crate::form::sheet::{grid, store_table};
use crate::parameters::table::Grid;
use crate::parameters::{Cause, InputError, Key};
use crate::web::reactive::{effect, keyed, memo};

const ROWS_A_PAGE: usize = 16;

#[derive(Clone, Copy)]
pub struct Editor {
    pub board: Board,
    pub grid: Memo<Arc<Grid>>,
    /// The row and column that the link's error is about.
    pub fault: Memo<Option<(usize, usize)>>,
}

impl Editor {
    /// Stores the text that `change` makes of the table.
    pub fn change(self, change: impl FnOnce(Grid) -> String) {
        let text = change(Grid::clone(&self.grid.get_untracked()));
        self.board.state.change(None, |link| store_table(&mut link.settings, &text));
    }
}

pub fn is_fault_of_whole_table(error: &InputError) -> bool {
    error.field() == Key::Stations.name() && !matches!(error.cause, Cause::InCell { .. })
}

pub fn editor(board: Board) -> impl IntoView {
    let (state, added) = (board.state, RwSignal::new(Vec::new()));
    let grid = memo(move |_| {
        let request = state.request.get();
        let scenario = request.as_ref().map(|request| &request.scenario);
        Arc::new(state.link.with(|link| grid(&link.settings, scenario, &added.get())))
    });
    let error = memo(move |_| state.errors().into_iter().find(|error| error.field() == Key::Stations.name()));
    let fault = memo(move |_| grid.get().cell_at_fault(&error.get()?.cause));
    let editor = Editor { board, grid, fault };

    let (count, page) = (memo(move |_| grid.get().rows.len()), RwSignal::new(0));
    effect(move || {
        if let Some(row) = fault.get().map(|(row, _)| row).or(board.selected.get()) {
            page.set(row / ROWS_A_PAGE);
        }
    });
    let rows = memo(move |_| {
        let first = ROWS_A_PAGE * page.get().min(count.get().saturating_sub(1) / ROWS_A_PAGE);
        first..count.get().min(first + ROWS_A_PAGE)
    });
    let columns = memo(move |_| grid.get().columns.clone());
    let heading = |name: String| view! { <th scope="col">{if name.is_empty() { "unused".into() } else { name }}</th> };
    let missing = memo(move |_| {
        let phy = state.request.with(|request| request.as_ref().map(|request| request.scenario.phy()));
        grid.get().missing_columns(|key| phy.is_none_or(key.parameter().exists_on_phy))
    });
    let add_column = move |event| added.update(|added| added.push(event_target_value(&event)));
    let turn = move |pages: isize| page.set((rows.get().start / ROWS_A_PAGE).saturating_add_signed(pages));
    view! {
        <div class="table cells" role="group" aria-label="Stations">
            <table>
                <thead>
                    <tr>
                        {move || columns.get().into_iter().take(1).map(heading).collect_view()}
                        <th scope="col">"Mb/s"</th><th scope="col">"Delay"</th><th scope="col">"Lost"</th><th scope="col">"Air"</th>
                        {move || columns.get().into_iter().skip(1).map(heading).collect_view()}
                    </tr>
                </thead>
                <tbody>{keyed(move || rows.get(), |index| *index, move |index| row(editor, index, columns))}</tbody>
            </table>
        </div>
        <p id="cell-fault" class="help error">{move || error.get().map(|error| error.cause.to_string())}</p>
        <div class="buttons">
            <p class="help">
                "↑ is traffic up to the station in “to”, and ↓ down from it. Air is the share of time that it sends. A starred delay is the wait for the channel, at the 99th percentile. You can paste cells from a spreadsheet."
            </p>
            <span class="pages" hidden=move || count.get() <= ROWS_A_PAGE>
                <button aria-label="Earlier rows" disabled=move || rows.get().start == 0 on:click=move |_| turn(-1)>"‹"</button>
                {move || format!("{}–{} of {}", rows.get().start + 1, rows.get().end, count.get())}
                <button aria-label="Later rows" disabled=move || rows.get().end == count.get() on:click=move |_| turn(1)>"›"</button>
            </span>
            <select aria-label="Add a column" on:change=add_column prop:value=move || missing.with(|_| "")>
                <option value="">"Add a column"</option>
                {keyed(move || missing.get(), String::clone, |name| view! { <option>{name}</option> })}
            </select>
        </div>
    }
}
