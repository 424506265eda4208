//! The Mean field view. It follows the share of nodes in each backoff stage over time, from several starting points, by
//! an ordinary differential equation (ODE). It also compares the related fixed-point models with the simulation.

use super::Request;
use super::curves::{axis, sweep};
use super::measure::{Measure, model_series};
use crate::analysis::mean_field::{MeanField, STARTS, Trajectory};
use crate::chart::{Axis, Chart, Click, Guide, Ink, Point, Series, Style};
use crate::network::Model;
use crate::scenario::{Scenario, SweepAxis};
use crate::screen::{Note, Report};
use crate::study::sweep::default_values;
use crate::study::sweep::sweepable;
use crate::study::{Extras, Output, RunCache, Task};
use crate::text::lower_case;
use crate::units::significant;

const OCCUPANCY_IDS: [&str; STARTS.len()] = ["from-first", "from-even", "from-last"];

pub fn report(runs: &mut RunCache, Request { scenario, options, .. }: &Request) -> Report {
    let reply = runs.ask(scenario, Task::MeanField(options.scaling));
    let field = reply
        .as_deref()
        .and_then(|reply| if let Output::MeanField(field) = &reply.output { Some(field) } else { None });
    if !scenario.is_alike() {
        let instead =
            "It is the limit of many identical, saturated nodes. Fairness and the timeline work on any network.";
        let notes = vec![Note::Answer(super::missing("mean field", reply.as_deref())), Note::Detail(instead.into())];
        return Report { notes, ..Report::default() };
    }
    let time = || Axis::new("Time (slots)").log();

    let help = "How far the stages' shares are from equilibrium.";
    let mut distance =
        Chart::new("distance", "Distance to the stationary point", help, time(), Axis::new("Euclidean distance").log());
    let mut occupancy = Vec::new();
    for (index, (start, id)) in STARTS.into_iter().zip(OCCUPANCY_IDS).enumerate() {
        let help = "The share of nodes in each backoff stage over time.";
        let mut chart = Chart::new(
            id,
            format!("Starting {}", lower_case(start)),
            help,
            time(),
            Axis::new("Share of nodes").including_zero(),
        );
        if let Some(MeanField { groups, trajectories, .. }) = field {
            let Trajectory { samples, .. } = &trajectories[index];
            distance.add(Series::new(
                start,
                Ink::nth(index),
                Style::Line,
                samples.iter().map(|sample| Point::new(sample.slots, sample.distance)),
            ));
            for (group, stages) in groups.iter().enumerate() {
                let (first, last) = (stages.start(), stages.end());
                let name = if first == last { format!("Stage {first}") } else { format!("Stages {first}–{last}") };
                let points = samples.iter().map(|sample| Point::new(sample.slots, sample.occupancy[group].max(0.0)));
                chart.add(Series::new(name, Ink::nth(group), Style::Line, points));
            }
        }
        occupancy.push(chart);
    }

    let answer = field.map_or(super::missing("mean field", reply.as_deref()), |field| {
        let gamma = significant(field.gamma, 3);
        match field.trajectories.iter().filter(|trajectory| trajectory.came_to_rest).count() {
            count if count == STARTS.len() => format!("From every start the ODE comes to rest at the same point, where γ = {gamma}."),
            count => format!("The ODE has a stationary point at γ = {gamma}, but only {count} of the {} starts reach it in the time shown.", STARTS.len()),
        }
    });
    let detail = "The ODE is the limit of many nodes with geometric counters and no delay. Its stationary point is the fixed \
                  point γ = 1 − exp(−nβ), with n = 1 at the paper's rates; the Poisson form counts the n − 1 rivals instead.";
    let charts = [distance, fixed_points(runs, scenario)].into_iter().chain(occupancy).collect();
    Report { notes: vec![Note::Answer(answer), Note::Detail(detail.into())], charts, ..Report::default() }
}

fn fixed_points(runs: &mut RunCache, scenario: &Scenario) -> Chart {
    let scenario = &sweepable(SweepAxis::Nodes, scenario);
    let values = default_values(SweepAxis::Nodes, scenario);
    let mut chart = Chart {
        title: "The fixed points against the simulation".into(),
        guides: vec![Guide::vertical(scenario.nodes as f64, "this scenario")],
        click: Click::Sweep(SweepAxis::Nodes),
        ..Measure::Gamma.chart(axis(SweepAxis::Nodes, &values))
    };
    let networks = sweep(SweepAxis::Nodes, scenario, values);
    for model in [Model::Bianchi, Model::Poisson, Model::Simulation] {
        let point = |(nodes, scenario): &(f64, Scenario)| {
            Measure::Gamma.point(*nodes, runs.solve(scenario, model, Extras::None).and_then(Result::ok).as_ref())
        };
        chart.add(model_series(model, networks.iter().map(point)));
    }
    chart
}
