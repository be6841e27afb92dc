//! Sorting a file's rows into replicas.

use std::collections::{BTreeMap, HashMap};

use parkmc_settings::formula::Formula;

use crate::ImportError;
use crate::maps::Bound;
use crate::sheet::{Row, Sheet};
use crate::sources::Sources;

/// What tells a replica from the others.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Label {
    /// How often the time went back before it.
    Restarts(usize),
    /// The bits of a number.
    Number(u64),
    Text(String),
}

#[derive(Clone, Copy, Debug)]
pub struct TimedRow<'a> {
    pub time: f64,
    pub row: &'a Row,
}

struct Clock {
    time: f64,
    restarts: usize,
}

/// A formula's value in one row.
fn value_in(sheet: &Sheet, bound: &Bound, row: &Row, sites: f64) -> Result<f64, ImportError> {
    let mut values = BTreeMap::new();
    for (name, &column) in &bound.columns {
        values.insert(name.as_str(), sheet.number(row, column)?);
    }
    let value = bound.formula.with(|name| values.get(name).copied().unwrap_or(sites));
    if !value.is_finite() {
        return Err(sheet.error(Some(row.line), "a mapping gives no finite number here", "mend --map"));
    }
    Ok(value)
}

fn label_in(sheet: &Sheet, bound: &Bound, row: &Row, sites: f64) -> Result<Label, ImportError> {
    let error = match value_in(sheet, bound, row, sites) {
        Ok(number) => return Ok(Label::Number(number.to_bits())),
        Err(error) => error,
    };
    // A lone column may name the replicas in words.
    let Formula::Name(name) = &bound.formula else { return Err(error) };
    let cell = row.cell(bound.columns[name]);
    if cell.is_empty() { Err(error) } else { Ok(Label::Text(cell.to_owned())) }
}

/// Each replica's rows, in the order of time.
pub fn replicas<'a>(sheet: &'a Sheet, sources: &Sources, sites: f64) -> Result<Vec<Vec<TimedRow<'a>>>, ImportError> {
    // In a long table the time may go back for each observable, so each has its own clock.
    let mut clocks: HashMap<&str, Clock> = HashMap::new();
    let mut replicas: BTreeMap<Label, Vec<TimedRow<'a>>> = BTreeMap::new();
    for row in &sheet.rows {
        let time = value_in(sheet, &sources.time.bound, row, sites)?;
        let clock = clocks.entry(sheet.observable_in(row)).or_insert(Clock { time, restarts: 0 });
        if time < clock.time {
            clock.restarts += 1;
        }
        clock.time = time;
        let label = match &sources.replica {
            Some(source) => label_in(sheet, &source.bound, row, sites)?,
            None => Label::Restarts(clock.restarts),
        };
        replicas.entry(label).or_default().push(TimedRow { time, row });
    }
    for rows in replicas.values_mut() {
        rows.sort_by(|a, b| a.time.total_cmp(&b.time));
    }
    Ok(replicas.into_values().collect())
}
