//! A map from parameters. It is a sorted list, since a sweep copies thousands of small ones.

use super::Key;

#[derive(Clone, Debug, PartialEq)]
pub struct KeyMap<V>(Vec<(Key, V)>);

impl<V> KeyMap<V> {
    pub fn get(&self, key: Key) -> Option<&V> {
        self.0.iter().find(|(known, _)| *known == key).map(|(_, value)| value)
    }

    pub fn has(&self, key: Key) -> bool {
        self.get(key).is_some()
    }

    /// In the order of the keys.
    pub fn iter(&self) -> impl Iterator<Item = (Key, &V)> {
        self.0.iter().map(|(key, value)| (*key, value))
    }

    /// Returns the value that it replaces.
    pub fn insert(&mut self, key: Key, value: V) -> Option<V> {
        match self.0.binary_search_by_key(&key, |(known, _)| *known) {
            Ok(place) => Some(std::mem::replace(&mut self.0[place].1, value)),
            Err(place) => {
                self.0.insert(place, (key, value));
                None
            }
        }
    }

    pub fn retain(&mut self, keep: &dyn Fn(Key) -> bool) {
        self.0.retain(|(key, _)| keep(*key));
    }
}

impl<V> Default for KeyMap<V> {
    fn default() -> Self {
        KeyMap(Vec::new())
    }
}

impl<V> Extend<(Key, V)> for KeyMap<V> {
    fn extend<I: IntoIterator<Item = (Key, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

impl<V> FromIterator<(Key, V)> for KeyMap<V> {
    fn from_iter<I: IntoIterator<Item = (Key, V)>>(entries: I) -> Self {
        let mut map = KeyMap::default();
        map.extend(entries);
        map
    }
}
