//! Chooses an idle worker's next order.

use std::collections::{HashMap, HashSet};

use super::{Worker, WorkerId};
use crate::schedule::Order;
use crate::study::Job;

const MOST_ANALYSES_AN_ORDER: usize = 24;
/// This limits a worker's memory, and keeps its slices short.
pub const MOST_SIMULATIONS_EACH: usize = 12;

pub fn next_order(id: WorkerId, workers: &[Worker], wanted: &[Job], suspects: &HashMap<Job, u32>) -> Option<Order> {
    let worker = &workers[id];
    let in_action = workers.iter().filter(|worker| !worker.is_out_of_action()).count();
    let is_suspect = |job: &Job| suspects.contains_key(job);

    let taken: HashSet<&Job> =
        workers.iter().flat_map(|worker| worker.jobs_under_way().iter().chain(worker.simulations())).collect();
    let (free_simulations, free_analyses): (Vec<&Job>, Vec<&Job>) =
        wanted.iter().filter(|job| !taken.contains(job)).partition(|job| job.is_simulation());

    // The analyses are dealt out to the idle workers in turn. Each then gets its share of the slow models, and few
    // orders are needed.
    let idle = workers.iter().filter(|worker| worker.is_idle()).count();
    let own_share: Vec<&Job> = free_analyses.into_iter().step_by(idle).collect();
    let analyses = fill(Vec::new(), &own_share, MOST_ANALYSES_AN_ORDER, is_suspect);

    // A simulation stays with the worker that holds its state.
    let held = worker.simulations().iter().filter(|job| wanted.contains(job)).cloned().collect();
    let fair_share = wanted.iter().filter(|job| job.is_simulation()).count().div_ceil(in_action);
    let simulations = fill(held, &free_simulations, fair_share.min(MOST_SIMULATIONS_EACH), is_suspect);

    match (analyses.is_empty(), simulations.is_empty()) {
        (true, true) => None,
        (true, false) => Some(Order::Simulate(simulations)),
        (false, false) if worker.owes_time_to_simulations() => Some(Order::Simulate(simulations)),
        (false, _) => Some(Order::Analyse(analyses)),
    }
}

/// Adds jobs that no worker has to `jobs`, up to `size`. A *suspect* is a job that was under way when a worker crashed.
/// It is sent by itself, so that a second crash shows whether it is the cause.
fn fill(mut jobs: Vec<Job>, free: &[&Job], size: usize, is_suspect: impl Fn(&Job) -> bool) -> Vec<Job> {
    let first = jobs.first().or(free.first().copied());
    if let Some(suspect) = first.filter(|job| is_suspect(job)) {
        return vec![suspect.clone()];
    }
    let room = size.saturating_sub(jobs.len());
    jobs.extend(free.iter().copied().filter(|job| !is_suspect(job)).take(room).cloned());
    jobs
}
