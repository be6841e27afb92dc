//! A file as columns of text under a header: CSV, Parquet, or the statistics in a SPPARKS log.

use std::path::{Path, PathBuf};

use crate::ImportError;

/// A row's line in the file, and its cells.
type Row = (u64, Vec<String>);

pub struct Sheet {
    pub path: PathBuf,
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    decimal_comma: bool,
}

fn plain(cell: &str) -> String {
    cell.trim().replace('\u{2212}', "-")
}

fn is_number(cell: &str) -> bool {
    plain(cell).replace(',', ".").parse::<f64>().is_ok()
}

fn numbers_in(cells: &[String]) -> usize {
    cells.iter().filter(|cell| is_number(cell)).count()
}

fn split(text: &str, delimiter: u8) -> Vec<Row> {
    if delimiter == b' ' {
        return (1..)
            .zip(text.lines())
            .map(|(line, text)| (line, text.trim_start_matches('#').split_whitespace().map(str::to_owned).collect()))
            .collect();
    }
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .trim(csv::Trim::All)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        let mut cells: Vec<String> = record
            .iter()
            .map(|cell| cell.trim_matches(|c: char| c.is_whitespace() || "\"#".contains(c)).to_owned())
            .collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        (record.position().map_or(0, csv::Position::line), cells)
    };
    reader.into_records().flatten().map(row).collect()
}

/// The body starts at the first row with two numbers that follows one without any. The header is that one, unless it
/// gives the units of a row above it.
fn table(mut rows: Vec<Row>) -> Option<(Vec<String>, Vec<Row>)> {
    rows.retain(|(_, cells)| !cells.is_empty());
    let is_heading = |(_, cells): &Row, width: usize| cells.len() >= width.max(2) && numbers_in(cells) == 0;
    let body = rows.split_off(
        rows.windows(2).position(|pair| is_heading(&pair[0], pair[1].1.len()) && numbers_in(&pair[1].1) >= 2)? + 1,
    );
    let last = rows.pop()?.1;
    let is_unit = |cell: &String| cell.chars().count() <= 2 || cell.starts_with(['(', '[']);
    let header = rows
        .pop()
        .filter(|above| is_heading(above, last.len()) && above.1.len() == last.len() && last.iter().all(is_unit))
        .map_or(last, |above| above.1);
    Some((header.clone(), body.into_iter().filter(|(_, cells)| *cells != header).collect()))
}

/// Each run's statistics stand between a header with these columns and the line that gives its time.
fn spparks(text: &str) -> Option<(Vec<String>, Vec<Row>)> {
    let (mut header, mut rows, mut inside) = (None, Vec::new(), false);
    for (line, cells) in split(text, b' ') {
        if cells.starts_with(&["Time", "Naccept", "Nreject"].map(str::to_owned)) {
            (header, inside) = (Some(cells), true);
        } else if inside && !cells.is_empty() && numbers_in(&cells) == cells.len() {
            rows.push((line, cells));
        } else {
            inside &= cells.first().is_none_or(|word| word != "Loop");
        }
    }
    header.map(|header| (header, rows))
}

impl Sheet {
    pub fn read(path: &Path, decimal_comma: bool) -> Result<Self, ImportError> {
        let refuse = |cause: String, cure: &str| ImportError::new(path, None, cause, cure);
        let bytes = std::fs::read(path).map_err(|error| {
            refuse(format!("cannot be read: {error}"), "give a CSV or Parquet file, or a SPPARKS log")
        })?;
        let found = if bytes.starts_with(b"PAR1") {
            let mut rows = parkmc_results::rows_of(path)
                .map_err(|_| refuse("cannot be decoded as Parquet".into(), "write it again"))?
                .into_iter();
            rows.next().map(|header| (header, (1..).zip(rows).collect()))
        } else {
            let text = parkmc_workflow::decode(&bytes);
            spparks(&text).or_else(|| b"\t;,| ".iter().find_map(|&delimiter| table(split(&text, delimiter))))
        };
        let cure = "put a line of column names above rows that are as wide, split by commas, semicolons or tabs";
        let (header, rows) = found
            .filter(|(_, rows)| !rows.is_empty())
            .ok_or_else(|| refuse("holds no table of numbers".into(), cure))?;
        let mut sheet = Self { path: path.to_owned(), header, rows, decimal_comma };
        if let Some((line, cells)) = sheet.rows.iter().find(|(_, cells)| cells.len() > sheet.header.len()) {
            return Err(sheet.error(
                *line,
                format!("the row has {} cells under {} names", cells.len(), sheet.header.len()),
                "quote any cell that holds the delimiter",
            ));
        }
        // "0,25" can only be a decimal, and then so is "1,250".
        let could_be_thousands = |cell: &str| {
            cell.split_once(',').is_some_and(|(whole, rest)| {
                rest.len() == 3 && !whole.trim_start_matches('-').starts_with('0') && whole.len() <= 4
            })
        };
        sheet.decimal_comma |= sheet
            .rows
            .iter()
            .flat_map(|(_, cells)| cells)
            .any(|cell| cell.contains(',') && is_number(cell) && !could_be_thousands(cell));
        Ok(sheet)
    }

    pub fn error(&self, line: u64, cause: String, cure: &str) -> ImportError {
        ImportError::new(&self.path, Some(line), cause, cure)
    }

    /// The column of this name, give or take case and the choice of `-`, `_` or a space.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.header
            .iter()
            .position(|known| known == name)
            .or_else(|| self.header.iter().position(|known| parkmc_core::settings::same_word(known, name)))
    }

    pub fn number(&self, (line, cells): &Row, column: usize) -> Result<f64, ImportError> {
        let (cell, name) = (cells.get(column).map_or("", String::as_str), &self.header[column]);
        let (cause, cure) = match (cell.contains(','), cell.contains('.'), self.decimal_comma) {
            (true, false, false) if is_number(cell) => {
                ("has a comma that could mark decimals or thousands", "pass --decimal-comma, or remove the separators")
            }
            (_, true, true) => (
                "has a point, in a file with decimal commas",
                "write all numbers one way, with no thousands separators",
            ),
            _ => match plain(cell).replace(',', ".").parse::<f64>() {
                Ok(value) if value.is_finite() => return Ok(value),
                _ => ("is not a finite number", "mend it, or remove the row"),
            },
        };
        Err(self.error(*line, format!("`{cell}` under `{name}` {cause}"), cure))
    }
}
