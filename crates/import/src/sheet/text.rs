//! Finding the tables in a text: each a header with a column for the time, and the rows below it.

use std::path::Path;

use super::header::{self, Fit, is_unit_of_time};
use super::heading::Heading;
use super::lines::{self, Delimiter, Line};
use super::numbers::{self, is_number};
use super::{FindTime, Row, Table};
use crate::ImportError;

/// Units, comments and a log's warnings.
const MOST_LINES_BELOW_A_HEADER: usize = 20;

/// The table that rows are being added to.
struct OpenTable {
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
    open: Option<OpenTable>,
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
        for (position, line) in lines.iter().enumerate() {
            if is_end_of_run(line) {
                self.close();
                self.above.clear();
            } else if self.take(line, position + 1 == lines.len())? {
                self.above.clear();
            } else {
                self.above.push(line);
            }
        }
        self.close();
        match self.misfit {
            Some(error) if self.tables.is_empty() => Err(error),
            _ => Ok(self.tables),
        }
    }

    fn close(&mut self) {
        self.tables.extend(self.open.take().map(|open| open.table));
    }

    /// Adds the line to a table if it is a row.
    fn take(&mut self, line: &Line, is_last: bool) -> Result<bool, ImportError> {
        if line.is_comment || line.numbers() == 0 {
            return Ok(false);
        }
        if let Some(headings) = self.header_for(line)? {
            self.close();
            self.open = Some(OpenTable::new(headings, line, self.delimiter, self.find_time));
        } else {
            self.require_same_table(line)?;
        }
        let Some(open) = self.open.as_mut().filter(|open| open.is_like(line, self.delimiter)) else { return Ok(false) };
        if open.fits(line, self.delimiter) {
            open.table.rows.push(Row { line: line.number, cells: line.cells.clone() });
            return Ok(true);
        }
        // The last line of a job that was killed may be cut short. No other may.
        let is_cut_short = is_last && line.cells.len() < open.is_numeric.len();
        if !is_cut_short {
            let cause = format!("the row has {} cells under {} names", line.filled().len(), open.is_numeric.len());
            let cure = "give every row a cell for each name, and quote any cell that holds the delimiter";
            return Err(ImportError::new(self.path, Some(line.number), cause, cure));
        }
        Ok(true)
    }

    /// Refuses a row whose time goes back below a line that could name other columns.
    fn require_same_table(&self, row: &Line) -> Result<(), ImportError> {
        let Some(open) = self.open.as_ref().filter(|open| open.is_like(row, self.delimiter)) else { return Ok(()) };
        let could_be_header = |line: &Line| {
            let is_names = line.filled().len() > 1 && line.numbers() == 0 && !line.is_prose();
            is_names && header::fit(line, row) != Fit::None
        };
        let Some(line) = self.above.iter().rev().find(|line| could_be_header(line)) else { return Ok(()) };
        if open.goes_on_in(row) && !open.shares_a_name(&line.cells) {
            return Ok(());
        }
        let cause = format!("`{}` may head another table, which has no column for the time", line.filled().join(" "));
        let cure = "repeat the first header there, or remove the line or its table";
        Err(ImportError::new(self.path, Some(line.number), cause, cure))
    }

    /// The headings of a table that starts with this row: those of the nearest line above that is as wide.
    fn header_for(&mut self, row: &Line) -> Result<Option<Vec<Heading>>, ImportError> {
        let width = row.filled().len();
        let has_too_few_numbers = width > 2 && row.numbers() < 2;
        if width < 2 || has_too_few_numbers {
            return Ok(None);
        }
        let mut between: Vec<&Line> = Vec::new();
        for &line in self.above.iter().rev().take(MOST_LINES_BELOW_A_HEADER) {
            // Between two rows, a comment that only happens to speak of time is no header.
            let is_remark = line.is_comment && self.open.as_ref().is_some_and(|open| !open.shares_a_name(&line.cells));
            if is_remark {
                continue;
            }
            let has_time = |headings: &Vec<Heading>| (self.find_time)(headings).is_some();
            match header::fit(line, row) {
                Fit::Certain(headings) if has_time(&headings) => return self.with_units(line, headings, &between, row),
                Fit::None if line.is_prose() => {}
                _ if header::readings(line).iter().any(has_time) => {
                    self.note_misfit(line, row)?;
                    return Ok(None);
                }
                _ => between.push(line),
            }
        }
        Ok(None)
    }

    /// The headings with the units from a line `between` them and the row. `None` if the row has no time, or one of
    /// those lines is the true header.
    fn with_units(
        &self,
        header: &Line,
        mut headings: Vec<Heading>,
        between: &[&Line],
        row: &Line,
    ) -> Result<Option<Vec<Heading>>, ImportError> {
        let Some(time) = (self.find_time)(&headings) else { return Ok(None) };
        if !row.has_number_in(time) {
            return Ok(None);
        }
        for line in between {
            let is_as_wide = line.cells.len() == row.cells.len() || header::fit(line, row) != Fit::None;
            // Between spaces, an empty cell leaves no trace, so only a full line says which column a cell is in.
            let is_placed = is_as_wide || self.delimiter != Delimiter::Spaces;
            let has_values = line.cells.iter().any(|cell| is_number(cell) || cell.contains('='));
            let is_remark = line.is_comment && (has_values || !header.is_comment);
            // A first row that has lost its time is skipped, as any later one is.
            if is_as_wide
                && 2 * line.numbers() >= line.filled().len()
                && !line.has_number_in(time)
                && !is_unit(line, time)
            {
                continue;
            }
            if is_placed && line.cells.get(time).is_some_and(|cell| is_unit_of_time(cell)) {
                for (heading, unit) in headings.iter_mut().zip(&line.cells) {
                    heading.set_unit(unit);
                }
            } else if !is_placed && line.cells.iter().all(|cell| is_unit_of_time(cell)) {
                let cause = format!("the units `{}` are fewer than the columns", line.cells.join(" "));
                let cure = "give each column one, with `-` for none";
                return Err(ImportError::new(self.path, Some(line.number), cause, cure));
            } else if is_as_wide && line.filled().len() > 1 && !is_remark {
                return Ok(None);
            }
        }
        Ok(Some(headings))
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
        let cure =
            "give each column one name, also one that numbers the rows, and quote a name with spaces or delimiters";
        let error = ImportError::new(self.path, Some(header.number), cause, cure);
        let would_be_misread = self.open.is_some() && header::fit(header, row) == Fit::Doubtful;
        let is_after_a_table = self.open.is_none() && !self.tables.is_empty();
        let would_be_lost = is_after_a_table && row.numbers() == row.cells.len() && header.numbers() == 0;
        if would_be_misread || would_be_lost {
            return Err(error);
        }
        self.misfit.get_or_insert(error);
        Ok(())
    }
}

impl OpenTable {
    fn new(headings: Vec<Heading>, first_row: &Line, delimiter: Delimiter, find_time: FindTime<'_>) -> Self {
        Self {
            is_numeric: (0..headings.len()).map(|column| first_row.has_number_in(column)).collect(),
            time_column: find_time(&headings).expect("a header has a time"),
            table: Table { headings, rows: Vec::new(), is_split_at_commas: delimiter == Delimiter::Sign(b',') },
        }
    }

    /// Whether one of these words names one of its columns other than the time's.
    fn shares_a_name(&self, words: &[String]) -> bool {
        let others = self.table.headings.iter().enumerate().filter(|(column, _)| *column != self.time_column);
        let mut names = others.filter_map(|(_, heading)| heading.text.split(' ').next());
        names.any(|name| words.iter().any(|word| word.split(' ').next() == Some(name)))
    }

    /// Whether a row comes later than its last.
    fn goes_on_in(&self, row: &Line) -> bool {
        let time = |cells: &[String]| numbers::read(&cells.get(self.time_column)?.replace(',', "."), false).ok();
        self.table.rows.last().is_none_or(|last| time(&row.cells) > time(&last.cells))
    }

    /// Whether the line is meant as a row, well formed or not, and is no prose, header or row of units.
    fn is_like(&self, line: &Line, delimiter: Delimiter) -> bool {
        let time = self.time_column;
        let has_time = line.has_number_in(time);
        let is_as_wide = line.cells.len() == self.is_numeric.len();
        let starts_alike = is_number(&line.cells[0]) == self.is_numeric[0];
        let is_mostly_numbers = 2 * line.numbers() > line.cells.len();
        // A typo such as `2.O` has digits, where a word such as `Total` has none.
        let has_a_typo = line.cells.get(time).is_some_and(|cell| cell.contains(|c: char| c.is_ascii_digit()));
        match delimiter {
            Delimiter::Sign(_) => line.cells.len() > 1 && (has_time || (has_a_typo && is_as_wide)),
            Delimiter::Spaces if is_as_wide => (has_time && starts_alike) || (has_a_typo && is_mostly_numbers),
            Delimiter::Spaces => starts_alike && is_mostly_numbers,
        }
    }

    /// Between delimiters, notes at the end of a row may be left out. A missing number may have shifted the others.
    fn fits(&self, line: &Line, delimiter: Delimiter) -> bool {
        let width = self.is_numeric.len();
        match delimiter {
            Delimiter::Sign(_) => {
                let lacks_a_number = self.is_numeric.iter().skip(line.cells.len()).any(|&is_numeric| is_numeric);
                header::ends_within(line, width) && !lacks_a_number
            }
            Delimiter::Spaces => line.cells.len() == width,
        }
    }
}

/// Whether a line names the time's unit. Beside it, `1` stands for no unit.
fn is_unit(line: &Line, time: usize) -> bool {
    line.cells.get(time).is_some_and(|cell| !cell.is_empty() && cell != "-" && is_unit_of_time(cell))
}
