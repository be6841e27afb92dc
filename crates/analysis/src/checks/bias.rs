//! Each case's bias against its serial partner, averaged over a window of time.

use parkmc_results::{Manifest, Results};
use parkmc_settings::{Node, SettingError, Shape};

use super::agreement::observables;
use super::comparison::floored;
use super::{CheckKind, Judge, Pair, pairs_for};
use crate::bias::{Bias, ObservableBias, Replicas, are_paired, confidence_of_each, difference};
use crate::interval::Interval;
use crate::judgement::{CaseBias, Evidence, Judgement, Margin};
use crate::quantity::samples_in;
use crate::query::read_window;
use crate::stats::Mean;
use crate::{Quantity, Verdict, stats};

pub const KIND: CheckKind = CheckKind::new(
    "bias",
    &["where", "observables", "window", "margin", "relative_margin", "confidence", "expect"],
    read,
);

/// A `bias` check whose keys have been read.
#[doc(hidden)]
#[derive(Clone)]
pub struct BiasCheck {
    pairs: Vec<Pair>,
    observables: Vec<Quantity>,
    window: Interval,
    margin: Margin,
    /// That all the check's intervals hold their true values at once.
    confidence: f64,
    expect: Option<Verdict>,
}

/// One observable of one case, before it is judged.
struct Found<'a> {
    observable: &'a Quantity,
    difference: Mean,
    serial_mean: f64,
    margin: f64,
    /// σ_b, from the spreads of single runs.
    spread: f64,
    /// On the side that has more.
    replicas: usize,
}

fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    Ok(Box::new(BiasCheck::read(node, manifest)?))
}

fn read_margin(node: &Node<'_>) -> Result<Margin, SettingError> {
    let not_negative = |node: &Node<'_>| node.number_in(Shape::NOT_NEGATIVE);
    let absolute = node.at("margin").optional(not_negative)?;
    let relative = node.at("relative_margin").optional(not_negative)?;
    match absolute {
        Some(_) if relative.is_some() => Err(node.at("margin").error("`relative_margin` is given too", "keep one")),
        Some(margin) => Ok(Margin::Absolute(margin)),
        None => Ok(Margin::Relative(relative.unwrap_or(0.01))),
    }
}

impl Found<'_> {
    fn judge(&self, confidence: f64) -> ObservableBias {
        let bias = Bias::judge(self.difference, self.margin, confidence);
        ObservableBias {
            observable: self.observable.text().to_owned(),
            bias,
            serial_mean: self.serial_mean,
            margin: self.margin,
            spread: self.spread,
            replicas_needed: bias.replica_factor.map(|factor| (factor * self.replicas as f64).ceil()),
        }
    }
}

impl BiasCheck {
    pub fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Self, SettingError> {
        let pairs = pairs_for(node, manifest)?;
        let margin = read_margin(node)?;
        let observables = observables(node, manifest, pairs.iter().map(|pair| pair.case))?;
        let window = read_window(&node.at("window"), manifest)?.unwrap_or(Interval::ALL_TIMES);
        let levels = Shape::Number { least: 0.5, most: 0.999_999 };
        let confidence = node.at("confidence").optional(|node| node.number_in(levels))?.unwrap_or(0.95);
        let words =
            [("equivalent", Verdict::Equivalent), ("biased", Verdict::Biased), ("undecided", Verdict::Undecided)];
        let expect = node.at("expect").optional(|word| word.word(&words))?;
        Ok(Self { pairs, observables, window, margin, confidence, expect })
    }

    #[must_use]
    pub fn with_confidence(&self, confidence: f64) -> Self {
        Self { confidence, ..self.clone() }
    }
    /// `None` if either case lacks the observable, or has no runs.
    fn find<'a>(&self, results: &Results, case: usize, serial: usize, observable: &'a Quantity) -> Option<Found<'a>> {
        let info = &results.manifest().cases[case];
        let samples = samples_in(info, Some(self.window));
        // A replica's samples are correlated, so they are averaged first.
        let ours = Replicas::of(observable, results, case, samples.clone());
        let theirs = Replicas::of(observable, results, serial, samples.clone());
        let found = difference(&ours, &theirs);
        let serial_mean = stats::mean(&theirs.values);
        let margin = match self.margin {
            Margin::Absolute(margin) => margin,
            Margin::Relative(share) => share * serial_mean.abs(),
        };
        // Replicas that happen to tie prove nothing. One trajectory computed twice does, and so does a count of nothing.
        let is_one_trajectory = info.exact && are_paired(ours.runs, theirs.runs);
        let is_certain = found.value == 0.0 && (margin == 0.0 || is_one_trajectory);
        let difference = if found.error == 0.0 && !is_certain { floored(found, info.sites) } else { found };
        if !difference.value.is_finite() {
            return None;
        }
        let spread_at = |sample: usize| {
            let variance = |case| stats::variance(&observable.per_replica(results, case, sample..sample + 1));
            (variance(case) + variance(serial)).sqrt()
        };
        let spreads: Vec<f64> = samples.map(spread_at).collect();
        let replicas = ours.values.len().max(theirs.values.len());
        Some(Found { observable, difference, serial_mean, margin, spread: stats::mean(&spreads), replicas })
    }

    /// The verdict on one case, in a check that makes so many comparisons.
    fn judgement(&self, case: usize, found: &[Found<'_>], comparisons: usize) -> Judgement {
        let confidence = confidence_of_each(self.confidence, comparisons);
        let evidence = CaseBias {
            biases: found.iter().map(|found| found.judge(confidence)).collect(),
            margin: self.margin,
            confidence: self.confidence,
            comparisons,
            expected: self.expect,
        };
        let on_the_bias = evidence.deciding().bias.verdict;
        let verdict = match self.expect {
            None => on_the_bias,
            Some(expected) if expected == on_the_bias => Verdict::Pass,
            Some(_) => Verdict::Fail,
        };
        Judgement::new(verdict, vec![case], Evidence::Bias(evidence))
    }
}

impl Judge for BiasCheck {
    fn judge(&self, results: &Results) -> Vec<Judgement> {
        let of_pair = |pair: &Pair| -> Vec<Found<'_>> {
            self.observables
                .iter()
                .filter_map(|observable| self.find(results, pair.case, pair.partner, observable))
                .collect()
        };
        let found: Vec<Vec<Found<'_>>> = self.pairs.iter().map(of_pair).collect();
        // One with an unknown error has no interval that could miss.
        let comparisons = found.iter().flatten().filter(|found| found.difference.error.is_finite()).count();
        let finished = self.pairs.iter().zip(&found).filter(|(_, found)| !found.is_empty());
        finished.map(|(pair, found)| self.judgement(pair.case, found, comparisons)).collect()
    }
}
