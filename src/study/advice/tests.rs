use super::*;
use crate::network::Model;
use crate::parameters::Link;

use crate::testing::{scenario, solved};

const FAR_AMONG_NEAR: &str = "phy=11a&rules=edca&stations=x,y,up%0A500m,0,max%0A0,800m,max%0A-1km,0,max%0A12km,0,max";

fn try_advice(link: &str) -> Result<Advice, StudyError> {
    let (scenario, options) = Scenario::read(&Link::read_strictly(link).unwrap().settings).unwrap();
    RunCache::complete(|runs| advise(runs, &scenario, &options)).map(Option::unwrap)
}

fn advice(link: &str) -> Advice {
    try_advice(link).unwrap()
}

fn parameters(advice: &Advice) -> Vec<&str> {
    advice.changes.iter().map(|change| change.parameter).collect()
}

#[test]
fn a_starved_station_is_fed_and_the_link_gives_the_promised_figures() {
    let advice = advice(FAR_AMONG_NEAR);
    let (now, best) = (&advice.now.solution, &advice.best.solution);
    assert!(
        advice.is_settled && best.weakest_flow().unwrap().mbps > 10.0 * now.weakest_flow().unwrap().mbps,
        "{}",
        advice.sentence()
    );
    assert!(
        advice.changes.iter().all(|change| change.is_needed || change.gain.is_some_and(|gain| gain.share > gain.error))
    );
    assert!(judge::worst_access_delay(best).unwrap() <= 2.0 * judge::worst_access_delay(now).unwrap());
    // Three half-widths of the difference are about six standard errors.
    let again = solved(&format!("{}&seed=99&cycles=100000", advice.best.scenario.link()));
    assert!((again.mbps - best.mbps).abs() < 3.0 * again.mbps_ci.unwrap().hypot(best.mbps_ci.unwrap()));
}

#[test]
fn advice_that_has_been_followed_is_to_leave_it_as_it_is() {
    let first = advice("phy=11a&nodes=1");
    assert_eq!((parameters(&first), first.changes[0].to.as_str()), (vec!["cwmin"], "1"));
    assert_eq!((first.best.solution.model, first.gain.error), (Model::Exact, 0.0));
    assert!(first.caveats.is_empty());
    let second = advice(&first.best.scenario.link());
    assert!(second.changes.is_empty() && second.sentence().starts_with("Leave it as it is"), "{}", second.sentence());
    assert_eq!(second.best.scenario, second.now.scenario);
}

#[test]
fn throughput_is_not_bought_with_long_runs_unless_the_user_allows_it() {
    let link = "phy=11a&nodes=2&distance=10km&goal=total";
    let (held, free) = (advice(link), advice(&format!("{link}&max-access-delay=1000s")));
    let run = |advice: &Advice| advice.best.solution.run_length.unwrap_or(f64::MAX);
    assert!(run(&held) <= 50.0 && run(&free) > run(&held) && free.best.solution.mbps > held.best.solution.mbps);
}

#[test]
fn lost_acks_are_mended_first() {
    for (setting, parameter) in [("ack-timeout=45us", "ack-timeout"), ("driver=fixed&set-distance=1km", "set-distance")]
    {
        let advice = advice(&format!("phy=11a&nodes=1&distance=10km&{setting}"));
        assert!(advice.best.scenario.acks_arrive() && parameters(&advice)[0] == parameter, "{}", advice.sentence());
    }
}

#[test]
fn the_goal_of_delay_lowers_it_and_needs_a_load() {
    let advice = advice("phy=11a&layout=link&distance=10km&slot=78&up=2&down=4&goal=delay");
    assert!(
        judge::worst_delay(&advice.best.solution).unwrap() < 0.8 * judge::worst_delay(&advice.now.solution).unwrap()
    );
    assert!(try_advice("goal=delay").unwrap_err().to_string().starts_with("goal: "));
}

#[test]
fn a_table_made_from_a_layout_is_the_same_network() {
    for link in [
        "layout=link&distance=10km&phy=11a",
        "nodes=5&delay=40",
        "nodes=3&phy=11n&distance=2km&up=1&down=tcp&hidden=yes",
    ] {
        let plain = scenario(&format!("{link}&cycles=2000"));
        let tabled = scenario(&plain.as_table().unwrap().link());
        let figures = |scenario: &Scenario| {
            crate::solve(scenario).map(|solution| (solution.model, solution.gamma, solution.mbps))
        };
        assert!(tabled.has_table() && figures(&tabled) == figures(&plain), "{link}");
    }
}

#[test]
fn advice_for_a_named_driver_keeps_to_what_it_can_set_and_gives_the_lines() {
    let advice = advice("driver=ath9k&phy=11n&aggregate=8&layout=link&distance=10km&set-distance=30km");
    let best = &advice.best.scenario;
    assert!(
        best.keeps_timeout_margin() && best.radio.profile().is_some() && !parameters(&advice).contains(&"aggregate")
    );
    assert!(advice.best.solution.drop <= 0.01);
    let distance = advice.changes.iter().find(|change| change.parameter == "set-distance").unwrap();
    let line = format!("iw phy phy0 set distance {}", distance.to.trim_end_matches('m'));
    assert!(advice.recipes.iter().any(|recipe| recipe.lines.contains(&line)), "{:?}", advice.recipes);
}
