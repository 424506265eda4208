//! Reading a map's cells, by pointer or keyboard.

use leptos::prelude::*;

use crate::chart::{CellIndex, Chart, HeatMap, PlotArea, Position, Style};
use crate::screen::Edit;

/// Where a key takes the cursor. The first key puts it on the scenario's own cell, or else on the first in sight.
pub fn after_key(key: &str, chart: &Chart, map: &HeatMap, area: &PlotArea, here: Option<Position>) -> Option<Position> {
    let centre = |index: CellIndex| {
        let [(left, top), (right, bottom)] = area.corners(map, index)?;
        Some(((left + right) / 2.0, (top + bottom) / 2.0))
    };
    let Some(CellIndex { column, row }) = here.and_then(|here| area.cell_at(map, here)) else {
        let rings = chart.series.iter().filter(|series| series.style == Style::Rings).flat_map(|series| &series.points);
        let own_cell = rings.filter_map(|point| area.cell_at(map, area.position(point)?));
        return own_cell.chain(map.indices()).find_map(centre);
    };
    let mut in_row = (0..map.columns.values.len()).map(|column| centre(CellIndex { column, row }));
    match key {
        "ArrowLeft" => in_row.nth(column.checked_sub(1)?)?,
        "ArrowRight" => in_row.nth(column + 1)?,
        "ArrowUp" if row + 1 < map.rows.values.len() => centre(CellIndex { column, row: row + 1 }),
        "ArrowDown" => centre(CellIndex { column, row: row.checked_sub(1)? }),
        "Home" => in_row.flatten().next(),
        "End" => in_row.flatten().last(),
        _ => None,
    }
}

/// The edit that moves the scenario to the cell under the cursor, and words for it.
pub fn target(map: &HeatMap, area: &PlotArea, cursor: Position) -> Option<(Edit, String)> {
    let index = area.cell_at(map, cursor).filter(|&index| map.cell(index).value.is_some())?;
    Some((Edit::MoveAlong(map.position(index).into()), "this cell".into()))
}

pub fn readout(
    chart: &Chart,
    map: &HeatMap,
    area: &PlotArea,
    cursor: Position,
    hint: Option<AnyView>,
) -> Option<AnyView> {
    let index = area.cell_at(map, cursor)?;
    let (cell, [(_, x), (_, y)], [(left, top), (right, bottom)]) =
        (map.cell(index), map.position(index), area.corners(map, index)?);
    let frame = format!("left:{left}px;top:{top}px;width:{}px;height:{}px", right - left, bottom - top);
    let figure = |label: &str, value: String| view! { <p>{format!("{label}: ")} <b>{value}</b></p> };
    let figures = [
        figure(&chart.x.label, x.to_string()),
        figure(&chart.y.label, y.to_string()),
        figure(&map.colours.label, cell.show()),
    ];
    Some(view! { <span class="cell" style=frame></span><div class="readout">{figures} <p>{cell.note.clone()}</p> {hint}</div> }.into_any())
}
