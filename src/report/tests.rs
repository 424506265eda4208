use super::form::{BackoffForm, edit};
use super::*;
use crate::chart::export::Figure;
use crate::choice::Choice;
use crate::scenario::{Key, Settings};
use crate::study::examples::{Example, GROUPS};

fn request(link: &str) -> Request {
    Request::read(&Link::read_strictly(link).unwrap()).unwrap()
}

fn completed(link: &str) -> Result<Report, StudyError> {
    let request = request(link);
    RunCache::complete(|runs| report(runs, &request))
}

#[test]
fn every_example_is_a_valid_link_and_two_sentences() {
    for example in GROUPS.iter().flat_map(|(_, examples)| *examples) {
        let link = Link::read_strictly(&example.link()).unwrap();
        assert!(Request::read(&link).is_ok() && Example::named(example.id).unwrap().title == example.title);
        assert_eq!(example.note.replace("et al.", "").matches(". ").count(), 1, "{}", example.id);
    }
}

#[test]
fn every_view_draws_the_edge_cases_without_a_bad_number() {
    let edges = [
        "nodes=1",
        "windows=1",
        "windows=1x3&nodes=9&delay=30",
        "phy=11a&cwmin=0",
        "draw=geometric&layout=link&delay=9&pin=yes",
    ];
    for (edge, view) in edges.into_iter().flat_map(|edge| View::ALL.iter().map(move |view| (edge, view.word()))) {
        let link = format!("{edge}&view={view}&cycles=500&family=min-window&max-m=3");
        let (report, top) = (completed(&link).unwrap(), RunCache::complete(|runs| headline(runs, &request(&link))));
        let figures: String = report.charts.iter().map(|chart| Figure::new(chart, "").svg()).collect();
        let text = format!("{:?} {:?} {top:?} {figures}", report.notes, report.table);
        assert!(
            !report.charts.is_empty() && !text.contains("NaN") && !text.contains("inf") && !text.contains('…'),
            "{link}: {text}"
        );
    }
}

#[test]
fn no_view_goes_on_waiting_for_runs_that_were_abandoned() {
    for view in View::ALL {
        let request = request(&format!("phy=11a&distance=3km&view={}&family=min-window", view.word()));
        let mut runs = RunCache::default();
        let text = loop {
            runs.begin_round();
            let top = headline(&mut runs, &request);
            let report = report(&mut runs, &request).map(|report| (report.notes, report.table));
            let jobs = runs.unfinished().to_vec();
            if jobs.is_empty() {
                break format!("{top:?} {report:?}");
            }
            jobs.iter().for_each(|job| runs.record(job, job.abandoned()));
        };
        assert!(!text.contains('…'), "{view:?}: {text}");
    }
}

#[test]
fn a_pin_that_its_model_declines_is_left_out_with_a_note() {
    for view in ["slot", "backoff"] {
        let report = completed(&format!("view={view}&family=min-window&pin=yes&pin.nodes=3&pin.model=exact")).unwrap();
        assert!(format!("{:?}", report.notes).contains("The pinned scenario is left out: exact does not apply"));
    }
}

#[test]
fn a_click_names_all_that_it_changes() {
    let changes = |from: &str, to: &str| form::changes(&request(from).scenario, &request(to).scenario);
    assert_eq!(changes("distance=10km&cwmin=7", "distance=20km&slot=24&cwmin=7"), "distance 20km, slot 24us");
    assert_eq!(changes("distance=10km&cwmin=7", "delay=5"), "delay 5us, the default cwmin");
}

#[test]
fn a_views_own_fields_are_checked_too() {
    for (link, field) in
        [("values=1..500", "values"), ("over=delay&values=9000", "values"), ("view=slot&delays=5kg", "delays")]
    {
        assert!(completed(link).unwrap_err().to_string().starts_with(field), "{link}");
    }
}

#[test]
fn chart_preferences_come_from_the_link() {
    let chart = completed("cycles=100&hide=bianchi&log=gamma&zoom=gamma:3:5").unwrap().charts.remove(0);
    assert_eq!((chart.y.log, chart.x.range), (true, Some((3.0, 5.0))));
    assert_eq!(chart.visible().map(|series| series.slug()).collect::<Vec<_>>(), ["renewal", "exact", "simulation"]);
}

#[test]
fn an_edit_drops_only_what_contradicts_it() {
    let edited = |link: &str, key, text| {
        let mut link = Link::read_strictly(link).unwrap();
        edit(&mut link.settings, key, text);
        link.write()
    };
    assert_eq!(edited("distance=1km&slot=9&example=link", Key::Delay, "5 µs"), "#v=1&delay=5us&slot=9us");
    assert_eq!(edited("phy=11n&mcs=3&aggregate=4&payload=99", Key::Phy, "11b"), "#v=1&phy=11b&payload=99");
    assert_eq!(edited("layout=link", Key::Nodes, "5"), "#v=1&nodes=5");
    assert_eq!(edited("layout=link", Key::Nodes, "five"), "#v=1&nodes=five&layout=link");
}

#[test]
fn changing_the_backoffs_form_keeps_its_windows() {
    let mut link = Link::read_strictly("cwmin=7&cwmax=63&attempts=5").unwrap();
    for form in [BackoffForm::Means, BackoffForm::Ladder, BackoffForm::Windows, BackoffForm::Standard] {
        let before = Request::read(&link).unwrap();
        form.adopt(&mut link.settings, &before);
        assert_eq!(BackoffForm::of(&link.settings), Some(form));
        assert_eq!(Request::read(&link).unwrap().scenario.backoff.windows, [8, 16, 32, 64, 64]);
    }
}

#[test]
fn a_view_shows_its_own_fields_and_any_other_that_needs_to_be_seen() {
    let fields = |view, link: &str| {
        let link = Link::read_strictly(link).unwrap();
        form::view_fields(view, &link.settings, &Request::read(&link).err().unwrap_or_default())
    };
    assert_eq!(fields(View::Curves, "nodes=none"), [Key::Over, Key::Values]);
    assert_eq!(fields(View::Fairness, "max-m=none"), [Key::MaxM, Key::Frame]);
    assert!(!fields(View::Slot, "").contains(&Key::Frame) && fields(View::Slot, "min-jain=0.9").contains(&Key::Frame));
}

#[test]
fn picking_a_phy_that_aggregates_sets_max_and_keeps_a_size_that_was_typed() {
    let mut settings = Settings::default();
    let mut aggregate_after = |key, text| {
        edit(&mut settings, key, text);
        settings.get(Key::Aggregate).map(str::to_owned)
    };
    assert_eq!(aggregate_after(Key::Phy, "11ac").as_deref(), Some("max"));
    aggregate_after(Key::Aggregate, "8");
    assert_eq!(aggregate_after(Key::Phy, "11n").as_deref(), Some("8"));
    assert_eq!(aggregate_after(Key::Phy, "11a"), None);
}

#[test]
fn the_drivers_view_lists_only_drivers_that_have_the_phy_and_says_which_do_not_reach() {
    let rows = |keys: &str| {
        let report = completed(&format!("view=drivers&layout=link&model=bianchi&{keys}")).unwrap();
        report
            .table
            .unwrap()
            .rows
            .into_iter()
            .map(|row| row.cells.into_iter().map(|(cell, _)| cell).collect::<String>())
            .collect::<Vec<_>>()
    };
    assert!(matches!(&rows("phy=11ax&distance=3km")[..], [row] if row.contains("mt7915") && !row.contains("ath")));
    let far = rows("phy=11n&width=40&distance=40km");
    let works = |name| !far.iter().find(|row| row.contains(name)).unwrap().ends_with("does not work");
    assert_eq!(["ath9k", "mt76x02", "mt7915"].map(works), [false, false, true]);
}
