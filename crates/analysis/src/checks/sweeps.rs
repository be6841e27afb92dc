//! Detailed balance of a sweep of the domains in a random order, on its full transition matrix.

use parkmc_results::{CaseInfo, Manifest, Results};
use parkmc_settings::{Node, SettingError};

use super::solved::{ising, small_ising};
use super::{CheckKind, Judge, cases_for};
use crate::Verdict;
use crate::exact::Sweep;
use crate::judgement::{Balance, Evidence, Imbalance, Judgement};

pub const KIND: CheckKind = CheckKind::new("detailed-balance", &["where"], read);

/// The matrix has 4 to this power entries.
const MOST_SITES: u64 = 10;
const MOST_STEPS: u64 = 100;
const ROUNDING: f64 = 1e-12;

struct DetailedBalance {
    cases: Vec<usize>,
}

fn is_solvable(case: &CaseInfo) -> bool {
    let is_small = case.sites <= MOST_SITES && case.domains <= Sweep::MOST_DOMAINS as u64;
    let has_short_turns = case.declarations().random_sweep.as_ref().is_some_and(|sweep| sweep.steps <= MOST_STEPS);
    is_small && has_short_turns && small_ising(case).is_some()
}

fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let need = format!(
        "a `sequential` Ising case of at most {MOST_SITES} sites, {} domains and {MOST_STEPS} `steps`",
        Sweep::MOST_DOMAINS
    );
    let cases = cases_for(node, manifest, &need, |case| is_solvable(&manifest.cases[case]))?;
    Ok(Box::new(DetailedBalance { cases }))
}

fn imbalance(case: usize, info: &CaseInfo) -> Option<Imbalance> {
    let model = small_ising(info)?;
    let declared = info.declarations().random_sweep.clone()?;
    let sweep = Sweep::new(&model, &ising(info)?.sides, &declared.counts, declared.steps as u32);
    Some(Imbalance {
        case,
        in_random_order: sweep.imbalance(Sweep::in_random_order),
        in_fixed_order: sweep.imbalance(Sweep::in_fixed_order),
    })
}

impl Judge for DetailedBalance {
    fn judge(&self, results: &Results) -> Vec<Judgement> {
        if self.cases.is_empty() {
            return Vec::new();
        }
        let imbalances = self.cases.iter().filter_map(|&case| imbalance(case, &results.manifest().cases[case]));
        let balance = Balance { imbalances: imbalances.collect(), tolerance: ROUNDING };
        let verdict = if balance.holds() { Verdict::Pass } else { Verdict::Fail };
        vec![Judgement::new(verdict, self.cases.clone(), Evidence::Balance(balance))]
    }
}
