//! Links of every released format version must keep their meaning. Rows are added to these files, never changed,
//! unless a result is shown to be wrong.

mod common;

use common::{assert_within, mean_and_deviation, rows};
use slotwise::{Model, Scenario, Solution, solve};

/// The table has ten significant digits, and the solvers' tolerances leave seven.
const ANALYSIS_ERROR: f64 = 1e-7;
/// The table's run and ours both err, so their difference has √2 times a run's error. Student's t at 31 degrees of
/// freedom passes 4.5 once in 10,000 comparisons, and a 95% half-width is 2.04 of it.
const HALF_WIDTHS: f64 = std::f64::consts::SQRT_2 * 4.5 / 2.04;
const SEEDS: u32 = 12;
/// The same for an error that is estimated from `SEEDS` runs.
const DEVIATIONS: f64 = std::f64::consts::SQRT_2 * 6.0;

fn solved(link: &str) -> Solution {
    solve(&Scenario::from_link(link).unwrap()).unwrap()
}

/// How far γ, Θ, Mb/s and Jain's index may lie from those of another run. The last has no interval of its own.
fn sampling_errors(link: &str, solution: &Solution) -> [f64; 4] {
    let unseeded = link.split('&').filter(|pair| !pair.starts_with("seed=")).collect::<Vec<_>>().join("&");
    let indices: Vec<f64> = (0..SEEDS).map(|seed| solved(&format!("{unseeded}&seed={seed}")).jain.unwrap()).collect();
    let [gamma, theta] = [solution.gamma_ci, solution.theta_ci].map(|half_width| HALF_WIDTHS * half_width.unwrap());
    [gamma, theta, theta * solution.mbps / solution.theta, DEVIATIONS * mean_and_deviation(&indices).1]
}

#[test]
fn version_1_links_keep_their_results() {
    for row in rows("links-v1.csv").into_iter().chain(rows("links-v1-networks.csv")) {
        let link = row.text("link");
        let solution = solved(link);
        assert_eq!(solution.model.to_string(), row.text("model"), "{link}");
        let found = [solution.gamma, solution.theta, solution.mbps, solution.jain.unwrap()];
        let allowed = if solution.model == Model::Simulation {
            sampling_errors(link, &solution)
        } else {
            found.map(|figure| ANALYSIS_ERROR * figure)
        };
        for (index, column) in ["gamma", "theta", "mbps", "jain"].into_iter().enumerate() {
            let expected = row.number(column).unwrap();
            assert_within(Some(found[index]), expected, allowed[index], &format!("{column} of {link}"));
        }
    }
}
