//! Every observable at every sample time, against a serial case or against stored means.

use parkmc_results::{Manifest, Results};
use parkmc_settings::{Node, SettingError, Shape};

use super::comparison::{self, false_alarm, floored};
use super::{CheckKind, Judge, Pair, cases_for, pairs_for};
use crate::judgement::{Difference, Judgement, Standard};
use crate::stats::{self, Mean};
use crate::{Quantity, bias};

pub const WITH_SERIAL: CheckKind =
    CheckKind::new("agrees-with-serial", &["where", "observables", "false_alarm"], with_serial);
pub const WITH_REFERENCE: CheckKind =
    CheckKind::new("reference", &["where", "replicas", "expected", "false_alarm"], with_reference);

/// The `observables` that are written, or else all that these cases have.
pub fn observables(
    node: &Node<'_>,
    manifest: &Manifest,
    cases: impl Iterator<Item = usize>,
) -> Result<Vec<Quantity>, SettingError> {
    let mut names: Vec<&str> = Vec::new();
    for name in cases.flat_map(|case| &manifest.cases[case].observables) {
        if !names.contains(&name.as_str()) {
            names.push(name);
        }
    }
    let all = names.into();
    let written = node.at("observables");
    if written.is_absent() { Node::new(Some(&all), "observables") } else { written }
        .each(|name| Quantity::read(name, manifest, false))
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
                    let [ours, theirs] =
                        [case, serial].map(|case| observable.per_replica(results, case, sample..sample + 1));
                    let difference =
                        bias::difference((results.runs_of(case), &ours), (results.runs_of(serial), &theirs));
                    if difference.value.is_finite() {
                        let quantity = observable.text().to_owned();
                        let difference = floored(difference, manifest.cases[case].sites);
                        all.push(Difference {
                            case,
                            quantity,
                            times: time..=time,
                            expected: stats::mean(&theirs),
                            difference,
                        });
                    }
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
    /// For each observable, a mean at each sample time.
    expected: Vec<(Quantity, Vec<Mean>)>,
    false_alarm: f64,
}

fn with_reference(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let cases = cases_for(node, manifest, "a case", |_| true)?;
    let freedom = node.at("replicas").number_in(Shape::Whole { least: 2, most: u64::MAX })? - 1.0;
    let mut expected = Vec::new();
    for (name, values) in node.at("expected").entries()? {
        values.allow(&["mean", "standard_error"])?;
        let [means, errors] = ["mean", "standard_error"].map(|key| {
            let numbers = values.at(key).each(Node::number)?;
            match cases
                .iter()
                .map(|&case| manifest.cases[case].sample_times.len())
                .find(|&times| times != numbers.len())
            {
                Some(times) => Err(values.at(key).error(
                    format!("{} values are given for {times} sample times", numbers.len()),
                    "give one for each",
                )),
                None => Ok(numbers),
            }
        });
        let means = means?.into_iter().zip(errors?).map(|(value, error)| Mean { value, error, freedom });
        expected.push((Quantity::named(name, &values, manifest)?, means.collect()));
    }
    if expected.is_empty() {
        return Err(node
            .at("expected")
            .error("nothing is expected", "add `expected: {OBSERVABLE: {mean: […], standard_error: […]}}`"));
    }
    Ok(Box::new(WithReference { cases, expected, false_alarm: false_alarm(node)? }))
}

impl Judge for WithReference {
    fn judge(&self, results: &Results) -> Vec<Judgement> {
        let manifest = results.manifest();
        let mut all = Vec::new();
        for &case in self.cases.iter().filter(|&&case| !results.runs_of(case).is_empty()) {
            for (observable, means) in &self.expected {
                for (sample, (&time, &reference)) in manifest.cases[case].sample_times.iter().zip(means).enumerate() {
                    let ours = Mean::of(&observable.per_replica(results, case, sample..sample + 1));
                    // If the two agree they have one spread, and the larger guess of it allows for a rare value that
                    // only one side happened to meet.
                    let spread = [ours, reference]
                        .map(|mean| mean.error * (mean.freedom + 1.0).sqrt())
                        .into_iter()
                        .fold(0.0, f64::max);
                    let [ours, pooled] =
                        [ours, reference].map(|mean| Mean { error: spread / (mean.freedom + 1.0).sqrt(), ..mean });
                    let difference = floored(ours, manifest.cases[case].sites).minus(pooled);
                    let difference =
                        if ours.freedom < 1.0 { Mean { error: f64::NAN, ..difference } } else { difference };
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
