//! The workers: who does which job, and what happens when one dies or is stuck on work that no one wants.

use std::collections::{HashMap, HashSet};

use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker, WorkerOptions, WorkerType};

use super::browser::{self, now};
use super::protocol::{Notice, Order, decode, encode};
use crate::study::{Job, Reply};

const MOST_WORKERS: usize = 16;
const MOST_ANALYSES_AN_ORDER: usize = 24;
/// Bounds a worker's memory, and keeps its slices short.
const MOST_SIMULATIONS_EACH: usize = 12;
/// Analyses go first until they are this far ahead; slow ones then share the time equally with simulations.
const ANALYSIS_HEAD_START_MS: f64 = 200.0;
const STALE_AFTER_MS: f64 = 150.0;
const SILENT_AFTER_MS: f64 = 3_000.0;
const STUCK_AFTER_MS: f64 = 120_000.0;
const MOST_CRASHES_A_JOB: u32 = 3;
const MOST_FAILED_STARTS: u32 = 12;

/// Told of each notice from a worker, or with `None` of its crash.
pub type Listener = fn(worker: usize, notice: Option<Notice>);

pub struct Pool {
    hands: Vec<Hand>,
    listener: Listener,
    /// Unfinished jobs, the most urgent first.
    wanted: Vec<Job>,
    crashes: HashMap<Job, u32>,
    failed_starts: u32,
}

struct Hand {
    worker: Option<Worker>,
    _handlers: [Closure<dyn FnMut(Event)>; 2],
    ready: bool,
    order: Option<Underway>,
    /// The simulations whose state this worker holds.
    simulations: Vec<Job>,
    /// Time spent on analyses since the last edit, less that on simulations.
    analysis_lead_ms: f64,
}

struct Underway {
    jobs: Vec<Job>,
    sent_at: f64,
    started: bool,
}

impl Hand {
    fn new(index: usize, listener: Listener) -> Hand {
        let options = WorkerOptions::new();
        options.set_type(WorkerType::Module);
        let worker = Worker::new_with_options(&browser::worker_address(), &options).ok();
        let on_message =
            Closure::new(move |event: Event| listener(index, decode(&event.unchecked_into::<MessageEvent>().data())));
        let on_error = Closure::new(move |event: Event| {
            event.prevent_default();
            listener(index, None);
        });
        if let Some(worker) = &worker {
            worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
            worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        }
        Hand {
            worker,
            _handlers: [on_message, on_error],
            ready: false,
            order: None,
            simulations: Vec::new(),
            analysis_lead_ms: 0.0,
        }
    }

    fn send(&mut self, order: fn(Vec<Job>) -> Order, jobs: Vec<Job>) {
        // An order that cannot be posted is never acknowledged, and `replace_stalled` sees to that.
        self.worker.iter().for_each(|worker| drop(worker.post_message(&encode(&order(jobs.clone())))));
        self.order = Some(Underway { jobs, sent_at: now(), started: false });
    }

    fn stop(&mut self) {
        if let Some(worker) = self.worker.take() {
            worker.set_onmessage(None);
            worker.set_onerror(None);
            worker.terminate();
        }
    }
}

impl Pool {
    pub fn new(listener: Listener) -> Pool {
        let hands = (0..browser::cores().clamp(1, MOST_WORKERS)).map(|index| Hand::new(index, listener)).collect();
        Pool { hands, listener, wanted: Vec::new(), crashes: HashMap::new(), failed_starts: 0 }
    }

    pub fn is_broken(&self) -> bool {
        self.hands.iter().all(|hand| hand.worker.is_none())
    }

    pub fn is_idle(&self) -> bool {
        self.wanted.is_empty()
    }

    pub fn awaits_analyses(&self) -> bool {
        self.wanted.iter().any(|job| !job.is_simulation())
    }

    pub fn reset_shares(&mut self) {
        self.hands.iter_mut().for_each(|hand| hand.analysis_lead_ms = 0.0);
    }

    /// Replaces the list of jobs. Workers drop the others at the end of their slice.
    pub fn want(&mut self, jobs: Vec<Job>) {
        self.wanted = jobs;
        self.dispatch();
    }

    /// Takes in a worker's notice, and returns the results that it brings.
    pub fn hear(&mut self, index: usize, notice: Option<Notice>) -> Vec<(Job, Reply)> {
        let hand = &mut self.hands[index];
        let mut results = Vec::new();
        match (notice, hand.order.take()) {
            (Some(Notice::Ready), _) => (hand.ready, self.failed_starts) = (true, 0),
            (Some(Notice::Started), order) => hand.order = order.map(|order| Underway { started: true, ..order }),
            (Some(Notice::Done(replies)), Some(Underway { jobs, sent_at, .. })) => {
                hand.analysis_lead_ms += (now() - sent_at) * if jobs[0].is_simulation() { -1.0 } else { 1.0 };
                results.extend(jobs.into_iter().zip(replies));
            }
            (_, order) => {
                self.failed_starts += u32::from(!hand.ready);
                results.extend(order.into_iter().flat_map(|order| order.jobs).filter_map(|job| self.blame(job)));
                self.replace(index);
            }
        }
        let finished: HashSet<&Job> =
            results.iter().filter(|(_, reply)| reply.is_final()).map(|(job, _)| job).collect();
        self.wanted.retain(|job| !finished.contains(job));
        self.dispatch();
        results
    }

    /// Counts a crash against a job, and gives up on one that keeps causing them.
    fn blame(&mut self, job: Job) -> Option<(Job, Reply)> {
        let crashes = self.crashes.entry(job.clone()).or_default();
        *crashes += 1;
        (*crashes >= MOST_CRASHES_A_JOB).then(|| {
            let reply = job.abandoned();
            (job, reply)
        })
    }

    /// Replaces workers that are busy with nothing wanted, or have gone silent. Returns any jobs given up on.
    pub fn replace_stalled(&mut self) -> Vec<(Job, Reply)> {
        let mut abandoned = Vec::new();
        for index in 0..self.hands.len() {
            let Some(order) = &self.hands[index].order else { continue };
            let age = now() - order.sent_at;
            if age > STUCK_AFTER_MS {
                abandoned.extend(self.hear(index, None));
            } else if (age > SILENT_AFTER_MS && !order.started)
                || (age > STALE_AFTER_MS && !order.jobs[0].is_simulation() && !self.wanted.contains(&order.jobs[0]))
            {
                self.replace(index);
            }
        }
        abandoned
    }

    fn replace(&mut self, index: usize) {
        self.hands[index].stop();
        (self.hands[index].ready, self.hands[index].order) = (false, None);
        self.hands[index].simulations.clear();
        if self.failed_starts < MOST_FAILED_STARTS {
            self.hands[index] = Hand::new(index, self.listener);
        }
    }

    fn dispatch(&mut self) {
        let workers = self.hands.len();
        for index in 0..workers {
            if !self.hands[index].ready || self.hands[index].order.is_some() {
                continue;
            }
            let underway = self
                .hands
                .iter()
                .flat_map(|hand| hand.order.iter().flat_map(|order| &order.jobs).chain(&hand.simulations));
            let taken: HashSet<&Job> = underway.collect();
            let (free_simulations, free_analyses): (Vec<&Job>, Vec<&Job>) =
                self.wanted.iter().filter(|job| !taken.contains(job)).partition(|job| job.is_simulation());

            // A job that may have crashed a worker goes alone, so that its neighbours are not blamed again.
            let alone = free_analyses.first().is_some_and(|job| self.crashes.contains_key(job));
            let batch = if alone { 1 } else { (free_analyses.len() / (2 * workers)).clamp(1, MOST_ANALYSES_AN_ORDER) };
            let analyses: Vec<Job> = free_analyses.into_iter().take(batch).cloned().collect();
            let share = self
                .wanted
                .iter()
                .filter(|job| job.is_simulation())
                .count()
                .div_ceil(workers)
                .min(MOST_SIMULATIONS_EACH);
            let own = self.hands[index].simulations.iter().filter(|job| self.wanted.contains(job));
            let room = share.saturating_sub(own.clone().count());
            let simulations: Vec<Job> = own.chain(free_simulations.into_iter().take(room)).cloned().collect();

            let hand = &mut self.hands[index];
            if !analyses.is_empty() && (simulations.is_empty() || hand.analysis_lead_ms < ANALYSIS_HEAD_START_MS) {
                hand.send(Order::Analyse, analyses);
            } else if !simulations.is_empty() {
                hand.simulations.clone_from(&simulations);
                hand.send(Order::Simulate, simulations);
            }
        }
    }
}
