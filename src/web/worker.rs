//! The worker: runs jobs in slices short enough that the page can change its mind between them.

use std::collections::HashMap;

use js_sys::Date;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::protocol::{Notice, Order, decode, encode};
use crate::study::{Job, Reply, Run};

const ANALYSIS_SLICE_MS: f64 = 10.0;
const SIMULATION_SLICE_MS: f64 = 15.0;

pub fn run_worker() {
    let scope: DedicatedWorkerGlobalScope = js_sys::global().unchecked_into();
    let notify = {
        let scope = scope.clone();
        move |notice: &Notice| scope.post_message(&encode(notice)).expect("bytes can be posted")
    };
    notify(&Notice::Ready);
    let mut simulations = HashMap::new();
    let on_order = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        notify(&Notice::Started);
        notify(&Notice::Done(match decode(&event.data()) {
            Some(Order::Analyse(jobs)) => analyse(&jobs),
            Some(Order::Simulate(jobs)) => simulate(&mut simulations, jobs),
            None => Vec::new(),
        }));
    });
    scope.set_onmessage(Some(on_order.into_js_value().unchecked_ref()));
}

fn analyse(jobs: &[Job]) -> Vec<Reply> {
    let deadline = Date::now() + ANALYSIS_SLICE_MS;
    let in_time = jobs.iter().enumerate().take_while(|(index, _)| *index == 0 || Date::now() < deadline);
    in_time.map(|(_, job)| job.run_to_end()).collect()
}

fn simulate(simulations: &mut HashMap<Job, Run>, jobs: Vec<Job>) -> Vec<Reply> {
    let deadline = Date::now() + SIMULATION_SLICE_MS;
    simulations.retain(|job, _| jobs.contains(job));
    let mut runs: Vec<Run> = jobs.iter().map(|job| simulations.remove(job).unwrap_or_else(|| job.start())).collect();
    while runs.iter_mut().map(Run::advance).filter(|finished| !finished).count() > 0 && Date::now() < deadline {}
    let replies = runs.iter().map(Run::reply).collect();
    simulations.extend(jobs.into_iter().zip(runs));
    replies
}
