//! Parameters as typed (`Settings`) and as read (`Values`).

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, LazyLock};

use super::input::{FromValue, Value};
use super::parameter::Unset;
use super::stations::StationTable;
use super::{Cause, InputError, Key, Switch};
use crate::choice::Choice;

/// The text of each parameter, valid or not, so that nothing typed is ever lost.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    texts: BTreeMap<Key, String>,
    /// Those that `push` was given with more than one text.
    repeated: BTreeSet<Key>,
}

impl Settings {
    pub fn get(&self, key: Key) -> Option<&str> {
        self.texts.get(&key).map(String::as_str)
    }

    pub fn has(&self, key: Key) -> bool {
        self.texts.contains_key(&key)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, &str)> {
        self.texts.iter().map(|(key, text)| (*key, text.as_str()))
    }

    pub fn insert(&mut self, key: Key, text: &str) {
        self.texts.insert(key, text.to_owned());
    }

    /// Like `insert`, for flags and pairs, where an earlier text that it replaces deserves a warning.
    pub fn push(&mut self, key: Key, text: &str) {
        if self.texts.insert(key, text.to_owned()).is_some_and(|earlier| earlier != text) {
            self.repeated.insert(key);
        }
    }

    /// Each parameter that was given more than once, with its last text.
    pub fn repeated(&self) -> impl Iterator<Item = (Key, &str)> {
        self.iter().filter(|(key, _)| self.repeated.contains(key))
    }

    pub fn remove(&mut self, key: Key) {
        self.texts.remove(&key);
    }

    pub fn retain(&mut self, keep: impl Fn(Key) -> bool) {
        self.texts.retain(|key, _| keep(*key));
    }

    /// The word that a parameter's text stands for, if it is valid.
    pub fn choice<C: Choice>(&self, key: Key) -> Option<C> {
        C::from_value(&key.spec().kind.read(self.get(key)?).ok()?)
    }

    pub fn count(&self, key: Key) -> Option<u32> {
        u32::from_value(&key.spec().kind.read(self.get(key)?).ok()?)
    }

    /// Lays `newer` over these settings, dropping keys that say the same thing another way.
    pub fn overlay(&mut self, newer: &Settings) {
        self.retain(|old| !newer.iter().any(|(new, _)| new.excludes(old)));
        self.texts.extend(newer.texts.clone());
        self.repeated.extend(&newer.repeated);
    }

    /// Reads every field. There is at least one error in `Err`.
    pub(super) fn read(&self) -> Result<Values, Vec<InputError>> {
        let mut values = Values::default();
        let mut errors = Vec::new();
        for (key, text) in self.iter() {
            if let Some((rival, _)) = self.iter().find(|(other, _)| *other < key && other.excludes(key)) {
                errors.push(InputError::new(key, Cause::ConflictsWith(rival.name())));
            }
            match key.spec().kind.read(text) {
                Ok(value) => values.set(key, value),
                Err(cause) => errors.push(InputError::new(key, cause)),
            }
        }
        if errors.is_empty() { Ok(values) } else { Err(errors) }
    }
}

/// The parameters that were given, each valid by itself.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Values(BTreeMap<Key, Value>);

/// The declared defaults, read once.
static DEFAULTS: LazyLock<Values> = LazyLock::new(|| {
    let default = |&key: &Key| match key.spec().unset {
        Unset::Is(text) => Some((key, key.spec().kind.read(text).expect("a default is valid"))),
        Unset::Follows(_) | Unset::Hint(_) => None,
    };
    Values(Key::ALL.iter().filter_map(default).collect())
});

impl Values {
    /// The value, if it was given.
    pub fn get<T: FromValue>(&self, key: Key) -> Option<T> {
        self.0.get(&key).and_then(T::from_value)
    }

    /// The value of a parameter that is declared with a default.
    pub fn or_default<T: FromValue>(&self, key: Key) -> T {
        self.get(key).or_else(|| DEFAULTS.get(key)).expect("the parameter is declared with a default of this type")
    }

    /// Whether a parameter of yes or no is, or defaults to, yes.
    pub fn is_on(&self, key: Key) -> bool {
        self.or_default::<Switch>(key) == Switch::Yes
    }

    pub fn value(&self, key: Key) -> Option<&Value> {
        self.0.get(&key)
    }

    pub fn table(&self) -> Option<&Arc<StationTable>> {
        if let Some(Value::Table(table)) = self.0.get(&Key::Stations) { Some(table) } else { None }
    }

    pub fn windows(&self, key: Key) -> Option<&[u32]> {
        if let Some(Value::Windows(windows)) = self.0.get(&key) { Some(windows) } else { None }
    }

    /// The word that was given in place of a number.
    pub fn word(&self, key: Key) -> Option<&'static str> {
        if let Some(Value::Named(word)) = self.0.get(&key) { Some(word) } else { None }
    }

    pub fn text(&self, key: Key) -> Option<&str> {
        if let Some(Value::Text(text)) = self.0.get(&key) { Some(text) } else { None }
    }

    pub fn has(&self, key: Key) -> bool {
        self.0.contains_key(&key)
    }

    /// Sets a value, dropping keys that say the same thing another way.
    pub fn set(&mut self, key: Key, value: Value) {
        self.retain(|other| !key.excludes(other));
        self.0.insert(key, value);
    }

    pub fn with(mut self, key: Key, value: Value) -> Self {
        self.set(key, value);
        self
    }

    pub fn overlaid(self, newer: &Values) -> Self {
        newer.0.iter().fold(self, |values, (key, value)| values.with(*key, value.clone()))
    }

    /// Changes the station table, if there is one.
    pub fn with_table(self, edit: impl FnOnce(StationTable) -> StationTable) -> Self {
        match self.table().map(|table| edit(StationTable::clone(table))) {
            Some(table) => self.with(Key::Stations, Value::Table(table.into())),
            None => self,
        }
    }

    pub fn without_columns(self, keys: &[Key]) -> Self {
        self.with_table(|table| table.without(keys))
    }

    pub fn with_choice(self, key: Key, choice: impl Choice) -> Self {
        self.with(key, Value::Word(choice.index()))
    }

    pub fn without(mut self, keys: &[Key]) -> Self {
        self.retain(|key| !keys.contains(&key));
        self
    }

    pub fn retain(&mut self, keep: impl Fn(Key) -> bool) {
        self.0.retain(|key, _| keep(*key));
    }

    pub fn to_settings(&self) -> Settings {
        let texts = self.0.iter().map(|(key, value)| (*key, key.spec().kind.write(value))).collect();
        Settings { texts, repeated: BTreeSet::new() }
    }
}
