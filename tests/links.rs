//! Links of every released format version must keep their meaning. Rows are added to these files, never changed,
//! unless a result is shown to be wrong.

mod common;

use common::{assert_within, rows};
use slotwise::{Scenario, solve};

#[test]
fn version_1_links_keep_their_results() {
    for row in rows("links-v1.csv") {
        let link = row.text("link");
        let solution = solve(&Scenario::from_link(link).unwrap()).unwrap();
        assert_eq!(solution.model.to_string(), row.text("model"), "{link}");
        for (column, found) in [
            ("gamma", solution.gamma),
            ("theta", solution.theta),
            ("mbps", solution.mbps),
            ("jain", solution.jain.unwrap()),
        ] {
            let expected = row.number(column).unwrap();
            assert_within(Some(found), expected, 1e-7 * expected, &format!("{column} of {link}"));
        }
    }
}
