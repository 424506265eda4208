//! One chart with its tools, legend and table form.

mod canvas;
mod cell_cursor;
mod cursor;
pub mod legend;

use leptos::prelude::*;
use plotters_canvas::CanvasBackend;

use super::table::table;
use super::with_subscripts;
use crate::chart::export::{self, Figure, TableForm};
use crate::chart::{Chart, Size};
use crate::web::reactive::{Derived, effect, memo};

use crate::screen::{Edit, Row, Table};
use crate::web::state::State;
use crate::web::{address, browser};

pub fn plot(state: State, id: String) -> AnyView {
    let id = StoredValue::new(id);
    // While its view is being replaced, a chart keeps its last content.
    let chart = memo(move |last: Option<&Chart>| {
        let picture = state.picture.read();
        let mut charts = picture.iter().flat_map(|picture| &picture.report.charts);
        charts.find(|chart| chart.id == *id.read_value()).or(last).cloned().unwrap_or_default()
    });
    let title = memo(move |_| chart.with(|chart| chart.title.clone()));
    let as_table = RwSignal::new(false);
    let table_form = memo(move |_| {
        let TableForm { caption, header, rows } = chart.with(export::table);
        let row = |mut cells: Vec<String>| Row::new(cells.remove(0), None, cells);
        Table { caption, header, rows: rows.into_iter().map(row).collect() }
    });
    let is_large = memo(move |_| chart.read().is_enlarged);
    let class = move || match chart.with(|chart| chart.size) {
        _ if is_large.get() => "plot large",
        Size::Low => "plot low",
        Size::Usual => "plot",
        Size::Wide => "plot wide",
        Size::Large => "plot wide tall",
    };
    let was_clicked = StoredValue::new(false);
    let enlarge = move |_| {
        was_clicked.set_value(true);
        state.send(Edit::ToggleEnlarged(id.get_value()));
    };
    effect(move || {
        if is_large.get() && was_clicked.get_value() {
            browser::scroll_to(format!(".large[data-chart={}]", id.get_value()));
        }
    });
    // Enlarged, a chart may be far from the view's legend.
    let own_legend = memo(move |_| {
        chart.with(|chart| legend::entries(Some(chart).filter(|chart| !chart.shares_legend || is_large.get())))
    });
    view! {
        <figure class=class data-chart=id.get_value()>
            <figcaption>
                <h3>{move || with_subscripts(&title.get())}</h3>
                <p class="help">{move || chart.with(|chart| chart.help.clone())}</p>
            </figcaption>
            <button class="enlarge" aria-label="Enlarge" title="Enlarge" aria-pressed=move || is_large.get().to_string() on:click=enlarge></button>
            {move || if as_table.get() { table(state, title.get_untracked(), table_form) } else { canvas::canvas(state, chart) }}
            {legend::legend(state, own_legend)}
            {tools(state, chart, as_table)}
        </figure>
    }
    .into_any()
}

fn tools(state: State, chart: Derived<Chart>, as_table: RwSignal<bool>) -> impl IntoView {
    let id = move || chart.read().id.clone();
    let zoomed = move || chart.read().is_zoomed;
    let unzoom = move |_| state.send(Edit::Zoom { chart: id(), range: None });
    let switch_axis = move |_| state.send(Edit::ToggleLogAxis(id()));
    let save_button = move |format: &'static str| {
        let save = move |_| save(state, &chart.read(), format);
        view! { <button aria-label=format!("Download {format}") on:click=save>{format}</button> }
    };
    view! {
        <div class="tools">
            <button hidden=move || !zoomed() on:click=unzoom>"Reset zoom"</button>
            <button hidden=move || chart.with(|chart| !chart.y.rows.is_empty()) aria-pressed=move || chart.with(|chart| chart.figure_axis().log).to_string() on:click=switch_axis>"Log"</button>
            <button aria-pressed=move || as_table.get().to_string() on:click=move |_| as_table.update(|as_table| *as_table = !*as_table)>"Table"</button>
            <span class="saves">{["CSV", "SVG", "PNG"].map(save_button)}</span>
        </div>
    }
}

fn save(state: State, chart: &Chart, format: &str) {
    let Some(picture) = state.picture.get_untracked() else { return };
    let link = address::full_link(&picture.link);
    let (name, figure) = (format!("slotwise-{}.{}", chart.id, format.to_ascii_lowercase()), Figure::new(chart, &link));
    match format {
        "CSV" => browser::download_bytes(&name, "text/csv", export::csv(chart, &link).as_bytes()),
        "SVG" => browser::download_bytes(&name, "image/svg+xml", figure.svg().as_bytes()),
        _ => {
            let paint = |canvas| {
                if let Some(backend) = CanvasBackend::with_canvas_object(canvas) {
                    figure.draw(backend, 1.0);
                }
            };
            browser::download_picture(name, figure.size(), paint);
        }
    }
}
