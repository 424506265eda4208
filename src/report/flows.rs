//! Each flow's figures along a sweep, and how flows are named and coloured.

use crate::chart::{Axis, Chart, Ink, Point, Series, Style};
use crate::network::Traffic;
use crate::solution::{FlowFigures, Solution};

/// More lines than this cannot be told apart, so with more flows only the highest and lowest figures are drawn.
const MOST_LINES: usize = 12;

/// A figure, and half the width of its 95% interval.
type FlowFigure = fn(&FlowFigures) -> (Option<f64>, Option<f64>);

pub fn flow_name(flow: &FlowFigures) -> String {
    format!("{} → {}", flow.from, flow.to)
}

/// A flow has the colour of its client, which is the end with fewer flows. Its line is dashed for a downlink flow,
/// towards the client.
fn look(solution: &Solution, flow: &FlowFigures) -> (Ink, Style) {
    let rank = |name: &String| {
        let flows = solution.flows.iter().filter(|flow| flow.from == *name || flow.to == *name).count();
        let row = solution.stations.iter().position(|station| station.name == *name).unwrap_or_default();
        (std::cmp::Reverse(flows), row)
    };
    let (sender, receiver) = (rank(&flow.from), rank(&flow.to));
    (Ink::of_station(sender.max(receiver).1), if sender > receiver { Style::LineAndDots } else { Style::Dashed })
}

/// The charts of each flow's throughput and delay. `blank` is an empty chart that has the sweep's axis, and `solid`
/// is the style of the lines that are not dashed.
pub fn charts(
    blank: &Chart,
    sweep: &[(f64, Option<Solution>)],
    traffic: &[&Traffic],
    flows_vary: bool,
    solid: Style,
) -> Vec<Chart> {
    let chart = |id: &str, title: &str, help: &str, y: Axis, figure: FlowFigure| {
        let mut chart = Chart { id: id.into(), title: title.into(), help: help.into(), y, ..blank.clone() };
        for series in lines(sweep, figure, flows_vary) {
            chart.add(Series { style: if series.style == Style::Dashed { Style::Dashed } else { solid }, ..series });
        }
        chart
    };
    let help = "Payload delivered, flow by flow.";
    let throughput = chart("flows", "Each flow's throughput", help, Axis::new("Mb/s").including_zero(), |flow| {
        (Some(flow.mbps), flow.mbps_ci)
    });
    let time = Axis::new("ms").log();
    let mut charts = vec![throughput];
    if sweep.iter().flat_map(|(_, found)| found).flat_map(|found| &found.flows).any(|flow| flow.snr_db.is_some()) {
        let help = "The PHY's rate, which auto picks by the SNR.";
        charts.push(chart("flow-rate", "Each flow's rate", help, Axis::new("Mb/s").including_zero(), |flow| {
            (Some(flow.rate), None)
        }));
        let help = "The signal over the noise at its receiver.";
        charts.push(chart("flow-snr", "Each flow's SNR", help, Axis::new("dB"), |flow| (flow.snr_db, None)));
    }
    if traffic.iter().any(|traffic| matches!(traffic, Traffic::Tcp { .. })) {
        let help = "The delay under load: a packet's time in the queue and on the air, plus its acknowledgement's.";
        charts.push(chart("flow-rtt", "TCP's round trip", help, time.clone(), |flow| (flow.rtt_ms, flow.rtt_ms_ci)));
    }
    charts.push(if traffic.iter().any(|traffic| matches!(traffic, Traffic::Poisson { .. })) {
        let help = "From queueing to delivery, on average.";
        chart("flow-delay", "Each flow's delay", help, time, |flow| (flow.delay_ms, flow.delay_ms_ci))
    } else {
        let help = "99% of packets get the channel within this.";
        chart("flow-wait", "Each flow's wait", help, time, |flow| (flow.access_delay_p99_ms, None))
    });
    charts
}

fn lines(sweep: &[(f64, Option<Solution>)], figure: FlowFigure, flows_vary: bool) -> Vec<Series> {
    let Some(first) = sweep.iter().find_map(|(_, solution)| solution.as_ref()) else { return Vec::new() };
    let line = |name: String, (ink, style), pick: &dyn Fn(&[FlowFigures]) -> Option<&FlowFigures>| {
        let point = |(x, solution): &(f64, Option<Solution>)| {
            let (y, error) = solution.as_ref().and_then(|solution| pick(&solution.flows)).map_or((None, None), figure);
            Point { error, ..Point::new(*x, y) }
        };
        Series::new(name, ink, style, sweep.iter().map(point))
    };
    // The cycle simulator gives identical senders one shared entry, and the event simulator gives each its own. A flow
    // can have its own line only if every point lists the flows in the same way.
    let is_regular = |solution: &Solution| {
        solution.flows.len() == first.flows.len() && solution.flows.iter().all(|flow| flow.copies == 1)
    };
    if !flows_vary && first.flows.len() <= MOST_LINES && sweep.iter().flat_map(|(_, found)| found).all(is_regular) {
        let own_line = |(index, flow)| line(flow_name(flow), look(first, flow), &|flows| flows.get(index));
        return first.flows.iter().enumerate().map(own_line).collect();
    }
    let has_figure = |flow: &&FlowFigures| figure(flow).0.is_some();
    let order = |one: &&FlowFigures, other: &&FlowFigures| {
        figure(one).0.unwrap_or_default().total_cmp(&figure(other).0.unwrap_or_default())
    };
    vec![
        line("Highest of the flows".into(), (Ink::Sky, Style::LineAndDots), &|flows| {
            flows.iter().filter(has_figure).max_by(order)
        }),
        line("Lowest of the flows".into(), (Ink::Crimson, Style::LineAndDots), &|flows| {
            flows.iter().filter(has_figure).min_by(order)
        }),
    ]
}
