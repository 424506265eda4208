//! The current scenario's own figures, which stand above every view.

use super::measure::{Measure, PINNED, models_to_show};
use super::{Request, Row, Table};
use crate::chart::Ink;
use crate::choice::Choice;
use crate::network::{Layout, Model};
use crate::numeric::ratio;
use crate::scenario::Scenario;
use crate::solution::{Declined, Solution};
use crate::study::{Jain, RunCache, StudyError};
use crate::time::Duration;
use crate::units::{short, show_distance, show_percent, significant};
use crate::warning::Warning;

const COLUMNS: [(Measure, &str); 4] = [
    (Measure::Gamma, "Collisions γ"),
    (Measure::Theta, "Channel use Θ"),
    (Measure::RunLength, "Run length"),
    (Measure::Beta, "Attempt rate β"),
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Headline {
    pub tiles: Vec<Tile>,
    pub sentence: String,
    pub warnings: Vec<String>,
    /// Names the pinned scenario, and says how this one differs from it.
    pub pin: Option<String>,
    pub models: Table,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tile {
    pub label: &'static str,
    pub value: String,
    pub meaning: String,
}

pub fn headline(runs: &mut RunCache, Request { scenario, pin, .. }: &Request) -> Headline {
    let answer = runs.answer(scenario, Jain::Skip);
    let solution = answer.as_ref().and_then(|answer| answer.as_ref().ok());
    let pin_answer = pin.as_ref().and_then(|pin| runs.answer(pin, Jain::Skip));
    let pinned = pin_answer.clone().and_then(Result::ok);
    let mut models = model_table(runs, scenario);
    models.rows.extend(pinned.iter().map(|pinned| figures_row(PINNED, Ink::Green, pinned, None)));
    let describe_pin = |pin: &Scenario| {
        let change = solution.zip(pinned.as_ref()).map(|(now, pinned)| {
            let change = signed_change(Some(now.mbps), Some(pinned.mbps));
            format!(" It carries {} Mb/s; against that, this scenario is at {change}.", significant(pinned.mbps, 3))
        });
        let change = match &pin_answer {
            Some(Err(declined)) => Some(format!(" It has no figures: {declined}.")),
            _ => change,
        };
        let keys = pin.link().replace("#v=1", "").replace('&', " ");
        format!("Pinned:{}.{}", if keys.is_empty() { " the defaults" } else { &keys }, change.unwrap_or_default())
    };
    Headline {
        tiles: tiles(scenario, solution, if answer.is_some() { "–" } else { "…" }),
        sentence: match &answer {
            Some(Ok(solution)) => sentence(scenario, solution),
            Some(Err(_)) => String::new(),
            None => "Working it out…".into(),
        },
        warnings: match &answer {
            Some(Ok(solution)) => solution.warnings.clone(),
            Some(Err(declined)) => vec![StudyError::from(declined.clone()).to_string()],
            None => scenario.warnings().iter().map(Warning::to_string).collect(),
        },
        pin: pin.as_ref().map(describe_pin),
        models,
    }
}

fn tiles(scenario: &Scenario, solution: Option<&Solution>, blank: &str) -> Vec<Tile> {
    let tile = |label, value: fn(&Solution) -> String, meaning: &str| Tile {
        label,
        value: solution.map_or(blank.into(), value),
        meaning: meaning.into(),
    };
    let each = solution.map_or(blank.into(), |solution| significant(solution.mbps / scenario.nodes as f64, 3));
    vec![
        tile(
            "Throughput",
            |solution| format!("{} Mb/s", significant(solution.mbps, 3)),
            &format!("in all; {each} for each node"),
        ),
        tile("Collisions", |solution| format!("{}%", significant(100.0 * solution.gamma, 3)), "of transmissions"),
        tile(
            "Run length",
            |solution| solution.run_length.map_or("–".into(), |length| significant(length, 3)),
            "wins in a row by one node",
        ),
        tile("Drops", |solution| show_percent(solution.drop).replace("under ", "<"), "of frames are given up"),
    ]
}

fn sentence(scenario: &Scenario, solution: &Solution) -> String {
    let who = match (scenario.layout, scenario.nodes) {
        (Layout::Link, _) => "A two-way link".to_owned(),
        (_, 1) => "One sender".to_owned(),
        (_, nodes) => format!("A network of {nodes} senders"),
    };
    let reach = match scenario.delay {
        Duration::ZERO => "with no delay".to_owned(),
        delay => {
            let slots = short(delay.nanos_f64() / scenario.slot_on_air().nanos_f64(), 2);
            format!(
                "over {} ({}, or {slots} slots of {})",
                show_distance(scenario.metres()),
                delay,
                scenario.slot_on_air()
            )
        }
    };
    let source = match (solution.model, solution.cycles) {
        (_, Some(cycles @ ..1_000_000)) => format!("From a simulation of {cycles} cycles"),
        (_, Some(cycles)) => format!("From a simulation of {} million cycles", short(cycles as f64 / 1e6, 2)),
        (Model::Exact, _) => "From the exact model".to_owned(),
        (model, _) => format!("From the {model} model, an approximation"),
    };
    format!(
        "{who} {reach} delivers {} of its {} Mb/s rate. {source}.",
        show_percent(solution.mbps / scenario.radio.frames.mbps()),
        short(scenario.radio.frames.mbps(), 3)
    )
}

fn model_table(runs: &mut RunCache, scenario: &Scenario) -> Table {
    let simulated = runs.solve(scenario, Model::Simulation, Jain::Skip).and_then(Result::ok);
    let row = |model: Model| {
        let spanning = |text: String| Some(Row::new(model.label(), Some(Ink::of(model)), [text]));
        match runs.solve(scenario, model, Jain::Skip) {
            Some(Ok(solution)) => Some(figures_row(model.label(), Ink::of(model), &solution, simulated.as_ref())),
            Some(Err(Declined::NotApplicable { reason, .. })) => spanning(format!("Does not apply: {reason}")),
            Some(Err(declined)) => spanning(declined.to_string()),
            None => spanning("…".into()),
        }
    };
    let mut rows: Vec<Row> = models_to_show(scenario, scenario.m() > 0).filter_map(row).collect();
    rows.reverse();
    let header = ["Model"].into_iter().chain(COLUMNS.map(|(_, name)| name)).map(str::to_owned).collect();
    Table { caption: "Errors are against the simulation; ± is its 95% interval. Θ is the share of time that carries data, and β is attempts per slot counted.".into(), header, rows }
}

fn figures_row(name: &str, ink: Ink, solution: &Solution, simulated: Option<&Solution>) -> Row {
    let cell = |(measure, _): (Measure, &str)| {
        let (value, error) = measure.of(solution);
        let remark = match (error, simulated.filter(|_| solution.model != Model::Simulation)) {
            (Some(error), _) => format!("±{}", significant(error, 1)),
            (None, Some(simulated)) => signed_change(value, measure.of(simulated).0),
            (None, None) => String::new(),
        };
        (value.map_or("–".into(), |value| significant(value, 3)), remark)
    };
    Row { name: name.into(), ink: Some(ink), cells: COLUMNS.map(cell).into() }
}

fn signed_change(value: Option<f64>, baseline: Option<f64>) -> String {
    match value.zip(baseline).and_then(|(value, baseline)| ratio(value, baseline)).map(|ratio| 100.0 * (ratio - 1.0)) {
        Some(percent) if percent >= 900.0 => format!("×{}", short(percent / 100.0 + 1.0, 2)),
        Some(percent) if percent.abs() < 0.05 => "0.0%".into(),
        Some(percent) => format!("{percent:+.*}%", usize::from(percent.abs() < 9.95)).replace('-', "−"),
        None => String::new(),
    }
}
