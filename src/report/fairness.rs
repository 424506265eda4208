//! Short-term fairness: the models' measures of it, and the simulation's pictures.

use super::measure::{model_series, pinned_series};
use super::{Note, Report, Request, Row, Table};
use crate::chart::{Axis, Chart, Guide, Ink, Point, Series, Style};
use crate::choice::Choice;
use crate::network::Model;
use crate::scenario::Scenario;
use crate::simulation::details::{CYCLES_PER_WINDOW, Details, RECENT_SUCCESSES, WATCHED_NODES};
use crate::solution::Solution;
use crate::study::fairness::{distance_from_independence, fairness, jain_by_horizon, rate_ratio};
use crate::study::{Jain, RunCache};
use crate::units::{short, significant};

pub fn report(runs: &mut RunCache, Request { scenario, pin, .. }: &Request) -> Report {
    let (fairness, complete) = runs.track(|runs| fairness(runs, scenario));
    let no_verdict = if complete { "Undecided: the runs that would tell gave no result." } else { "…" };
    let mut sentences = fairness.verdict.map_or(vec![no_verdict.into()], |verdict| verdict.sentences).into_iter();
    let mut notes =
        vec![Note::Answer(format!("Is Bianchi's model safe here? {}", sentences.next().unwrap_or_default()))];
    notes.push(Note::Detail(sentences.collect::<Vec<_>>().join(" ")));

    let help = "How evenly the L cycles after a success are shared; 1 is perfectly even.";
    let mut jain = Chart::new(
        "jain",
        "Jain's index against frame length",
        help,
        Axis::new("Frame length L (cycles)").log(),
        Axis::new("Jain's index"),
    );
    jain.guides.push(Guide::vertical(scenario.run.horizon.into(), "this frame"));
    let curve = |scenario: &Scenario, solution: &Solution| {
        jain_by_horizon(scenario, solution)
            .into_iter()
            .map(|(frame, index)| Point::new(frame.into(), index))
            .collect::<Vec<_>>()
    };
    fairness
        .solutions
        .iter()
        .rev()
        .for_each(|solution| jain.add(model_series(solution.model, curve(scenario, solution))));
    if let Some(pin) = pin
        && let Some(Ok(pinned)) = runs.answer(pin, Jain::Curve)
    {
        jain.add(pinned_series(Style::Line, curve(pin, &pinned)));
    }

    let simulated = fairness.solutions.iter().find(|solution| solution.model == Model::Simulation);
    let details = fairness.details.as_ref();
    if let Some((mean, tail)) = details.and_then(|details| details.mean_access_delay.zip(details.access_delay_99)) {
        let (mean, tail) = (short(mean / 1e6, 3), short(tail / 1e6, 2));
        notes.push(Note::Detail(format!(
            "Access delay, from the end of a node's last frame to the success of its next: {mean} ms on average, and \
             {tail} ms at the 99th percentile."
        )));
    }
    let charts = vec![winners(scenario, details), jain, collisions(scenario, details, simulated), run_lengths(details)];
    Report { notes, charts, table: Some(table(scenario, &fairness.solutions)), ..Report::default() }
}

fn table(scenario: &Scenario, solutions: &[Solution]) -> Table {
    let row = |solution: &Solution| {
        let distance = distance_from_independence(scenario.nodes, solution);
        let figures = [solution.run_length, solution.repeat_chance(), solution.jain, distance, rate_ratio(solution)];
        let cells = figures.map(|figure| figure.map_or("–".into(), |figure| significant(figure, 3)));
        Row::new(solution.model.label(), Some(Ink::of(solution.model)), cells)
    };
    let jain = format!("Jain's index, L = {}", scenario.run.horizon);
    Table {
        caption:
            "r_11 is the chance that the last winner wins next; the KL distance is how far that is from an even chance"
                .into(),
        header: ["Model", "Run length", "r_11", &jain, "KL distance (bits)", "β_d/β_s"].map(str::to_owned).into(),
        rows: solutions.iter().map(row).collect(),
    }
}

fn winners(scenario: &Scenario, details: Option<&Details>) -> Chart {
    let nodes = Axis { range: Some((0.5, scenario.nodes as f64 + 0.5)), ..Axis::new("Node").whole() };
    let title = format!("Who won the last {RECENT_SUCCESSES} successes");
    let help = "Unbroken stretches are runs in which one node holds the channel.";
    let mut chart = Chart { wide: true, ..Chart::new("winners", title, help, Axis::new("Success").whole(), nodes) };
    let winners = details.iter().flat_map(|details| &details.winners);
    let points = (1..).zip(winners).map(|(success, &node)| Point::new(f64::from(success), f64::from(node) + 1.0));
    chart.add(Series { style: Style::Specks, ..model_series(Model::Simulation, points) });
    chart
}

fn collisions(scenario: &Scenario, details: Option<&Details>, simulated: Option<&Solution>) -> Chart {
    let which =
        if scenario.nodes > WATCHED_NODES { format!("The first {WATCHED_NODES} nodes") } else { "Each node".into() };
    let help = format!("{which}, over each of the last windows of {CYCLES_PER_WINDOW} cycles.");
    let mut chart = Chart::new(
        "by-window",
        "Collision probability by window",
        help,
        Axis::new("Window").whole(),
        Axis::new("γ").including_zero(),
    );
    for (node, windows) in details.iter().flat_map(|details| &details.collisions_by_window).enumerate() {
        let points = (1..).zip(windows).map(|(window, gamma)| Point::new(f64::from(window), *gamma));
        chart.add(Series::new(
            format!("Node {}", node + 1),
            Ink::nth(node),
            if scenario.nodes > 2 { Style::Specks } else { Style::Line },
            points,
        ));
    }
    let last = details.map_or(0, |details| details.collisions_by_window[0].len()) as f64;
    let mean = [1.0, last].map(|window| Point::new(window, simulated.map(|simulated| simulated.gamma)));
    chart.add(Series::new("Long-run mean", Ink::Text, Style::Dashed, mean));
    chart
}

fn run_lengths(details: Option<&Details>) -> Chart {
    let help = "The share of runs that last at least this many successes.";
    let mut chart = Chart::new(
        "run-lengths",
        "Distribution of run lengths",
        help,
        Axis::new("Run length").log(),
        Axis::new("Share of runs").log(),
    );
    let points =
        details.iter().flat_map(|details| &details.run_lengths).map(|&(length, share)| Point::new(length, share));
    chart.add(Series { style: Style::Specks, ..model_series(Model::Simulation, points) });
    chart
}
