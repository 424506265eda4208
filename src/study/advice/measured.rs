//! A candidate that has been measured at full length, and whether one such is enough of a gain over another.

use super::Context;
use super::lengths::{Purpose, REPEATS, run_for};
use crate::config::Config;
use crate::parameters::Goal;
use crate::scenario::Scenario;
use crate::study::search::{Candidate, Gain, Score};
use crate::study::{RunCache, all_finished};

/// A change that gains less than this share is not worth the work of making it, however certain the gain.
pub const LEAST_GAIN: f64 = 0.03;
/// The 97.5th percentile of Student's t for the five repeats.
const STUDENT_T: f64 = 2.776;

#[derive(Clone)]
pub struct Measured {
    pub candidate: Candidate,
    pub score: Score,
}

impl Measured {
    pub fn config(&self) -> &Config {
        &self.candidate.scenario.config
    }

    /// Two configs that give the same network share one run, so the gain between them is exactly zero, with no error.
    pub fn gain_over(&self, other: &Measured) -> Gain {
        if self.candidate.scenario.network == other.candidate.scenario.network {
            Gain::default()
        } else {
            self.score.over(other.score)
        }
    }

    /// Whether this is enough better than `other` to be worth the change.
    pub fn beats(&self, other: &Measured) -> bool {
        is_worthwhile(self.gain_over(other))
    }
}

/// Whether a gain is large enough to act on, and also larger than its sampling error.
pub fn is_worthwhile(gain: Gain) -> bool {
    gain.share >= LEAST_GAIN && gain.share > gain.error
}

impl Context {
    /// Measures a scenario with a long run. For the goal `delay`, shorter repeats give the error of the percentile.
    pub fn measure(&self, runs: &mut RunCache, scenario: &Scenario) -> Option<Measured> {
        let goal = self.search.goal;
        let mut run = |purpose| self.search.measure(runs, scenario, &run_for(purpose, scenario));
        let candidate = run(Purpose::Confirming);
        let repeats =
            all_finished((0..REPEATS).filter(|_| goal == Goal::Delay).map(|number| run(Purpose::Repeat(number))))?;
        let values: Vec<f64> = repeats.iter().map(|repeat| Score::of(goal, &repeat.solution).value).collect();
        let candidate = candidate?;
        let score = Score::of(goal, &candidate.solution);
        Some(Measured { candidate, score: Score { error: score.error.max(error_of_mean(&values)), ..score } })
    }
}

/// Half the width of the 95% interval of the repeats' mean.
fn error_of_mean(values: &[f64]) -> f64 {
    let count = values.len().max(2) as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    STUDENT_T * (squares / (count * (count - 1.0))).sqrt()
}
