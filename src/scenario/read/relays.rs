//! Finds the stations of a table that seem meant to relay traffic. No model forwards packets, so this gets a warning.

use crate::numeric::distinct;
use crate::parameters::input::Load;
use crate::parameters::table::StationTable;
use crate::scenario::loads::Loads;
use crate::warning::Warning;

/// A station counts as a relay if it is one row's peer, has a third station as its own peer, and both hops have traffic
/// in the same direction. The table is needed for this, because a relay's flows look just like a hub's.
pub fn forwarding(table: &StationTable, loads: &[Loads]) -> Option<Warning> {
    let relay_of = |client: usize| {
        let relay = table.rows[client].to?;
        let leads_on = table.rows[relay].to? != client;
        let (near, far) = (loads[client], loads[relay]);
        let both_carry = |one: Load, other: Load| one != Load::None && other != Load::None;
        (leads_on && (both_carry(near.up, far.up) || both_carry(near.down, far.down))).then_some(relay)
    };
    let relays = distinct((0..table.rows.len()).filter_map(relay_of));
    let (&first, others) = relays.split_first()?;
    Some(Warning::Forwarding { relay: table.rows[first].name.clone(), more: others.len() })
}

#[cfg(test)]
mod tests {
    use crate::{Scenario, solve};

    /// The warning for a table whose rows are parted by spaces.
    fn warning(rows: &str) -> Option<String> {
        let table = format!("name,to,up,down {rows}").replace(' ', "\n");
        let scenario = Scenario::from_pairs(&[("phy", "11a"), ("cycles", "1000"), ("stations", &table)]).unwrap();
        let solution = solve(&scenario).unwrap();
        let place = solution.warning_codes.iter().position(|code| code == "forwarding")?;
        Some(solution.warnings[place].clone())
    }

    #[test]
    fn a_relay_is_named_whichever_way_its_traffic_goes() {
        for (rows, names) in [
            ("hub,,, hill,hub,max, farm,hill,2,", "Station hill looks"),
            ("hub,,, hill,hub,,2 farm,hill,,tcp", "Station hill looks"),
            ("hub,,, hill,hub,, farm,hill,, mill,hill,,", "Station hill looks"),
            ("hub,,, hill,hub,max, ridge,hill,max, farm,ridge,2,", "Station hill and 1 more look"),
        ] {
            assert!(warning(rows).is_some_and(|warning| warning.contains(names)), "{rows}: {:?}", warning(rows));
        }
    }

    #[test]
    fn a_station_that_passes_nothing_on_is_no_relay() {
        for rows in [
            "hub,,, a,hub,2,max b,hub,max,tcp",
            "a,b,max, b,a,max,",
            "a,b,max,max b,a,2,2",
            "a,,, b,a,max, c,,, d,c,max,",
            "hub,,, hill,hub,,max farm,hill,2,",
            "hub,,, hill,hub,, farm,hill,2,2",
        ] {
            assert_eq!(warning(rows), None, "{rows}");
        }
    }
}
