//! Detailed balance of the `sequential` engine's sweep, on its full transition matrix.

use parkmc_core::Decomposition;
use parkmc_core::settings::{Node, SettingError};
use parkmc_results::{CaseInfo, Manifest, Results};

use super::solved::{ising_sides, number, small_ising};
use super::{Judge, cases_for};
use crate::exact::Sweep;
use crate::filter::property;
use crate::rounding::significant;
use crate::{Finding, Table, Verdict, case_names};

/// The matrix has 4 to this power entries.
const MOST_SITES: u64 = 10;
const ROUNDING: f64 = 1e-12;

struct Balance(Vec<usize>);

fn domain_counts(case: &CaseInfo, sides: &[usize]) -> Option<Vec<usize>> {
    if let Some(counts) = property(case, "engine.domains").as_str() {
        return counts.split('x').map(|count| count.parse().ok()).collect();
    }

    let counts =
        Decomposition::spread(case.domains as u32, property(case, "engine.decomposition") == "block", sides.len());
    Some(counts[..sides.len()].iter().map(|&count| count as usize).collect())
}

/// The imbalance in a random order, and in a fixed one.
fn imbalances(case: &CaseInfo) -> Option<[f64; 2]> {
    let (model, sides) = (small_ising(case)?, ising_sides(case)?);
    let sweep = Sweep::new(&model, &sides, &domain_counts(case, &sides)?, number(case, "engine.steps") as u32);
    Some([Sweep::in_random_order, Sweep::in_fixed_order].map(|order| sweep.imbalance(order)))
}

pub fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let fits = |case: &CaseInfo| {
        let small = case.sites <= MOST_SITES
            && case.domains <= Sweep::MOST_DOMAINS as u64
            && number(case, "engine.steps") <= 100.0;
        small && property(case, "engine.kind") == "sequential" && small_ising(case).is_some()
    };
    let need = format!(
        "a `sequential` Ising case of at most {MOST_SITES} sites, {} domains and 100 `steps`",
        Sweep::MOST_DOMAINS
    );
    Ok(Box::new(Balance(cases_for(node, manifest, &need, |case| fits(&manifest.cases[case]))?)))
}

impl Judge for Balance {
    fn judge(&self, results: &Results) -> Vec<Finding> {
        let (manifest, mut table) =
            (results.manifest(), Table::new(["case", "imbalance, random order", "imbalance, fixed order"]));
        let (mut worst, mut least_fixed) = (0.0f64, f64::INFINITY);
        for (&case, name) in self.0.iter().zip(case_names(manifest, &self.0)) {
            let Some([random, fixed]) = imbalances(&manifest.cases[case]) else { continue };
            (worst, least_fixed) = (worst.max(random), least_fixed.min(fixed));
            table.rows.push(vec![name.into(), significant(random, 2).into(), significant(fixed, 2).into()]);
        }
        let (verdict, statement) = if worst <= ROUNDING { (Verdict::Pass, "obeys") } else { (Verdict::Fail, "breaks") };
        let ours = format!(
            "largest imbalance {} in {} settings; with a fixed order, at least {}",
            significant(worst, 2),
            table.rows.len(),
            significant(least_fixed, 2)
        );
        let mut finding = Finding::new(
            format!("a sweep in random order {statement} detailed balance"),
            verdict,
            ours,
            format!("at most {}", significant(ROUNDING, 1)),
        );
        (finding.cases, finding.table) = (self.0.clone(), Some(table));
        if self.0.is_empty() { Vec::new() } else { vec![finding] }
    }
}
