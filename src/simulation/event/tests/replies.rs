//! TCP's replies fare as a flow in their direction would, whether or not there is one.

use super::with_table;
use crate::Solution;
use crate::testing::solved;

/// Solves `link` with no traffic in place of `{load}`, and requires a trickle there to change nothing.
#[track_caller]
fn unchanged_by_a_trickle(link: &str) -> Solution {
    let [none, trickle] = ["0", "0.000001"].map(|load| solved(&link.replace("{load}", load)));
    let allowed = 2.0 * (none.mbps_ci.unwrap() + trickle.mbps_ci.unwrap());
    assert!((none.mbps - trickle.mbps).abs() <= allowed, "{none:?}\n{trickle:?}");
    assert_eq!(none.warning_codes, trickle.warning_codes);
    none
}

#[test]
fn noise_takes_replies_with_or_without_a_flow_their_way() {
    unchanged_by_a_trickle("phy=11a&layout=link&loss=0.3&down=tcp&up={load}&cycles=100000");
}

#[test]
fn replies_meet_the_loss_of_their_own_direction() {
    for (up, down) in [("{load}", "tcp"), ("tcp", "{load}")] {
        for (loss, down_loss) in [(0.3, 0.0), (0.0, 0.3)] {
            let table = format!("name,up,down,loss,down-loss hub,,,, a,{up},{down},{loss},{down_loss}");
            let solution = unchanged_by_a_trickle(&with_table("phy=11a&cycles=100000", &table));
            // Collisions account for under 0.2 of either station's failures.
            let is_noisy = [0, 1].map(|station| solution.stations[station].gamma.unwrap() > 0.3);
            assert_eq!(is_noisy, [down_loss > 0.0, loss > 0.0], "{table}: {solution:?}");
        }
    }
}

/// The ACK of a reply at 1 Mb/s has the long preamble, which the data's ACK does not.
#[test]
fn the_timeout_and_its_warning_allow_for_slow_replies() {
    for (phy, down_rate) in [("phy=11b&preamble=short", 11), ("phy=11g", 54)] {
        let table = format!("name,x,up,down,rate,down-rate hub,0km,,,, a,1km,{{load}},tcp,1,{down_rate}");
        let with = |timeout| unchanged_by_a_trickle(&with_table(&format!("{phy}&cycles=50000{timeout}"), &table));
        assert_eq!(with("").warning_codes, [""; 0]);
        assert_eq!(with("&ack-timeout=150us").warning_codes, ["ack-timeout"]);
    }
}
