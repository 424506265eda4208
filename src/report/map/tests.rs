use crate::chart::{Chart, HeatMap};
use crate::report::report;
use crate::report::tests::{completed, request};
use crate::study::RunCache;
use crate::testing::solved;

const SLOTS: &str = "phy=11a&layout=link&over=distance&values=5,20km&by=slot&by-values=140,9,40&max-run-length=3";

fn map_of(link: &str) -> (Chart, HeatMap) {
    let chart = completed(link).unwrap().charts.remove(0);
    (chart.clone(), chart.map.unwrap())
}

#[test]
fn each_cell_is_the_solution_of_its_own_link_and_is_hatched_past_the_limit() {
    let (_, map) = map_of(SLOTS);
    for index in map.indices() {
        let [(_, kilometres), (_, slot)] = map.position(index);
        let alone = solved(&format!("phy=11a&layout=link&distance={kilometres}km&slot={slot}"));
        assert_eq!(map.cell(index).value, Some(alone.mbps));
        assert_eq!(map.cell(index).is_hatched, alone.run_length.unwrap() > 3.0);
    }
    assert!(map.cells.iter().any(|cell| cell.is_hatched) && map.rows.values == [9.0, 40.0, 140.0]);
}

#[test]
fn the_ridge_is_the_most_throughput_outside_the_hatching_even_when_the_colours_show_collisions() {
    let (chart, map) = map_of(SLOTS);
    for (column, point) in chart.series[0].points.iter().enumerate() {
        let admitted = map.indices().filter(|&index| index.column == column && !map.cell(index).is_hatched);
        let best = admitted.max_by(|&one, &other| map.cell(one).value.partial_cmp(&map.cell(other).value).unwrap());
        assert_eq!(point.y, Some(map.rows.values[best.unwrap().row]));
    }
    assert_eq!(map_of(&format!("{SLOTS}&measure=gamma")).0.series[0], chart.series[0]);
}

#[test]
fn a_cell_that_its_model_declines_is_blank_and_says_why() {
    let (_, map) = map_of("model=exact&over=nodes&values=2,3&by=first-window&by-values=16");
    assert!(map.cells[0].value.is_some() && map.cells[1].value.is_none());
    assert!(map.cells[1].note.starts_with("exact does not apply"), "{}", map.cells[1].note);
}

#[test]
fn the_whole_map_has_colour_after_a_few_cells_and_then_sharpens() {
    let request = request("model=bianchi&delay=7&over=delay&values=0..200:5&by=slot&by-values=10..50");
    let mut drafts = Vec::new();
    RunCache::complete(|runs| drafts.push(report(runs, &request).unwrap().charts.remove(0).map.unwrap()));
    let computed = drafts.iter().map(|map| map.cells.iter().filter(|cell| !cell.is_pending).count());
    assert_eq!(computed.collect::<Vec<_>>(), [0, 6 * 6, 11 * 11, 21 * 21, 41 * 41]);
    assert!(drafts[1].cells.iter().all(|cell| cell.value.is_some()));
}
