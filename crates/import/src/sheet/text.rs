//! Finding the tables in a text: each a header with a column for the time, and the rows below it.

use std::path::Path;

use super::header::{self, Fit, is_unit_of_time};
use super::heading::Heading;
use super::lines::{self, Delimiter, Line};
use super::numbers::is_number;
use super::{FindTime, Row, Table};
use crate::ImportError;

/// Units, comments and a log's warnings.
const MOST_LINES_BELOW_A_HEADER: usize = 20;

/// The table that rows are being added to.
struct Open {
    table: Table,
    time_column: usize,
    /// By column, whether the first row has a number.
    is_numeric: Vec<bool>,
}

struct Scanner<'a> {
    path: &'a Path,
    delimiter: Delimiter,
    find_time: FindTime<'a>,
    tables: Vec<Table>,
    open: Option<Open>,
    /// The lines since the last row.
    above: Vec<&'a Line>,
    /// Why the first line that looked like a header was none.
    misfit: Option<ImportError>,
}

/// The tables under the first delimiter that gives any. None is no error.
pub fn tables(path: &Path, text: &str, find_time: FindTime<'_>) -> Result<Vec<Table>, ImportError> {
    let mut first_error = None;
    for delimiter in Delimiter::ALL {
        let lines = lines::split(text, delimiter);
        let scanner =
            Scanner { path, delimiter, find_time, tables: Vec::new(), open: None, above: Vec::new(), misfit: None };
        match scanner.scan(&lines) {
            Ok(tables) if tables.is_empty() => {}
            Ok(tables) => return Ok(tables),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    first_error.map_or(Ok(Vec::new()), Err)
}

/// SPPARKS and its relatives end a table with this line.
fn is_end_of_run(line: &Line) -> bool {
    line.cells.starts_with(&["Loop".to_owned(), "time".to_owned()])
}

impl<'a> Scanner<'a> {
    fn scan(mut self, lines: &'a [Line]) -> Result<Vec<Table>, ImportError> {
        for line in lines {
            if is_end_of_run(line) {
                self.close();
                self.above.clear();
            } else if self.take(line)? {
                self.above.clear();
            } else {
                self.above.push(line);
            }
        }
        self.close();
        self.misfit.filter(|_| self.tables.is_empty()).map_or(Ok(self.tables), Err)
    }

    fn close(&mut self) {
        self.tables.extend(self.open.take().map(|open| open.table));
    }

    /// Adds the line to a table if it is a row.
    fn take(&mut self, line: &Line) -> Result<bool, ImportError> {
        if line.is_comment || line.numbers() == 0 {
            return Ok(false);
        }
        if let Some(headings) = self.header_for(line)? {
            self.close();
            let is_numeric =
                (0..headings.len()).map(|column| line.cells.get(column).is_some_and(|cell| is_number(cell)));
            self.open = Some(Open {
                is_numeric: is_numeric.collect(),
                time_column: (self.find_time)(&headings).expect("a header has a time"),
                table: Table { headings, rows: Vec::new() },
            });
        }
        let Some(open) = &mut self.open else { return Ok(false) };
        if !open.is_like(line, self.delimiter) {
            return Ok(false);
        }
        if !open.fits(line, self.delimiter) {
            let cause = format!("the row has {} cells under {} names", line.filled().len(), open.is_numeric.len());
            let cure = "give every row a cell for each name, and quote any cell that holds the delimiter";
            return Err(ImportError::new(self.path, Some(line.number), cause, cure));
        }
        open.table.rows.push(Row { line: line.number, cells: line.cells.clone() });
        Ok(true)
    }

    /// The headings of a table that starts with this row: those of the nearest line above that is as wide.
    fn header_for(&mut self, row: &Line) -> Result<Option<Vec<Heading>>, ImportError> {
        if row.numbers() < 2 && row.filled().len() > 2 || row.filled().len() < 2 {
            return Ok(None);
        }
        let mut units: Option<&Line> = None;
        for &line in self.above.iter().rev().take(MOST_LINES_BELOW_A_HEADER) {
            match header::fit(line, row) {
                Fit::Certain(headings) if (self.find_time)(&headings).is_some() => {
                    return Ok(self.with_units(headings, units, row));
                }
                _ if header::readings(line).iter().any(|reading| (self.find_time)(reading).is_some()) => {
                    return self.note_misfit(line, row).map(|()| None);
                }
                Fit::None if line.cells.len() != row.cells.len() || line.filled().len() < 2 => {}
                _ if units.is_none() => units = Some(line),
                _ => break,
            }
        }
        Ok(None)
    }

    /// `None` if the row has no time, or a line between the two is no row of units. That line is then the true header.
    fn with_units(&self, mut headings: Vec<Heading>, units: Option<&Line>, row: &Line) -> Option<Vec<Heading>> {
        let time = (self.find_time)(&headings)?;
        if !row.cells.get(time).is_some_and(|cell| is_number(cell)) {
            return None;
        }
        if let Some(units) = units {
            if !units.cells.get(time).is_some_and(|cell| is_unit_of_time(cell)) {
                return None;
            }
            headings.iter_mut().zip(&units.cells).for_each(|(heading, unit)| heading.set_unit(unit));
        }
        Some(headings)
    }

    /// A line that speaks of time may be prose, so its misfit counts only if rows would be misread or lost.
    fn note_misfit(&mut self, header: &Line, row: &Line) -> Result<(), ImportError> {
        if 2 * row.numbers() <= row.filled().len() {
            return Ok(());
        }
        let cause = format!(
            "`{}` cannot be matched for certain with the {} columns of line {}",
            header.filled().join(" "),
            row.filled().len(),
            row.number
        );
        let cure = "give each column one name, with no spaces or delimiters in it, or in double quotes";
        let error = ImportError::new(self.path, Some(header.number), cause, cure);
        let is_doubtful = header::fit(header, row) == Fit::Doubtful;
        match &self.open {
            Some(_) if is_doubtful => return Err(error),
            None if !self.tables.is_empty() && row.numbers() == row.cells.len() && header.numbers() == 0 => {
                return Err(error);
            }
            _ => self.misfit.get_or_insert(error),
        };
        Ok(())
    }
}

impl Open {
    /// Whether the line is meant as a row, well formed or not, and is no prose, header or row of units.
    fn is_like(&self, line: &Line, delimiter: Delimiter) -> bool {
        let time = self.time_column;
        let has_time = line.cells.get(time).is_some_and(|cell| is_number(cell));
        let is_as_wide = line.cells.len() == self.is_numeric.len();
        let starts_alike = is_number(&line.cells[0]) == self.is_numeric[0];
        let is_mostly_numbers = 2 * line.numbers() > line.cells.len();
        // A slip such as `2.O` has digits, where a word such as `Total` has none.
        let has_a_slip = line.cells.get(time).is_some_and(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        match delimiter {
            Delimiter::Sign(_) => line.cells.len() > 1 && (has_time || has_a_slip && is_as_wide),
            Delimiter::Spaces if is_as_wide => has_time && starts_alike || has_a_slip && is_mostly_numbers,
            Delimiter::Spaces => starts_alike && is_mostly_numbers,
        }
    }

    /// Between delimiters, notes at the end of a row may be left out. A missing number may have shifted the others.
    fn fits(&self, line: &Line, delimiter: Delimiter) -> bool {
        let width = self.is_numeric.len();
        match delimiter {
            Delimiter::Sign(_) => {
                line.filled().len() <= width && !self.is_numeric.iter().skip(line.cells.len()).any(|&is| is)
            }
            Delimiter::Spaces => line.cells.len() == width,
        }
    }
}
