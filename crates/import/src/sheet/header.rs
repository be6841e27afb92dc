//! Matching a line of names to the columns of a row, where that can be done for certain.

use super::heading::{Heading, in_brackets};
use super::lines::Line;
use super::numbers::is_number;

/// How a line fits a row.
#[derive(Debug, PartialEq, Eq)]
pub enum Fit {
    Certain(Vec<Heading>),
    /// It could name the columns in more than one way.
    Doubtful,
    None,
}

fn headings(cells: &[String]) -> Vec<Heading> {
    cells.iter().map(|cell| Heading::new(cell)).collect()
}

pub fn fit(line: &Line, row: &Line) -> Fit {
    if line.gaps.is_empty() { fit_delimited(line, row) } else { fit_spaced(line, row) }
}

/// Each way in which the line's words could be names.
pub fn readings(line: &Line) -> Vec<Vec<Heading>> {
    if line.gaps.is_empty() {
        return vec![headings(&line.cells)];
    }
    // As in `# Columns: time energy`.
    let after_a_lead = usize::from(line.cells[0].ends_with(':'));
    let is_wide = |word: usize| line.gaps[word] > 1;
    let mut readings = Vec::new();
    for first in 0..=after_a_lead {
        readings.push(headings(&line.cells[first..]));
        readings.push(joined(line, first, |word| !is_wide(word)));
        readings.push(joined(line, first, |word| is_unit(line, word)));
    }
    readings
}

/// Whether a word is, or is within, a unit in brackets that follows its name after one space.
fn is_unit(line: &Line, word: usize) -> bool {
    let count = |signs: [char; 2]| line.cells[..word].iter().map(|cell| cell.matches(signs).count()).sum::<usize>();
    let is_within_brackets = count(['(', '[']) > count([')', ']']);
    let follows_a_name = word > 0 && line.gaps[word] == 1 && !line.cells[word - 1].ends_with([')', ']']);
    is_within_brackets || (follows_a_name && line.cells[word].starts_with(['(', '[']))
}

/// The words from `first` on as names, where a word that `continues` belongs to the name before it.
fn joined(line: &Line, first: usize, continues: impl Fn(usize) -> bool) -> Vec<Heading> {
    let mut names: Vec<String> = Vec::new();
    for (word, cell) in line.cells.iter().enumerate().skip(first) {
        match names.last_mut().filter(|_| continues(word)) {
            Some(name) => *name += &format!(" {cell}"),
            None => names.push(cell.clone()),
        }
    }
    headings(&names)
}

/// Whether the first column may number the rows under no name: R quotes its numbers, and pandas leaves room above them.
fn numbers_rows_unnamed(line: &Line, row: &Line) -> bool {
    let has_room =
        line.gaps.first().zip(row.gaps.first()).is_some_and(|(above, own)| *above >= own + row.cells[0].len());
    ["0", "1"].contains(&row.cells[0].as_str()) && !line.is_comment && (row.starts_with_a_quote || has_room)
}

fn after_row_numbers(headings: Vec<Heading>) -> Vec<Heading> {
    [Heading::new("")].into_iter().chain(headings).collect()
}

/// Whether a row ends within so many columns, but for notes that a gap or a word sets off from them.
pub fn ends_within(row: &Line, columns: usize) -> bool {
    row.filled().get(columns).is_none_or(|beyond| !is_number(beyond))
}

fn fit_spaced(line: &Line, row: &Line) -> Fit {
    let mut fitting = readings(line);
    if numbers_rows_unnamed(line, row) {
        fitting.extend(readings(line).into_iter().map(after_row_numbers));
    }
    fitting.retain(|reading| reading.len() == row.cells.len());
    let Some(reading) = fitting.first() else { return Fit::None };
    let has_units = (0..line.cells.len()).any(|word| is_unit(line, word));
    let takes_a_unit_for_a_name = has_units && reading.len() == line.cells.len();
    if takes_a_unit_for_a_name || fitting.iter().any(|other| other != reading) {
        return Fit::Doubtful;
    }
    Fit::Certain(reading.clone())
}

fn fit_delimited(line: &Line, row: &Line) -> Fit {
    let names = line.filled();
    // A comment sign with a delimiter after it may or may not head a column.
    let starts_with_a_lone_sign = line.is_comment && line.cells[0].is_empty();
    if starts_with_a_lone_sign && names.len() == row.filled().len() + 1 {
        return if row.cells.len() < line.cells.len() { Fit::Certain(headings(&names[1..])) } else { Fit::Doubtful };
    }
    let width = names.len();
    if width + 1 == row.cells.len() && numbers_rows_unnamed(line, row) && !names[0].is_empty() {
        return Fit::Certain(after_row_numbers(headings(names)));
    }
    let is_row_too_wide = !ends_within(row, width) || row.filled().len() > line.cells.len();
    if is_row_too_wide || width > row.cells.len() {
        return Fit::None;
    }
    // A delimiter within a unit's brackets has split one name in two.
    let is_balanced = |cell: &String| cell.matches(['(', '[']).count() == cell.matches([')', ']']).count();
    if names.iter().all(is_balanced) { Fit::Certain(headings(names)) } else { Fit::Doubtful }
}

/// Whether a cell below the time's heading is its unit.
pub fn is_unit_of_time(cell: &str) -> bool {
    const UNITS: &str = "- s sec secs second seconds ms us µs μs ns ps fs min minutes h hours mcs sweeps a.u. au ml";
    cell.is_empty() || in_brackets(cell).is_some() || UNITS.split(' ').any(|unit| unit == cell.to_lowercase())
}
