//! The top-level modules of `src/` import each other in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The names that follow `crate::` in a file, or in all the files of a folder. Comments and test code are left out.
fn imports_of(path: &Path) -> BTreeSet<String> {
    if path.file_stem().unwrap().to_string_lossy().contains("test") {
        return BTreeSet::new();
    }
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| imports_of(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = before_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
    let first_name =
        |rest: &str| rest.chars().take_while(|&letter| letter.is_alphanumeric() || letter == '_').collect();
    let names: BTreeSet<String> = code.flat_map(|line| line.split("crate::").skip(1)).map(first_name).collect();
    // `crate::{a, b}` or a type that lib.rs exports would hide which module is meant.
    assert!(names.iter().all(|name| name.starts_with(char::is_lowercase)), "{path:?} must name the module it imports");
    names
}

#[test]
fn top_level_modules_do_not_import_each_other_in_a_circle() {
    let mut modules = BTreeMap::new();
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        modules.insert(path.file_stem().unwrap().to_string_lossy().into_owned(), imports_of(&path));
    }
    assert!(modules["scenario"].contains("parameters"), "the imports were not found");

    // Remove the modules that import none of the others, until none is left or the rest are held by a circle.
    while let Some(lowest) = modules
        .iter()
        .find(|(name, imports)| imports.iter().all(|other| other == *name || !modules.contains_key(other)))
        .map(|(name, _)| name.clone())
    {
        modules.remove(&lowest);
    }
    assert!(modules.is_empty(), "these modules are in a circle, or import one that is: {modules:#?}");
}
