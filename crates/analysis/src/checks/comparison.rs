//! Many differences that should all be zero, judged as one.

use parkmc_core::settings::{Node, SettingError, Shape};
use parkmc_results::Manifest;

use crate::rounding::significant;
use crate::stats::{self, Mean};
use crate::{Cell, Finding, Table, Verdict, case_names, labels};

/// The chance of noticing a shift of the size that a finding states.
const POWER: f64 = 0.9;
/// The table shows this many of the largest deviations.
const ROWS: usize = 12;

pub struct Comparison {
    pub case: usize,
    pub quantity: String,
    /// A sample time, or the ends of a window.
    pub times: [f64; 2],
    pub expected: f64,
    /// Ours minus the expected value.
    pub difference: Mean,
}

/// The chance that a check fails though all is right.
pub fn false_alarm(node: &Node<'_>) -> Result<f64, SettingError> {
    Ok(node
        .at("false_alarm")
        .optional(|node| node.number_in(Shape::Number { least: 1e-9, most: 0.5 }))?
        .unwrap_or(1e-3))
}

/// A mean whose error is at least one count in all the replicas' sites. When every replica gives the same value, as a
/// closed film's one island does, the true mean can still differ by that much.
pub fn floored(mean: Mean, sites: u64) -> Mean {
    let floor = 1.0 / (sites as f64 * (mean.freedom + 1.0));
    if mean.error < floor { Mean { error: floor, ..mean } } else { mean }
}

impl Comparison {
    fn score(&self) -> f64 {
        if self.difference.value == 0.0 { 0.0 } else { self.difference.value.abs() / self.difference.error }
    }
}

/// Passes unless some difference is too large for the `false_alarm` rate, which is shared among all (Bonferroni).
/// The statement is "`subject` agrees with `against`".
pub fn judge(
    mut all: Vec<Comparison>,
    false_alarm: f64,
    manifest: &Manifest,
    subject: &str,
    against: &str,
) -> Vec<Finding> {
    let mut cases: Vec<usize> = all.iter().map(|comparison| comparison.case).collect();
    cases.dedup();
    if cases.is_empty() {
        return Vec::new();
    }
    let lacking = all.iter().any(|comparison| !comparison.difference.error.is_finite());
    all.retain(|comparison| comparison.difference.error.is_finite());
    let chance = false_alarm / all.len() as f64;
    let mut limited: Vec<(f64, Comparison)> =
        all.into_iter().map(|one| (one.difference.critical(chance), one)).collect();
    limited.sort_by(|a, b| (b.1.score() / b.0).total_cmp(&(a.1.score() / a.0)));
    let noticed = noticed_shift(&limited);
    let (verdict, statement) = match limited.first() {
        Some((limit, worst)) if worst.score() > *limit => (Verdict::Fail, format!("{subject} differs from {against}")),
        _ if lacking => (Verdict::Undecided, format!("{subject} cannot be held against {against} with one replica")),
        Some((_, worst)) if noticed > 1.0 && worst.score() > 0.0 => {
            (Verdict::Undecided, format!("{subject} cannot be held against {against} with so few replicas"))
        }
        _ => (Verdict::Pass, format!("{subject} agrees with {against}")),
    };
    let mut finding = Finding::new(statement, verdict, "", "");
    if let Some((limit, worst)) = limited.first() {
        finding.ours =
            format!("largest deviation {:.1} standard errors, of {} comparisons", worst.score(), limited.len());
        finding.against = format!("limit {limit:.1}, for a false-alarm rate of {}", significant(false_alarm, 2));
        if noticed > 0.0 {
            let share = significant(100.0 * noticed, 2);
            finding.remark = format!("a shift of {share}% in the median comparison would be noticed 9 times in 10");
        }
        finding.table = Some(table(&limited, &cases, manifest));
    }
    finding.cases = cases;
    vec![finding]
}

/// The share by which the median comparison would have to be off to be noticed.
fn noticed_shift(limited: &[(f64, Comparison)]) -> f64 {
    let noticed = |(limit, one): &(f64, Comparison)| {
        (limit + stats::normal_quantile(POWER)) * one.difference.error / one.expected.abs()
    };
    let shifts: Vec<f64> = limited.iter().map(noticed).filter(|shift| shift.is_finite()).collect();
    stats::median(&shifts)
}

fn table(limited: &[(f64, Comparison)], cases: &[usize], manifest: &Manifest) -> Table {
    let names = case_names(manifest, cases);
    let mut table = Table::new(["case", "quantity", "time", "expected", "difference", "standard errors"]);
    for (_, one) in limited.iter().take(ROWS) {
        let [from, to] = one.times.map(|time| significant(time, 4));
        table.rows.push(vec![
            names[cases.iter().position(|&case| case == one.case).expect("it was compared")].clone().into(),
            labels::words(&one.quantity).into(),
            if from == to { from } else { format!("{from} to {to}") }.into(),
            significant(one.expected, 6).into(),
            Cell::Number(one.difference.value, one.difference.error),
            format!("{:.1}", one.score()).into(),
        ]);
    }
    table
}
