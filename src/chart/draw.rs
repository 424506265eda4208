//! Draws a chart on any plotters backend. Ranges, ticks and clipping are our own: plotters clamps points that are
//! out of range, and hangs on some degenerate ranges.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::frame::{CHARACTER_WIDTH, FONT_SIZE};
use super::{Chart, Frame, Guide, Ink, Point, Series, Style, Theme};

type Position = (f64, f64);

/// Takes positions in CSS pixels, and draws in the backend's whole device pixels.
pub struct Pen<B> {
    pub backend: B,
    pub theme: Theme,
    /// Device pixels for one CSS pixel.
    pub scale: f64,
    /// The backend's font size for a height of one device pixel.
    pub font_factor: f64,
    /// Where the drawing starts, from the top.
    pub offset: f64,
}

// A backend fails only when its canvas is gone, and then there is no one to tell: so results are dropped.
impl<B: DrawingBackend> Pen<B> {
    fn device(&self, (across, down): Position) -> (i32, i32) {
        ((across * self.scale).round() as i32, ((down + self.offset) * self.scale).round() as i32)
    }

    fn colour(&self, ink: Ink) -> RGBColor {
        let (red, green, blue) = ink.rgb(self.theme);
        RGBColor(red, green, blue)
    }

    fn stroke(&self, ink: Ink, width: f64) -> ShapeStyle {
        self.colour(ink).stroke_width((width * self.scale).round().max(1.0) as u32)
    }

    /// At least one device pixel in each direction, so that a thin rectangle is a crisp line.
    fn rectangle(&mut self, from: Position, to: Position, ink: Ink) {
        let (from, to, colour) = (self.device(from), self.device(to), self.colour(ink));
        self.backend.draw_rect(from, (to.0.max(from.0 + 1), to.1.max(from.1 + 1)), &colour, true).ok();
    }

    fn path(&mut self, path: &[Position], ink: Ink, width: f64) {
        let (path, style) =
            (path.iter().map(|&position| self.device(position)).collect::<Vec<_>>(), self.stroke(ink, width));
        self.backend.draw_path(path, &style).ok();
    }

    fn dashed(&mut self, path: &[Position], ink: Ink, width: f64) {
        const PERIOD: f64 = 9.0;
        const DASH: f64 = 5.0;
        let mut travelled = 0.0;
        for ends in path.windows(2) {
            let (run, rise) = (ends[1].0 - ends[0].0, ends[1].1 - ends[0].1);
            let length = run.hypot(rise);
            let at = |distance: f64| (ends[0].0 + run * distance / length, ends[0].1 + rise * distance / length);
            let mut start = -(travelled % PERIOD);
            while start < length && length > 0.0 {
                if start + DASH > 0.0 {
                    self.path(&[at(start.max(0.0)), at((start + DASH).min(length))], ink, width);
                }
                start += PERIOD;
            }
            travelled += length;
        }
    }

    fn circle(&mut self, centre: Position, radius: f64, ink: Ink, filled: bool) {
        let (centre, style) = (self.device(centre), self.stroke(ink, 1.6));
        self.backend.draw_circle(centre, (radius * self.scale).round() as u32, &style, filled).ok();
    }

    fn font(&self, size: f64, ink: Ink, anchor: HPos) -> TextStyle<'static> {
        let font = FontDesc::new(FontFamily::SansSerif, size * self.scale * self.font_factor, FontStyle::Normal);
        font.color(&self.colour(ink)).pos(Pos::new(anchor, VPos::Center))
    }

    pub fn text(&mut self, text: &str, position: Position, size: f64, ink: Ink, anchor: HPos) {
        let (font, position) = (self.font(size, ink, anchor), self.device(position));
        self.backend.draw_text(text, &font, position).ok();
    }

    /// The series' mark in a legend, centred on `position`.
    pub fn sample(&mut self, series: &Series, (across, down): Position) {
        let line = [(across - 9.0, down), (across + 9.0, down)];
        match series.style {
            Style::Line | Style::LineAndDots => self.path(&line, series.ink, 2.0),
            Style::Dashed => self.dashed(&line, series.ink, 1.6),
            Style::Spans(_) => self.rectangle((across - 9.0, down - 4.0), (across + 9.0, down + 4.0), series.ink),
            style => self.circle((across, down), 3.5, series.ink, style != Style::Rings),
        }
    }
}

pub fn draw<B: DrawingBackend>(pen: &mut Pen<B>, chart: &Chart, frame: &Frame) {
    draw_axes(pen, chart, frame);
    let mut labelled_until = f64::NEG_INFINITY;
    let mut guides: Vec<&Guide> = chart.guides.iter().collect();
    guides.sort_by(|a, b| a.at.total_cmp(&b.at));
    guides.into_iter().for_each(|guide| draw_guide(pen, frame, guide, &mut labelled_until));
    chart.visible().for_each(|series| draw_series(pen, frame, series));
}

fn draw_axes<B: DrawingBackend>(pen: &mut Pen<B>, chart: &Chart, frame: &Frame) {
    let &Frame { left, right, top, bottom, .. } = frame;
    for (down, label) in frame.y_ticks.iter().filter_map(|(y, label)| Some((frame.down(*y)?, label))) {
        pen.rectangle((left, down), (right, down + 0.75), Ink::Grid);
        pen.text(label, (left - 5.0, down), FONT_SIZE, Ink::Grey, HPos::Right);
    }
    for (across, label) in frame.x_ticks.iter().filter_map(|(x, label)| Some((frame.across(*x)?, label))) {
        pen.rectangle((across, bottom), (across + 0.75, bottom + 4.0), Ink::Faint);
        pen.text(label, (across, bottom + 1.1 * FONT_SIZE), FONT_SIZE, Ink::Grey, HPos::Center);
    }
    pen.rectangle((left, bottom), (right, bottom + 0.75), Ink::Faint);
    pen.text(&chart.x.label, ((left + right) / 2.0, bottom + 2.5 * FONT_SIZE), FONT_SIZE, Ink::Text, HPos::Center);
    if chart.y.rows.is_empty() {
        let upright = pen.font(FONT_SIZE, Ink::Text, HPos::Center).transform(FontTransform::Rotate270);
        let position = pen.device((0.7 * FONT_SIZE, (top + bottom) / 2.0));
        pen.backend.draw_text(&chart.y.label, &upright, position).ok();
    }
}

/// `labelled_until` is where the last vertical guide's label ended; one that would overlap it goes a line lower.
fn draw_guide<B: DrawingBackend>(pen: &mut Pen<B>, frame: &Frame, guide: &Guide, labelled_until: &mut f64) {
    let &Frame { left, right, top, bottom, .. } = frame;
    let size = FONT_SIZE - 1.0;
    if !guide.vertical {
        if let Some(down) = frame.down(guide.at).filter(|&down| frame.holds((left, down))) {
            pen.dashed(&[(left, down), (right, down)], Ink::Text, 1.0);
            pen.text(&guide.label, (right, down - 0.7 * size), size, Ink::Text, HPos::Right);
        }
    } else if let Some(across) = frame.across(guide.at).filter(|&across| frame.holds((across, top))) {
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

fn draw_series<B: DrawingBackend>(pen: &mut Pen<B>, frame: &Frame, series: &Series) {
    let ink = series.ink;
    let radius = match series.style {
        Style::Spans(height) => {
            return series.points.iter().for_each(|point| draw_span(pen, frame, point, height, ink).unwrap_or(()));
        }
        Style::Dashed => {
            return visible_paths(frame, &series.points).iter().for_each(|path| pen.dashed(path, ink, 1.6));
        }
        Style::Line => None,
        Style::LineAndDots => Some(2.6),
        Style::Dots => Some(3.0),
        Style::Specks => Some(1.8),
        Style::Rings => Some(6.0),
    };
    if matches!(series.style, Style::Line | Style::LineAndDots) {
        visible_paths(frame, &series.points).iter().for_each(|path| pen.path(path, ink, 1.8));
    }
    for (index, point) in series.points.iter().enumerate() {
        let Some(position) = frame.position(point).filter(|&position| frame.holds(position)) else { continue };
        let has_value = |index: usize| series.points.get(index).is_some_and(|point| point.y.is_some());
        let isolated = !has_value(index.wrapping_sub(1)) && !has_value(index + 1);
        if let Some(radius) = radius.or(isolated.then_some(2.0)) {
            pen.circle(position, radius, ink, series.style != Style::Rings);
        }
        if let Some((y, error)) = point.y.zip(point.error) {
            let [high, low] = [y + error, y - error]
                .map(|end| frame.down(end).unwrap_or(frame.bottom).clamp(frame.top, frame.bottom));
            if low - high > 2.0 {
                pen.rectangle((position.0 - 0.5, high), (position.0 + 0.5, low), ink);
                [high, low]
                    .into_iter()
                    .for_each(|end| pen.rectangle((position.0 - 3.5, end - 0.5), (position.0 + 3.5, end + 0.5), ink));
            }
        }
    }
}

fn draw_span<B: DrawingBackend>(pen: &mut Pen<B>, frame: &Frame, point: &Point, height: f64, ink: Ink) -> Option<()> {
    let (start, down) = frame.position(point)?;
    let [(start, _), (end, _)] = frame.clip((start, down), (frame.across(point.until?)?, down))?;
    let half = height * (frame.down(1.0)? - frame.down(0.0)?).abs().min(50.0) / 2.0;
    pen.rectangle((start, down - half), (end, down + half), ink);
    Some(())
}

/// The line through `points`, broken where a value is missing or the line leaves the plot.
pub(super) fn visible_paths(frame: &Frame, points: &[Point]) -> Vec<Vec<Position>> {
    let mut paths: Vec<Vec<Position>> = Vec::new();
    let segments =
        points.windows(2).filter_map(|ends| frame.clip(frame.position(&ends[0])?, frame.position(&ends[1])?));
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
