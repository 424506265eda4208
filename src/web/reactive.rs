//! Leptos's memos, effects and lists, behind boxed closures. Used directly, each is compiled anew for every closure
//! and type, which the user then has to download.

use std::any::Any;
use std::hash::{BuildHasher, Hash};
use std::marker::PhantomData;
use std::sync::Arc;

use foldhash::quality::FixedState;
use leptos::prelude::*;

type AnyValue = Arc<dyn Any + Send + Sync>;
type Compute = Box<dyn Fn(Option<&AnyValue>) -> AnyValue + Send + Sync>;

/// A value that is computed from signals, and that tells its readers only when it changes. Every type shares the code
/// of one `Memo`.
pub struct Derived<T> {
    memo: Memo<AnyValue>,
    value_type: PhantomData<fn() -> T>,
}

/// `compute` is given the last value, if there is one.
pub fn memo<T: PartialEq + Send + Sync + 'static>(
    compute: impl Fn(Option<&T>) -> T + Send + Sync + 'static,
) -> Derived<T> {
    let compute = move |last: Option<&AnyValue>| {
        let old = last.and_then(|last| last.downcast_ref::<T>());
        let new = compute(old);
        last.filter(|_| old == Some(&new)).cloned().unwrap_or_else(|| Arc::new(new))
    };
    Derived { memo: memo_of_any(Box::new(compute)), value_type: PhantomData }
}

fn memo_of_any(compute: Compute) -> Memo<AnyValue> {
    Memo::new_with_compare(compute, |old, new| old.zip(new).is_none_or(|(old, new)| !Arc::ptr_eq(old, new)))
}

impl<T: Send + Sync + 'static> Derived<T> {
    pub fn read(self) -> Arc<T> {
        self.memo.get().downcast().expect("the value is of the type that computed it")
    }

    pub fn with<U>(self, action: impl FnOnce(&T) -> U) -> U {
        action(&self.read())
    }

    pub fn get(self) -> T
    where
        T: Clone,
    {
        T::clone(&self.read())
    }

    pub fn get_untracked(self) -> T
    where
        T: Clone,
    {
        untrack(|| self.get())
    }
}

impl<T> Clone for Derived<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Derived<T> {}

pub fn effect(run: impl FnMut() + 'static) {
    Effect::new(Box::new(run) as Box<dyn FnMut()>);
}

/// Follows `wanted`, but grows by at most `step` in each of the browser's tasks. Building a long list in one task
/// would keep the page from answering the user.
pub fn gradually(wanted: impl Fn() -> usize + Send + Sync + 'static, step: usize) -> Derived<usize> {
    let (wanted, allowed) = (memo(move |_| wanted()), RwSignal::new(step));
    effect(move || {
        let (wanted, so_far) = (wanted.get(), allowed.get());
        if so_far < wanted {
            super::browser::later(move || _ = allowed.try_set(so_far + step));
        } else if so_far > wanted + step {
            allowed.set(wanted + step);
        }
    });
    memo(move |_| wanted.get().min(allowed.get()))
}

struct Item {
    key: u64,
    view: Box<dyn FnOnce() -> AnyView + Send>,
}

/// A view of each item, which stays for as long as the item's key does.
pub fn keyed<T: Send + 'static, Items: IntoIterator<Item = T>, K: Hash, V: IntoView + 'static>(
    items: impl Fn() -> Items + Send + 'static,
    key: impl Fn(&T) -> K + Send + 'static,
    view: impl Fn(T) -> V + Send + Sync + 'static,
) -> AnyView {
    let view = Arc::new(view);
    let boxed = move |item: T| {
        let view = view.clone();
        Item { key: FixedState::default().hash_one(key(&item)), view: Box::new(move || view(item).into_any()) }
    };
    list(Box::new(move || items().into_iter().map(&boxed).collect()))
}

fn list(items: Box<dyn Fn() -> Vec<Item> + Send>) -> AnyView {
    view! { <For each=items key=|item| item.key children=|item| (item.view)() /> }.into_any()
}
