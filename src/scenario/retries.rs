//! Retries that real radios have counted, to show beside the collisions that a model predicts. No model uses them.

use super::Scenario;
use crate::solution::Solution;

#[derive(Clone, Debug, PartialEq)]
pub struct ObservedRetries {
    pub from: String,
    pub to: String,
    /// The share of all transmissions that were retries. It is comparable with γ, the share that fail.
    pub share: f64,
}

impl ObservedRetries {
    /// The sender's predicted γ. A hub has a single γ, whichever station it sends to.
    pub fn predicted(&self, solution: &Solution) -> Option<f64> {
        solution.each_station().find(|station| station.name == self.from)?.gamma
    }
}

impl Scenario {
    /// The retries in the table's columns `retries` and `down-retries`.
    pub(crate) fn observed_retries(&self) -> Vec<ObservedRetries> {
        let rows = self.values.table().map_or(&[][..], |table| &table.rows);
        let mut observed = Vec::new();
        for (row, peer) in rows.iter().filter_map(|row| Some((row, &rows[row.to?]))) {
            for (share, from, to) in [(row.up_retries, row, peer), (row.down_retries, peer, row)] {
                if let Some(share) = share {
                    observed.push(ObservedRetries { from: from.name.clone(), to: to.name.clone(), share });
                }
            }
        }
        observed
    }
}
