//! A hill-climbing search for the best config, from many starting points. Each round adds the neighbours of the best
//! candidates so far, and removes the candidates that fail a trial of `robustness`.

use super::robustness::Trial;
use super::{Advice, Context};
use crate::config::Config;
use crate::solution::Declined;
use crate::study::search::{Candidate, Ranking, Score};
use crate::study::{RunCache, all_finished};

const MOST_ROUNDS: usize = 8;
/// Each round explores the neighbours of this many of the best candidates.
const LEADERS_FOLLOWED: usize = 2;

#[derive(Default)]
pub struct ClimbResult {
    /// The candidates that keep to the bounds and pass every trial, best first.
    pub leaders: Vec<Candidate>,
    /// The best candidate that breaks a bound.
    pub out_of_bounds: Option<Candidate>,
    /// The best candidate that fails a trial, and that trial.
    pub not_robust: Option<(Candidate, Trial)>,
    pub is_final: bool,
}

/// It gives `None` until every starting point has had its first short run.
pub fn climb(
    runs: &mut RunCache,
    Context { space, search, robustness, .. }: &Context,
) -> Result<Option<ClimbResult>, Declined> {
    let mut pool = space.starting_scenarios();
    let mut tried: Vec<Config> = pool.iter().map(|scenario| scenario.config.clone()).collect();
    let mut climbed = ClimbResult::default();
    for round in 0..MOST_ROUNDS {
        let ranking = search.run(runs, pool.clone())?;
        if !ranking.complete && round == 0 {
            let screened = search.screen(runs, pool)?;
            climbed.leaders.extend(screened.best().cloned());
            return Ok(screened.complete.then_some(climbed));
        }
        let judged =
            ranking.complete.then(|| judge(&ranking, |candidate| robustness.failures(runs, &candidate.scenario)));
        let Some(Verdicts { passed, failed }) = judged.flatten() else {
            climbed.leaders.extend(ranking.best().filter(|_| round == 0).cloned());
            return Ok(Some(climbed));
        };
        climbed.out_of_bounds = ranking.by_score().find(|candidate| !ranking.admits(candidate)).cloned();
        let score = |candidate: &Candidate| ranking.score(candidate).value;
        let not_robust = climbed
            .not_robust
            .take()
            .into_iter()
            .chain(failed.iter().map(|&(candidate, trial)| (candidate.clone(), trial)));
        climbed.not_robust = not_robust.max_by(|(one, _), (other, _)| score(one).total_cmp(&score(other)));
        climbed.leaders = passed.into_iter().cloned().collect();

        // If no candidate keeps to the bounds yet, the search goes on from the one that comes nearest.
        let followed = climbed.leaders.iter().take(LEADERS_FOLLOWED).chain(ranking.nearest());
        let newcomers =
            space.untried(followed.flat_map(|leader| space.neighbours(&leader.scenario.config)).collect(), &mut tried);
        if newcomers.is_empty() && failed.is_empty() {
            break;
        }
        pool.retain(|scenario| failed.iter().all(|(candidate, _)| candidate.scenario.config != scenario.config));
        pool.extend(newcomers);
    }
    Ok(Some(ClimbResult { is_final: true, ..climbed }))
}

#[derive(Default)]
struct Verdicts<'a> {
    passed: Vec<&'a Candidate>,
    failed: Vec<(&'a Candidate, Trial)>,
}

/// Puts the candidates that keep to the bounds through the trials, best first, until enough have passed.
fn judge(ranking: &Ranking, mut failures: impl FnMut(&Candidate) -> Option<Vec<Trial>>) -> Option<Verdicts<'_>> {
    let mut admitted: Vec<&Candidate> = ranking.by_score().filter(|candidate| ranking.admits(candidate)).collect();
    // Two configs can give one network, as when the attempts run out below either CWmax.
    admitted.dedup_by(|one, other| one.scenario.network == other.scenario.network);
    let mut verdicts = Verdicts::default();
    for batch in admitted.chunks(LEADERS_FOLLOWED) {
        for (&candidate, failures) in batch.iter().zip(all_finished(batch.iter().map(|candidate| failures(candidate)))?)
        {
            match failures.first() {
                Some(&trial) => verdicts.failed.push((candidate, trial)),
                None => verdicts.passed.push(candidate),
            }
        }
        if verdicts.passed.len() >= LEADERS_FOLLOWED {
            break;
        }
    }
    Some(verdicts)
}

impl ClimbResult {
    /// The advice to show while the search is still running: the best candidate so far, with no steps.
    pub fn provisional(&self, context: &Context, now: Candidate) -> Advice {
        let score = |candidate: &Candidate| Score::of(context.search.goal, &candidate.solution);
        let leader =
            self.leaders.first().filter(|leader| super::measured::is_worthwhile(score(leader).over(score(&now))));
        Advice {
            goal: context.search.goal,
            best: leader.unwrap_or(&now).clone(),
            figure_now: super::wording::figure(context.search.goal, score(&now)),
            now,
            steps: Vec::new(),
            is_settled: false,
            refusal: None,
            bounds: Vec::new(),
            caveats: Vec::new(),
            recipe: None,
        }
    }
}
