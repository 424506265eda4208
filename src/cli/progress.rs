//! A progress bar on standard error, for work that takes over a second on a terminal.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::study::RunCache;

const QUIET_FOR: Duration = Duration::from_secs(1);
const STEPS: f64 = 1_000.0;

/// Calls `study` until it has all that it asks for.
pub fn complete<T>(study: impl FnMut(&mut RunCache) -> T) -> T {
    complete_telling(study, |_| None)
}

/// Like `complete`, and shows above the bar what `so_far` says about each unfinished result.
pub fn complete_telling<T>(mut study: impl FnMut(&mut RunCache) -> T, so_far: impl Fn(&T) -> Option<String>) -> T {
    let style = ProgressStyle::with_template("{prefix}{msg} {bar:40} {percent}%").expect("the template is valid");
    let bar = ProgressBar::with_draw_target(Some(STEPS as u64), ProgressDrawTarget::hidden()).with_style(style);
    let (began_at, mut is_shown) = (Instant::now(), false);
    let telling = |runs: &mut RunCache| {
        let result = study(runs);
        bar.set_prefix(so_far(&result).map_or(String::new(), |words| format!("{words}\n")));
        result
    };
    let result = RunCache::complete_reporting(telling, |round, share| {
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
