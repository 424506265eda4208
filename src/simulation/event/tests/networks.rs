//! Random networks for the property tests.

use proptest::prelude::*;
use proptest::sample::select;

use super::with_table;

fn any_row(number: usize) -> impl Strategy<Value = String> {
    let load = || select(&["0", "max", "tcp", "0.001", "2", "30", "100000"][..]);
    let place =
        (0..30_000, 0..3_000, select(&[0, 1, 1][..])).prop_map(|(x, y, far)| format!("{}m,{}m", x * far, y * far));
    let traffic =
        (load(), load(), select(&[60, 1_500][..]), select(&[1, 3, 64][..]), select(&[0.0, 0.0, 0.3, 0.95][..]));
    let station =
        (select(&[0, 3, 15][..]), 1..5, 1..8, select(&["yes", "no", "2000"][..]), select(&["yes", "yes", "no"][..]));
    let others = (0..number, prop::option::weighted(0.3, 0..number));
    (place, traffic, station, others).prop_map(move |(place, traffic, station, (to, hidden))| {
        let ((up, down, payload, aggregate, loss), (cwmin, attempts, aifsn, rts, ack)) = (traffic, station);
        let hidden = hidden.map_or(String::new(), |hidden| format!("s{hidden}"));
        let up = if number == 1 && up == "0" { "max" } else { up };
        format!("s{number},{place},s{to},{up},{down},{payload},{aggregate},{loss},{cwmin},{attempts},{aifsn},{rts},{ack},{hidden}")
    })
}

/// Up to six stations with any traffic and settings, on links that may be far too long for their timeouts.
pub fn any_table() -> impl Strategy<Value = String> {
    let rows = (1..6usize).prop_flat_map(|stations| (1..=stations).map(any_row).collect::<Vec<_>>());
    let timeout = select(&["", "", "&ack-timeout=1us", "&ack-timeout=120us", "&ack-timeout=3000us"][..]);
    let flags = (select(&[1, 5, 200][..]), timeout, any::<u16>());
    let stack = [
        select(&["scheduler=flows", "scheduler=fifo", "scheduler=airtime", "scheduler=sent-airtime"][..]),
        select(
            &[
                "rules=dcf",
                "rules=edca",
                "rules=edca&amsdu=2",
                "rules=edca&txop=2ms",
                "rules=edca&txop=600us&hub-txop=8ms&amsdu=2",
            ][..],
        ),
        select(&["band=5", "band=5", "band=2.4&rts-rate=1"][..]),
        select(&["tcp-window=9000", "tcp-window=auto"][..]),
        select(&["busy=0", "busy=0", "busy=0.3&slot=30us"][..]),
    ];
    (rows, flags, stack).prop_map(|(rows, (queue, timeout, seed), stack)| {
        let stack = stack.join("&");
        let header =
            "name,x,y,to,up,down,payload,aggregate,loss,cwmin,attempts,aifsn,rts,ack,hidden s0,0m,0m,,,,,,,,,,,,";
        let link = format!("phy=11n&queue={queue}&{stack}{timeout}&seed={seed}&cycles=500");
        with_table(&link, &format!("{header} {}", rows.join(" ")))
    })
}

/// The same, with signals from far below the noise to far above it.
pub fn any_table_with_levels() -> impl Strategy<Value = String> {
    let levels = [
        select(
            &[
                "power=5",
                "power=23&gain=9",
                "power=23&gain=14&beamwidth=360",
                "power=23&gain=25",
                "power=30&gain=20&beamwidth=60",
            ][..],
        ),
        select(&["capture=10", "capture=10", "capture=0", "capture=no"][..]),
        select(&["mcs=0", "mcs=3", "mcs=12", "mcs=auto", "mcs=auto&width=40"][..]),
        select(&["noise=-94", "noise=-94", "noise=-105", "noise=-72"][..]),
    ];
    (any_table(), levels).prop_map(|(mut link, levels)| {
        // No budget can be made for stations at one place.
        for metres in 1..6 {
            link = link.replace(&format!("%0As{metres},0m,0m"), &format!("%0As{metres},{}m,9m", metres * metres * 7));
        }
        format!("{}&{link}", levels.join("&"))
    })
}
