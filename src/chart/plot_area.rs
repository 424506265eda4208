//! The layout of a chart in CSS pixels, and which points lie under the cursor.
//!
//! Throughout the charts, `x` and `y` are values of the data. `across` and `down` are pixels from the left and the top.

use super::scale::Scale;
use super::{CellIndex, Chart, HeatMap, Point, Series, Style};
use crate::numeric::Sort;

pub const FONT_SIZE: f64 = 12.0;
/// A generous estimate of the mean width of a character in a tick label.
pub const CHARACTER_WIDTH: f64 = 0.6 * FONT_SIZE;

/// The width of a map's bar of colours, and of the gap before it.
pub const COLOUR_BAR: f64 = 12.0;

pub struct PlotArea {
    pub width: f64,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub x: Scale,
    pub y: Scale,
    pub x_ticks: Vec<(f64, String)>,
    pub y_ticks: Vec<(f64, String)>,
    /// The ticks of the second scale, each placed by its value of `y`.
    pub second_ticks: Vec<(f64, String)>,
    /// A map's scale of colours, and its ticks.
    pub colours: Option<(Scale, Vec<(f64, String)>)>,
}

/// A point under the cursor.
pub struct Reading<'a> {
    pub series: &'a Series,
    pub point: &'a Point,
    pub position: (f64, f64),
}

impl PlotArea {
    pub fn new(chart: &Chart, width: f64, height: f64) -> PlotArea {
        let points = || chart.visible().flat_map(|series| &series.points);
        let guides =
            |vertical| chart.guides.iter().filter(move |guide| guide.vertical == vertical).map(|guide| guide.at);
        let x = Scale::fit(
            &chart.x,
            points().flat_map(|point| [Some(point.x), point.until]).flatten().chain(guides(true)),
            0.025,
        );
        let in_view = |point: &&Point| x.share_of(point.x).is_some_and(|share| (0.0..=1.0).contains(&share));
        let y = Scale::fit(&chart.y, points().filter(in_view).filter_map(|point| point.y).chain(guides(false)), 0.07);
        let (top, bottom) = (1.5 * FONT_SIZE, height - 3.2 * FONT_SIZE);
        let wanted = ((bottom - top) / 30.0).max(3.0);
        let y_ticks = y.ticks(&chart.y, wanted);
        let second_ticks = chart.second_scale.as_ref().map_or(Vec::new(), |&(_, factor)| {
            let ticks = y.times(factor).ticks(&chart.y, wanted);
            ticks.into_iter().map(|(value, label)| (value / factor, label)).collect()
        });
        let room_for = |ticks: &[(f64, String)]| {
            ticks.iter().map(|(_, label)| label.chars().count()).fold(3, usize::max) as f64 * CHARACTER_WIDTH
        };
        let title_room = if chart.y.rows.is_empty() { 2.0 } else { 0.7 } * FONT_SIZE;
        let colours = chart.map.as_ref().map(|map| {
            let scale = Scale::fit(&map.colours, map.cells.iter().filter_map(|cell| cell.value), 0.0);
            (scale, scale.ticks(&map.colours, wanted / 1.5))
        });
        let right_room = match &colours {
            Some((_, ticks)) => 2.0 * COLOUR_BAR + title_room + room_for(ticks),
            None if second_ticks.is_empty() => FONT_SIZE,
            None => title_room + room_for(&second_ticks),
        };
        let (left, right) = (title_room + room_for(&y_ticks), width - right_room);
        PlotArea {
            left,
            right,
            top,
            bottom,
            x,
            y,
            x_ticks: x.ticks(&chart.x, ((right - left) / 50.0).max(2.0)),
            y_ticks,
            second_ticks,
            colours,
            width,
        }
    }

    pub fn across(&self, x: f64) -> Option<f64> {
        Some(self.left + self.x.share_of(x)? * (self.right - self.left))
    }

    pub fn down(&self, y: f64) -> Option<f64> {
        Some(self.bottom - self.y.share_of(y)? * (self.bottom - self.top))
    }

    pub fn position(&self, point: &Point) -> Option<(f64, f64)> {
        self.across(point.x).zip(self.down(point.y?))
    }

    pub fn x_at(&self, across: f64) -> f64 {
        self.x.value_at(((across - self.left) / (self.right - self.left)).clamp(0.0, 1.0))
    }

    pub fn holds(&self, (across, down): (f64, f64)) -> bool {
        (self.left - 0.5..=self.right + 0.5).contains(&across) && (self.top - 0.5..=self.bottom + 0.5).contains(&down)
    }

    pub fn cell_at(&self, map: &HeatMap, (across, down): (f64, f64)) -> Option<CellIndex> {
        let y = self.y.value_at((self.bottom - down) / (self.bottom - self.top));
        let index = CellIndex { column: map.columns.index_at(self.x_at(across))?, row: map.rows.index_at(y)? };
        self.holds((across, down)).then_some(index)
    }

    /// The top left and bottom right corners of what can be seen of a cell.
    pub fn corners(&self, map: &HeatMap, CellIndex { column, row }: CellIndex) -> Option<[(f64, f64); 2]> {
        let left = self.across(map.columns.edges[column])?.max(self.left);
        let right = self.across(map.columns.edges[column + 1])?.min(self.right);
        (left < right)
            .then_some([(left, self.down(map.rows.edges[row + 1])?), (right, self.down(map.rows.edges[row])?)])
    }

    /// The part of a segment that lies inside the plot, by the method of Liang and Barsky.
    pub fn clip(&self, from: (f64, f64), to: (f64, f64)) -> Option<[(f64, f64); 2]> {
        let (run, rise) = (to.0 - from.0, to.1 - from.1);
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        let edges = [
            (-run, from.0 - self.left),
            (run, self.right - from.0),
            (-rise, from.1 - self.top),
            (rise, self.bottom - from.1),
        ];
        for (approach, room) in edges {
            if approach < 0.0 {
                enter = enter.max(room / approach);
            } else if approach > 0.0 {
                leave = leave.min(room / approach);
            } else if room < -0.5 {
                return None;
            }
        }
        (enter <= leave).then(|| [enter, leave].map(|share| (from.0 + share * run, from.1 + share * rise)))
    }

    /// The visible points of a series. For a bar, the position is the part of it that is nearest to `across`.
    fn visible<'a>(&self, series: &'a Series, across: Option<f64>) -> impl Iterator<Item = Reading<'a>> {
        series.points.iter().filter_map(move |point| {
            let (start, down) = self.position(point)?;
            let end = point.until.and_then(|until| self.across(until)).unwrap_or(start).max(start);
            let position = (across.unwrap_or((start + end) / 2.0).clamp(start, end), down);
            self.holds(position).then_some(Reading { series, point, position })
        })
    }

    /// The points under the cursor, nearest first. There is one for each series, or only one on a scatter chart.
    pub fn read<'a>(&self, chart: &'a Chart, cursor: (f64, f64)) -> Vec<Reading<'a>> {
        let distance = |reading: &Reading| (reading.position.0 - cursor.0).hypot(reading.position.1 - cursor.1);
        let key =
            |reading: &Reading| if chart.scatter { distance(reading) } else { (reading.position.0 - cursor.0).abs() };
        let nearest = |series| self.visible(series, Some(cursor.0)).min_by(|a, b| key(a).total_cmp(&key(b)));
        let has_spans = chart.visible().any(|series| matches!(series.style, Style::Spans(_)));
        let readable = chart.visible().filter(|series| !has_spans || matches!(series.style, Style::Spans(_)));
        let mut readings: Vec<Reading> = readable.filter_map(nearest).collect();
        readings.order_by(|a, b| distance(a).total_cmp(&distance(b)));
        readings.truncate(if chart.scatter { 1 } else { usize::MAX });
        readings
    }

    /// The positions that the arrow keys visit, from left to right.
    pub fn stops(&self, chart: &Chart) -> Vec<(f64, f64)> {
        let mut stops: Vec<_> =
            chart.visible().flat_map(|series| self.visible(series, None)).map(|reading| reading.position).collect();
        stops.order_by(|a, b| a.0.total_cmp(&b.0));
        stops.dedup_by(|a, b| a.0 - b.0 < 2.0 && (!chart.scatter || (a.1 - b.1).abs() < 2.0));
        stops
    }
}
