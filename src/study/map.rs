//! A sweep over two parameters: which cells it has, and the scenario of each.

use super::sweep::{round_values, sweepable};
use crate::choice::Choice;
use crate::numeric::{Sort, round_up};
use crate::parameters::{Cause, InputError, Key, SweepAxis};
use crate::scenario::{Scenario, StudyOptions};

pub struct MapAxes {
    pub over: SweepAxis,
    pub values: Vec<f64>,
    pub by: SweepAxis,
    pub by_values: Vec<f64>,
}

/// How large a map may be.
#[derive(Clone, Copy)]
pub struct MapSize {
    /// The number of steps along an axis whose values the user has not listed.
    pub intervals: usize,
    pub most_cells: usize,
}

impl MapAxes {
    /// The map that `options` ask for, with `by` as its second axis.
    pub fn read(
        scenario: &Scenario,
        options: &StudyOptions,
        by: SweepAxis,
        size: MapSize,
    ) -> Result<MapAxes, InputError> {
        let over = options.axis(scenario);
        if by.clashes_with(over) {
            return Err(InputError::new(Key::By, Cause::SameAxisTwice(over.word())));
        }
        let listed = [options.positions(over, size.most_cells)?, options.by_positions(by, size.most_cells)?];
        let at_fault = if listed[1].is_some() { Key::ByValues } else { Key::Values };
        let axes = MapAxes::new(scenario, [over, by], listed, size.intervals);
        let (columns, rows) = (axes.values.len(), axes.by_values.len());
        if columns * rows > size.most_cells {
            return Err(InputError::new(at_fault, Cause::TooManyCells { columns, rows, most: size.most_cells }));
        }
        Ok(axes)
    }

    /// An axis with no `listed` values gets round ones that take in the scenario's own.
    pub fn new(
        scenario: &Scenario,
        [over, by]: [SweepAxis; 2],
        listed: [Option<Vec<f64>>; 2],
        intervals: usize,
    ) -> MapAxes {
        // With no room beyond the scenario, moving it to one of the cells never makes the map grow.
        let round = |axis| round_values(axis, scenario, intervals, 1.0);
        let [listed_values, listed_by_values] = listed;
        let (values, by_values) = match over {
            SweepAxis::Slot => {
                let by_values = listed_by_values.unwrap_or_else(|| round(by));
                (listed_values.unwrap_or_else(|| slots(scenario, by, &by_values, intervals)), by_values)
            }
            _ => {
                let values = listed_values.unwrap_or_else(|| round(over));
                let automatic =
                    || if by == SweepAxis::Slot { slots(scenario, over, &values, intervals) } else { round(by) };
                let by_values = listed_by_values.unwrap_or_else(automatic);
                (values, by_values)
            }
        };
        MapAxes { over, values, by, by_values }
    }

    pub fn scenario_at(&self, scenario: &Scenario, value: f64, by_value: f64) -> Result<Scenario, InputError> {
        moved_along(scenario, &[(self.over, value), (self.by, by_value)])
    }

    /// As in "distance 10 km, slot 20 µs".
    pub fn cell_in_words(&self, value: f64, by_value: f64) -> String {
        format!("{} {}, {} {}", self.over.word(), self.over.show(value), self.by.word(), self.by.show(by_value))
    }
}

/// The scenario at a position on each of these axes.
pub fn moved_along(scenario: &Scenario, positions: &[(SweepAxis, f64)]) -> Result<Scenario, InputError> {
    // The stations that are kept decide which link is the longest, and the slot decides what delay m stands for.
    let mut in_order = positions.to_vec();
    in_order.order_by_key(|&(axis, _)| match axis {
        SweepAxis::Nodes => 0,
        SweepAxis::Distance | SweepAxis::Delay | SweepAxis::M => 2,
        _ => 1,
    });
    in_order
        .into_iter()
        .try_fold(scenario.clone(), |moved, (axis, position)| axis.move_to(&sweepable(axis, &moved), position))
}

/// Slots from the radio's shortest to past the round trip at the far end of the `other` axis. They grow by a constant
/// factor, since a microsecond matters most in a short slot.
fn slots(scenario: &Scenario, other: SweepAxis, other_values: &[f64], intervals: usize) -> Vec<f64> {
    let sets_delay = matches!(other, SweepAxis::Distance | SweepAxis::Delay);
    let last = other_values.iter().copied().reduce(f64::max).filter(|_| sets_delay);
    let farthest = last.and_then(|last| other.move_to(scenario, last).ok());
    let here = SweepAxis::Slot.position(scenario);
    let shortest = scenario.shortest_usual_slot().micros().min(here);
    let longest = round_up((2.5 * farthest.as_ref().unwrap_or(scenario).delay.micros()).max(5.0 * shortest).max(here));
    let slot =
        |step: usize| (shortest * (longest / shortest).powf(step as f64 / intervals as f64)).round().max(shortest);
    let mut slots: Vec<f64> = [shortest].into_iter().chain((1..=intervals).map(slot)).collect();
    slots.dedup();
    slots
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::scenario;

    #[test]
    fn a_cell_stands_at_both_of_its_values_whichever_axis_comes_first() {
        let sector = "phy=11a&stations=name,x,y,up%0Aa,1km,0km,max%0Ab,0km,9km,max";
        let cases = [
            ("delay=100", [(SweepAxis::M, 7.0), (SweepAxis::Slot, 33.0)]),
            (sector, [(SweepAxis::Distance, 5.0), (SweepAxis::Nodes, 1.0)]),
            ("layout=link", [(SweepAxis::FirstWindow, 8.0), (SweepAxis::Nodes, 5.0)]),
        ];
        for (link, [one, other]) in cases {
            for positions in [[one, other], [other, one]] {
                let moved = moved_along(&scenario(link), &positions).unwrap();
                assert_eq!(positions.map(|(axis, _)| (axis, axis.position(&moved))), positions, "{link}");
            }
        }
    }

    #[test]
    fn automatic_slots_run_from_the_radios_own_past_the_longest_round_trip() {
        let start = scenario("phy=11a&layout=link&distance=10km");
        let axes_of = |scenario| MapAxes::new(scenario, [SweepAxis::Distance, SweepAxis::Slot], [None, None], 40);
        let axes = axes_of(&start);
        let corner = axes.scenario_at(&start, *axes.values.last().unwrap(), *axes.by_values.last().unwrap()).unwrap();
        assert!(axes.by_values[0] == 9.0 && corner.slot_on_air() > 2 * corner.delay);
        let again = axes_of(&corner);
        assert_eq!((again.values, again.by_values), (axes.values, axes.by_values));
    }
}
