//! Climbs from many seeds towards the best plan. At each step the candidates race: all get a short run, and only
//! the leaders get a longer one.

use std::collections::BTreeSet;

use super::judge::{Judge, Trial, measure};
use super::space::{Plan, Space};
use crate::network::Length;
use crate::numeric::Sort;
use crate::scenario::Scenario;
use crate::study::RunCache;

struct Heat {
    cycles: u64,
    /// How many go on.
    places: usize,
    /// By what share a bound may be passed. A short run measures it loosely; the last leaves a margin for fresh seeds.
    tolerance: f64,
}

const HEATS: [Heat; 3] = [
    Heat { cycles: 3_000, places: 10, tolerance: 0.25 },
    Heat { cycles: 12_000, places: 4, tolerance: 0.1 },
    Heat { cycles: 60_000, places: 4, tolerance: -0.05 },
];
const MOST_STEPS: usize = 8;
/// The climb goes on from this many of the leaders.
const CLIMBERS: usize = 2;

pub struct Standings {
    /// The best first.
    pub leaders: Vec<Trial>,
    pub is_final: bool,
}

/// Nothing until a first heat has been run.
pub fn search(runs: &mut RunCache, space: &Space, judge: &Judge) -> Option<Standings> {
    let mut tried = BTreeSet::new();
    let mut entrants = space.seeds();
    let mut leaders: Vec<Trial> = Vec::new();
    for _ in 0..MOST_STEPS {
        entrants.retain(|&plan| tried.insert(plan));
        let working =
            |&plan: &Plan| Some((plan, space.scenario(plan).ok().filter(|scenario| space.works(plan, scenario))?));
        let mut field: Vec<(Plan, Scenario)> = entrants.iter().filter_map(working).collect();
        let (earlier, earlier_best) = (entries(&leaders), leaders.first().map(|leader| leader.plan));
        for (number, heat) in (1..).zip(&HEATS) {
            // The leaders so far have earned their place in the last heat.
            field.extend(earlier.iter().filter(|_| number == HEATS.len()).cloned());
            let Some(ranked) = run_heat(runs, judge, heat, &field) else {
                return (!leaders.is_empty()).then_some(Standings { leaders, is_final: false });
            };
            field = entries(&ranked);
            if number == HEATS.len() || earlier.is_empty() {
                leaders = ranked;
            }
        }
        if leaders.first().map(|leader| leader.plan) == earlier_best {
            break;
        }
        entrants = leaders.iter().take(CLIMBERS).flat_map(|leader| space.neighbours(leader.plan)).collect();
    }
    Some(Standings { leaders, is_final: true })
}

fn entries(trials: &[Trial]) -> Vec<(Plan, Scenario)> {
    trials.iter().map(|trial| (trial.plan, trial.measured.scenario.clone())).collect()
}

/// Those who go on, once every run has finished. Plans within the bounds come first, and the others by how near they are.
fn run_heat(runs: &mut RunCache, judge: &Judge, heat: &Heat, field: &[(Plan, Scenario)]) -> Option<Vec<Trial>> {
    let (mut trials, has_finished) = runs.track(|runs| {
        let run = |(plan, scenario): &(Plan, Scenario)| {
            measure(runs, judge.goal, *plan, scenario, Length::Cycles(heat.cycles), 0)
        };
        field.iter().filter_map(run).collect::<Vec<Trial>>()
    });
    let overshoot = |trial: &Trial| (judge.bounds.excess(&trial.measured) - heat.tolerance).max(0.0);
    trials.order_by_key(|trial| trial.plan.changed().count());
    trials.order_by(|one, other| overshoot(one).total_cmp(&overshoot(other)).then(other.score.total_cmp(&one.score)));
    // Two plans can give one network, as when the attempts run out below either cap.
    trials.dedup_by(|one, other| one.measured.scenario.network == other.measured.scenario.network);
    trials.truncate(heat.places);
    has_finished.then_some(trials)
}
