//! Computes a map's cells, coarsely at first and then ever more finely, and finds the line of most throughput.

use crate::chart::{MapCell, Point};
use crate::choice::Choice;
use crate::network::Model;
use crate::report::measure::Measure;
use crate::scenario::Scenario;
use crate::screen::Note;
use crate::solution::Solution;
use crate::study::map::MapAxes;
use crate::study::search::with_short_run;
use crate::study::{Extras, RunCache};
use crate::units::short;

/// The first pass computes at most about this many cells along each side.
const COARSEST_SIDE: usize = 6;

/// What is known of one cell.
#[derive(Clone)]
pub enum Outcome {
    NotYet,
    Declined(String),
    Solved { cell: MapCell, throughput: f64 },
}

pub struct CellSolver<'a> {
    scenario: &'a Scenario,
    axes: &'a MapAxes,
    measure: Measure,
    /// The longest run that the user accepts.
    limit: Option<f64>,
    /// The first warning that a cell's scenario has and the map's own does not.
    warning: Option<String>,
    is_simulated: bool,
}

impl<'a> CellSolver<'a> {
    pub fn new(scenario: &'a Scenario, axes: &'a MapAxes, measure: Measure, limit: Option<f64>) -> Self {
        CellSolver { scenario, axes, measure, limit, warning: None, is_simulated: false }
    }

    /// Each pass halves the stride between the cells, and begins only when the pass before it has finished.
    pub fn solve_coarse_to_fine(&mut self, runs: &mut RunCache) -> Vec<Outcome> {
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

    pub fn notes(&self, outcomes: &[Outcome]) -> Vec<Note> {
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

/// A cell that has not been computed takes its look from the nearest cell of a coarser pass.
pub fn cells(outcomes: &[Outcome], columns: usize) -> Vec<MapCell> {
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
pub fn ridge(axes: &MapAxes, outcomes: &[Outcome]) -> Vec<Point> {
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
