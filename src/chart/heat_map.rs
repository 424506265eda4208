//! A grid of coloured cells under a chart's series.

use super::Axis;
use crate::parameters::SweepAxis;
use crate::units::significant;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct HeatMap {
    pub columns: MapSide,
    pub rows: MapSide,
    /// The cells row by row, starting with the bottom row.
    pub cells: Vec<MapCell>,
    /// The figure that the colours show.
    pub colours: Axis,
}

/// One of a map's two axes, and how it is divided into cells.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MapSide {
    pub axis: SweepAxis,
    /// The value that each cell was computed for, in rising order. There is at least one.
    pub values: Vec<f64>,
    /// Where each cell begins, and where the last one ends.
    pub edges: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct MapCell {
    /// A cell with no value is blank, and its note says why.
    pub value: Option<f64>,
    /// Half the width of a 95% interval.
    pub error: Option<f64>,
    pub is_hatched: bool,
    /// Whether the cell has yet to be computed. Until then it is drawn like the nearest cell that has been.
    pub is_pending: bool,
    pub note: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CellIndex {
    pub column: usize,
    pub row: usize,
}

impl MapSide {
    /// Each cell reaches half way to its neighbours, as that looks on a linear or a logarithmic axis.
    pub fn new(axis: SweepAxis, values: Vec<f64>, is_log: bool) -> MapSide {
        let along: Vec<f64> = values.iter().map(|&value| if is_log { value.ln() } else { value }).collect();
        let (first, last) = (along[0], along[along.len() - 1]);
        let mut edges: Vec<f64> = along.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0).collect();
        let start = edges.first().map_or(first - 0.5, |edge| 2.0 * first - edge);
        edges.push(edges.last().map_or(last + 0.5, |edge| 2.0 * last - edge));
        // No parameter is negative. Only a cell at zero reaches below it, to be as wide as its neighbour.
        edges.insert(0, if is_log || first == 0.0 { start } else { start.max(0.0) });
        MapSide { axis, values, edges: edges.into_iter().map(|edge| if is_log { edge.exp() } else { edge }).collect() }
    }

    pub fn range(&self) -> (f64, f64) {
        (self.edges[0], self.edges[self.values.len()])
    }

    pub fn index_at(&self, position: f64) -> Option<usize> {
        self.edges.windows(2).position(|cell| (cell[0]..=cell[1]).contains(&position))
    }
}

impl HeatMap {
    pub fn cell(&self, CellIndex { column, row }: CellIndex) -> &MapCell {
        &self.cells[row * self.columns.values.len() + column]
    }

    pub fn indices(&self) -> impl Iterator<Item = CellIndex> {
        (0..self.rows.values.len())
            .flat_map(|row| (0..self.columns.values.len()).map(move |column| CellIndex { column, row }))
    }

    /// The cell's value on each of the two axes.
    pub fn position(&self, CellIndex { column, row }: CellIndex) -> [(SweepAxis, f64); 2] {
        [(self.columns.axis, self.columns.values[column]), (self.rows.axis, self.rows.values[row])]
    }
}

impl MapCell {
    /// The value, if the cell has been computed. A pending cell holds a nearby cell's value, which serves only to
    /// colour it.
    pub fn own_value(&self) -> Option<f64> {
        self.value.filter(|_| !self.is_pending)
    }

    pub fn show(&self) -> String {
        match (self.own_value(), self.error) {
            (Some(value), Some(error)) => format!("{} ± {}", significant(value, 3), significant(error, 1)),
            (Some(value), None) => significant(value, 4),
            (None, _) => if self.is_pending { "…" } else { "–" }.into(),
        }
    }
}
