//! Leptos's memos, effects and lists, behind boxed closures. Used directly, each is compiled anew for every closure,
//! which the user then has to download.

use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use foldhash::quality::FixedState;
use leptos::prelude::*;

type Compute<T> = Box<dyn Fn(Option<&T>) -> T + Send + Sync>;

pub fn memo<T: PartialEq + Send + Sync + 'static>(
    compute: impl Fn(Option<&T>) -> T + Send + Sync + 'static,
) -> Memo<T> {
    Memo::new(Box::new(compute) as Compute<T>)
}

pub fn effect(run: impl FnMut() + 'static) {
    Effect::new(Box::new(run) as Box<dyn FnMut()>);
}

/// Follows `wanted`, but grows by at most `step` in each of the browser's tasks. Building a long list in one task
/// would keep the page from answering the user.
pub fn gradually(wanted: impl Fn() -> usize + Send + Sync + 'static, step: usize) -> Memo<usize> {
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
