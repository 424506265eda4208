mod faults;
mod mast;
mod power;
mod random;
mod round_trip;
mod rules;

use super::*;
use crate::parameters::Link;
use crate::study::search::Score;

/// Three stations near a hub and one at 12 km, all uploading. More rows can follow.
const FAR: &str = "phy=11a&rules=edca&stations=x,y,up%0A500m,0,max%0A0,800m,max%0A-1km,0,max%0A12km,0,max";
const DOWNLOAD: &str = "aggregate=max&layout=link&up=0&down=tcp";

fn try_advice(link: &str) -> Result<Advice, StudyError> {
    let (scenario, options) = Scenario::read(&Link::read_strictly(link).unwrap().settings).unwrap();
    RunCache::complete(|runs| advise(runs, &scenario, &options)).map(Option::unwrap)
}

fn advice(link: &str) -> Advice {
    try_advice(link).unwrap()
}

/// Of each step.
fn parameters(advice: &Advice) -> Vec<Vec<&str>> {
    advice
        .steps
        .iter()
        .map(|step| step.changes.iter().map(|change| change.setting.parameter_name()).collect())
        .collect()
}

/// Without the comments.
fn lines(advice: &Advice) -> Vec<&str> {
    let all = advice.recipe.iter().flat_map(|recipe| &recipe.lines).map(String::as_str);
    all.filter(|line| !line.is_empty() && !line.starts_with('#')).collect()
}

fn codes(advice: &Advice) -> Vec<&str> {
    advice.caveats.iter().map(Warning::code).collect()
}

/// From the scenario's link, on a seed that the advice never used.
fn fresh_score(goal: Goal, scenario: &Scenario, cycles: u64) -> Score {
    let again = Scenario::from_link(&scenario.link()).unwrap().to_builder().seed(99).cycles(cycles).build().unwrap();
    Score::of(goal, &crate::solve(&again).unwrap())
}

#[track_caller]
fn assert_leaves_it(advice: &Advice) {
    let is_left = advice.steps.is_empty() && advice.recipe.is_none() && advice.best.scenario == advice.now.scenario;
    assert!(
        is_left && advice.sentence().starts_with("Leave it as it is"),
        "{}: {}",
        advice.now.scenario.link(),
        advice.sentence()
    );
}
