//! Draws a heat map's cells, their hatching, and the colour bar that gives the value of each colour.

use plotters::prelude::{DrawingBackend, RGBColor};
use plotters::style::text_anchor::HPos;

use super::pen::{Pen, Position};
use super::plot_area::{COLOUR_BAR, FONT_SIZE};
use super::{CellIndex, HeatMap, Ink, PlotArea};

/// The distance between two lines of the hatching, along an axis.
const HATCH_PERIOD: f64 = 9.0;
const BAR_STEPS: usize = 64;

/// The colour at this share of the scale, from Viridis, by van der Walt and Smith. Its lightness rises evenly, so it
/// can be read in greyscale and by colour-blind people.
fn colour(share: f64) -> RGBColor {
    let colorous::Color { r, g, b } = colorous::VIRIDIS.eval_continuous(share);
    RGBColor(r, g, b)
}

pub fn draw_cells<B: DrawingBackend>(pen: &mut Pen<B>, map: &HeatMap, area: &PlotArea) {
    let Some((scale, ticks)) = &area.colours else { return };
    for index in map.indices() {
        if let Some((value, [from, to])) = map.cell(index).value.zip(area.corners(map, index)) {
            // Zero has no position on a logarithmic scale, so it gets the lowest colour.
            pen.fill(from, to, colour(scale.share_of(value).unwrap_or(0.0)));
        }
    }
    let (left, right) = (area.right + COLOUR_BAR, area.right + 2.0 * COLOUR_BAR);
    let down = |share: f64| area.bottom - share * (area.bottom - area.top);
    for step in 0..BAR_STEPS {
        let share = |offset: f64| (step as f64 + offset) / BAR_STEPS as f64;
        pen.fill((left, down(share(1.0))), (right, down(share(0.0))), colour(share(0.5)));
    }
    let has_values = map.cells.iter().any(|cell| cell.value.is_some());
    for (value, label) in ticks.iter().filter(|_| has_values) {
        if let Some(share) = scale.share_of(*value) {
            pen.text(label, (right + 4.0, down(share)), FONT_SIZE, Ink::Grey, HPos::Left);
        }
    }
    pen.upright_text(&map.colours.label, (area.width - 0.7 * FONT_SIZE, down(0.5)), FONT_SIZE);
}

/// Neighbouring hatched cells in a row are hatched as one rectangle, which takes far fewer strokes.
pub fn draw_hatching<B: DrawingBackend>(pen: &mut Pen<B>, map: &HeatMap, area: &PlotArea) {
    let indices: Vec<CellIndex> = map.indices().collect();
    let is_hatched = |index: &CellIndex| map.cell(*index).is_hatched;
    for stretch in indices.chunk_by(|one, next| one.row == next.row && is_hatched(one) == is_hatched(next)) {
        let visible = stretch.iter().filter(|index| is_hatched(index)).filter_map(|&index| area.corners(map, index));
        if let Some([from, to]) = visible.reduce(|first, last| [first[0], last[1]]) {
            hatch(pen, from, to);
        }
    }
}

/// Fills a rectangle with diagonal lines. On each line, the sum of the two pixel coordinates is a multiple of
/// `HATCH_PERIOD`, so the lines of neighbouring rectangles join up.
fn hatch<B: DrawingBackend>(pen: &mut Pen<B>, (left, top): Position, (right, bottom): Position) {
    for line in ((left + top) / HATCH_PERIOD).ceil() as i32..=((right + bottom) / HATCH_PERIOD) as i32 {
        // The lines are black and white by turns, so that the hatching shows on every colour.
        let (sum, ink) = (f64::from(line) * HATCH_PERIOD, if line % 2 == 0 { Ink::White } else { Ink::Black });
        let (start, end) = (left.max(sum - bottom), right.min(sum - top));
        pen.path(&[(start, sum - start), (end, sum - end)], ink, 1.0);
    }
}
