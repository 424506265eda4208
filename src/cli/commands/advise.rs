//! `slotwise advise`.

use serde_json::json;

use crate::cli::output::{Printout, aligned, recipe_text, table, warnings};
use crate::cli::progress;
use crate::cli::records::{self, Record, record};
use crate::scenario::{Scenario, StudyOptions};
use crate::solution::FlowFigures;
use crate::study::StudyError;
use crate::study::advice::{self, Advice, Change};
use crate::warning::Warning;

pub fn advise(scenario: &Scenario, options: &StudyOptions) -> Result<Printout, StudyError> {
    let advice = progress::complete(|runs| advice::advise(runs, scenario, options))?.expect("every run has finished");
    let [now, best] = [&advice.now, &advice.best].map(records::candidate);
    let caveats = || advice.caveats.iter().chain(scenario.slips());
    let summary = record([
        ("advice", json!(advice.sentence())),
        ("gain", json!(advice.gain.share)),
        ("gain_ci", json!(advice.gain.error)),
        ("changes", advice.changes.iter().map(change).collect()),
        ("recipes", advice.recipes.iter().map(records::recipe).collect()),
        ("warnings", caveats().map(Warning::to_string).chain(advice.best.solution.warnings.clone()).collect()),
        (
            "warning_codes",
            caveats()
                .map(|caveat| caveat.code().to_owned())
                .chain(advice.best.solution.warning_codes.clone())
                .collect(),
        ),
        ("now", json!(now)),
        ("best", json!(best)),
    ]);
    let mut text = format!("{}\n\n{}{}", advice.sentence(), changes_table(&advice), flows_table(&advice));
    text.extend(advice.bounds_in_words().map(|bounds| format!("\n{bounds}\n")));
    text += &warnings([&summary]);
    text.extend(advice.recipes.iter().map(recipe_text));
    text += &format!("\nLink: {}\n", advice.best.scenario.link());
    Ok(Printout { json: json!(summary), rows: vec![now, best], text })
}

fn change(Change { parameter, from, to, gain, is_needed, .. }: &Change) -> Record {
    record([
        ("parameter", json!(parameter)),
        ("from", json!(from)),
        ("to", json!(to)),
        ("gain", json!(gain.map(|gain| gain.share))),
        ("gain_ci", json!(gain.map(|gain| gain.error))),
        ("needed", json!(is_needed)),
    ])
}

fn changes_table(advice: &Advice) -> String {
    if advice.changes.is_empty() {
        return String::new();
    }
    let line = |change: &Change| {
        let (gain, note) = (
            change.gain.unwrap_or_default().show(),
            if change.is_needed { "needed to keep within the limits" } else { "" },
        );
        vec![change.parameter.to_owned(), change.from.clone(), change.to.clone(), gain, note.to_owned()]
    };
    let header = ["change", "from", "to", "worth"].map(str::to_owned).to_vec();
    let lines: Vec<Vec<String>> = [header].into_iter().chain(advice.changes.iter().map(line)).collect();
    format!(
        "{}Worth is what each adds to {}; all together, {}.\n\n",
        aligned(&lines),
        advice.measure(),
        advice.gain.show()
    )
}

fn flows_table(advice: &Advice) -> String {
    const COLUMNS: [&str; 8] =
        ["from", "to", "mbps_now", "mbps", "mbps_ci", "delay_p99_ms_now", "delay_p99_ms", "access_delay_p99_ms"];
    let row = |(now, best): (FlowFigures, FlowFigures)| {
        records::joined(
            records::flow(&best),
            record([("mbps_now", json!(now.mbps)), ("delay_p99_ms_now", json!(now.delay_p99_ms))]),
        )
    };
    table(&advice.flows_before_and_after().into_iter().map(row).collect::<Vec<_>>(), &COLUMNS)
}
