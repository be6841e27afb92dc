//! Cases on keyed draws must be one trajectory, bit for bit.

use parkmc_core::settings::{Node, SettingError};
use parkmc_results::{Manifest, Results};

use super::{Judge, cases_for};
use crate::filter::property;
use crate::grouping::same_problem;
use crate::{Finding, Verdict};

/// Each case with the first one that it should repeat.
struct SameLattice(Vec<(usize, usize)>);

pub fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let (all, keyed) = (&manifest.cases, |case: usize| {
        let [selector, engine] = ["selector.kind", "engine.kind"].map(|key| property(&manifest.cases[case], key));
        selector == "next-reaction" && ["serial", "relaxation", "overlap"].iter().any(|&keyed| engine == keyed)
    });
    let first_like = |case: usize| {
        (0..case)
            .find(|&other| keyed(other) && all[other].seed == all[case].seed && same_problem(&all[other], &all[case]))
    };
    let need = "two `serial`, `relaxation` or `overlap` cases on the `next-reaction` selector with the same seed, model, lattice and sample times";
    let cases = cases_for(node, manifest, need, |case| keyed(case) && first_like(case).is_some())?;
    Ok(Box::new(SameLattice(cases.into_iter().filter_map(|case| Some((case, first_like(case)?))).collect())))
}

impl Judge for SameLattice {
    fn judge(&self, results: &Results) -> Vec<Finding> {
        let pairs = self.0.iter().flat_map(|&(case, first)| results.runs_of(case).iter().zip(results.runs_of(first)));
        let pairs: Vec<_> = pairs.filter(|(run, first)| run.replica == first.replica).collect();
        let differing: Vec<_> = pairs
            .iter()
            .filter(|(run, first)| run.state_hash != first.state_hash || run.samples != first.samples)
            .collect();
        let ours = format!("{} of {} runs identical", pairs.len() - differing.len(), pairs.len());
        let mut finding = match differing.first() {
            None => {
                Finding::new("keyed runs end in the very same lattice", Verdict::Pass, ours, "bit for bit, samples too")
            }
            Some((run, first)) => {
                let against =
                    format!("replica {} of case {} differs from that of case {}", run.replica, run.case, first.case);
                Finding::new("keyed runs end in different lattices", Verdict::Fail, ours, against)
            }
        };
        finding.cases = self.0.iter().map(|pair| pair.0).collect();
        if pairs.is_empty() { Vec::new() } else { vec![finding] }
    }
}
