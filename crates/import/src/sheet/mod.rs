//! A file as columns of text under headings: Parquet, delimited text, or the tables in a log.

mod header;
mod heading;
mod lines;
mod long;
mod numbers;
mod text;

use std::path::{Path, PathBuf};

pub use heading::{Heading, columns_named};

use crate::ImportError;
use numbers::Unreadable;

/// A column that gives the time, if these headings have all that it takes.
pub type FindTime<'a> = &'a dyn Fn(&[Heading]) -> Option<usize>;

#[derive(Clone, Debug)]
pub struct Row {
    pub line: u64,
    cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

/// Rows under one header.
struct Table {
    headings: Vec<Heading>,
    rows: Vec<Row>,
    is_split_at_commas: bool,
}

pub struct Sheet {
    pub path: PathBuf,
    /// Those of all the file's tables, each once.
    pub headings: Vec<Heading>,
    pub rows: Vec<Row>,
    /// The whole of a text file, for what a log says outside its tables.
    pub text: String,
    decimal_comma: bool,
    is_split_at_commas: bool,
    /// In a long table, the column that says whose value a row has.
    names_column: Option<usize>,
}

fn parquet_table(path: &Path) -> Result<Table, ImportError> {
    let cure = "check that it was written and copied to its end";
    let refuse = |_| ImportError::new(path, None, "cannot be decoded as Parquet", cure);
    let mut rows = parkmc_results::rows_of(path).map_err(refuse)?.into_iter();
    let headings = rows.next().unwrap_or_default().iter().map(|name| Heading::new(name)).collect();
    Ok(Table {
        headings,
        rows: rows.zip(1..).map(|(cells, line)| Row { line, cells }).collect(),
        is_split_at_commas: false,
    })
}

/// If no table has a time, any other table, so that an error can list its columns.
fn text_tables(path: &Path, text: &str, find_time: FindTime<'_>) -> Result<Vec<Table>, ImportError> {
    let tables = text::tables(path, text, find_time)?;
    if !tables.is_empty() {
        return Ok(tables);
    }
    // The search needs a column of numbers in the place of the time, and the first may hold words.
    for column in 0..2 {
        let any_names = |headings: &[Heading]| {
            let has_a_number = headings.iter().any(|heading| numbers::is_number(&heading.text));
            (headings.len() > 1 && !has_a_number).then_some(column)
        };
        let tables = text::tables(path, text, &any_names).unwrap_or_default();
        if let Some(first) = tables.into_iter().next()
            && find_time(&first.headings).is_none()
        {
            return Ok(vec![first]);
        }
    }
    Ok(Vec::new())
}

impl Sheet {
    pub fn read(path: &Path, decimal_comma: bool, find_time: FindTime<'_>) -> Result<Self, ImportError> {
        let bytes = std::fs::read(path).map_err(|error| {
            ImportError::new(path, None, format!("cannot be read: {error}"), "give a text or Parquet file, or a log")
        })?;
        if bytes.starts_with(b"PAR1") {
            return Self::of_tables(path, vec![parquet_table(path)?], String::new(), false);
        }
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\x1f\x8b") {
            return Err(ImportError::new(path, None, "is a workbook or an archive", "save it as CSV, or unpack it"));
        }
        Self::of_text(path, parkmc_workflow::decode(&bytes), decimal_comma, find_time)
    }

    fn of_text(path: &Path, text: String, decimal_comma: bool, find_time: FindTime<'_>) -> Result<Self, ImportError> {
        let tables = text_tables(path, &text, find_time)?;
        Self::of_tables(path, tables, text, decimal_comma)
    }

    fn of_tables(path: &Path, tables: Vec<Table>, text: String, decimal_comma: bool) -> Result<Self, ImportError> {
        let mut sheet = Self {
            path: path.to_owned(),
            headings: Vec::new(),
            rows: Vec::new(),
            text,
            decimal_comma,
            is_split_at_commas: tables.iter().any(|table| table.is_split_at_commas),
            names_column: None,
        };
        for table in tables {
            sheet.append(table);
        }
        if sheet.rows.is_empty() {
            let cure =
                "put a line of column names above rows that are as wide, split by commas, semicolons, tabs or spaces";
            return Err(sheet.error(None, "holds no table of numbers", cure));
        }
        sheet.spread_long_rows();
        Ok(sheet)
    }

    /// Adds a table's rows, each cell under its own heading: a log's next table may have other columns.
    fn append(&mut self, table: Table) {
        let mut columns: Vec<usize> = Vec::new();
        for heading in table.headings {
            // A repeated header need not repeat the row of units.
            let is_same =
                |known: &Heading| known.text == heading.text && (known.unit == heading.unit || heading.unit.is_none());
            let known =
                (0..self.headings.len()).find(|column| is_same(&self.headings[*column]) && !columns.contains(column));
            columns.push(known.unwrap_or(self.headings.len()));
            if known.is_none() {
                self.headings.push(heading);
            }
        }
        for row in table.rows {
            let mut cells = vec![String::new(); self.headings.len()];
            for (&column, cell) in columns.iter().zip(row.cells) {
                cells[column] = cell;
            }
            self.rows.push(Row { line: row.line, cells });
        }
    }

    /// Takes commas for decimal marks if the columns in use show it. Another column may hold lists such as `8,8`, and has
    /// a say only where nothing speaks against it.
    pub fn find_decimal_mark(&mut self, used: &[usize]) {
        let in_use = || self.rows.iter().flat_map(|row| used.iter().map(|&column| row.cell(column)));
        let others_count = !self.is_split_at_commas && !in_use().any(|cell| cell.contains('.'));
        let mut all_cells = self.rows.iter().flat_map(|row| &row.cells);
        self.decimal_comma |= in_use().any(numbers::proves_decimal_commas)
            || (others_count && all_cells.any(|cell| numbers::proves_decimal_commas(cell)));
    }

    pub fn error(&self, line: Option<u64>, cause: impl Into<String>, cure: impl Into<String>) -> ImportError {
        ImportError::new(&self.path, line, cause, cure)
    }

    /// The one column of this name, if there is any.
    pub fn column(&self, name: &str) -> Result<Option<usize>, ImportError> {
        match columns_named(&self.headings, name)[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [first, second, ..] => {
                let cause = format!(
                    "`{name}` could be column {}, `{}`, or column {}, `{}`",
                    first + 1,
                    self.headings[first].text,
                    second + 1,
                    self.headings[second].text
                );
                Err(self.error(None, cause, "give each column its own name, and use it in full in --map"))
            }
        }
    }

    pub fn number(&self, row: &Row, column: usize) -> Result<f64, ImportError> {
        let cell = row.cell(column);
        let refuse = |cause: &str, cure: &str| {
            self.error(Some(row.line), format!("`{cell}` under `{}` {cause}", self.headings[column].text), cure)
        };
        match numbers::read(cell, self.decimal_comma) {
            Ok(value) if value.is_finite() => Ok(value),
            Err(Unreadable::DoubtfulComma) => Err(refuse(
                "has a comma that could mark decimals or thousands",
                "pass --decimal-comma, or remove the separators",
            )),
            Err(Unreadable::StrayPoint) => Err(refuse(
                "has a point, in a file with decimal commas",
                "write all numbers one way, with no thousands separators",
            )),
            _ => Err(refuse("is not a finite number", "mend it, or remove the row")),
        }
    }
}
