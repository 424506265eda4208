//! The results so far, and the list of runs that a study is waiting for.

use std::any::Any;
use std::collections::HashMap;
use std::sync::Arc;

use super::{Extras, Job, Output, Reply, Task};
use crate::analysis::reuse;
use crate::network::Model;
use crate::scenario::Scenario;
use crate::solution::{Declined, Solution};
use crate::solve::answer;

/// Results that no study has asked for lately are kept up to this number, so that undoing an edit is instant.
pub const MOST_KEPT: usize = 4_000;

struct CachedRun {
    reply: Option<Arc<Reply>>,
    asked_in_round: u64,
}

#[derive(Default)]
pub struct RunCache {
    entries: HashMap<Job, CachedRun>,
    round: u64,
    /// The jobs of this round that have not finished, in the order asked.
    unfinished: Vec<Job>,
    /// How many requests in this round were for an unfinished job, counting repeats.
    misses: usize,
    asked: usize,
    progress: f64,
    /// The input and result of the last call of `remember` whose runs had all finished.
    remembered: Option<Box<dyn Any>>,
}

impl RunCache {
    /// Starts a round, which is one call of a study, by forgetting what the last one asked for.
    pub fn begin_round(&mut self) {
        if self.entries.len() > self.asked + MOST_KEPT {
            self.entries.retain(|_, entry| entry.asked_in_round == self.round);
        }
        self.round += 1;
        self.unfinished.clear();
        (self.misses, self.asked, self.progress) = (0, 0, 0.0);
    }

    pub fn unfinished(&self) -> &[Job] {
        &self.unfinished
    }

    /// The mean progress of this round's jobs.
    pub fn progress(&self) -> f64 {
        if self.asked == 0 { 1.0 } else { self.progress / self.asked as f64 }
    }

    pub fn record(&mut self, job: &Job, reply: Reply) {
        if let Some(entry) = self.entries.get_mut(job) {
            entry.reply = Some(Arc::new(reply));
        }
    }

    /// Asks for a job, and gives its latest reply. A simulation's reply may be only its figures so far.
    pub fn ask(&mut self, scenario: &Scenario, task: Task) -> Option<Arc<Reply>> {
        let job = Job::new(scenario, task);
        let entry = match self.entries.get_mut(&job) {
            Some(entry) => entry,
            None => self.entries.entry(job.clone()).or_insert(CachedRun { reply: None, asked_in_round: 0 }),
        };
        let progress = entry.reply.as_ref().map_or(0.0, |reply| reply.progress);
        self.misses += usize::from(progress < 1.0);
        if std::mem::replace(&mut entry.asked_in_round, self.round) != self.round {
            self.asked += 1;
            self.progress += progress;
            if progress < 1.0 {
                self.unfinished.push(job);
            }
        }
        entry.reply.clone()
    }

    pub fn solve(&mut self, scenario: &Scenario, model: Model, extras: Extras) -> Option<Result<Solution, Declined>> {
        match &self.ask(scenario, Task::Solve(model, extras))?.output {
            Output::Solved(solution, _) => {
                let solution = match model {
                    Model::Simulation => Solution::clone(solution),
                    Model::Bianchi | Model::Poisson | Model::Window | Model::Renewal | Model::Exact => {
                        reuse::with_data(solution, &scenario.network)?
                    }
                };
                Some(Ok(solution.warn_of(scenario.input_warnings.iter().cloned())))
            }
            Output::Declined(declined) => Some(Err(declined.clone())),
            _ => None,
        }
    }

    /// What `slotwise::solve` would give.
    pub fn answer(&mut self, scenario: &Scenario, extras: Extras) -> Option<Result<Solution, Declined>> {
        answer(scenario, |model| self.solve(scenario, model, extras))
    }

    /// Calls `part`, unless it has already finished for this same `input`, on which alone its result must depend.
    pub fn remember<I: Clone + PartialEq + 'static, T: 'static>(
        &mut self,
        input: &I,
        part: impl FnOnce(&mut RunCache) -> T,
    ) -> Arc<T> {
        let last = self.remembered.as_ref().and_then(|last| last.downcast_ref::<(I, Arc<T>)>());
        if let Some((_, result)) = last.filter(|(last_input, _)| last_input == input) {
            return result.clone();
        }
        let (result, has_finished) = self.track(|runs| Arc::new(part(runs)));
        if has_finished {
            self.remembered = Some(Box::new((input.clone(), result.clone())));
        }
        result
    }

    /// Calls `part`, and also tells whether every run that it asked for has finished.
    pub fn track<T>(&mut self, part: impl FnOnce(&mut RunCache) -> T) -> (T, bool) {
        let earlier_misses = self.misses;
        let result = part(self);
        (result, self.misses == earlier_misses)
    }

    #[cfg(test)]
    pub fn complete<T>(study: impl FnMut(&mut RunCache) -> T) -> T {
        RunCache::complete_reporting(study, |_, _| {})
    }

    /// Calls `study` until it has all that it asks for, running its jobs on every core. Meanwhile `report` is told
    /// the number of the round, and the share of it that is done.
    #[cfg(any(feature = "cli", test))]
    pub fn complete_reporting<T>(mut study: impl FnMut(&mut RunCache) -> T, mut report: impl FnMut(u64, f64)) -> T {
        let mut runs = RunCache::default();
        loop {
            runs.begin_round();
            let result = study(&mut runs);
            let jobs = std::mem::take(&mut runs.unfinished);
            if jobs.is_empty() {
                return result;
            }
            let replies = super::threads::run_all(&jobs, |share| report(runs.round, share));
            for (job, reply) in jobs.iter().zip(replies) {
                runs.record(job, reply);
            }
        }
    }
}
