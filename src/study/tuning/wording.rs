//! Phrases that the tuners' sentences share.

use crate::choice::Choice;
use crate::numeric::ratio;
use crate::scenario::{Scenario, TIMEOUT_MARGIN};
use crate::solution::Solution;
use crate::time::Duration;
use crate::units::{show_distance, show_percent, significant};

/// Throughput in the unit that suits the PHY: Θ for the paper's, Mb/s for a real one.
pub fn show_throughput(scenario: &Scenario, solution: &Solution) -> String {
    if scenario.has_real_phy() {
        format!("{} Mb/s", significant(solution.mbps, 3))
    } else {
        format!("Θ = {}", significant(solution.theta, 3))
    }
}

/// How a throughput compares with a baseline, as in "12% more than".
pub fn show_gain(solution: &Solution, baseline: &Solution) -> String {
    match ratio(solution.mbps, baseline.mbps).map(|ratio| ratio - 1.0) {
        Some(gain) if gain.abs() < 5e-4 => "the same as".into(),
        Some(gain) => format!("{} {} than", show_percent(gain.abs()), if gain > 0.0 { "more" } else { "less" }),
        None => "against no throughput from".into(),
    }
}

pub fn show_run_length(solution: &Solution) -> String {
    solution.run_length.map_or("endless".into(), |length| significant(length, 3))
}

/// What a tuner says when no setting of the kind that it varies can make the link work.
pub fn timeout_comes_first(what: &str, scenario: &Scenario) -> String {
    let cure = match scenario.radio.profile() {
        Some(profile) if scenario.distance_settings().is_empty() => {
            format!("No setting of {} reaches this far on this channel.", profile.driver.label())
        }
        _ => format!(
            "Set the radios' distance to {} or more, or lengthen the timeout by that much.",
            show_distance(scenario.receiver_delay.light_metres())
        ),
    };
    let lateness = scenario.network.timeout_shortfall();
    if lateness <= Duration::ZERO {
        return format!("No {what} keeps a margin of {TIMEOUT_MARGIN} on the ACK timeout. {cure}");
    }
    format!("No {what} helps until the ACK timeout is longer: ACKs come {lateness} too late. {cure}")
}
