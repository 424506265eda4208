//! Lines, marks and text on any plotters backend.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Ink, Series, Style, Theme};

pub type Position = (f64, f64);

/// Takes positions in CSS pixels, and draws in the backend's whole device pixels.
pub struct Pen<B> {
    pub backend: B,
    pub theme: Theme,
    /// The number of device pixels in one CSS pixel.
    pub scale: f64,
    /// The font size that the backend must be given for text that is one device pixel high.
    pub font_factor: f64,
    /// How far below the backend's top edge the drawing starts, in CSS pixels.
    pub offset: f64,
}

// A backend fails only when its canvas is gone. There is then nowhere to show an error, so errors are ignored.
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

    /// Fills a rectangle. It is at least one device pixel wide and high, so that a thin one is a crisp line.
    pub fn rectangle(&mut self, from: Position, to: Position, ink: Ink) {
        self.fill(from, to, self.colour(ink));
    }

    pub fn fill(&mut self, from: Position, to: Position, colour: RGBColor) {
        let (from, to) = (self.device(from), self.device(to));
        self.backend.draw_rect(from, (to.0.max(from.0 + 1), to.1.max(from.1 + 1)), &colour, true).ok();
    }

    pub fn path(&mut self, path: &[Position], ink: Ink, width: f64) {
        let (path, style) =
            (path.iter().map(|&position| self.device(position)).collect::<Vec<_>>(), self.stroke(ink, width));
        self.backend.draw_path(path, &style).ok();
    }

    pub fn dashed(&mut self, path: &[Position], ink: Ink, width: f64) {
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

    pub fn circle(&mut self, centre: Position, radius: f64, ink: Ink, filled: bool) {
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

    /// Text that reads upwards, centred on `position`.
    pub fn upright_text(&mut self, text: &str, position: Position, size: f64) {
        let font = self.font(size, Ink::Text, HPos::Center).transform(FontTransform::Rotate270);
        self.backend.draw_text(text, &font, self.device(position)).ok();
    }

    /// The series' mark in a legend, centred on `position`.
    pub fn sample(&mut self, series: &Series, (across, down): Position) {
        let line = [(across - 9.0, down), (across + 9.0, down)];
        match series.style {
            Style::Line | Style::LineAndDots => self.path(&line, series.ink, 2.0),
            Style::Dashed => self.dashed(&line, series.ink, 1.6),
            Style::Spans(_) => self.rectangle((across - 9.0, down - 4.0), (across + 9.0, down + 4.0), series.ink),
            Style::Hatched => {
                for start in [-9.0, -3.0, 3.0] {
                    self.path(&[(across + start, down + 4.0), (across + start + 6.0, down - 4.0)], series.ink, 1.2);
                }
            }
            style => self.circle((across, down), 3.5, series.ink, style != Style::Rings),
        }
    }
}
