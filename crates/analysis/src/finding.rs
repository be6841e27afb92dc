use std::fmt;

use crate::bias::ObservableBias;
use crate::{Estimate, rounding};

/// What a check concludes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    /// A validation holds.
    Pass,
    /// A validation does not hold. It is the one verdict that fails a run.
    Fail,
    /// A published result is reproduced.
    Agrees,
    /// A published result is not reproduced.
    Differs,
    /// A bias lies within its margin.
    Equivalent,
    /// A bias lies beyond its margin.
    Biased,
    /// The runs cannot tell.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// One verdict with its grounds. Text may hold the markup of [labels](crate::labels).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What was found, or what was claimed.
    pub statement: String,
    /// The verdict.
    pub verdict: Verdict,
    /// Our figures.
    pub ours: String,
    /// What they were held against.
    pub against: String,
    /// The test's power, the likely reason for a difference, or what would decide.
    pub remark: String,
    /// For a published result: the paper's key, and the place in it.
    pub source: Option<(String, String)>,
    /// The cases that it rests on.
    pub cases: Vec<usize>,
    /// The figures in full.
    pub table: Option<Table>,
    /// If it judges the bias of its one case: that of each observable.
    pub biases: Vec<ObservableBias>,
}

impl Finding {
    /// Whether it is a plain verdict on the bias of its one case.
    pub fn is_bias(&self) -> bool {
        let is_expectation = matches!(self.verdict, Verdict::Pass | Verdict::Fail);
        !self.biases.is_empty() && self.source.is_none() && !is_expectation
    }

    pub(crate) fn new(
        statement: impl Into<String>,
        verdict: Verdict,
        ours: impl Into<String>,
        against: impl Into<String>,
    ) -> Self {
        Self {
            statement: statement.into(),
            verdict,
            ours: ours.into(),
            against: against.into(),
            remark: String::new(),
            source: None,
            cases: Vec::new(),
            table: None,
            biases: Vec::new(),
        }
    }
}

/// Rows under headings.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// The headings.
    pub columns: Vec<String>,
    /// The rows.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// A table with no rows yet.
    pub fn new(columns: impl IntoIterator<Item = impl ToString>) -> Self {
        Self { columns: columns.into_iter().map(|column| column.to_string()).collect(), rows: Vec::new() }
    }
}

/// An entry of a table.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// Text.
    Text(String),
    /// A value and its standard error, which is NaN if unknown.
    Number(f64, f64),
}

impl From<&Estimate> for Cell {
    fn from(estimate: &Estimate) -> Self {
        Self::Number(estimate.value(), estimate.error())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => f.write_str(text),
            Self::Number(value, error) => f.write_str(&rounding::with_error(*value, *error)),
        }
    }
}
