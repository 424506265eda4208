//! A chart's canvas, kept sharp at any size and pixel density.

use leptos::html::Canvas;
use leptos::prelude::*;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ResizeObserver};

use super::cursor::Cursor;
use crate::chart::{Chart, Pen, PlotArea, Theme, draw};
use crate::web::browser;
use crate::web::reactive::{Derived, effect, memo};
use crate::web::state::State;

pub fn canvas(state: State, chart: Derived<Chart>) -> AnyView {
    let element = NodeRef::<Canvas>::new();
    let size = RwSignal::new((0.0, 0.0));
    element.on_load(move |canvas| watch_size(&canvas, size));
    effect(move || {
        if let Some(canvas) = element.get().filter(|_| size.get().0 > 0.0) {
            chart.with(|chart| paint(canvas, chart, size.get(), state.pixel_ratio.get(), state.theme.get()));
        }
    });
    let cursor = Cursor::new(state, chart, size);
    let label = memo(move |_| {
        let chart = chart.read();
        let keys = if chart.map.is_some() {
            "read the cells, Enter moves the scenario to one"
        } else {
            "read the values, Enter uses one"
        };
        format!("{}. Arrow keys {keys}, and + and - zoom.", chart.title)
    });
    view! {
        <div class="surface">
            <canvas
                node_ref=element
                role="img"
                tabindex="0"
                aria-label=move || label.get()
                on:pointerdown=move |event| cursor.press(&event)
                on:pointermove=move |event| cursor.drag(&event)
                on:pointerup=move |event| cursor.release(&event)
                on:pointerleave=move |event| cursor.leave(&event)
                on:pointercancel=move |_| cursor.clear()
                on:keydown=move |event| cursor.key(&event)
                on:blur=move |_| cursor.clear()
            ></canvas>
            {cursor.overlay()}
        </div>
    }
    .into_any()
}

fn watch_size(canvas: &HtmlCanvasElement, size: RwSignal<(f64, f64)>) {
    let watched = canvas.clone();
    let on_resize = Closure::<dyn Fn()>::new(move || {
        let bounds = watched.get_bounding_client_rect();
        let record = move || _ = size.try_set((bounds.width(), bounds.height()));
        // A view's charts are all laid out in one frame. All but the first are then painted in tasks of their own.
        let is_first = document().query_selector("canvas").ok().flatten().is_some_and(|first| first == **watched);
        if !is_first && size.try_get_untracked() == Some((0.0, 0.0)) { browser::later(record) } else { record() }
    });
    let Ok(observer) = ResizeObserver::new(on_resize.as_ref().unchecked_ref()) else { return };
    observer.observe(canvas);
    let held = StoredValue::new_local((observer, on_resize));
    on_cleanup(move || held.try_with_value(|(observer, _)| observer.disconnect()).unwrap_or_default());
}

fn paint(canvas: HtmlCanvasElement, chart: &Chart, (width, height): (f64, f64), scale: f64, theme: Theme) {
    let [pixels_across, pixels_down] = [width, height].map(|length| (length * scale).round() as u32);
    if (canvas.width(), canvas.height()) != (pixels_across, pixels_down) {
        canvas.set_width(pixels_across);
        canvas.set_height(pixels_down);
    }
    if let Ok(Some(context)) = canvas.get_context("2d") {
        context.unchecked_into::<CanvasRenderingContext2d>().clear_rect(
            0.0,
            0.0,
            pixels_across.into(),
            pixels_down.into(),
        );
    }
    if let Some(backend) = CanvasBackend::with_canvas_object(canvas) {
        draw(
            &mut Pen { backend, theme, scale, font_factor: 1.0, offset: 0.0 },
            chart,
            &PlotArea::new(chart, width, height),
        );
    }
}
