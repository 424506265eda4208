use proptest::prelude::*;

use super::draw::visible_paths;
use super::export::{Figure, csv, table};
use super::scale::Scale;
use super::*;
use crate::testing::seeded;

fn line_chart(points: &[(f64, f64)]) -> Chart {
    let mut chart = Chart::new("test", "A <title>", "", Axis::new("x"), Axis::new("y"));
    chart.add(Series::new("One", Ink::Blue, Style::Line, points.iter().map(|&(x, y)| Point::new(x, y))));
    chart
}

fn ticks(axis: Axis, values: [f64; 2]) -> Vec<String> {
    Scale::fit(&axis, values.into_iter(), 0.0).ticks(&axis, 6.0).into_iter().map(|(_, label)| label).collect()
}

#[test]
fn ticks_are_round_on_every_kind_of_axis() {
    assert_eq!(ticks(Axis::new(""), [0.1, 0.33]), ["0.1", "0.15", "0.2", "0.25", "0.3"]);
    assert_eq!(ticks(Axis::new("").whole(), [2.0, 4.0]), ["2", "3", "4"]);
    assert_eq!(ticks(Axis::new("").log(), [2.0, 8.0]), ["2", "3", "4", "5", "6", "7", "8"]);
    assert_eq!(ticks(Axis::new("").log(), [1.0, 50.0]), ["1", "2", "5", "10", "20", "50"]);
    assert_eq!(ticks(Axis::new("").log(), [1e-6, 1e-2]), ["1e-6", "1e-5", "0.0001", "0.001", "0.01"]);
}

#[test]
fn a_zoomed_line_keeps_its_slope() {
    let mut chart = line_chart(&[(0.0, 0.0), (10.0, 10.0)]);
    (chart.x.range, chart.y.range) = (Some((2.0, 4.0)), Some((0.0, 10.0)));
    let area = PlotArea::new(&chart, 400.0, 300.0);
    let path = &visible_paths(&area, &chart.series[0].points)[0];
    assert!((path[0].1 - area.down(2.0).unwrap()).abs() < 1e-9 && (path[1].1 - area.down(4.0).unwrap()).abs() < 1e-9);
}

#[test]
fn the_cursor_reads_the_nearest_point_of_each_visible_series() {
    let mut chart = line_chart(&[(0.0, 0.0), (5.0, 1.0), (10.0, 4.0)]);
    chart.series.push(Series { hidden: true, ..chart.series[0].clone() });
    let area = PlotArea::new(&chart, 400.0, 300.0);
    let readings = area.read(&chart, (area.across(6.0).unwrap(), 0.0));
    assert_eq!(readings.iter().map(|reading| reading.point.x).collect::<Vec<_>>(), [5.0]);
}

#[test]
fn exports_carry_the_link_as_text() {
    let (chart, link) = (line_chart(&[(1.0, 0.5), (2.0, 0.25)]), "https://example.org/#v=1&x=</desc><script>");
    let svg = Figure::new(&chart, link).svg();
    assert!(
        svg.contains("<desc>https://example.org/#v=1&amp;x=&lt;/desc&gt;")
            && !svg.contains("<script")
            && svg.ends_with("</svg>\n")
    );
    let rows = format!("\u{feff}series,x,y,95% half-width,note,link\nOne,1,0.5,,,{link}\nOne,2,0.25,,,\n");
    assert_eq!(csv(&chart, link), rows);
    assert_eq!(table(&chart).rows, [["1", "0.5000"], ["2", "0.2500"]]);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn any_numbers_can_be_drawn(
        points in prop::collection::vec((prop::num::f64::ANY, prop_oneof![prop::num::f64::ANY, Just(0.0), 0.0..1.0]), 0..4),
        range: Option<(f64, f64)>,
        log: (bool, bool),
    ) {
        let mut chart = line_chart(&points);
        (chart.x.range, chart.x.log, chart.y.log) = (range, log.0, log.1);
        chart.series.iter_mut().for_each(|series| series.style = Style::Dashed);
        let svg = Figure::new(&chart, "").svg();
        prop_assert!(!svg.contains("NaN") && svg.len() < 200_000);
    }
}

#[test]
fn a_name_stays_text_in_svg_and_in_a_spreadsheet() {
    let mut chart = line_chart(&[(-1.0, -2.0), (1.0, 2.0)]);
    chart.series[0].name = "=1+1</text><script>&".into();
    let svg = export::Figure::new(&chart, "").svg();
    assert!(svg.contains("=1+1&lt;/text&gt;&lt;script&gt;&amp;") && !svg.contains("<script>"));
    assert!(export::csv(&chart, "").contains("\n'=1+1</text><script>&,-1,-2,"));
}

#[test]
fn a_csv_reader_gets_back_a_name_with_commas_quotes_and_line_breaks() {
    let mut chart = line_chart(&[(1.0, 2.0)]);
    chart.series[0].name = "Mast, \"north\"\nside".into();
    let text = csv(&chart, "#v=1&values=1,2");
    let row = ::csv::Reader::from_reader(text.as_bytes()).records().next().unwrap().unwrap();
    assert_eq!([&row[0], &row[5]], [&chart.series[0].name, "#v=1&values=1,2"]);
}
