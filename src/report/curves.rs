//! Every measure against one parameter: models as lines, the simulation as points.

use super::measure::{Measure, model_series, models_to_show, pinned_series};
use super::{Note, Report, Request};
use crate::chart::{Axis, Chart, Click, Guide, Style};
use crate::choice::Choice;
use crate::network::{Layout, Model};
use crate::scenario::{Cause, InputError, Key, Over, Scenario};
use crate::solution::{Declined, Solution};
use crate::study::sweep::{default_values, line_values};
use crate::study::{Jain, RunCache};

const MOST_VALUES: usize = 101;

type Sweep = Vec<(f64, Scenario)>;

pub fn report(runs: &mut RunCache, request: &Request) -> Result<Report, InputError> {
    let over = request.options.axis(&request.scenario);
    let mut notes = Vec::new();
    let scenario = &sweepable(over, &request.scenario);
    if scenario.layout != request.scenario.layout {
        notes.push(Note::Detail("A two-way link has two nodes, so these curves are for a shared channel.".into()));
    }
    let values = request.options.positions(over, MOST_VALUES)?.unwrap_or_else(|| default_values(over, scenario));
    let points =
        values.iter().map(|&value| Ok((value, over.move_to(scenario, value)?))).collect::<Result<Sweep, InputError>>();
    let points = points.map_err(|error| InputError::new(Key::Values, Cause::ValueDoesNotFit(error.to_string())))?;
    let line = sweep(over, scenario, line_values(over, scenario, &values));

    let mut measures = vec![Measure::throughput(scenario), Measure::Gamma, Measure::RunLength];
    measures.extend(scenario.has_real_phy().then_some(Measure::Theta));
    measures.extend([Measure::Drop, Measure::Beta, Measure::BetaS, Measure::BetaC, Measure::BetaD]);
    let blank = |measure: &Measure| Chart {
        guides: vec![Guide::vertical(over.position(scenario), "this scenario")],
        click: Click::Sweep(over),
        ..measure.chart(axis(over, &values))
    };
    let mut charts: Vec<Chart> = measures.iter().map(blank).collect();
    let mut add = |sweep: &Sweep, results: &[Option<Solution>], series: &dyn Fn(Vec<_>) -> _| {
        for (chart, measure) in charts.iter_mut().zip(&measures) {
            chart.add(series(
                sweep.iter().zip(results).map(|((x, _), solution)| measure.point(*x, solution.as_ref())).collect(),
            ));
        }
    };
    for model in models_to_show(scenario, line.iter().any(|(_, scenario)| scenario.m() > 0)) {
        let sweep = if model == Model::Simulation { &points } else { &line };
        let results: Vec<_> = sweep.iter().map(|(_, scenario)| runs.solve(scenario, model, Jain::Skip)).collect();
        let gap = results
            .iter()
            .flatten()
            .find_map(|result| result.as_ref().err().filter(|why| !matches!(why, Declined::NotApplicable { .. })));
        notes.extend(gap.map(|why| Note::Detail(format!("A curve has gaps where {why}."))));
        add(sweep, &results.into_iter().map(|result| result?.ok()).collect::<Vec<_>>(), &|points| {
            model_series(model, points)
        });
    }
    if let Some(pin) = &request.pin {
        let pinned = sweep(over, &sweepable(over, pin), line_values(over, pin, &values));
        let results: Vec<_> = pinned
            .iter()
            .map(|(_, scenario)| runs.answer(&crate::study::tuning::shortened(scenario), Jain::Skip)?.ok())
            .collect();
        add(&pinned, &results, &|points| pinned_series(Style::Line, points));
    }
    let usual = request.scenario.warnings();
    if usual.is_empty()
        && let Some((x, scenario)) = points.iter().find(|(_, scenario)| !scenario.warnings().is_empty())
    {
        let place = format!("{} {x} {}", over.label().to_lowercase(), over.unit());
        notes.push(Note::Caveat(format!(
            "Some points carry a warning, the first at {}: {}",
            place.trim_end(),
            scenario.warnings()[0]
        )));
    }
    Ok(Report { notes, charts, ..Report::default() })
}

/// The scenario in a layout that allows the whole axis.
pub fn sweepable(over: Over, scenario: &Scenario) -> Scenario {
    let shared = (over == Over::Nodes && scenario.layout == Layout::Link && !scenario.has_table())
        .then(|| scenario.with_shared_layout());
    shared.and_then(Result::ok).unwrap_or_else(|| scenario.clone())
}

pub(super) fn sweep(over: Over, scenario: &Scenario, values: Vec<f64>) -> Sweep {
    values.into_iter().filter_map(|value| Some((value, over.move_to(scenario, value).ok()?))).collect()
}

pub(super) fn axis(over: Over, values: &[f64]) -> Axis {
    let label =
        if over.unit().is_empty() { over.label().to_owned() } else { format!("{} ({})", over.label(), over.unit()) };
    let (least, most) =
        values.iter().fold((f64::MAX, 0.0f64), |(least, most), &value| (least.min(value), most.max(value)));
    let spans_decades = matches!(over, Over::Nodes | Over::FirstWindow) && most > 20.0 * least;
    Axis { log: spans_decades, whole: over.is_whole(), ..Axis::new(label) }
}
