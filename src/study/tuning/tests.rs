use super::backoff::{self, BackoffOptions, tune_backoff};
use super::slot::{self, SlotOptions, tune_slot};
use crate::network::Model;
use crate::parameters::Link;
use crate::scenario::{Scenario, StudyOptions};
use crate::solution::Solution;
use crate::study::RunCache;
use crate::study::search::{Bounds, Search};
use crate::testing::{scenario, solved};
use crate::warning::Warning;

fn options(link: &str) -> StudyOptions {
    Scenario::read(&Link::read_strictly(link).unwrap().settings).unwrap().1
}

pub fn slot_advice(link: &str) -> slot::SlotTuning {
    let scenario = scenario(link);
    RunCache::complete(|runs| tune_slot(runs, &scenario, SlotOptions::new(&scenario, &options(link)))).unwrap()
}

pub fn backoff_advice(link: &str) -> backoff::BackoffTuning {
    RunCache::complete(|runs| tune_backoff(runs, &scenario(link), BackoffOptions::new(&scenario(link), &options(link))))
        .unwrap()
}

/// The greatest Θ among `links` whose solution passes `admits`.
fn brute_force(links: impl Iterator<Item = String>, admits: impl Fn(&Solution) -> bool) -> f64 {
    links.map(|link| solved(&link)).filter(admits).map(|solution| solution.theta).fold(0.0, f64::max)
}

#[test]
fn the_slot_tuner_equals_a_search_of_every_microsecond() {
    let networks = [
        "delay=110",
        "delay=120&model=renewal",
        "delay=45&nodes=3&model=renewal",
        "phy=11a&layout=link&distance=10km",
        "phy=11n&layout=link&distance=4km&aggregate=20",
        "phy=11b&delay=41",
    ];
    for network in networks {
        for most in [1e9, 2.2] {
            let advice = slot_advice(&format!("{network}&min-slot=3&max-m=12&max-run-length={most}"));
            let every_slot =
                (3..=250).map(|slot| format!("{network}&slot={slot}")).filter(|link| scenario(link).m() <= 12);
            let expected = brute_force(every_slot, |solution| solution.run_length.unwrap() <= most);
            assert_eq!(advice.ranking.best().unwrap().solution.theta, expected, "{network} {most}");
        }
    }
}

#[test]
fn a_settable_slot_is_the_best_working_coverage_class() {
    let network = "phy=11a&layout=link&distance=10km&driver=round-trip";
    let advice = slot_advice(&format!("{network}&settable=yes"));
    let every_class = (0..=255).map(|class| format!("{network}&coverage-class={class}"));
    assert_eq!(
        advice.ranking.best().unwrap().solution.theta,
        brute_force(every_class, |solution| solution.warnings.is_empty())
    );
    let recipe = advice.recipes().into_iter().find(|recipe| recipe.title.contains("ath10k")).unwrap();
    assert!(recipe.lines.contains(&"iw phy phy0 set distance 9900".into()), "{recipe:?}");

    let any_driver = slot_advice("phy=11a&layout=link&distance=10km&settable=yes");
    assert!(
        any_driver.ranking.candidates.iter().all(|candidate| candidate.scenario.slot_on_air().nanos() % 3_000 == 0)
    );
}

#[test]
fn the_backoff_tuner_equals_a_search_of_its_whole_grid() {
    let mut grid = Vec::new();
    for (first, multiplier) in
        (0..=10).flat_map(|exponent| [1.5, 2.0, 3.0, 4.0].map(|multiplier| (1 << exponent, multiplier)))
    {
        for (cap, attempts) in
            [first, 64, 256, 1024, 4096].into_iter().flat_map(|cap| [4, 7, 10].map(|attempts| (cap, attempts)))
        {
            grid.extend((cap >= first).then(|| {
                format!("delay=60&first-window={first}&multiplier={multiplier}&cap={cap}&attempts={attempts}")
            }));
        }
    }
    let by_run = backoff_advice("delay=60&max-run-length=4").ranking.best().unwrap().solution.theta;
    assert_eq!(
        by_run,
        brute_force(grid.iter().cloned(), |solution| solution.run_length.is_some_and(|length| length <= 4.0))
    );
    let by_jain = backoff_advice("delay=60&min-jain=0.95&max-drop=0.1%25").ranking.best().unwrap().solution.theta;
    assert_eq!(
        by_jain,
        brute_force(grid.into_iter(), |solution| solution.jain >= Some(0.95) && solution.drop <= 0.001)
    );
}

#[test]
fn a_simulated_choice_is_as_good_as_long_runs_of_every_candidate_find() {
    let advice = backoff_advice("nodes=5&delay=60&family=min-window&max-run-length=2");
    let every_window =
        (0..=10).map(|exponent| format!("nodes=5&delay=60&first-window={}&cycles=2e6&seed=9", 1 << exponent));
    let expected = brute_force(every_window, |solution| solution.run_length.unwrap() <= 2.0);
    let best = &advice.ranking.best().unwrap().solution;
    assert!(
        best.model == Model::Simulation && (best.theta - expected).abs() < 2.0 * best.theta_ci.unwrap(),
        "{best:?} {expected}"
    );
}

#[test]
fn a_disagreement_between_models_is_said() {
    let notes = backoff_advice("delay=200&family=min-window&model=renewal")
        .ranking
        .caveats
        .iter()
        .map(Warning::to_string)
        .collect::<Vec<_>>();
    assert!(notes[0].contains("exact would pick windows 64,") && notes[0].ends_with("trust exact."), "{notes:?}");
}

#[test]
fn with_nothing_within_the_limit_the_nearest_is_shown() {
    let advice = backoff_advice("delay=200&family=min-window&max-run-length=1.1");
    assert!(advice.ranking.best().is_none() && advice.sentence().unwrap().starts_with("No backoff"));
    assert_eq!(advice.ranking.nearest().unwrap().scenario.backoff.windows, [1024; 7]);
}

#[test]
fn settable_backoffs_are_ones_that_hostapd_takes() {
    let advice = backoff_advice("phy=11n&layout=link&distance=10km&windows=20,100,900&settable=yes");
    assert!(
        advice
            .ranking
            .candidates
            .iter()
            .flat_map(|candidate| &candidate.scenario.backoff.windows)
            .all(|window| window.is_power_of_two())
    );
    let first = advice.ranking.best().unwrap().scenario.backoff.windows[0];
    let lines = &advice.recipes()[0].lines;
    assert!(
        lines.contains(&format!("tx_queue_data2_cwmin={}", first - 1))
            && lines.contains(&format!("wmm_ac_be_cwmin={}", first.ilog2()))
    );
}

#[test]
fn nothing_beats_a_point_of_the_pareto_front() {
    let advice = backoff_advice("delay=200");
    let front = advice.pareto_front(|candidate| candidate.solution.run_length);
    for other in
        advice.ranking.candidates.iter().map(|candidate| &candidate.solution).filter(|other| other.run_length.is_some())
    {
        assert!(
            front
                .iter()
                .all(|point| other.theta <= point.solution.theta || other.run_length > point.solution.run_length)
        );
        assert!(
            front
                .iter()
                .any(|point| other.theta <= point.solution.theta && other.run_length >= point.solution.run_length)
        );
    }
}

/// Two candidates with the same window differ by their seeds alone.
#[test]
fn equal_candidates_are_said_to_tie_and_unequal_ones_are_not() {
    const PAIRS: u32 = 100;
    let ties = |first: String, second: String| {
        let scenarios = [first, second].map(|keys| scenario(&format!("nodes=3&attempts=1&cycles=20000&{keys}")));
        let search = |runs: &mut RunCache| {
            Search::for_throughput(Bounds::default())
                .run(runs, scenarios.to_vec())
                .unwrap()
                .with_caveats(runs, backoff::name)
        };
        RunCache::complete(search).caveats.iter().any(|caveat| matches!(caveat, Warning::Tie { .. }))
    };
    let count = |other_cwmin: u32| {
        (0..PAIRS)
            .filter(|seed| ties(format!("cwmin=31&seed={seed}"), format!("cwmin={other_cwmin}&seed={}", seed + PAIRS)))
            .count()
    };
    // Each equal pair ties with a chance of 95%, so fewer than 85 of 100 do about once in 25,000 tries.
    assert!(count(31) >= 85);
    assert_eq!(count(3), 0);
}

const LINK: &str = "phy=11a&layout=link&distance=10km";

#[test]
fn recipes_within_the_limits_come_first_and_the_others_say_what_they_break() {
    let mut recipes = slot_advice(&format!("{LINK}&max-run-length=2")).recipes();
    recipes.retain(|recipe| !recipe.lines.is_empty());
    let breaks: Vec<bool> = recipes.iter().map(|recipe| recipe.note.contains("breaks the limit")).collect();
    assert!(breaks.is_sorted() && !breaks[0], "{recipes:?}");
    assert!(recipes.last().unwrap().note.contains("a mean run of at most 2 (it has 3.17)"), "{recipes:?}");
}

#[test]
fn no_tuner_picks_a_candidate_that_loses_its_acks() {
    let tuning = slot_advice(&format!("{LINK}&slot=30&coverage-class=13")).ranking;
    assert!(tuning.candidates.iter().all(|candidate| candidate.solution.warnings.is_empty()));
    assert_eq!(tuning.best().unwrap().scenario.slot_on_air().micros(), 28.0);
    let dead = format!("{LINK}&ack-timeout=50us");
    let (slot, backoff) = (slot_advice(&dead), backoff_advice(&dead));
    assert!(slot.ranking.choice().is_none() && backoff.ranking.choice().is_none());
    assert!([slot.sentence(), backoff.sentence()].iter().flatten().all(|advice| advice.contains("52.71 µs too late")));
}

#[test]
fn advice_says_first_when_nothing_beats_the_present_backoff() {
    let sentence = backoff_advice(LINK).sentence().unwrap();
    assert!(sentence.starts_with("Nothing within the limits beats the present backoff"), "{sentence}");
    assert!(sentence.contains("Keeping to a mean run of at most 3 costs 0.9"), "{sentence}");
    let off_the_grid = backoff_advice("delay=200&windows=90,180,360,720&family=min-window&max-run-length=3");
    assert!(off_the_grid.ranking.best().unwrap().solution.theta >= off_the_grid.current.unwrap().solution.theta);
}

#[test]
fn settable_is_judged_on_the_windows() {
    let advice = backoff_advice(&format!("{LINK}&first-window=16&multiplier=3&cap=16&family=min-window"));
    assert_eq!(advice.ranking.best().unwrap().scenario.backoff.windows, [64; 7]);
    assert!(advice.recipes()[0].lines.contains(&"tx_queue_data2_cwmax=63".into()), "{:?}", advice.recipes());
}

#[test]
fn a_tcp_download_gets_the_long_slot_that_one_way_traffic_does_not() {
    let best_slot = |traffic: &str| {
        let link = format!("phy=11n&aggregate=64&layout=link&distance=10km&up=0&down={traffic}&cycles=20000");
        slot_advice(&link).ranking.best().unwrap().scenario.slot_on_air().micros()
    };
    assert!(best_slot("max") == 9.0 && best_slot("tcp") > 30.0);
}

#[test]
fn unequal_stations_are_tuned_for_their_megabits_and_every_row_takes_the_advice() {
    let table = "x,up,rate,cwmin%0A1km,max,54,3%0A2km,max,6,%0A9km,max,24,";
    let tuning = backoff_advice(&format!("phy=11a&stations={table}&family=min-window&cycles=5000")).ranking;
    let best = tuning.best().unwrap();
    assert!(tuning.candidates.iter().all(|other| !tuning.admits(other) || other.solution.mbps <= best.solution.mbps));
    assert!(best.scenario.network.stations.iter().all(|station| station.backoff == best.scenario.backoff));
}

#[test]
fn a_tuner_says_when_its_total_costs_the_weakest_flow() {
    let advice = slot_advice("phy=11a&slot=90&stations=x,up%0A1km,max%0A500m,max%0A12km,max&cycles=20000");
    assert!(
        advice.ranking.caveats.iter().any(|caveat| caveat.code() == "weakest-loses"),
        "{:?}",
        advice.ranking.caveats
    );
}
