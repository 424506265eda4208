//! Reads the values of a sweep: a list whose entries may be ranges, such as `2..10` or `0..200:20`.

use super::{Scenario, SweepAxis};
use crate::parameters::input::{entries, split_unit};
use crate::parameters::{Cause, ParseError, excerpt};

/// Reads the positions that `text` lists on an axis. More than `most` of them is an error.
pub fn read_values(over: SweepAxis, text: &str, most: usize) -> Result<Vec<f64>, Cause> {
    let mut values = Vec::new();
    let entries = entries(text)?;
    let unit = last_unit(entries.iter().flat_map(|entry| parts(entry)));
    for entry in &entries {
        values.extend(read_entry(over, entry, unit)?.take(most + 1));
        if values.len() > most {
            return Err(Cause::TooManyValues(most));
        }
    }
    Ok(values)
}

/// The scenario at each of up to `most` delays or distances.
pub fn at_delays(scenario: &Scenario, text: &str, most: usize) -> Result<Vec<Scenario>, Cause> {
    let entries = entries(text)?;
    if entries.len() > most {
        return Err(Cause::TooManyEntries(most));
    }
    let read = |entry: &String| {
        let over = if SweepAxis::Distance.read(entry).is_ok() { SweepAxis::Distance } else { SweepAxis::Delay };
        over.move_to(scenario, over.read(entry)?).map_err(|error| error.cause)
    };
    entries.iter().map(read).collect()
}

fn parts(entry: &str) -> impl Iterator<Item = &str> {
    entry.split("..").flat_map(|part| part.split(':'))
}

/// The last unit among `parts`. In `0..20km:5` it applies to the whole range. A list of distances also shares a unit
/// between entries; a list of times does not, since a bare time means microseconds.
fn last_unit<'a>(parts: impl Iterator<Item = &'a str>) -> &'a str {
    parts.map(|part| split_unit(part).1).filter(|unit| !unit.is_empty()).last().unwrap_or_default()
}

fn read_entry(over: SweepAxis, entry: &str, list_unit: &str) -> Result<impl Iterator<Item = f64>, Cause> {
    let unit = match last_unit(parts(entry)) {
        "" if over == SweepAxis::Distance => list_unit,
        unit => unit,
    };
    let with_unit = |part: &str| format!("{part}{}", if split_unit(part).1.is_empty() { unit } else { "" });
    let (range, step) = entry.split_once(':').unwrap_or((entry, "1"));
    let (first, last) = range.split_once("..").unwrap_or((range, range));
    let (first, last) = (over.read(&with_unit(first))?, over.read(&with_unit(last))?);
    let step = if first == last { 1.0 } else { over.read(&with_unit(step))? };
    if last < first || step <= 0.0 {
        return Err(ParseError::EmptyRange(excerpt(entry)).into());
    }
    // The margin keeps the last value where the step is not exact in binary.
    let steps = ((last - first) / step + 1e-9) as u64;
    Ok((0..=steps).map(move |steps| super::axis::without_noise(first + steps as f64 * step)))
}
