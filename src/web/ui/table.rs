//! Tables of figures.

use leptos::prelude::*;

use super::{swatch, with_subscripts};
use crate::screen::{Row, Table};
use crate::web::reactive::{Derived, gradually, keyed, memo};
use crate::web::state::State;

const CELLS_A_TASK: usize = 150;

/// The box around it stays, so that it keeps its focus and scroll while the figures change.
pub fn table(state: State, label: String, table: Derived<Table>) -> AnyView {
    let header = memo(move |_| table.read().header.clone());
    let caption = memo(move |_| table.read().caption.clone());
    let rows_a_task = CELLS_A_TASK.div_ceil(header.get_untracked().len().max(1));
    let count = gradually(move || table.read().rows.len(), rows_a_task);
    let heading = |name: &String| view! { <th scope="col">{with_subscripts(name)}</th> };
    view! {
        <div class="table" tabindex="0" role="group" aria-label=label>
            <table>
                <caption>{move || with_subscripts(&caption.read())}</caption>
                <thead><tr>{move || header.read().iter().map(heading).collect_view()}</tr></thead>
                <tbody>{keyed(move || 0..count.get(), |index| *index, move |index| row(state, table, index))}</tbody>
            </table>
        </div>
    }
    .into_any()
}

/// It is drawn again only if its own figures change.
fn row(state: State, table: Derived<Table>, index: usize) -> AnyView {
    let row = memo(move |_| table.read().rows.get(index).cloned().unwrap_or_default());
    let columns = memo(move |_| table.read().header.len().saturating_sub(1));
    let content = move || {
        let Row { name, ink, cells } = row.get();
        let span = (cells.len() == 1).then(|| columns.get().to_string());
        let cell = |(value, remark): (String, String)| {
            view! { <td colspan=span.clone()>{value} {(!remark.is_empty()).then(|| view! { " " <small>{remark}</small> })}</td> }
        };
        view! { <th scope="row">{ink.map(|ink| swatch(state, ink))} {name}</th> {cells.into_iter().map(cell).collect_view()} }
    };
    view! { <tr>{content}</tr> }.into_any()
}
