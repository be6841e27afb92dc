//! Every observable at every sample time, against a serial case or against stored means.

use std::collections::HashSet;

use parkmc_results::{CaseInfo, Manifest, ObservableKind, Results};
use parkmc_settings::{Node, SettingError, Shape};

use super::comparison::{self, false_alarm, floored};
use super::{CheckKind, Judge, Pair, cases_for, pairs_for};
use crate::Quantity;
use crate::bias::{self, Replicas};
use crate::judgement::{Difference, Judgement, Standard};
use crate::stats::{self, Mean};

pub const WITH_SERIAL: CheckKind =
    CheckKind::new("agrees-with-serial", &["where", "observables", "false_alarm"], with_serial);
pub const WITH_REFERENCE: CheckKind =
    CheckKind::new("reference", &["where", "replicas", "expected", "false_alarm"], with_reference);

/// Slowing the fast steps is meant to change the count of events, and totals follow the time at which a steady run ended.
fn is_comparable(manifest: &Manifest, case: &CaseInfo, observable: &str) -> bool {
    match manifest.observable_kind(observable) {
        ObservableKind::Events => !case.is_steady() && !case.declarations().is_rescaled,
        ObservableKind::Total => !case.is_steady(),
        _ => true,
    }
}

/// The `observables` that are written, or else all that these cases have.
pub fn observables(
    node: &Node<'_>,
    manifest: &Manifest,
    cases: impl Iterator<Item = usize>,
) -> Result<Vec<Quantity>, SettingError> {
    let mut names: Vec<&str> = Vec::new();
    for case in cases.map(|case| &manifest.cases[case]) {
        names.extend(case.observables.iter().map(String::as_str).filter(|name| is_comparable(manifest, case, name)));
    }
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(*name));

    let all = names.into();
    let written = node.at("observables");
    let chosen = if written.is_absent() { Node::new(Some(&all), "observables") } else { written };
    chosen.each(|name| Quantity::read(name, manifest, false))
}

struct WithSerial {
    pairs: Vec<Pair>,
    observables: Vec<Quantity>,
    false_alarm: f64,
}

fn with_serial(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let pairs = pairs_for(node, manifest)?;
    let observables = observables(node, manifest, pairs.iter().map(|pair| pair.case))?;
    Ok(Box::new(WithSerial { pairs, observables, false_alarm: false_alarm(node)? }))
}

impl Judge for WithSerial {
    fn judge(&self, results: &Results) -> Vec<Judgement> {
        let manifest = results.manifest();
        let mut all = Vec::new();
        for &Pair { case, partner: serial } in &self.pairs {
            for (sample, &time) in manifest.cases[case].sample_times.iter().enumerate() {
                for observable in &self.observables {
                    let ours = Replicas::of(observable, results, case, sample..sample + 1);
                    let theirs = Replicas::of(observable, results, serial, sample..sample + 1);
                    let difference = bias::difference(&ours, &theirs);
                    if !difference.value.is_finite() {
                        continue;
                    }
                    all.push(Difference {
                        case,
                        quantity: observable.text().to_owned(),
                        times: time..=time,
                        expected: stats::mean(&theirs.values),
                        difference: floored(difference, manifest.cases[case].sites),
                    });
                }
            }
        }
        let parallel = self.pairs.iter().any(|pair| manifest.cases[pair.case].domains > 1);
        let standard = if parallel { Standard::Serial } else { Standard::FirstSerialCase };
        comparison::judge(all, self.false_alarm, standard)
    }
}

struct WithReference {
    cases: Vec<usize>,
    expected: Vec<Reference>,
    false_alarm: f64,
}

/// An observable's stored mean at each sample time.
struct Reference {
    observable: Quantity,
    means: Vec<Mean>,
}

/// Reads a list with a number for each sample time of these cases.
fn read_per_sample(node: &Node<'_>, manifest: &Manifest, cases: &[usize]) -> Result<Vec<f64>, SettingError> {
    let numbers = node.each(Node::number)?;
    for &case in cases {
        let times = manifest.cases[case].sample_times.len();
        if times != numbers.len() {
            let cause = format!("{} values are given for {times} sample times", numbers.len());
            return Err(node.error(cause, "give one for each"));
        }
    }
    Ok(numbers)
}

fn with_reference(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let cases = cases_for(node, manifest, "a case", |_| true)?;
    let freedom = node.at("replicas").number_in(Shape::Whole { least: 2, most: u64::MAX })? - 1.0;
    let mut expected = Vec::new();
    for (name, values) in node.at("expected").entries()? {
        values.allow(&["mean", "standard_error"])?;
        let means = read_per_sample(&values.at("mean"), manifest, &cases)?;
        let errors = read_per_sample(&values.at("standard_error"), manifest, &cases)?;
        let means = means.into_iter().zip(errors).map(|(value, error)| Mean { value, error, freedom }).collect();
        expected.push(Reference { observable: Quantity::named(name, &values, manifest)?, means });
    }
    if expected.is_empty() {
        return Err(node
            .at("expected")
            .error("nothing is expected", "add `expected: {OBSERVABLE: {mean: […], standard_error: […]}}`"));
    }
    Ok(Box::new(WithReference { cases, expected, false_alarm: false_alarm(node)? }))
}

/// If the two agree they have one spread, and the larger guess of it allows for a rare value that only one side
/// happened to meet.
fn difference_from_reference(ours: Mean, reference: Mean, sites: u64) -> Mean {
    let root_of_replicas = |mean: Mean| (mean.freedom + 1.0).sqrt();
    let our_spread = ours.error * root_of_replicas(ours);
    let their_spread = reference.error * root_of_replicas(reference);
    let spread = f64::max(0.0, our_spread).max(their_spread);
    let ours = Mean { error: spread / root_of_replicas(ours), ..ours };
    let reference = Mean { error: spread / root_of_replicas(reference), ..reference };
    let difference = floored(ours, sites).minus(reference);
    let has_one_replica = ours.freedom < 1.0;
    if has_one_replica { Mean { error: f64::NAN, ..difference } } else { difference }
}

impl Judge for WithReference {
    fn judge(&self, results: &Results) -> Vec<Judgement> {
        let manifest = results.manifest();
        let mut all = Vec::new();
        for &case in self.cases.iter().filter(|&&case| !results.runs_of(case).is_empty()) {
            for Reference { observable, means } in &self.expected {
                for (sample, (&time, &reference)) in manifest.cases[case].sample_times.iter().zip(means).enumerate() {
                    let ours = observable.mean(results, case, sample..sample + 1);
                    let difference = difference_from_reference(ours, reference, manifest.cases[case].sites);
                    all.push(Difference {
                        case,
                        quantity: observable.text().to_owned(),
                        times: time..=time,
                        expected: reference.value,
                        difference,
                    });
                }
            }
        }
        comparison::judge(all, self.false_alarm, Standard::Reference)
    }
}
