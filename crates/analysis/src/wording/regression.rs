use parkmc_results::Manifest;

use super::rounding::significant;
use super::{Cell, Table, case_names};
use crate::regression::{Change, Figure, Trend};

const MISSING: &str = "missing";

/// The middle columns of a row.
struct Shown<'a> {
    figure: &'a str,
    old: String,
    new: String,
    change: String,
}

fn numbers(figure: &str, old: f64, new: Option<f64>) -> Shown<'_> {
    let change = match new {
        Some(new) if new == old => "0%".to_owned(),
        Some(new) if (new / old).is_finite() => format!("{:+.1}%", 100.0 * (new / old - 1.0)),
        _ => String::new(),
    };
    Shown { figure, old: significant(old, 4), new: new.map_or(MISSING.to_owned(), |new| significant(new, 4)), change }
}

fn as_they_are<T: ToString>(figure: &str, old: T, new: Option<T>) -> Shown<'_> {
    let new = new.map_or(MISSING.to_owned(), |new| new.to_string());
    Shown { figure, old: old.to_string(), new, change: String::new() }
}

pub fn table(changes: &[Change], baseline: &Manifest) -> Table {
    let cases: Vec<usize> = (0..baseline.cases.len()).collect();
    let names = case_names(baseline, &cases);
    let mut table = Table::new(["case", "figure", "baseline", "new", "change", "verdict"]);
    for change in changes {
        let shown = match &change.figure {
            Figure::Runs { old, new } => as_they_are("runs", *old, *new),
            Figure::Column { name, old, new } => numbers(name, *old, *new),
            Figure::Speed { old, new } => numbers("speed over serial (measured)", *old, Some(*new)),
            Figure::Bias { old, new } => as_they_are("bias", *old, *new),
        };
        let verdict = match change.trend {
            Trend::Better => "better",
            Trend::Same => "same",
            Trend::WithinNoise => "within noise",
            Trend::Regression => "REGRESSION",
        };
        let row = [&names[change.case], shown.figure, &shown.old, &shown.new, &shown.change, verdict];
        table.rows.push(row.map(|text| Cell::Text(text.to_owned())).to_vec());
    }
    table
}
