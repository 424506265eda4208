//! Runs jobs on every core of a machine that has threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::{Job, Reply};

const REPORT_EVERY: Duration = Duration::from_millis(100);

/// The final reply to each job, in order. Meanwhile `report` is told the share of the work that is done.
pub fn run_all(jobs: &[Job], mut report: impl FnMut(f64)) -> Vec<Reply> {
    let mut replies: Vec<Option<Reply>> = vec![None; jobs.len()];
    let (next, (sender, received)) = (AtomicUsize::new(0), mpsc::channel());
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from).min(jobs.len()) {
            let (next, sender) = (&next, sender.clone());
            scope.spawn(move || work(jobs, next, &sender));
        }
        drop(sender);
        let mut done = 0.0;
        loop {
            match received.recv_timeout(REPORT_EVERY) {
                Ok((index, reply)) => {
                    done += reply.progress - replies[index].as_ref().map_or(0.0, |earlier| earlier.progress);
                    replies[index] = Some(reply);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            report(done / jobs.len() as f64);
        }
    });
    replies.into_iter().flatten().collect()
}

fn work(jobs: &[Job], next: &AtomicUsize, replies: &Sender<(usize, Reply)>) {
    let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
    for index in indices.take_while(|&index| index < jobs.len()) {
        let send = |reply| replies.send((index, reply)).expect("the receiver outlives the threads");
        let (mut run, mut reported_at) = (jobs[index].start(), Instant::now());
        while !run.advance() {
            if reported_at.elapsed() > REPORT_EVERY {
                send(run.reply());
                reported_at = Instant::now();
            }
        }
        send(run.reply());
    }
}
