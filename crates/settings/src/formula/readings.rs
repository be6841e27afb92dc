//! Choosing among the ways to read a formula whose names may hold signs, as `k-1` and `coverage.H+` do.

use std::ops::Range;

use super::parser::{Fork, Parser, continues_a_name};
use super::{Formula, FormulaError};

const MOST_READINGS: usize = 1000;

struct Reading {
    formula: Formula,
    unquoted: Vec<Range<usize>>,
}

impl Reading {
    /// How many of its names end in a sign with a space after it. Nobody spaces an operator on one side only.
    fn names_set_off(&self, text: &str) -> usize {
        let is_set_off = |name: &&Range<usize>| {
            !text[..name.end].ends_with(continues_a_name) && text[name.end..].starts_with(char::is_whitespace)
        };
        self.unquoted.iter().filter(is_set_off).count()
    }

    fn with_quotes(&self, text: &str) -> String {
        let mut quoted = text.to_owned();
        for name in self.unquoted.iter().rev() {
            quoted.insert(name.end, '\'');
            quoted.insert(name.start, '\'');
        }
        quoted
    }
}

/// The forks of the next reading, depth first; `None` after the last.
fn next_forks(mut forks: Vec<Fork>) -> Option<Vec<Fork>> {
    while let Some(fork) = forks.pop() {
        if fork.taken + 1 < fork.ways {
            forks.push(Fork { taken: fork.taken + 1, ..fork });
            return Some(forks);
        }
    }
    None
}

/// Every reading in which all names have values. If there is none, the error of the one that came farthest.
fn all_readings(text: &str, names: &[&str], own_functions: &[&str]) -> Result<Vec<Reading>, FormulaError> {
    let mut readings = Vec::new();
    let mut error = None;
    let mut farthest = 0;
    let mut forks = Vec::new();
    for _ in 0..MOST_READINGS {
        let mut parser = Parser::new(text, Some(names), own_functions, forks);
        match parser.read() {
            Ok(formula) => readings.push(Reading { formula, unquoted: parser.unquoted }),
            Err(found) if parser.position >= farthest => {
                error = Some(found);
                farthest = parser.position;
            }
            Err(_) => {}
        }
        let Some(next) = next_forks(parser.forks) else {
            return match error {
                Some(error) if readings.is_empty() => Err(error),
                _ => Ok(readings),
            };
        };
        forks = next;
    }
    Err(FormulaError::new(format!("`{text}` can be read in many ways"), "put single quotes round each name"))
}

pub fn only_reading(text: &str, names: &[&str], own_functions: &[&str]) -> Result<Formula, FormulaError> {
    let mut readings = all_readings(text, names, own_functions)?;
    let most_set_off = readings.iter().map(|reading| reading.names_set_off(text)).max();
    readings.retain(|reading| Some(reading.names_set_off(text)) == most_set_off);
    let first = readings.remove(0);
    let Some(other) = readings.iter().find(|other| other.formula != first.formula) else {
        return Ok(first.formula);
    };
    let is_disputed = |name: &&Range<usize>| !other.unquoted.contains(name);
    let name = first.unquoted.iter().find(is_disputed).map_or(text, |name| &text[name.clone()]);
    Err(FormulaError::new(
        format!("in `{text}`, `{name}` could be a name or arithmetic"),
        format!(
            "quote the name, as in \"{}\", with the double quotes too; or put spaces round each operator",
            first.with_quotes(text)
        ),
    ))
}
