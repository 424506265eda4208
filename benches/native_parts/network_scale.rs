//! The time and memory of a station table, at the usual size and at ten times that.

use slotwise::Scenario;

use crate::{in_a_child, peak_megabytes, seconds};

const USUAL_CLIENTS: u32 = 8;
const USUAL_ROWS: u32 = 24;

pub fn network_scale() {
    println!("\nTime and peak memory of 100 simulated seconds, with 30 Mb/s offered to 11a so that queues fill");
    let cases = [
        ("usual: 8 clients, 8 flows, queues of 100", USUAL_CLIENTS, USUAL_CLIENTS, 100),
        ("10x stations", 10 * USUAL_CLIENTS, USUAL_CLIENTS, 100),
        ("10x stations and flows", 10 * USUAL_CLIENTS, 10 * USUAL_CLIENTS, 100),
        ("10x queue", USUAL_CLIENTS, USUAL_CLIENTS, 1_000),
    ];
    for (name, clients, flows, queue) in cases {
        let pairs =
            [("phy", "11a"), ("seconds", "100"), ("queue", &queue.to_string()), ("stations", &table(clients, flows))];
        let link = Scenario::from_pairs(&pairs).expect("a valid table").link();
        println!("  {name:<42} {}", in_a_child(&[&link]));
    }
    println!("\nTime and peak memory of reading a station table");
    for rows in [USUAL_ROWS, 10 * USUAL_ROWS] {
        println!("  {rows:<4} rows, {}", in_a_child(&["--table", &rows.to_string()]));
    }
}

/// Clients spread over 8 km around a hub, of which the first `senders` share the load.
fn table(clients: u32, senders: u32) -> String {
    let row = |client: u32| {
        let (distance, bearing) = (8.0 * (f64::from(client) / f64::from(clients)).sqrt(), client * 137 % 360);
        let load = if client <= senders { 30.0 / f64::from(senders) } else { 0.0 };
        format!("client {client},{distance:.3}km,{bearing},{load}\n")
    };
    ["name,distance,bearing,up\n".into()].into_iter().chain((1..=clients).map(row)).collect()
}

pub fn read_alone(rows: u32) {
    let text = table(rows, rows);
    let time = seconds(|| drop(Scenario::from_pairs(&[("phy", "11a"), ("stations", &text)]).expect("a valid table")));
    println!("{} bytes: {:.2} ms, {} MB", text.len(), time * 1e3, peak_megabytes());
}
