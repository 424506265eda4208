//! The headline: the current scenario's main figures, which are shown above every view.

use super::Request;
use super::difference::difference;
use super::flows::flow_name;
use super::models::signed_change;
use crate::network::{Flow, Layout, Model};
use crate::scenario::{Scenario, SweepAxis};
use crate::screen::{Headline, Tile};
use crate::solution::Solution;
use crate::study::{Extras, RunCache, StudyError};
use crate::time::Duration;
use crate::units::{short, show_db, show_dbm, show_distance, show_percent, significant};
use crate::warning::Warning;

pub fn headline(runs: &mut RunCache, Request { scenario, pin, .. }: &Request) -> Headline {
    let answer = runs.answer(scenario, Extras::None);
    let solution = answer.as_ref().and_then(|answer| answer.as_ref().ok());
    Headline {
        tiles: tiles(scenario, solution, if answer.is_some() { "–" } else { "…" }),
        sentence: match &answer {
            Some(Ok(solution)) => format!("{} {}", network_in_words(scenario), source(solution)),
            Some(Err(_)) => network_in_words(scenario),
            None => format!("{} Working it out…", network_in_words(scenario)),
        },
        warnings: match &answer {
            Some(Ok(solution)) => solution.warnings.clone(),
            Some(Err(declined)) => vec![StudyError::from(declined.clone()).to_string()],
            None => scenario.warnings().iter().map(Warning::to_string).collect(),
        },
        pin: pin.as_ref().map(|pin| describe_pin(runs, pin, scenario, solution)),
        is_waiting: answer.is_none(),
    }
}

fn describe_pin(runs: &mut RunCache, pin: &Scenario, scenario: &Scenario, solution: Option<&Solution>) -> String {
    if pin == scenario {
        return "Pinned: this scenario. Change anything to compare the two.".into();
    }
    let comparison = match (runs.answer(pin, Extras::None), solution) {
        (Some(Err(declined)), _) => format!(" It has no figures: {declined}."),
        (Some(Ok(pinned)), Some(now)) => {
            let weakest = pinned.weakest_flow().filter(|_| !pin.is_alike() && pinned.flows.len() > 1);
            let weakest = weakest.map(|flow| format!(", and its weakest flow {}", significant(flow.mbps, 3)));
            let change = Some(signed_change(Some(now.mbps), Some(pinned.mbps))).filter(|change| !change.is_empty());
            let change = change.map(|change| format!("; against that, this scenario's total is at {change}"));
            let total = significant(pinned.mbps, 3);
            format!(" It carries {total} Mb/s{}{}.", weakest.unwrap_or_default(), change.unwrap_or_default())
        }
        _ => String::new(),
    };
    format!("Pinned: this scenario, but with {}.{comparison}", difference(scenario, pin).words)
}

fn tiles(scenario: &Scenario, solution: Option<&Solution>, blank: &str) -> Vec<Tile> {
    let tile = |label: &str, figure: fn(&Solution) -> Option<f64>, unit: &str, meaning: String| {
        let (value, unit) = match solution.map(figure) {
            Some(Some(figure)) => (significant(figure, 3), unit),
            Some(None) => ("–".into(), ""),
            None => (blank.into(), ""),
        };
        Tile { label: label.into(), value, unit: unit.into(), meaning }
    };
    let interval = solution.and_then(|solution| solution.mbps_ci).map(|error| format!(", ± {}", short(error, 1)));
    let weakest = solution.and_then(Solution::weakest_flow).map_or(String::new(), |weakest| {
        let flows = solution.map_or(&[][..], |solution| &solution.flows);
        match flows {
            [only] if only.copies == 1 => "the only flow".into(),
            _ if weakest.is_satisfied() => "every load is carried".into(),
            _ if flows.iter().all(|flow| flow.mbps == weakest.mbps) => "all get the same".into(),
            _ => flow_name(weakest),
        }
    });
    let mut tiles = vec![
        tile("Throughput", |solution| Some(solution.mbps), " Mb/s", format!("in all{}", interval.unwrap_or_default())),
        tile("Collisions", |solution| Some(100.0 * solution.gamma), "%", "of attempts fail".into()),
        tile("Run length", |solution| solution.run_length, "", "wins in a row".into()),
        tile("Weakest flow", |solution| solution.weakest_flow().map(|flow| flow.mbps), " Mb/s", weakest),
    ];
    let transfers = scenario.network.flows.iter().filter(|flow| flow.tcp_window_bytes().is_some()).count();
    if transfers > 0 {
        let meaning = if transfers == 1 && scenario.network.station_count() == 2 {
            "TCP's round trip"
        } else {
            "longest round trip"
        };
        tiles.insert(1, tile("Delay", Solution::longest_rtt_ms, " ms", meaning.into()));
    }
    tiles
}

fn network_in_words(scenario: &Scenario) -> String {
    let network = &scenario.network;
    let who = match (scenario.layout, scenario.nodes) {
        (Layout::Link, _) if network.flows.len() == 1 => "A one-way link".to_owned(),
        (Layout::Link, _) => "A two-way link".to_owned(),
        _ if scenario.has_table() || network.flows.len() > 1 || network.flows[0].from == 0 => {
            format!("A network of {} stations", network.station_count())
        }
        (_, 1) => "One sender".to_owned(),
        (_, nodes) => format!("A network of {nodes} senders"),
    };
    let distance = show_distance(scenario.metres());
    let slots = short(scenario.delay.nanos_f64() / scenario.slot_on_air().nanos_f64(), 2);
    let reach = match scenario.delay {
        Duration::ZERO => "with no delay".to_owned(),
        _ if scenario.has_places() && scenario.layout != Layout::Link => format!("with links of up to {distance}"),
        delay => format!("over {distance} ({delay}, or {slots} slots of {})", scenario.slot_on_air()),
    };
    let busy = network.neighbours.as_ref().map(|_| {
        format!(
            " Other networks take {} of the time while it is silent.",
            show_percent(SweepAxis::Busy.position(scenario))
        )
    });
    format!(
        "{who} {reach}, on {}.{}{}",
        scenario.radio_in_words(),
        weakest_signal(scenario).unwrap_or_default(),
        busy.unwrap_or_default()
    )
}

fn weakest_signal(scenario: &Scenario) -> Option<String> {
    let (levels, flows) = (scenario.levels()?, &scenario.network.flows);
    let dbm = |flow: &Flow| levels.dbm(flow.from, flow.to);
    let weakest = flows.iter().min_by(|one, other| dbm(one).total_cmp(&dbm(other)))?;
    let which = if flows.iter().all(|flow| dbm(flow) - dbm(weakest) < 0.05) { "" } else { "weakest " };
    let snr_db = levels.snr_db(weakest.from, weakest.to, weakest.frames.width);
    Some(format!(" The {which}signal is {}, for an SNR of {}.", show_dbm(dbm(weakest)), show_db(snr_db)))
}

fn source(solution: &Solution) -> String {
    match (solution.model, solution.seconds) {
        (Model::Simulation, Some(seconds)) => format!("From a simulation of {} seconds.", short(seconds, 2)),
        (Model::Simulation, None) => "From a simulation.".to_owned(),
        (Model::Exact, _) => "From the exact model.".to_owned(),
        (model, _) => format!("From the {model} model, an approximation."),
    }
}
