//! Plays seeded random scenarios, tables, pasted files and links through every command, under caps on memory and
//! time. `scripts/soak` runs many more cases than the tests do.
#![cfg(all(feature = "cli", unix))]

mod cases;
mod checks;
mod tables;

use std::sync::atomic::{AtomicU64, Ordering};

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} is not a whole number")))
}

#[test]
fn no_case_panics_hangs_gives_a_bad_number_or_fails_to_come_back_from_its_link() {
    let (count, first) = (setting("SOAK_CASES", 500), setting("SOAK_SEED", 0));
    let (next, answered, failed) = (AtomicU64::new(first), AtomicU64::new(0), AtomicU64::new(0));
    let work = || {
        for seed in
            std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed)).take_while(|&seed| seed < first + count)
        {
            let case = cases::case(seed);
            match checks::check(&case) {
                Ok(was_answered) => answered.fetch_add(was_answered.into(), Ordering::Relaxed),
                Err(fault) => {
                    println!("seed {seed}: {fault}\n  {case:?}");
                    failed.fetch_add(1, Ordering::Relaxed)
                }
            };
        }
    };
    std::thread::scope(|scope| {
        (0..std::thread::available_parallelism().map_or(1, usize::from)).for_each(|_| drop(scope.spawn(work)));
    });
    let (answered, failed) = (answered.into_inner(), failed.into_inner());
    println!("{count} cases: {answered} answered, {} refused, {failed} at fault", count - answered - failed);
    assert_eq!(failed, 0);
    assert!(count < 100 || 3 * answered > count, "too few cases get past the input checks to prove much");
}
