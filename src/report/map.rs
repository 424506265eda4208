//! One figure over two parameters, as a heat map. It is computed coarsely at first, and then ever more finely.

use super::Request;
use super::curves::{axis, axis_label};
use super::measure::Measure;
use crate::chart::{Axis, Chart, Click, HeatMap, Ink, MapCell, MapSide, Point, Series, Size, Style};
use crate::choice::Choice;
use crate::network::{Layout, Model};
use crate::numeric::Sort;
use crate::parameters::SweepAxis;
use crate::scenario::Scenario;
use crate::screen::Note;
use crate::simulation::for_cycle_simulator;
use crate::solution::Solution;
use crate::solve::preferred_model;
use crate::study::map::{MapAxes, MapSize};
use crate::study::search::with_short_run;
use crate::study::{Extras, RunCache};
use crate::units::short;

const MOST_CELLS: usize = 2_500;
/// Each cell keeps its own network and figures, so a large network has fewer cells.
const MOST_CELLS_TIMES_STATIONS: usize = 50_000;
/// The first pass computes at most about this many cells along each side.
const COARSEST_SIDE: usize = 6;

/// What is known of one cell.
#[derive(Clone)]
enum Outcome {
    NotYet,
    Declined(String),
    Solved { cell: MapCell, throughput: f64 },
}

pub struct Map {
    pub chart: Chart,
    pub notes: Vec<Note>,
}

/// A map is finer where its cells are quicker to compute.
pub fn size(scenario: &Scenario, axes: [SweepAxis; 2]) -> MapSize {
    let needs_events = for_cycle_simulator(&scenario.network).is_none()
        || axes.iter().any(|axis| matches!(axis, SweepAxis::Load | SweepAxis::Loss));
    let is_quick =
        preferred_model(scenario) != Model::Simulation && scenario.nodes <= 2 && !axes.contains(&SweepAxis::Nodes);
    let most_cells = MOST_CELLS.min(MOST_CELLS_TIMES_STATIONS / scenario.network.stations.len());
    let intervals: usize = if needs_events {
        10
    } else if is_quick {
        40
    } else {
        20
    };
    // An axis has one value more than it has intervals, and may also get the scenario's own.
    MapSize { intervals: intervals.min(most_cells.isqrt() - 2), most_cells }
}

pub fn map(runs: &mut RunCache, Request { scenario, options, .. }: &Request, mut axes: MapAxes) -> Map {
    for values in [&mut axes.values, &mut axes.by_values] {
        values.order_by(f64::total_cmp);
        values.dedup();
    }
    let measure = Measure::from(options.measure.unwrap_or_else(|| scenario.usual_measure()));
    let mut solver = CellSolver {
        scenario,
        axes: &axes,
        measure,
        limit: options.max_run_length,
        warning: None,
        is_simulated: false,
    };
    let outcomes = solver.solve_coarse_to_fine(runs);
    let mut notes = solver.notes(&outcomes);
    if scenario.layout() == Some(Layout::Link) && [axes.over, axes.by].contains(&SweepAxis::Nodes) {
        notes.push(Note::Detail("A two-way link has two nodes, so this map is for a shared channel.".into()));
    }

    let side = |swept: SweepAxis, values: &[f64]| {
        let plain =
            Axis { label: axis_label(swept, scenario), log: is_more_even_by_ratio(values), ..axis(swept, values) };
        let line = MapSide::new(swept, values.to_vec(), plain.log);
        (Axis { range: Some(line.range()), ..plain }, line)
    };
    let ((x, columns), (y, rows)) = (side(axes.over, &axes.values), side(axes.by, &axes.by_values));
    let [over_name, by_name] = [axes.over, axes.by].map(|axis| axis.label().to_lowercase());
    let figure = measure.chart(x);
    let mut chart = Chart {
        id: "map".into(),
        title: format!("{}: {by_name} against {over_name}", figure.title),
        help: format!("{} Point at a cell to read it, and click to move the scenario there.", figure.help),
        map: Some(HeatMap { columns, rows, cells: cells(&outcomes, axes.values.len()), colours: figure.y.clone() }),
        y,
        click: Click::Cell,
        size: Size::Large,
        ..figure
    };
    let within_limit = if options.max_run_length.is_some() { " outside the hatching" } else { "" };
    chart.add(Series::new(
        format!("Most throughput{within_limit}"),
        Ink::Crimson,
        Style::LineAndDots,
        ridge(&axes, &outcomes),
    ));
    let here = Point::new(axes.over.position(scenario), axes.by.position(scenario));
    let holds = |axis: &Axis, value: f64| axis.range.is_some_and(|(least, most)| (least..=most).contains(&value));
    let replaces_traffic = [axes.over, axes.by].contains(&SweepAxis::Load) && SweepAxis::Load.position(scenario) == 0.0;
    if replaces_traffic {
        let remark =
            "On this map every flow offers a fixed load, in place of this scenario's saturated or TCP traffic.";
        notes.push(Note::Caveat(remark.into()));
    } else if holds(&chart.x, here.x) && here.y.is_some_and(|y| holds(&chart.y, y)) {
        chart.add(Series::new("This scenario", Ink::Blue, Style::Rings, [here]));
    } else {
        notes.push(Note::Detail("This scenario lies outside the map.".into()));
    }
    if let Some(limit) = options.max_run_length {
        chart.series.push(Series::new(format!("Run length over {}", short(limit, 4)), Ink::Text, Style::Hatched, []));
    }
    Map { chart, notes }
}

struct CellSolver<'a> {
    scenario: &'a Scenario,
    axes: &'a MapAxes,
    measure: Measure,
    /// The longest run that the user accepts.
    limit: Option<f64>,
    /// The first warning that a cell's scenario has and the map's own does not.
    warning: Option<String>,
    is_simulated: bool,
}

impl CellSolver<'_> {
    /// Each pass halves the stride between the cells, and begins only when the pass before it has finished.
    fn solve_coarse_to_fine(&mut self, runs: &mut RunCache) -> Vec<Outcome> {
        let (columns, rows) = (self.axes.values.len(), self.axes.by_values.len());
        let mut outcomes = vec![Outcome::NotYet; columns * rows];
        let mut stride = columns.max(rows).div_ceil(COARSEST_SIDE).next_power_of_two();
        while stride > 0 {
            let ((), is_complete) = runs.track(|runs| {
                for (index, outcome) in outcomes.iter_mut().enumerate() {
                    let (column, row) = (index % columns, index / columns);
                    if column % stride == 0 && row % stride == 0 && matches!(outcome, Outcome::NotYet) {
                        *outcome = self.solve(runs, self.axes.values[column], self.axes.by_values[row]);
                    }
                }
            });
            stride = if is_complete { stride / 2 } else { 0 };
        }
        outcomes
    }

    fn solve(&mut self, runs: &mut RunCache, value: f64, by_value: f64) -> Outcome {
        let moved = match self.axes.scenario_at(self.scenario, value, by_value) {
            Ok(moved) => moved,
            Err(error) => return Outcome::Declined(error.to_string()),
        };
        match runs.answer(&with_short_run(&moved), Extras::None) {
            None => Outcome::NotYet,
            Some(Err(declined)) => Outcome::Declined(declined.to_string()),
            Some(Ok(solution)) => {
                self.is_simulated |= solution.model == Model::Simulation;
                if self.warning.is_none() && self.scenario.warnings().is_empty() {
                    let place = || self.axes.cell_in_words(value, by_value);
                    self.warning = moved.warnings().first().map(|warning| format!("{}: {warning}", place()));
                }
                let throughput = if self.measure == Measure::Theta { solution.theta } else { solution.mbps };
                Outcome::Solved { cell: self.cell(&moved, &solution), throughput }
            }
        }
    }

    fn cell(&self, moved: &Scenario, solution: &Solution) -> MapCell {
        let (value, error) = self.measure.of(solution);
        let has_rivals = moved.network.greedy_senders() > 1;
        // Where several senders compete, there is no run length only if one of them kept the channel throughout.
        let is_hatched =
            self.limit.is_some_and(|limit| solution.run_length.map_or(has_rivals, |length| length > limit));
        let remark = match solution.run_length {
            _ if !moved.acks_arrive() => "ACKs arrive too late".to_owned(),
            Some(length) => format!("run length {}", short(length, 3)),
            None if has_rivals => "one node kept the channel throughout".to_owned(),
            None => "only one saturated sender, so no run length".to_owned(),
        };
        let is_lengthened = moved.slot_on_air() != moved.radio.base_slot;
        let on_air = if is_lengthened { format!("slot on air {}; ", moved.slot_on_air()) } else { String::new() };
        let note =
            format!("{}; {on_air}{remark}{}", solution.model.label(), if is_hatched { ", over the limit" } else { "" });
        MapCell { value: value.filter(|value| value.is_finite()), error, is_hatched, is_pending: false, note }
    }

    fn notes(&self, outcomes: &[Outcome]) -> Vec<Note> {
        let mut notes = Vec::new();
        let mut reasons = outcomes.iter().filter_map(|outcome| match outcome {
            Outcome::Declined(reason) => Some(reason),
            _ => None,
        });
        if let Some(first) = reasons.next() {
            notes.push(Note::Detail(format!("Some cells are blank, and each says why. The first says: {first}.")));
        }
        if self.is_simulated {
            let noise = "Simulated cells are short runs, and each gives its 95% interval. Where neighbours differ by less \
                         than that, the line of most throughput wanders by chance.";
            notes.push(Note::Detail(noise.into()));
        }
        notes.extend(
            self.warning.iter().map(|first| Note::Caveat(format!("Some cells carry a warning, the first at {first}"))),
        );
        notes
    }
}

/// Whether the cells come out nearer to one size on a logarithmic axis than on a linear one.
fn is_more_even_by_ratio(values: &[f64]) -> bool {
    let unevenness = |width: fn(&[f64]) -> f64| {
        let widths = values.windows(2).map(width);
        widths.clone().fold(0.0, f64::max) / widths.fold(f64::MAX, f64::min)
    };
    values.len() > 2
        && values[0] > 0.0
        && unevenness(|pair| (pair[1] / pair[0]).ln()) < unevenness(|pair| pair[1] - pair[0])
}

/// A cell that has not been computed takes its look from the nearest cell of a coarser pass.
fn cells(outcomes: &[Outcome], columns: usize) -> Vec<MapCell> {
    let rows = outcomes.len() / columns;
    let nearest =
        |index: usize, stride: usize, count: usize| ((index + stride / 2) / stride).min((count - 1) / stride) * stride;
    let cell = |(index, outcome): (usize, &Outcome)| match outcome {
        Outcome::Solved { cell, .. } => cell.clone(),
        Outcome::Declined(reason) => MapCell { note: reason.clone(), ..MapCell::default() },
        Outcome::NotYet => {
            let strides = (1..=columns.max(rows).ilog2()).map(|exponent| 1 << exponent);
            let mut coarser = strides.map(|stride| {
                &outcomes[nearest(index / columns, stride, rows) * columns + nearest(index % columns, stride, columns)]
            });
            let (value, is_hatched) = match coarser.find(|outcome| !matches!(outcome, Outcome::NotYet)) {
                Some(Outcome::Solved { cell, .. }) => (cell.value, cell.is_hatched),
                _ => (None, false),
            };
            MapCell { value, is_hatched, is_pending: true, error: None, note: "not yet computed".into() }
        }
    };
    outcomes.iter().enumerate().map(cell).collect()
}

/// In each column that has been begun, the cell of most throughput that is not hatched.
fn ridge(axes: &MapAxes, outcomes: &[Outcome]) -> Vec<Point> {
    let best_of = |(column, &value): (usize, &f64)| {
        let in_column = || outcomes.iter().skip(column).step_by(axes.values.len());
        let admitted = in_column().zip(&axes.by_values).filter_map(|(outcome, &by_value)| match outcome {
            Outcome::Solved { cell, throughput } if !cell.is_hatched && *throughput > 0.0 => {
                Some((*throughput, by_value))
            }
            _ => None,
        });
        let best = admitted.reduce(|best, other| if other.0 > best.0 { other } else { best });
        let is_begun = in_column().any(|outcome| !matches!(outcome, Outcome::NotYet));
        is_begun.then(|| Point::new(value, best.map(|(_, by_value)| by_value)))
    };
    axes.values.iter().enumerate().filter_map(best_of).collect()
}

#[cfg(test)]
mod tests {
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
}
