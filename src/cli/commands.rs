//! What each command asks of the engine, and what it prints.

use serde_json::{Value, json};

use super::flags::{Command, Invocation};
use super::output::{Printout, aligned, readable, table, warnings};
use super::records::{self, Record, joined, number, record};
use crate::choice::Choice;
use crate::scenario::{Scenario, StudyOptions};
use crate::study::fairness::{self, distance_from_independence, jain_by_horizon, rate_ratio};
use crate::study::sweep::default_values;
use crate::study::tuning::backoff::{BackoffOptions, tune_backoff};
use crate::study::tuning::recipes::Recipe;
use crate::study::tuning::slot::{SlotOptions, tune_slot};
use crate::study::tuning::{Limits, Tuning};
use crate::study::{Jain, RunCache, StudyError};
use crate::warning::Warning;

const MOST_SWEEP_VALUES: usize = 10_000;
const FIGURES: [&str; 8] = ["model", "m", "gamma", "gamma_ci", "theta", "theta_ci", "mbps", "run_length"];

pub fn run(invocation: &Invocation) -> Result<String, StudyError> {
    let link = invocation.link()?;
    let (scenario, options) = Scenario::read(&link.settings).map_err(|mut errors| errors.swap_remove(0))?;
    let printout = match invocation.command {
        Command::Solve => solve(&scenario)?,
        Command::Sweep => sweep(&scenario, &options)?,
        Command::TuneSlot => slot(&scenario, &options)?,
        Command::TuneBackoff => backoff(&scenario, &options)?,
        Command::Fairness => fairness(&scenario),
        Command::Link => {
            let row = record([("link", json!(link.write()))]);
            Printout { json: json!(row), rows: vec![row], text: format!("{}\n", link.write()) }
        }
    };
    Ok(printout.render(invocation.format))
}

fn solve(scenario: &Scenario) -> Result<Printout, StudyError> {
    const MEANINGS: [(&str, &str); 13] = [
        ("model", ""),
        ("m", "whole slots within which two starts collide"),
        ("gamma", "share of transmissions that collide"),
        ("theta", "share of time that carries data"),
        ("mbps", "throughput of all nodes together"),
        ("mbps_per_node", "throughput of each node"),
        ("beta", "attempts per slot of countdown"),
        ("beta_s", "… after a success"),
        ("beta_c", "… after a collision"),
        ("beta_d", "… once interrupted"),
        ("run_length", "mean successes in a row by one node"),
        ("drop", "share of frames dropped"),
        ("jain", "Jain's fairness index over a frame"),
    ];
    let row = records::solution(scenario, &crate::solve(scenario)?);
    let line = |(key, meaning): (&str, &str)| {
        let interval = row.get(&format!("{key}_ci")).and_then(Value::as_f64);
        let interval = interval.map_or(String::new(), |half| format!(" ± {}", crate::units::significant(half, 2)));
        vec![key.to_owned(), readable(&row[key]) + &interval, meaning.to_owned()]
    };
    let text = aligned(&MEANINGS.map(line)) + &warnings([&row]);
    Ok(Printout { json: json!(row), rows: vec![row], text })
}

fn sweep(scenario: &Scenario, options: &StudyOptions) -> Result<Printout, StudyError> {
    let over = options.axis(scenario);
    let positions = options.positions(over, MOST_SWEEP_VALUES)?.unwrap_or_else(|| default_values(over, scenario));
    let scenarios =
        positions.iter().map(|&position| over.move_to(scenario, position)).collect::<Result<Vec<_>, _>>()?;
    let solutions = RunCache::complete(|runs| {
        scenarios.iter().filter_map(|scenario| runs.answer(scenario, Jain::AtHorizon)).collect::<Result<Vec<_>, _>>()
    })?;
    let column = match over.unit() {
        "µs" => format!("{}_us", over.word()),
        "km" => format!("{}_km", over.word()),
        _ => over.word().replace('-', "_"),
    };
    let row = |((&position, scenario), solution)| {
        joined(
            record([(&column, number(position)), ("value", number(position))]),
            records::solution(scenario, solution),
        )
    };
    let rows: Vec<Record> = positions.iter().zip(&scenarios).zip(&solutions).map(row).collect();
    let figures =
        FIGURES.into_iter().chain(["beta", "beta_s", "beta_c", "beta_d", "drop"]).filter(|&figure| figure != column);
    let columns: Vec<&str> = [column.as_str()].into_iter().chain(figures).collect();
    Ok(Printout { json: json!(rows), text: table(&rows, &columns) + &warnings(&rows), rows })
}

fn slot(scenario: &Scenario, options: &StudyOptions) -> Result<Printout, StudyError> {
    let options = SlotOptions::new(scenario, options);
    let options = SlotOptions { limits: Limits { report_jain: true, ..options.limits }, ..options };
    let advice = RunCache::complete(|runs| tune_slot(runs, scenario, options))?;
    Ok(tuned(&advice.tuning, advice.sentence(), &advice.recipes(), "slot_us"))
}

fn backoff(scenario: &Scenario, options: &StudyOptions) -> Result<Printout, StudyError> {
    let options = BackoffOptions::new(options);
    let options = BackoffOptions { limits: Limits { report_jain: true, ..options.limits }, ..options };
    let advice = RunCache::complete(|runs| tune_backoff(runs, scenario, options))?;
    Ok(tuned(&advice.tuning, advice.sentence(), &advice.recipes(), "windows"))
}

fn tuned(tuning: &Tuning, sentence: Option<String>, recipes: &[Recipe], column: &str) -> Printout {
    const MOST_TABLE_ROWS: usize = 40;
    let rows: Vec<Record> = tuning.candidates.iter().map(records::candidate).collect();
    let caveats: Vec<String> = tuning.caveats.iter().map(Warning::to_string).collect();
    let json = json!({
        "best": tuning.best().map(records::candidate),
        "nearest": tuning.nearest().map(records::candidate),
        "advice": sentence,
        "warnings": caveats,
        "warning_codes": tuning.caveats.iter().map(Warning::code).collect::<Vec<_>>(),
        "recipes": recipes.iter().map(records::recipe).collect::<Vec<_>>(),
        "candidates": rows,
    });
    let columns = [&[column], &FIGURES[..], &["jain", "drop"]].concat();
    let mut text = if rows.len() <= MOST_TABLE_ROWS {
        table(&rows, &columns)
    } else {
        let mut order = tuning.ranked();
        order.sort_by_key(|&index| !tuning.admits(&tuning.candidates[index]));
        let top: Vec<Record> = order.into_iter().take(MOST_TABLE_ROWS / 4).map(|index| rows[index].clone()).collect();
        format!("The top {} of {} candidates; --csv lists them all.\n{}", top.len(), rows.len(), table(&top, &columns))
    };
    text += "\n";
    text.extend(sentence.iter().chain(&caveats).map(|line| format!("{line}\n")));
    text += &warnings(&tuning.choice().map(records::candidate));
    for Recipe { title, note, lines } in recipes {
        text += &format!("\n{title}\n  {note}\n");
        text.extend(lines.iter().map(|line| format!("    {line}\n")));
    }
    Printout { json, rows, text }
}

fn fairness(scenario: &Scenario) -> Printout {
    let fairness = RunCache::complete(|runs| fairness::fairness(runs, scenario));
    let row = |solution| {
        let more = [
            ("kl_bits", distance_from_independence(scenario.nodes, solution)),
            ("beta_d_over_beta_s", rate_ratio(solution)),
            ("r11", solution.repeat_chance()),
        ];
        let curve = jain_by_horizon(scenario, solution)
            .into_iter()
            .map(|(frame, index)| (format!("jain_{frame}"), json!(index)));
        joined(
            joined(records::solution(scenario, solution), record(more.map(|(key, figure)| (key, json!(figure))))),
            curve.collect(),
        )
    };
    let rows: Vec<Record> = fairness.solutions.iter().map(row).collect();
    let details = fairness.details.as_ref();
    let delays =
        [details.and_then(|details| details.mean_access_delay), details.and_then(|details| details.access_delay_99)];
    let [mean_delay, delay_99] = delays.map(|delay| json!(delay.map(|nanoseconds| nanoseconds / 1e3)));
    let verdict = fairness.verdict.as_ref().map_or(String::new(), |verdict| verdict.sentences.join(" "));
    let text = format!(
        "{}\nAccess delay in the simulation: mean {} µs, 99th percentile {} µs.\nIs Bianchi's model safe here? {verdict}\n{}",
        table(
            &rows,
            &[
                "model",
                "run_length",
                "run_length_ci",
                "r11",
                "kl_bits",
                "beta_d_over_beta_s",
                "jain",
                "jain_100",
                "jain_1000"
            ]
        ),
        readable(&mean_delay),
        readable(&delay_99),
        warnings(&rows),
    );
    let json = json!({
        "models": rows,
        "access_delay_mean_us": mean_delay,
        "access_delay_p99_us": delay_99,
        "bianchi_safe": fairness.verdict.and_then(|verdict| verdict.safe),
        "verdict": verdict,
    });
    Printout { json, rows, text }
}
