//! The ways to give a backoff, and the change that dragging one of its bars makes.

use std::ops::Range;

use super::rules::edit;
use crate::choice::{Choice, choices};
use crate::parameters::{Key, Settings, Value};
use crate::scenario::Scenario;

choices! {
    #[derive(Default)]
    BackoffForm {
        #[default]
        Standard = "standard" "CWmin and CWmax",
        Multiplied = "multiplied" "First window, multiplier, cap",
        Windows = "windows" "A list of windows",
        Means = "means" "A list of means",
    }
}

impl BackoffForm {
    pub fn named(word: &str) -> Option<BackoffForm> {
        Self::ALL.iter().copied().find(|form| form.word() == word)
    }

    pub fn keys(self) -> &'static [Key] {
        match self {
            BackoffForm::Standard => &[Key::CwMin, Key::CwMax, Key::Attempts],
            BackoffForm::Multiplied => &[Key::FirstWindow, Key::Multiplier, Key::Cap, Key::Attempts],
            BackoffForm::Windows => &[Key::Windows],
            BackoffForm::Means => &[Key::Means],
        }
    }

    /// The form that `settings` use, if they give more than the number of attempts.
    pub fn of(settings: &Settings) -> Option<BackoffForm> {
        let is_used = |form: &BackoffForm| form.keys().iter().any(|&key| key != Key::Attempts && settings.has(key));
        Self::ALL.iter().copied().find(is_used)
    }

    /// Rewrites the scenario's backoff in this form, as nearly as the form allows.
    pub fn adopt(self, settings: &mut Settings, scenario: &Scenario) {
        let mut rewritten = Settings::default();
        for &key in self.keys() {
            rewritten.insert(key, &scenario.text_when_unset(key));
        }
        settings.overlay(&rewritten);
    }
}

/// Only a list can give one stage a window of its own, so the backoff becomes a list if it was not one.
pub fn set_window(settings: &mut Settings, present: &Scenario, stages: Range<usize>, window: u32) {
    let mut windows = present.backoff.windows.clone();
    for old in windows.iter_mut().take(stages.end).skip(stages.start) {
        *old = window;
    }
    let key = if settings.has(Key::Means) { Key::Means } else { Key::Windows };
    edit(settings, key, &key.parameter().kind.write(&Value::Windows(windows)));
}
