//! `survives`: the infection is still there at the end of at least a share of the runs.

use parkmc::analysis::judgement::{Evidence, Judgement, Statement};
use parkmc::analysis::{CheckKind, Judge, Verdict, cases_for};
use parkmc::results::{Manifest, Results};
use parkmc::settings::{Node, SettingError, Shape};

use crate::contact::DENSITY;

/// The name and keys that workflows use.
pub const CHECK: CheckKind = CheckKind::new("survives", &["where", "at_least"], read);

struct Survives {
    cases: Vec<usize>,
    least_share: f64,
}

fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let has_density = |case: usize| manifest.cases[case].observables.iter().any(|name| name == DENSITY.name);
    let cases = cases_for(node, manifest, "a case with a `density`", has_density)?;
    let least_share = node.at("at_least").number_in(Shape::Number { least: 0.0, most: 1.0 })?;
    Ok(Box::new(Survives { cases, least_share }))
}

impl Survives {
    /// `None` if the case has no runs yet.
    fn judge_case(&self, results: &Results, case: usize) -> Option<Judgement> {
        let last_sample = results.manifest().cases[case].sample_times.len() - 1;
        let densities = results.samples(case, DENSITY.name, last_sample).filter(|values| !values.is_empty())?;
        let survivors = densities.iter().filter(|&&density| density > 0.0).count();
        let holds = survivors as f64 >= self.least_share * densities.len() as f64;
        let statement = Statement {
            found: format!("in case {case} the infection {}", if holds { "survives" } else { "dies out" }),
            ours: format!("it is left in {survivors} of {} runs", densities.len()),
            against: format!("a share of at least {}", self.least_share),
        };
        let verdict = if holds { Verdict::Pass } else { Verdict::Fail };
        Some(Judgement::new(verdict, vec![case], Evidence::Stated(statement)))
    }
}

impl Judge for Survives {
    fn judge(&self, results: &Results) -> Vec<Judgement> {
        self.cases.iter().filter_map(|&case| self.judge_case(results, case)).collect()
    }
}
