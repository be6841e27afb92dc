//! Checks against exact solutions.

use std::ops::Range;

use parkmc_results::{CaseInfo, IsingCase, Manifest, Results};
use parkmc_settings::formula::Formula;
use parkmc_settings::{Node, SettingError};

use super::comparison::{self, false_alarm, floored};
use super::{CheckKind, Judge, cases_for};
use crate::Quantity;
use crate::exact::{Moments, SmallIsing, onsager_energy, onsager_magnetization};
use crate::filter::{property, property_names};
use crate::grouping::same_problem;
use crate::judgement::{Difference, Judgement, Standard};
use crate::quantity::samples_in;
use crate::query::read_window;
use crate::stats::{self, Mean};

pub const FORMULAS: CheckKind = CheckKind::new("exact", &["where", "expected", "window", "false_alarm"], formulas);
pub const MASTER_EQUATION: CheckKind =
    CheckKind::new("master-equation", &["where", "equilibrium", "false_alarm"], master_equation);
pub const ONSAGER: CheckKind = CheckKind::new("onsager", &["where", "window", "false_alarm"], onsager);

/// Some samples, and each quantity's exact mean over them.
struct ExactMeans {
    samples: Range<usize>,
    means: Vec<f64>,
}

type Solve = dyn Fn(&CaseInfo) -> Vec<ExactMeans>;

struct Solved {
    standard: Standard,
    cases: Vec<usize>,
    quantities: Vec<Quantity>,
    solve: Box<Solve>,
    false_alarm: f64,
}

impl Solved {
    /// One case's differences from the exact means, where it has values.
    fn differences(&self, results: &Results, case: usize, exact: &ExactMeans) -> Vec<Difference> {
        let ExactMeans { samples, means } = exact;
        if samples.is_empty() {
            return Vec::new();
        }
        let info = &results.manifest().cases[case];
        let mut differences = Vec::new();
        for (quantity, &expected) in self.quantities.iter().zip(means) {
            let ours = quantity.mean(results, case, samples.clone());
            let difference = floored(ours, info.sites).minus(Mean::exact(expected));
            if difference.value.is_finite() {
                let quantity = quantity.text().to_owned();
                let times = info.sample_times[samples.start]..=info.sample_times[samples.end - 1];
                differences.push(Difference { case, quantity, times, expected, difference });
            }
        }
        differences
    }
}

impl Judge for Solved {
    fn judge(&self, results: &Results) -> Vec<Judgement> {
        let mut all = Vec::new();
        let mut last_solved: Option<&CaseInfo> = None;
        let mut solution = Vec::new();
        for &case in &self.cases {
            let info = &results.manifest().cases[case];
            // Solving can be slow, and cases in a row often differ only in their engines.
            if !last_solved.is_some_and(|solved| same_problem(solved, info)) {
                solution = (self.solve)(info);
                last_solved = Some(info);
            }
            for exact in &solution {
                all.extend(self.differences(results, case, exact));
            }
        }
        comparison::judge(all, self.false_alarm, self.standard)
    }
}

fn solved(
    standard: Standard,
    node: &Node<'_>,
    cases: Vec<usize>,
    quantities: Vec<Quantity>,
    solve: impl Fn(&CaseInfo) -> Vec<ExactMeans> + 'static,
) -> Result<Box<dyn Judge>, SettingError> {
    Ok(Box::new(Solved { standard, cases, quantities, solve: Box::new(solve), false_alarm: false_alarm(node)? }))
}

fn number(case: &CaseInfo, key: &str) -> f64 {
    property(case, key).as_f64().unwrap_or(f64::NAN)
}

pub fn ising(case: &CaseInfo) -> Option<IsingCase> {
    case.declarations().ising.clone()
}

fn ising_quantities(node: &Node<'_>, manifest: &Manifest) -> Result<Vec<Quantity>, SettingError> {
    ["magnetization", "energy"].iter().map(|name| Quantity::named(name, node, manifest)).collect()
}

/// Formulas in the time and the settings, at each sample or averaged over a window.
fn formulas(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let names = [property_names(manifest), vec!["time"]].concat();
    let mut quantities = Vec::new();
    let mut formulas = Vec::new();
    for (name, formula) in node.at("expected").entries()? {
        quantities.push(Quantity::named(name, &formula, manifest)?);
        formulas.push(formula.formula(&names, &[])?);
    }
    if formulas.is_empty() {
        return Err(node.at("expected").error("nothing is expected", "add `expected: {OBSERVABLE: FORMULA}`"));
    }
    let window = read_window(&node.at("window"), manifest)?;
    let cases = cases_for(node, manifest, "a case", |_| true)?;
    solved(Standard::Formulas, node, cases, quantities, move |case| {
        let over = |samples: Range<usize>| means_of_formulas(&formulas, case, samples);
        match window {
            Some(_) => vec![over(samples_in(case, window))],
            None => (0..case.sample_times.len()).map(|sample| over(sample..sample + 1)).collect(),
        }
    })
}

fn means_of_formulas(formulas: &[Formula], case: &CaseInfo, samples: Range<usize>) -> ExactMeans {
    let times = &case.sample_times[samples.clone()];
    let mut means = Vec::new();
    for formula in formulas {
        let at = |&time: &f64| formula.with(|name| if name == "time" { time } else { number(case, name) });
        let values: Vec<f64> = times.iter().map(at).collect();
        means.push(stats::mean(&values));
    }
    ExactMeans { samples, means }
}

pub fn small_ising(case: &CaseInfo) -> Option<SmallIsing> {
    let ising = ising(case)?;
    SmallIsing::new(&ising.sides, ising.beta, ising.field, ising.is_metropolis)
}

/// Each sample against the master equation; or with `equilibrium`, the mean over that window against Boltzmann's law.
fn master_equation(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let need = format!("an `ising` case of at most {} sites", SmallIsing::MOST_SITES);
    let cases = cases_for(node, manifest, &need, |case| small_ising(&manifest.cases[case]).is_some())?;
    let window = read_window(&node.at("equilibrium"), manifest)?;
    let standard = if window.is_some() { Standard::Equilibrium } else { Standard::MasterEquation };
    solved(standard, node, cases, ising_quantities(node, manifest)?, move |case| {
        let model = small_ising(case).expect("the case was chosen for it");
        let exact =
            |samples, moments: Moments| ExactMeans { samples, means: vec![moments.magnetization, moments.energy] };
        if window.is_some() {
            let moments = model.moments(&model.equilibrium());
            return vec![exact(samples_in(case, window), moments)];
        }
        let starts_at_random = ising(case).is_some_and(|ising| ising.starts_at_random);
        let by_sample = model.relax(starts_at_random, &case.sample_times);
        by_sample.into_iter().enumerate().map(|(sample, moments)| exact(sample..sample + 1, moments)).collect()
    })
}

/// The mean over a window against the infinite square lattice's equilibrium.
fn onsager(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let fits = |case: &CaseInfo| ising(case).is_some_and(|ising| ising.sides.len() == 2 && ising.field == 0.0);
    let cases =
        cases_for(node, manifest, "a two-dimensional `ising` case in no field", |case| fits(&manifest.cases[case]))?;
    let window = read_window(&node.at("window"), manifest)?;
    solved(Standard::Onsager, node, cases, ising_quantities(node, manifest)?, move |case| {
        let beta = ising(case).expect("the case was chosen for it").beta;
        let means = vec![onsager_magnetization(beta), onsager_energy(beta)];
        vec![ExactMeans { samples: samples_in(case, window), means }]
    })
}
