//! Charts as plain data, and how they are laid out, drawn and exported. Nothing here touches the browser.

#[cfg(any(feature = "page", test))]
mod draw;
#[cfg(any(feature = "page", test))]
mod draw_map;
#[cfg(any(feature = "page", test))]
pub mod export;
mod heat_map;
mod palette;
#[cfg(any(feature = "page", test))]
mod pen;
mod plot_area;
mod scale;
#[cfg(test)]
mod tests;

#[cfg(any(feature = "page", test))]
pub use draw::draw;
pub use heat_map::{CellIndex, HeatMap, MapCell, MapLine};
pub use palette::{Ink, Theme};
#[cfg(any(feature = "page", test))]
pub use pen::{Pen, Position};
pub use plot_area::{PlotArea, Reading};

use crate::parameters::SweepAxis;
use crate::units::{short, significant};

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Chart {
    /// Names the chart in links and file names.
    pub id: String,
    pub title: String,
    pub help: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub map: Option<HeatMap>,
    pub guides: Vec<Guide>,
    pub click: Click,
    /// Whether the cursor picks the one nearest point, and not a point of each series.
    pub scatter: bool,
    pub size: Size,
    /// Whether it waits behind a fold, one click away.
    pub folded: bool,
    /// Whether the view's one legend serves it, in place of its own.
    pub shares_legend: bool,
    /// The label of a second scale on the right, and what a unit of `y` comes to on it.
    pub second_scale: Option<(String, f64)>,
    pub is_enlarged: bool,
    pub is_zoomed: bool,
    /// Whether the link enlarges it, zooms it or switches its axis. The link's sender then meant it to be seen.
    pub is_named_in_link: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Size {
    Low,
    #[default]
    Usual,
    Wide,
    /// As wide, and taller.
    Large,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Axis {
    pub label: String,
    pub log: bool,
    /// Ticks at whole numbers only.
    pub whole: bool,
    pub from_zero: bool,
    /// Without it, the axis fits the data.
    pub range: Option<(f64, f64)>,
    /// The names of the rows 0, 1, …, from the top, on an axis of names.
    pub rows: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Series {
    pub name: String,
    pub ink: Ink,
    pub style: Style,
    pub points: Vec<Point>,
    pub hidden: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Style {
    Line,
    Dashed,
    LineAndDots,
    Dots,
    Specks,
    Rings,
    /// Bars from `x` to `until`, this share of a row high.
    Spans(f64),
    /// It has no points. It stands in the legend for the hatched cells of a map.
    Hatched,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Point {
    pub x: f64,
    /// A line breaks where there is no value.
    pub y: Option<f64>,
    /// Half the width of a 95% interval.
    pub error: Option<f64>,
    pub until: Option<f64>,
    pub note: Option<String>,
    /// How the scenario that a click applies differs from the one shown.
    pub difference: Option<Difference>,
}

/// The parameters in which one scenario differs from another.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Difference {
    /// As in "distance 20km, slot 24us".
    pub words: String,
    /// Each parameter's name and new text. An empty text returns the parameter to its default.
    pub parameters: Vec<(String, String)>,
}

/// A labelled line across the plot.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Guide {
    pub vertical: bool,
    pub at: f64,
    pub label: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Click {
    #[default]
    Nothing,
    /// Moves the scenario along this axis.
    Sweep(SweepAxis),
    /// Applies the nearest point's scenario.
    Point,
    /// Moves the scenario to a cell of the map.
    Cell,
}

impl Axis {
    pub fn new(label: impl Into<String>) -> Axis {
        Axis { label: label.into(), ..Axis::default() }
    }

    pub fn log(self) -> Axis {
        Axis { log: true, ..self }
    }

    pub fn whole(self) -> Axis {
        Axis { whole: true, ..self }
    }

    pub fn including_zero(self) -> Axis {
        Axis { from_zero: true, ..self }
    }
}

impl Series {
    pub fn new(name: impl Into<String>, ink: Ink, style: Style, points: impl IntoIterator<Item = Point>) -> Series {
        Series { name: name.into(), ink, style, points: points.into_iter().collect(), hidden: false }
    }

    /// The series' name in links.
    pub fn slug(&self) -> String {
        // Released links have no µ, as in `60-s`.
        let is_gap = |c: char| c == 'µ' || c == '→' || (c.is_ascii() && !c.is_ascii_alphanumeric());
        let words = self.name.split(is_gap).filter(|word| !word.is_empty());
        crate::parameters::input::tidy(&words.collect::<Vec<_>>().join("-"))
    }
}

impl Point {
    pub fn new(x: f64, y: impl Into<Option<f64>>) -> Point {
        Point { x, y: y.into().filter(|y| y.is_finite()), ..Point::default() }
    }
}

impl Guide {
    pub fn vertical(at: f64, label: impl Into<String>) -> Guide {
        Guide { vertical: true, at, label: label.into() }
    }

    pub fn horizontal(at: f64, label: impl Into<String>) -> Guide {
        Guide { vertical: false, at, label: label.into() }
    }
}

impl Chart {
    pub fn new(id: &str, title: impl Into<String>, help: impl Into<String>, x: Axis, y: Axis) -> Chart {
        Chart { id: id.into(), title: title.into(), help: help.into(), x, y, ..Chart::default() }
    }

    /// Adds a series, unless it has no value at all.
    pub fn add(&mut self, series: Series) {
        if series.points.iter().any(|point| point.y.is_some()) {
            self.series.push(series);
        }
    }

    /// The axis of the figure that the chart shows, which on a map is the scale of colours.
    pub fn figure_axis(&self) -> &Axis {
        self.map.as_ref().map_or(&self.y, |map| &map.colours)
    }

    pub fn visible(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| !series.hidden)
    }

    /// A point's value with its interval, or its row's name.
    pub fn show_y(&self, point: &Point) -> String {
        let Some(y) = point.y else { return String::new() };
        match (self.y.rows.get(y.round() as usize), point.error) {
            (Some(row), _) => row.clone(),
            (None, Some(error)) => format!("{} ± {}", significant(y, 4), significant(error, 2)),
            (None, None) if self.y.whole => short(y, 4),
            (None, None) => significant(y, 4),
        }
    }
}
