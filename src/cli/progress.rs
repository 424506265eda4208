//! A progress bar on standard error, for work that takes over a second on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::study::RunCache;

const QUIET_FOR: Duration = Duration::from_secs(1);
const STEPS: f64 = 1_000.0;

/// Calls `study` until it has all that it asks for.
pub fn complete<T>(study: impl FnMut(&mut RunCache) -> T) -> T {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent}%").expect("the template is valid");
    let bar = ProgressBar::with_draw_target(Some(STEPS as u64), ProgressDrawTarget::hidden()).with_style(style);
    let (began_at, mut is_shown) = (Instant::now(), false);
    let result = RunCache::complete_reporting(study, |round, share| {
        // indicatif draws nothing unless standard error is a terminal.
        if !is_shown && began_at.elapsed() > QUIET_FOR {
            is_shown = true;
            bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        bar.set_message(if round == 1 { "Working".into() } else { format!("Working, round {round}") });
        bar.set_position((share * STEPS) as u64);
    });
    bar.finish_and_clear();
    result
}
