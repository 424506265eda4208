//! Climbs from many seeds towards the best config. Each round adds the leaders' neighbours to the search, and takes
//! out those that would not survive tomorrow.

use super::tomorrow::Trial;
use super::{Advice, Brief};
use crate::config::Config;
use crate::solution::Declined;
use crate::study::search::{Candidate, Ranking, Score};
use crate::study::{RunCache, all_in};

const MOST_ROUNDS: usize = 8;
/// The climb goes on from this many of the leaders.
const CLIMBERS: usize = 2;

#[derive(Default)]
pub struct Standings {
    /// Within the bounds and safe for tomorrow, the best first.
    pub leaders: Vec<Candidate>,
    /// The best that breaks a bound.
    pub out_of_bounds: Option<Candidate>,
    /// The best that fails one of tomorrow's trials.
    pub fragile: Option<(Candidate, Trial)>,
    pub is_final: bool,
}

/// Nothing until the seeds have been screened.
pub fn climb(
    runs: &mut RunCache,
    Brief { space, search, tomorrow, .. }: &Brief,
) -> Result<Option<Standings>, Declined> {
    let mut field = space.seeds();
    let mut tried: Vec<Config> = field.iter().map(|scenario| scenario.config.clone()).collect();
    let mut standings = Standings::default();
    for round in 0..MOST_ROUNDS {
        let ranking = search.run(runs, field.clone())?;
        if !ranking.complete && round == 0 {
            let screened = search.screen(runs, field)?;
            standings.leaders.extend(screened.best().cloned());
            return Ok(screened.complete.then_some(standings));
        }
        let judged =
            ranking.complete.then(|| judge(&ranking, |candidate| tomorrow.failures(runs, &candidate.scenario)));
        let Some(Verdicts { passed, failed }) = judged.flatten() else {
            standings.leaders.extend(ranking.best().filter(|_| round == 0).cloned());
            return Ok(Some(standings));
        };
        standings.out_of_bounds = ranking.by_score().find(|candidate| !ranking.admits(candidate)).cloned();
        let score = |candidate: &Candidate| ranking.score(candidate).value;
        let fragile = standings
            .fragile
            .take()
            .into_iter()
            .chain(failed.iter().map(|&(candidate, trial)| (candidate.clone(), trial)));
        standings.fragile = fragile.max_by(|(one, _), (other, _)| score(one).total_cmp(&score(other)));
        standings.leaders = passed.into_iter().cloned().collect();

        // With nothing within the bounds yet, the climb heads for them.
        let climbers = standings.leaders.iter().take(CLIMBERS).chain(ranking.nearest());
        let entrants =
            space.untried(climbers.flat_map(|leader| space.neighbours(&leader.scenario.config)).collect(), &mut tried);
        if entrants.is_empty() && failed.is_empty() {
            break;
        }
        field.retain(|scenario| failed.iter().all(|(candidate, _)| candidate.scenario.config != scenario.config));
        field.extend(entrants);
    }
    Ok(Some(Standings { is_final: true, ..standings }))
}

#[derive(Default)]
struct Verdicts<'a> {
    passed: Vec<&'a Candidate>,
    failed: Vec<(&'a Candidate, Trial)>,
}

/// Tries the candidates within the bounds from the best down, until enough have passed.
fn judge(ranking: &Ranking, mut failures: impl FnMut(&Candidate) -> Option<Vec<Trial>>) -> Option<Verdicts<'_>> {
    let mut admitted: Vec<&Candidate> = ranking.by_score().filter(|candidate| ranking.admits(candidate)).collect();
    // Two configs can give one network, as when the attempts run out below either CWmax.
    admitted.dedup_by(|one, other| one.scenario.network == other.scenario.network);
    let mut verdicts = Verdicts::default();
    for batch in admitted.chunks(CLIMBERS) {
        for (&candidate, failures) in batch.iter().zip(all_in(batch.iter().map(|candidate| failures(candidate)))?) {
            match failures.first() {
                Some(&trial) => verdicts.failed.push((candidate, trial)),
                None => verdicts.passed.push(candidate),
            }
        }
        if verdicts.passed.len() >= CLIMBERS {
            break;
        }
    }
    Some(verdicts)
}

impl Standings {
    /// The leader as it stands, for as long as there is nothing better to show.
    pub fn provisional(&self, brief: &Brief, now: Candidate) -> Advice {
        let score = |candidate: &Candidate| Score::of(brief.search.goal, &candidate.solution);
        let leader =
            self.leaders.first().filter(|leader| super::measured::is_worth_a_visit(score(leader).over(score(&now))));
        Advice {
            goal: brief.search.goal,
            best: leader.unwrap_or(&now).clone(),
            figure_now: super::wording::figure(brief.search.goal, score(&now)),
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
