//! Draws a chart. We work out the ranges, ticks and clipping ourselves, because the plotters crate moves points that
//! are out of range onto the edge of the plot, and hangs on some degenerate ranges.

use plotters::prelude::DrawingBackend;
use plotters::style::text_anchor::HPos;

use super::draw_map::{draw_cells, draw_hatching};
use super::pen::{Pen, Position};
use super::plot_area::{CHARACTER_WIDTH, FONT_SIZE};
use super::{Chart, Guide, Ink, PlotArea, Point, Series, Style};
use crate::numeric::Sort;

pub fn draw<B: DrawingBackend>(pen: &mut Pen<B>, chart: &Chart, area: &PlotArea) {
    draw_axes(pen, chart, area);
    if let Some(map) = &chart.map {
        draw_cells(pen, map, area);
        if chart.visible().any(|series| series.style == Style::Hatched) {
            draw_hatching(pen, map, area);
        }
    }
    let mut labelled_until = f64::NEG_INFINITY;
    let mut guides: Vec<&Guide> = chart.guides.iter().collect();
    guides.order_by(|a, b| a.at.total_cmp(&b.at));
    for guide in guides {
        draw_guide(pen, area, guide, &mut labelled_until);
    }
    for series in chart.visible() {
        if chart.map.is_some() {
            draw_outline(pen, area, series);
        }
        draw_series(pen, area, series);
    }
}

/// Draws a white outline under a series, so that it stands out from a map's colours.
fn draw_outline<B: DrawingBackend>(pen: &mut Pen<B>, area: &PlotArea, series: &Series) {
    for path in visible_paths(area, &series.points) {
        pen.path(&path, Ink::White, 4.5);
    }
    let radius = if series.style == Style::Rings { 8.5 } else { 4.0 };
    for position in series.points.iter().filter_map(|point| area.position(point)).filter(|&at| area.holds(at)) {
        pen.circle(position, radius, Ink::White, true);
    }
}

fn draw_axes<B: DrawingBackend>(pen: &mut Pen<B>, chart: &Chart, area: &PlotArea) {
    let &PlotArea { left, right, top, bottom, .. } = area;
    for (down, label) in area.y_ticks.iter().filter_map(|(y, label)| Some((area.down(*y)?, label))) {
        // A map has no grid lines, since they would show through its blank cells.
        if chart.map.is_none() {
            pen.rectangle((left, down), (right, down + 0.75), Ink::Grid);
        }
        pen.text(label, (left - 5.0, down), FONT_SIZE, Ink::Grey, HPos::Right);
    }
    for (across, label) in area.x_ticks.iter().filter_map(|(x, label)| Some((area.across(*x)?, label))) {
        pen.rectangle((across, bottom), (across + 0.75, bottom + 4.0), Ink::Faint);
        pen.text(label, (across, bottom + 1.1 * FONT_SIZE), FONT_SIZE, Ink::Grey, HPos::Center);
    }
    pen.rectangle((left, bottom), (right, bottom + 0.75), Ink::Faint);
    pen.text(&chart.x.label, ((left + right) / 2.0, bottom + 2.5 * FONT_SIZE), FONT_SIZE, Ink::Text, HPos::Center);
    for (down, label) in area.second_ticks.iter().filter_map(|(y, label)| Some((area.down(*y)?, label))) {
        pen.rectangle((right, down), (right + 4.0, down + 0.75), Ink::Faint);
        pen.text(label, (right + 7.0, down), FONT_SIZE, Ink::Grey, HPos::Left);
    }
    if let Some((label, _)) = &chart.second_scale {
        pen.upright_text(label, (area.width - 0.7 * FONT_SIZE, (top + bottom) / 2.0), FONT_SIZE);
    }
    if chart.y.rows.is_empty() {
        pen.upright_text(&chart.y.label, (0.7 * FONT_SIZE, (top + bottom) / 2.0), FONT_SIZE);
    }
}

/// Draws a guide and its label. `labelled_until` is where the last vertical guide's label ended. A label that would
/// overlap that one is drawn a line lower.
fn draw_guide<B: DrawingBackend>(pen: &mut Pen<B>, area: &PlotArea, guide: &Guide, labelled_until: &mut f64) {
    let &PlotArea { left, right, top, bottom, .. } = area;
    let size = FONT_SIZE - 1.0;
    if !guide.vertical {
        if let Some(down) = area.down(guide.at).filter(|&down| area.holds((left, down))) {
            pen.dashed(&[(left, down), (right, down)], Ink::Text, 1.0);
            pen.text(&guide.label, (right, down - 0.7 * size), size, Ink::Text, HPos::Right);
        }
    } else if let Some(across) = area.across(guide.at).filter(|&across| area.holds((across, top))) {
        pen.rectangle((across - 0.5, top - 2.0), (across + 0.5, bottom), Ink::Faint);
        let half_width = guide.label.chars().count() as f64 * CHARACTER_WIDTH / 2.2;
        let centre = across.min(right + FONT_SIZE - half_width).max(half_width);
        if centre - half_width > *labelled_until {
            pen.text(&guide.label, (centre, top - 0.8 * size), size, Ink::Grey, HPos::Center);
            *labelled_until = centre + half_width;
        } else {
            pen.text(&guide.label, (across + 4.0, top + 0.5 * size), size, Ink::Grey, HPos::Left);
        }
    }
}

fn draw_series<B: DrawingBackend>(pen: &mut Pen<B>, area: &PlotArea, series: &Series) {
    let ink = series.ink;
    let radius = match series.style {
        Style::Spans(height) => {
            return series.points.iter().for_each(|point| draw_span(pen, area, point, height, ink).unwrap_or(()));
        }
        Style::Dashed => {
            return visible_paths(area, &series.points).iter().for_each(|path| pen.dashed(path, ink, 1.6));
        }
        Style::Line | Style::Hatched => None,
        Style::LineAndDots => Some(2.6),
        Style::Dots => Some(3.0),
        Style::Specks => Some(1.8),
        Style::Rings => Some(6.0),
    };
    if matches!(series.style, Style::Line | Style::LineAndDots) {
        for path in &visible_paths(area, &series.points) {
            pen.path(path, ink, 1.8);
        }
    }
    for (index, point) in series.points.iter().enumerate() {
        let Some(position) = area.position(point).filter(|&position| area.holds(position)) else { continue };
        let has_value = |index: usize| series.points.get(index).is_some_and(|point| point.y.is_some());
        let isolated = !has_value(index.wrapping_sub(1)) && !has_value(index + 1);
        if let Some(radius) = radius.or(isolated.then_some(2.0)) {
            pen.circle(position, radius, ink, series.style != Style::Rings);
        }
        if let Some((y, error)) = point.y.zip(point.error) {
            let [high, low] =
                [y + error, y - error].map(|end| area.down(end).unwrap_or(area.bottom).clamp(area.top, area.bottom));
            if low - high > 2.0 {
                pen.rectangle((position.0 - 0.5, high), (position.0 + 0.5, low), ink);
                for end in [high, low] {
                    pen.rectangle((position.0 - 3.5, end - 0.5), (position.0 + 3.5, end + 0.5), ink);
                }
            }
        }
    }
}

fn draw_span<B: DrawingBackend>(pen: &mut Pen<B>, area: &PlotArea, point: &Point, height: f64, ink: Ink) -> Option<()> {
    let (start, down) = area.position(point)?;
    let [(start, _), (end, _)] = area.clip((start, down), (area.across(point.until?)?, down))?;
    let half = height * (area.down(1.0)? - area.down(0.0)?).abs().min(50.0) / 2.0;
    pen.rectangle((start.min(end), down - half), (start.max(end), down + half), ink);
    Some(())
}

/// The line through `points`, broken where a value is missing or the line leaves the plot.
pub(super) fn visible_paths(area: &PlotArea, points: &[Point]) -> Vec<Vec<Position>> {
    let mut paths: Vec<Vec<Position>> = Vec::new();
    let segments = points.windows(2).filter_map(|ends| area.clip(area.position(&ends[0])?, area.position(&ends[1])?));
    for [from, to] in segments {
        let continues =
            |path: &&mut Vec<Position>| path.last().is_some_and(|end| (end.0 - from.0).hypot(end.1 - from.1) < 1e-6);
        match paths.last_mut().filter(continues) {
            Some(path) => path.push(to),
            None => paths.push(vec![from, to]),
        }
    }
    paths
}
