//! Stable sorting that keeps the page small. The standard sort is compiled again for each type and comparison, at
//! several kilobytes each, so all sorts here share one copy of it.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }
}

impl<T> Sort<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (one, other) in sorting_swaps(self.len(), &|one, other| compare(&self[one], &self[other])) {
            self.swap(one, other);
        }
    }
}

/// The different items, in rising order.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.order_by(T::cmp);
    items.dedup();
    items
}

/// The swaps that sort `count` items, which `compare` knows by their present places.
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&one, &other| compare(one, other));
    let mut swaps = Vec::new();
    for first in 0..count {
        // Follow one cycle of the permutation. An index that has received its item is marked as its own source.
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn it_sorts_as_the_standard_stable_sort_does(mut ours in prop::collection::vec((0..9u8, any::<u8>()), 0..80)) {
            let mut standard = ours.clone();
            standard.sort_by_key(|pair| pair.0);
            ours.order_by_key(|pair| pair.0);
            prop_assert_eq!(ours, standard);
        }
    }
}
