//! Checks against exact solutions.

use std::ops::Range;

use parkmc_core::settings::{Node, SettingError};
use parkmc_results::{CaseInfo, Manifest, Results};

use super::comparison::{self, Comparison, false_alarm, floored};
use super::{Judge, cases_for};
use crate::exact::{Moments, SmallIsing, onsager_energy, onsager_magnetization};
use crate::filter::{property, property_names};
use crate::quantity::samples_in;
use crate::query::read_window;
use crate::stats::{self, Mean};
use crate::{Finding, Quantity};

/// Some samples, and each quantity's exact mean over them.
type Stretch = (Range<usize>, Vec<f64>);
type Solve = dyn Fn(&CaseInfo) -> Vec<Stretch>;

struct Solved {
    name: &'static str,
    cases: Vec<usize>,
    quantities: Vec<Quantity>,
    solve: Box<Solve>,
    false_alarm: f64,
}

impl Judge for Solved {
    fn judge(&self, results: &Results) -> Vec<Finding> {
        let (manifest, mut all) = (results.manifest(), Vec::new());
        let mut last: Option<(&CaseInfo, Vec<Stretch>)> = None;
        for &case in &self.cases {
            let info = &manifest.cases[case];
            let known = last.take().filter(|(solved, _)| crate::grouping::same_problem(solved, info));
            let (_, stretches) = last.insert(known.unwrap_or_else(|| (info, (self.solve)(info))));
            for (samples, exact) in stretches.iter().filter(|(samples, _)| !samples.is_empty()) {
                for (quantity, &expected) in self.quantities.iter().zip(exact) {
                    let ours = Mean::of(&quantity.per_replica(results, case, samples.clone()));
                    let times = [samples.start, samples.end - 1].map(|sample| info.sample_times[sample]);
                    let difference = floored(ours, info.sites).minus(Mean::exact(expected));
                    if difference.value.is_finite() {
                        all.push(Comparison {
                            case,
                            quantity: quantity.text().to_owned(),
                            times,
                            expected,
                            difference,
                        });
                    }
                }
            }
        }
        comparison::judge(all, self.false_alarm, manifest, "the simulation", self.name)
    }
}

fn solved(
    name: &'static str,
    node: &Node<'_>,
    cases: Vec<usize>,
    quantities: Vec<Quantity>,
    solve: impl Fn(&CaseInfo) -> Vec<Stretch> + 'static,
) -> Result<Box<dyn Judge>, SettingError> {
    Ok(Box::new(Solved { name, cases, quantities, solve: Box::new(solve), false_alarm: false_alarm(node)? }))
}

pub fn number(case: &CaseInfo, key: &str) -> f64 {
    property(case, key).as_f64().unwrap_or(f64::NAN)
}

pub fn ising_sides(case: &CaseInfo) -> Option<Vec<usize>> {
    let lattice = Some(property(case, "lattice")).filter(|_| property(case, "model.kind") == "ising")?;
    lattice.as_str()?.split('x').map(|side| side.parse().ok()).collect()
}

fn ising_quantities(node: &Node<'_>, manifest: &Manifest) -> Result<Vec<Quantity>, SettingError> {
    ["magnetization", "energy"].iter().map(|name| Quantity::named(name, node, manifest)).collect()
}

/// Formulas in the time and the settings, at each sample or averaged over a window.
pub fn formulas(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let names = [property_names(manifest), vec!["time"]].concat();
    let (mut quantities, mut formulas) = (Vec::new(), Vec::new());
    for (name, formula) in node.at("expected").entries()? {
        quantities.push(Quantity::named(name, &formula, manifest)?);
        formulas.push(formula.formula(&names, &[])?);
    }
    if formulas.is_empty() {
        return Err(node.at("expected").error("nothing is expected", "add `expected: {OBSERVABLE: FORMULA}`"));
    }
    let window = read_window(&node.at("window"), manifest)?;
    solved("the exact solution", node, cases_for(node, manifest, "a case", |_| true)?, quantities, move |case| {
        let stretch = |samples: Range<usize>| {
            let times = &case.sample_times[samples.clone()];
            let mean = |formula: &parkmc_core::formula::Formula| {
                let at = |&time: &f64| formula.with(|name| if name == "time" { time } else { number(case, name) });
                stats::mean(&times.iter().map(at).collect::<Vec<_>>())
            };
            (samples, formulas.iter().map(mean).collect())
        };
        match window {
            Some(_) => vec![stretch(samples_in(case, window))],
            None => (0..case.sample_times.len()).map(|sample| stretch(sample..sample + 1)).collect(),
        }
    })
}

pub fn small_ising(case: &CaseInfo) -> Option<SmallIsing> {
    let metropolis = property(case, "model.rates") == "metropolis";
    SmallIsing::new(&ising_sides(case)?, number(case, "model.beta"), number(case, "model.field"), metropolis)
}

/// Each sample against the master equation; or with `equilibrium`, the mean over that window against Boltzmann's law.
pub fn master_equation(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let need = format!("an `ising` case of at most {} sites", SmallIsing::MOST_SITES);
    let cases = cases_for(node, manifest, &need, |case| small_ising(&manifest.cases[case]).is_some())?;
    let window = read_window(&node.at("equilibrium"), manifest)?;
    let name = if window.is_some() { "the exact equilibrium" } else { "the master equation" };
    solved(name, node, cases, ising_quantities(node, manifest)?, move |case| {
        let (model, values) =
            (small_ising(case).expect("the case was chosen for it"), |m: Moments| vec![m.magnetization, m.energy]);
        if window.is_some() {
            return vec![(samples_in(case, window), values(model.moments(&model.equilibrium())))];
        }
        let moments = model.relax(property(case, "model.initial") == "random", &case.sample_times);
        moments.into_iter().enumerate().map(|(sample, moments)| (sample..sample + 1, values(moments))).collect()
    })
}

/// The mean over a window against the infinite square lattice's equilibrium.
pub fn onsager(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let fits =
        |case: &CaseInfo| ising_sides(case).is_some_and(|sides| sides.len() == 2) && number(case, "model.field") == 0.0;
    let cases =
        cases_for(node, manifest, "a two-dimensional `ising` case in no field", |case| fits(&manifest.cases[case]))?;
    let window = read_window(&node.at("window"), manifest)?;
    solved("Onsager's solution", node, cases, ising_quantities(node, manifest)?, move |case| {
        let beta = number(case, "model.beta");
        vec![(samples_in(case, window), vec![onsager_magnetization(beta), onsager_energy(beta)])]
    })
}
