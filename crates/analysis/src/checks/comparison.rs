//! Many differences that should all be zero, judged as one.

use parkmc_settings::{Node, SettingError, Shape};

use crate::Verdict;
use crate::judgement::{Agreement, Conclusion, Deviation, Difference, Evidence, Judgement, Standard};
use crate::stats::{self, Mean};

/// The chance of noticing a shift of the size that a finding states.
const POWER: f64 = 0.9;

/// The chance that a check fails though all is right.
pub fn false_alarm(node: &Node<'_>) -> Result<f64, SettingError> {
    let chances = Shape::Number { least: 1e-9, most: 0.5 };
    let given = node.at("false_alarm").optional(|node| node.number_in(chances))?;
    Ok(given.unwrap_or(1e-3))
}

/// A mean whose error is at least one count in all the replicas' sites. When every replica gives the same value, as a
/// closed film's one island does, the true mean can still differ by that much.
pub fn floored(mean: Mean, sites: u64) -> Mean {
    let floor = 1.0 / (sites as f64 * (mean.freedom + 1.0));
    if mean.error < floor { Mean { error: floor, ..mean } } else { mean }
}

/// Passes unless some difference is too large for the `false_alarm` rate, which is shared among all (Bonferroni).
pub fn judge(mut differences: Vec<Difference>, false_alarm: f64, standard: Standard) -> Vec<Judgement> {
    let mut cases: Vec<usize> = differences.iter().map(|found| found.case).collect();
    cases.dedup();
    if cases.is_empty() {
        return Vec::new();
    }
    let lacks_an_error = differences.iter().any(|found| !found.difference.error.is_finite());
    differences.retain(|found| found.difference.error.is_finite());
    let chance = false_alarm / differences.len() as f64;
    let with_limit = |found: Difference| Deviation { limit: found.difference.critical(chance), found };
    let mut deviations: Vec<Deviation> = differences.into_iter().map(with_limit).collect();
    let share_of_limit = |deviation: &Deviation| deviation.found.score() / deviation.limit;
    deviations.sort_by(|a, b| share_of_limit(b).total_cmp(&share_of_limit(a)));
    let noticed_shift = noticed_shift(&deviations);
    let conclusion = match deviations.first() {
        Some(worst) if worst.found.score() > worst.limit => Conclusion::Differs,
        _ if lacks_an_error => Conclusion::OneReplica,
        Some(worst) if noticed_shift > 1.0 && worst.found.score() > 0.0 => Conclusion::TooFewReplicas,
        _ => Conclusion::Agrees,
    };
    let verdict = match conclusion {
        Conclusion::Agrees => Verdict::Pass,
        Conclusion::Differs => Verdict::Fail,
        Conclusion::OneReplica | Conclusion::TooFewReplicas => Verdict::Undecided,
    };
    let agreement = Agreement { standard, conclusion, false_alarm, deviations, noticed_shift };
    vec![Judgement::new(verdict, cases, Evidence::Agreement(agreement))]
}

/// The share by which the median comparison would have to be off to be noticed.
fn noticed_shift(deviations: &[Deviation]) -> f64 {
    let noticed = |Deviation { found, limit }: &Deviation| {
        (limit + stats::normal_quantile(POWER)) * found.difference.error / found.expected.abs()
    };
    let shifts: Vec<f64> = deviations.iter().map(noticed).filter(|shift| shift.is_finite()).collect();
    stats::median(&shifts)
}
