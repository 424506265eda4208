//! A search's candidates, with their figures so far.

use super::{Candidate, Score, Search};
use crate::numeric::Sort;
use crate::warning::Warning;

#[derive(Clone, Debug)]
pub struct Ranking {
    pub search: Search,
    /// The candidates that have figures so far, in the order given.
    pub candidates: Vec<Candidate>,
    /// Whether every run behind the choice has finished.
    pub complete: bool,
    pub caveats: Vec<Warning>,
}

impl Ranking {
    pub fn new(search: Search, candidates: Vec<Candidate>) -> Ranking {
        Ranking { search, candidates, complete: false, caveats: Vec::new() }
    }

    /// The candidate with the highest score that keeps to the bounds. Of several with the same score it is the first.
    pub fn best(&self) -> Option<&Candidate> {
        self.by_score().find(|candidate| self.admits(candidate))
    }

    /// The candidate that breaks the bounds least, if none is within them.
    pub fn nearest(&self) -> Option<&Candidate> {
        let excess = |candidate: &&Candidate| self.search.bounds.excess(candidate, 0.0);
        self.candidates.iter().min_by(|a, b| excess(a).total_cmp(&excess(b))).filter(|nearest| !self.admits(nearest))
    }

    /// What to show the user: the best, or else the nearest.
    pub fn choice(&self) -> Option<&Candidate> {
        self.best().or_else(|| self.nearest())
    }

    pub fn admits(&self, candidate: &Candidate) -> bool {
        self.search.bounds.admit(candidate)
    }

    pub fn score(&self, candidate: &Candidate) -> Score {
        Score::of(self.search.goal, &candidate.solution)
    }

    /// The candidates, by falling score.
    pub fn by_score(&self) -> impl Iterator<Item = &Candidate> {
        self.ranked().into_iter().map(|index| &self.candidates[index])
    }

    /// The candidates' indices, by falling score.
    pub fn ranked(&self) -> Vec<usize> {
        let scores: Vec<f64> = self.candidates.iter().map(|candidate| self.score(candidate).value).collect();
        let mut order: Vec<usize> = (0..scores.len()).collect();
        order.order_by(|&a, &b| scores[b].total_cmp(&scores[a]));
        order
    }

    /// The indices of the candidates that could still be the best, given the sampling error, best first.
    pub(super) fn contenders(&self) -> impl Iterator<Item = usize> {
        let bar = self.best().map(|best| self.score(best)).map_or(0.0, |best| best.value - best.error);
        self.ranked().into_iter().filter(move |&index| {
            let (candidate, Search { bounds, effort, .. }) = (&self.candidates[index], self.search);
            let score = self.score(candidate);
            score.value + score.error >= bar && bounds.excess(candidate, 1.0) <= effort.slack
        })
    }
}
