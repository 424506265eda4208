//! The table of stations, to edit and to paste into. A long one is shown a page at a time.

use leptos::prelude::*;

use super::Board;
use super::row::row;
use crate::screen::{Edit, Heading, StationSheet};
use crate::web::reactive::{Derived, effect, gradually, keyed, memo};

const ROWS_A_PAGE: usize = 16;
const ROWS_A_TASK: usize = 4;

pub fn editor(board: Board) -> impl IntoView {
    let state = board.state;
    let sheet: Derived<StationSheet> = state.form_part(|form| form.sheet.clone());
    let fault = memo(move |_| sheet.read().cell_at_fault);
    let (count, page) = (memo(move |_| sheet.read().rows.len()), RwSignal::new(0));
    effect(move || {
        if let Some(row) = fault.get().map(|(row, _)| row).or(board.selected.get()) {
            page.set(row / ROWS_A_PAGE);
        }
    });
    let rows = memo(move |_| {
        let first = ROWS_A_PAGE * page.get().min(count.get().saturating_sub(1) / ROWS_A_PAGE);
        first..count.get().min(first + ROWS_A_PAGE)
    });
    let columns = memo(move |_| sheet.read().headings.clone());
    let heading =
        |Heading { text, .. }| view! { <th scope="col">{if text.is_empty() { "unused".into() } else { text }}</th> };
    let missing = memo(move |_| sheet.read().missing_columns.clone());
    let add_column = move |event| state.send(Edit::AddColumn(event_target_value(&event)));
    let built = gradually(move || rows.get().len(), ROWS_A_TASK);
    let turn = move |pages: isize| page.set((rows.get().start / ROWS_A_PAGE).saturating_add_signed(pages));
    view! {
        <div class="table cells" class:no-signal=move || !board.figures.read().has_levels role="group" aria-label="Stations">
            <table>
                <thead>
                    <tr>
                        {move || columns.get().into_iter().take(1).map(heading).collect_view()}
                        <th scope="col">"Mb/s"</th>
                        {["dBm", "SNR", "Rate"].map(|heading| view! { <th scope="col" class="of-signal">{heading}</th> })}
                        <th scope="col">"Delay"</th><th scope="col">"Lost"</th><th scope="col">"Air"</th>
                        {move || columns.get().into_iter().skip(1).map(heading).collect_view()}
                    </tr>
                </thead>
                <tbody>{keyed(move || rows.get().take(built.get()), |index| *index, move |index| row(board, sheet, index))}</tbody>
            </table>
        </div>
        <p id="cell-fault" class="help error">{move || sheet.read().error.clone()}</p>
        <div class="buttons">
            <p class="help">
                "↑ is traffic up to the station in “to”, and ↓ down from it. Air is the share of time that it sends. For TCP the delay is the round trip under load. A starred delay is the wait for the channel, at the 99th percentile. You can paste cells from a spreadsheet."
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
