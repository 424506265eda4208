//! What programs written against the releases rely on: their commands, flags, JSON keys, CSV columns and library.
#![cfg(feature = "cli")]

use std::process::Command;

use serde_json::Value;
use slotwise::{Declined, InputError, Model, Scenario, Simulation, Solution, solve};

/// Their wording may change, and the drivers that advice names may be corrected.
const PROSE: [&str; 3] = ["advice", "verdict", "warnings"];

fn printed(command: &str, format: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_slotwise")).args(command.split(' ')).arg(format).output().unwrap();
    assert!(output.status.success(), "{command}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn same_type(one: &Value, other: &Value) -> bool {
    std::mem::discriminant(one) == std::mem::discriminant(other) && one.is_u64() <= other.is_u64()
}

/// Asserts that `now` holds all that `then` did. A simulated figure may move by three of its half-widths, about four
/// standard errors of the difference between two runs; one with no interval need only be there.
fn assert_kept(then: &Value, now: &Value, place: &str) {
    assert!(same_type(then, now), "{place}: {then} became {now}");
    match (then, now) {
        (Value::Object(fields), _) => {
            let is_sampled = then["model"] == "simulation";
            for (key, old) in fields {
                let place = format!("{place} {key}");
                let new = now.get(key).unwrap_or_else(|| panic!("{place} is gone"));
                match fields.get(&format!("{key}_ci")).and_then(Value::as_f64) {
                    Some(half_width) => {
                        assert!((old.as_f64().unwrap() - new.as_f64().unwrap()).abs() <= 3.0 * half_width, "{place}")
                    }
                    None if key == "recipes" => assert_recipes_keep_their_shape(old, new, &place),
                    None if PROSE.contains(&key.as_str())
                        || key.starts_with("access_delay")
                        || ["cycles", "seconds"].contains(&key.as_str())
                        || (is_sampled && old.is_f64()) =>
                    {
                        assert!(same_type(old, new), "{place}: {old} became {new}")
                    }
                    None => assert_kept(old, new, &place),
                }
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            assert_eq!(old.len(), new.len(), "{place}");
            old.iter().zip(new).for_each(|(old, new)| assert_kept(old, new, place));
        }
        (Value::Number(old), Value::Number(new)) => {
            let (old, new) = (old.as_f64().unwrap(), new.as_f64().unwrap());
            assert!((new - old).abs() <= 1e-7 * old.abs() + 1e-12, "{place}: {old} became {new}");
        }
        _ => assert_eq!(then, now, "{place}"),
    }
}

fn assert_recipes_keep_their_shape(then: &Value, now: &Value, place: &str) {
    let (then, now) = (then.as_array().unwrap(), now.as_array().unwrap());
    assert!(then.is_empty() || !now.is_empty(), "{place}");
    assert!(
        now.iter().all(|recipe| recipe["for"].is_string() && recipe["note"].is_string() && recipe["lines"].is_array()),
        "{place}"
    );
}

/// For a result that has been corrected: it still has every key, with a value of the same type.
fn assert_keys_kept(then: &Value, now: &Value, place: &str) {
    assert!(
        std::mem::discriminant(then) == std::mem::discriminant(now) || then.is_null(),
        "{place}: {then} became {now}"
    );
    for (key, old) in then.as_object().into_iter().flatten() {
        assert_keys_kept(
            old,
            now.get(key).unwrap_or_else(|| panic!("{place} {key} is gone")),
            &format!("{place} {key}"),
        );
    }
    if let (Some(old), Some(new)) = (then.get(0), now.get(0)) {
        assert_keys_kept(old, new, place);
    }
}

#[test]
fn released_commands_give_what_they_gave() {
    let cases: Vec<Value> = concat!(include_str!("data/commands-v1.jsonl"), include_str!("data/commands-v2.jsonl"))
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(cases.len(), 31 + 11);
    for case in cases {
        let command = case["command"].as_str().unwrap();
        let check = if case["keys_only"] == true { assert_keys_kept } else { assert_kept };
        check(&case["json"], &serde_json::from_str(&printed(command, "--json")).unwrap(), command);
        assert!(printed(command, "--csv").starts_with(case["csv_header"].as_str().unwrap()), "{command}");
    }
}

#[test]
fn released_library_calls_give_what_they_gave() {
    let scenario = Scenario::from_pairs(&[("nodes", "2"), ("delay", "140 µs")]).unwrap();
    assert_eq!(Scenario::from_link(&scenario.link()), Ok(scenario.clone()));
    let Solution { model: Model::Exact, m: 7, gamma, warnings, cycles: None, .. } = solve(&scenario).unwrap() else {
        panic!()
    };
    assert!((gamma - 0.281_141_122_9).abs() < 1e-9 && warnings == Vec::<String>::new());

    let mut simulation = Simulation::new(&Scenario::from_link("#v=1&delay=140us&cycles=50000").unwrap());
    assert!(simulation.solution().is_none() && !simulation.is_finished());
    simulation.advance(u64::MAX);
    assert_eq!(simulation.solution().unwrap().cycles, Some(50_000));

    let error: InputError = Scenario::from_link("#v=1&nodes=0").unwrap_err();
    assert_eq!(error.to_string(), "nodes: \"0\" is out of range; allowed: a whole number from 1 to 10000");
    let declined = solve(&Scenario::from_link("#v=1&nodes=3&model=exact").unwrap()).unwrap_err();
    assert!(
        matches!(declined, Declined::NotApplicable { model: Model::Exact, reason, .. } if reason.contains("two nodes"))
    );
}
