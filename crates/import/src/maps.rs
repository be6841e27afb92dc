//! The `--map` arguments, and formulas bound to a file's columns.

use std::collections::BTreeMap;

use parkmc_results::CaseInfo;
use parkmc_settings::formula::{Formula, FormulaError};
use parkmc_settings::suggest;

use crate::ImportError;
use crate::sheet::{Heading, Sheet, columns_named};

pub const TIME: &str = "time";
pub const REPLICA: &str = "replica";
pub const SITES: &str = "sites";
/// The change of a running total since the last sample, over the time since.
pub const RATE: &str = "rate";
/// The mean since the last sample, of values that each hold since the row before.
pub const MEAN: &str = "mean";

/// One `NAME=FORMULA`.
#[derive(Clone, Debug)]
pub struct Map {
    pub name: String,
    /// Empty if the observable is to be left out.
    pub formula: String,
}

/// A formula in a sheet's columns.
#[derive(Clone, Debug)]
pub struct Bound {
    pub formula: Formula,
    /// By name. Any other name is the number of sites.
    pub columns: BTreeMap<String, usize>,
}

impl Bound {
    pub fn of_column(sheet: &Sheet, column: usize) -> Self {
        let name = &sheet.headings[column].text;
        Self { formula: Formula::Name(name.clone()), columns: BTreeMap::from([(name.clone(), column)]) }
    }

    /// The formula, with one more step of arithmetic.
    pub fn then(self, operator: char, number: f64) -> Self {
        Self { formula: Formula::Binary(operator, Box::new([self.formula, Formula::Number(number)])), ..self }
    }

    pub fn uses_the_number_of_sites(&self) -> bool {
        self.formula.names().iter().any(|name| !self.columns.contains_key(name))
    }

    pub fn spans_rows(&self) -> bool {
        let mut spans_rows = false;
        self.formula.evaluate(&mut |part| {
            spans_rows |= matches!(part, Formula::Call(function, _) if function == RATE || function == MEAN);
            None
        });
        spans_rows
    }
}

impl Map {
    pub fn read(argument: &str, like: &CaseInfo) -> Result<Self, ImportError> {
        let Some((name, formula)) = argument.split_once('=') else {
            return Err(ImportError::of_map(argument, "there is no `=`", "write it as --map 'coverage.A=A / sites'"));
        };
        let name = name.trim().trim_matches('\'');
        let known = || like.observables.iter().map(String::as_str).chain([TIME, REPLICA]);
        if !known().any(|known| known == name) {
            let cause = format!("the serial case has no observable `{name}`");
            return Err(ImportError::of_map(argument, cause, suggest(name, known())));
        }
        Ok(Self { name: name.to_owned(), formula: formula.trim().to_owned() })
    }

    fn parse(&self, headings: &[Heading]) -> Result<Formula, FormulaError> {
        let functions: &[&str] = if self.name == TIME || self.name == REPLICA { &[] } else { &[RATE, MEAN] };
        let mut names: Vec<&str> =
            headings.iter().flat_map(|heading| [&heading.text, &heading.name]).map(String::as_str).collect();
        names.push(SITES);
        // A name may also differ from its column's in case, or have `_` for a space.
        let loose = Formula::parse(&self.formula, functions).map(|formula| formula.names()).unwrap_or_default();
        let is_column = |name: &&String| !columns_named(headings, name).is_empty();
        names.extend(loose.iter().filter(is_column).map(String::as_str));
        if !columns_named(headings, &self.formula).is_empty() {
            names.push(&self.formula);
        }
        Formula::parse_among(&self.formula, &names, functions)
    }

    /// The first column that it reads, if the headings have all that it needs.
    pub fn first_column(&self, headings: &[Heading]) -> Option<usize> {
        let names = self.parse(headings).ok()?.names();
        names.iter().find_map(|name| columns_named(headings, name).first().copied())
    }

    /// The error, with the sheet's columns and how to quote their names.
    fn explain(&self, error: &FormulaError, sheet: &Sheet) -> ImportError {
        let cause = format!("--map {}={}: {}", self.name, self.formula, error.cause);
        let names: Vec<&str> = sheet.headings.iter().map(|heading| heading.text.as_str()).collect();
        let needs_quotes = names.iter().find(|name| !name.chars().all(char::is_alphanumeric));
        let example = format!("--map \"{}='{}'\"", self.name, needs_quotes.unwrap_or(&"a name"));
        let quoting = format!("a name goes in single quotes, inside double ones for the shell: {example}");
        let cure = format!("{}\n        the columns are: {}\n        {quoting}", error.cure, names.join(", "));
        sheet.error(None, cause, cure)
    }

    pub fn bind(&self, sheet: &Sheet) -> Result<Bound, ImportError> {
        let formula = self.parse(&sheet.headings).map_err(|error| self.explain(&error, sheet))?;
        let mut columns = BTreeMap::new();
        for name in formula.names() {
            let is_the_number_of_sites = name == SITES && sheet.headings.iter().all(|heading| heading.text != SITES);
            if !is_the_number_of_sites && let Some(column) = sheet.column(&name)? {
                columns.insert(name, column);
            }
        }
        if columns.is_empty() && self.name != REPLICA {
            let cause = format!("--map {}={} reads no column", self.name, self.formula);
            return Err(sheet.error(None, cause, "name a column in it"));
        }
        Ok(Bound { formula, columns })
    }
}
