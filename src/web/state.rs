//! The page's signals. The link is the only thing that the user changes; all else follows from it.

use std::sync::Arc;

use leptos::prelude::*;

use super::address::{self, Step};
use super::reactive::memo;
use crate::chart::Theme;
use crate::form::rules;
use crate::parameters::{InputError, Key, Link, Settings, View};
use crate::report::Request;
use crate::scenario::Scenario;
use crate::schedule::{Shown, Status};

#[derive(Clone, Copy)]
pub struct State {
    pub link: RwSignal<Link>,
    /// What could not be used in the address that was opened.
    pub link_problems: RwSignal<Vec<InputError>>,
    /// The last link whose every field was valid.
    pub request: Memo<Option<Arc<Request>>>,
    read: Memo<Result<Arc<Request>, Vec<InputError>>>,
    /// Why the view cannot answer that request, if it cannot.
    pub refused: RwSignal<Option<InputError>>,
    pub shown: RwSignal<Option<Arc<Shown>>>,
    pub status: RwSignal<Status>,
    pub theme: RwSignal<Theme>,
    pub pixel_ratio: RwSignal<f64>,
}

impl State {
    pub fn new() -> State {
        let link = RwSignal::new(Link::default());
        let read = memo(move |_| link.with(Request::read).map(Arc::new));
        State {
            link,
            link_problems: RwSignal::new(Vec::new()),
            request: memo(move |last: Option<&Option<Arc<Request>>>| read.get().ok().or_else(|| last?.clone())),
            read,
            refused: RwSignal::new(None),
            shown: RwSignal::new(None),
            status: RwSignal::new(Status::Analysing(0.0)),
            theme: RwSignal::new(Theme::Light),
            pixel_ratio: RwSignal::new(1.0),
        }
    }

    /// Takes the link from the browser's address, now and whenever that changes.
    pub fn follow_address(self) {
        address::follow(move |link, problems| {
            self.link.set(link);
            self.link_problems.set(problems);
        });
    }

    pub fn errors(self) -> Vec<InputError> {
        self.read.get().err().unwrap_or_else(|| self.refused.get().into_iter().collect())
    }

    pub fn text(self, key: Key) -> Option<String> {
        self.link.with(|link| link.settings.get(key).map(str::to_owned))
    }

    /// A part of what is shown, which changes only when that part does.
    pub fn part<T: Default + PartialEq + Send + Sync + 'static>(
        self,
        pick: impl Fn(&Shown) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        memo(move |_| self.shown.with(|shown| shown.as_deref().map(&pick).unwrap_or_default()))
    }

    /// Changes the link as one step of the browser's history. Changes in a row to one `field` share a step.
    pub fn change(self, field: Option<Key>, change: impl FnOnce(&mut Link)) {
        self.link_problems.update(Vec::clear);
        self.change_link(field.map_or(Step::Own, Step::InField), change);
    }

    /// An edit that the page makes by itself, which Back passes over.
    pub fn edit_automatically(self, key: Key, text: &str) {
        self.change_link(Step::Automatic, |link| rules::edit(&mut link.settings, key, text));
    }

    fn change_link(self, step: Step, change: impl FnOnce(&mut Link)) {
        self.link.update(change);
        self.link.with_untracked(|link| address::write(link, step));
    }

    pub fn change_settings(self, field: Key, change: impl FnOnce(&mut Settings)) {
        self.change(Some(field), |link| change(&mut link.settings));
    }

    pub fn edit(self, key: Key, text: &str) {
        self.change(Some(key).filter(|&key| key != Key::View), |link| rules::edit(&mut link.settings, key, text));
    }

    /// The view that the link asks for, which the one shown may lag behind.
    pub fn view(self) -> Memo<View> {
        memo(move |_| self.link.with(|link| link.settings.choice(Key::View)).unwrap_or(View::Curves))
    }

    /// Applies `scenario`, with the one that it replaces pinned.
    pub fn apply_and_pin(self, scenario: &Scenario) {
        let present = self.shown.with_untracked(|shown| shown.as_ref().map(|shown| shown.request.scenario.settings()));
        self.change(None, |link| {
            link.pin = present;
            rules::replace_scenario(&mut link.settings, scenario);
        });
    }

    pub fn apply(self, scenario: &Scenario) {
        self.change(None, |link| rules::replace_scenario(&mut link.settings, scenario));
    }
}
