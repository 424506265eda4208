//! The code that runs in a worker. It does jobs in short slices, so that after an edit it can soon turn to new ones.

use std::collections::HashMap;
use std::time::Duration;

use super::{Clock, Order};
use crate::study::{Job, Reply, StartedJob};

const ANALYSIS_SLICE: Duration = Duration::from_millis(10);
const SIMULATION_SLICE: Duration = Duration::from_millis(15);

#[derive(Default)]
pub struct Executor {
    simulations: HashMap<Job, StartedJob>,
}

impl Executor {
    /// Does one slice of the order, and replies to at least its first job.
    pub fn execute(&mut self, order: Order, clock: &impl Clock) -> Vec<Reply> {
        match order {
            Order::Analyse(jobs) => analyse(&jobs, clock),
            Order::Simulate(jobs) => self.simulate(jobs, clock),
        }
    }

    fn simulate(&mut self, jobs: Vec<Job>, clock: &impl Clock) -> Vec<Reply> {
        let deadline = clock.now() + SIMULATION_SLICE;
        // Simulations that are not in this order are dropped before any new one starts, which limits the memory in use.
        self.simulations.retain(|job, _| jobs.contains(job));
        let resume = |job| self.simulations.remove(job).unwrap_or_else(|| job.start());
        let mut runs: Vec<StartedJob> = jobs.iter().map(resume).collect();
        loop {
            let mut all_finished = true;
            for run in &mut runs {
                all_finished &= run.advance();
            }
            if all_finished || clock.now() >= deadline {
                break;
            }
        }
        let replies = runs.iter().map(StartedJob::reply).collect();
        self.simulations.extend(jobs.into_iter().zip(runs));
        replies
    }
}

fn analyse(jobs: &[Job], clock: &impl Clock) -> Vec<Reply> {
    let deadline = clock.now() + ANALYSIS_SLICE;
    let mut replies = Vec::new();
    for job in jobs {
        replies.push(job.run_to_end());
        if clock.now() >= deadline {
            break;
        }
    }
    replies
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::testing::{TestClock, analyses, simulations};

    #[test]
    fn a_slice_of_analyses_ends_at_its_deadline_but_does_at_least_one() {
        for (each_takes_ms, done) in [(0, 5), (4, 3), (500, 1)] {
            let clock = TestClock::ticking(Duration::from_millis(each_takes_ms));
            assert_eq!(Executor::default().execute(Order::Analyse(analyses(5)), &clock).len(), done);
        }
    }

    #[test]
    fn a_simulation_goes_on_from_its_last_slice_unless_an_order_left_it_out() {
        let (jobs, mut executor) = (simulations(2), Executor::default());
        let clock = TestClock::ticking(SIMULATION_SLICE);
        let mut slice = |job: &Job| executor.execute(Order::Simulate(vec![job.clone()]), &clock)[0].progress;
        let first = slice(&jobs[0]);
        assert!(slice(&jobs[0]) > first);
        slice(&jobs[1]);
        assert_eq!(slice(&jobs[0]), first);
    }
}
