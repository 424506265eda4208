//! Tables of figures.

use leptos::prelude::*;

use super::with_subscripts;
use crate::chart::Theme;
use crate::screen::{Row, Table};

/// The box around it stays, so that it keeps its focus and scroll while the figures change.
pub fn table(label: String, table: impl Fn() -> (Table, Theme) + Send + 'static) -> AnyView {
    let content = move || {
        let (Table { caption, header, rows }, theme) = table();
        let columns = header.len().saturating_sub(1);
        let row = |Row { name, ink, cells }| {
            let span = if cells.len() == 1 { columns } else { 1 };
            let cell = |(value, remark): (String, String)| {
                view! { <td colspan=span>{value} {(!remark.is_empty()).then(|| view! { " " <small>{remark}</small> })}</td> }
            };
            let swatch =
                ink.map(|ink| view! { <span class="swatch" style=format!("background:{}", ink.css(theme))></span> });
            view! { <tr><th scope="row">{swatch} {name}</th> {cells.into_iter().map(cell).collect_view()}</tr> }
        };
        view! {
            <caption>{with_subscripts(&caption)}</caption>
            <thead><tr>{header.iter().map(|name| view! { <th scope="col">{with_subscripts(name)}</th> }).collect_view()}</tr></thead>
            <tbody>{rows.into_iter().map(row).collect_view()}</tbody>
        }
    };
    view! { <div class="table" tabindex="0" role="group" aria-label=label><table>{content}</table></div> }.into_any()
}
