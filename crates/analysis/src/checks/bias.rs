//! Each case's bias against its serial partner, averaged over a window of time.

use parkmc_core::settings::{Node, SettingError, Shape};
use parkmc_results::{Manifest, Results};

use super::agreement::observables;
use super::comparison::floored;
use super::{Judge, pairs_for};
use crate::bias::{Bias, ObservableBias, are_paired, confidence_of_each, deciding, difference};
use crate::quantity::samples_in;
use crate::query::read_window;
use crate::rounding::significant;
use crate::stats::Mean;
use crate::{Cell, Finding, Quantity, Table, Verdict, case_names, labels, stats};

struct BiasCheck {
    pairs: Vec<(usize, usize)>,
    observables: Vec<Quantity>,
    window: [f64; 2],
    margin: f64,
    /// Whether the margin is a share of the serial mean.
    relative: bool,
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

pub fn read(node: &Node<'_>, manifest: &Manifest) -> Result<Box<dyn Judge>, SettingError> {
    let pairs = pairs_for(node, manifest)?;
    let [absolute, relative] =
        ["margin", "relative_margin"].map(|key| node.at(key).optional(|node| node.number_in(Shape::NOT_NEGATIVE)));
    let (absolute, relative) = (absolute?, relative?);
    if absolute.is_some() && relative.is_some() {
        return Err(node.at("margin").error("`relative_margin` is given too", "keep one"));
    }
    let words = [("equivalent", Verdict::Equivalent), ("biased", Verdict::Biased), ("undecided", Verdict::Undecided)];
    Ok(Box::new(BiasCheck {
        observables: observables(node, manifest, pairs.iter().map(|pair| pair.0))?,
        window: read_window(&node.at("window"), manifest)?.unwrap_or([0.0, f64::MAX]),
        margin: absolute.or(relative).unwrap_or(0.01),
        relative: absolute.is_none(),
        confidence: node
            .at("confidence")
            .optional(|node| node.number_in(Shape::Number { least: 0.5, most: 0.999_999 }))?
            .unwrap_or(0.95),
        expect: node.at("expect").optional(|word| word.word(&words))?,
        pairs,
    }))
}

impl Found<'_> {
    fn judge(&self, confidence: f64) -> ObservableBias {
        let bias = Bias::judge(self.difference, self.margin, confidence);
        ObservableBias {
            observable: self.observable.text().to_owned(),
            bias,
            serial_mean: self.serial_mean,
            margin: self.margin,
            replicas_needed: bias.replica_factor.map(|factor| (factor * self.replicas as f64).ceil()),
        }
    }
}

fn need_of(judged: &ObservableBias) -> String {
    match judged.replicas_needed {
        Some(replicas) => format!("needs about {} replicas", significant(replicas, 2)),
        None => "needs more replicas".to_owned(),
    }
}

fn interval_of(judged: &ObservableBias) -> String {
    let [low, high] = judged.bias.interval.map(|end| significant(end, 2));
    format!("{low} to {high}")
}

fn value_of(judged: &ObservableBias) -> Cell {
    Cell::Number(judged.bias.difference.value, judged.bias.difference.error)
}

fn row(found: &Found<'_>, judged: &ObservableBias) -> Vec<Cell> {
    let verdict = match judged.bias.verdict {
        Verdict::Undecided => format!("undecided: {}", need_of(judged)),
        verdict => verdict.to_string(),
    };
    vec![
        labels::words(&judged.observable).into(),
        value_of(judged),
        interval_of(judged).into(),
        significant(found.margin, 2).into(),
        significant(found.spread, 2).into(),
        verdict.into(),
    ]
}

impl BiasCheck {
    /// `None` if either case lacks the observable, or has no runs.
    fn find<'a>(&self, results: &Results, case: usize, serial: usize, observable: &'a Quantity) -> Option<Found<'a>> {
        let info = &results.manifest().cases[case];
        let samples = samples_in(info, Some(self.window));
        // A replica's samples are correlated, so they are averaged first.
        let [ours, theirs] = [case, serial].map(|case| observable.per_replica(results, case, samples.clone()));
        let found = difference((results.runs_of(case), &ours), (results.runs_of(serial), &theirs));
        let serial_mean = stats::mean(&theirs);
        let margin = self.margin * if self.relative { serial_mean.abs() } else { 1.0 };
        // Replicas that happen to tie prove nothing. One trajectory computed twice does, and so does a count of nothing.
        let is_one_trajectory = info.exact && are_paired(results.runs_of(case), results.runs_of(serial));
        let is_certain = found.value == 0.0 && (margin == 0.0 || is_one_trajectory);
        let difference = if found.error == 0.0 && !is_certain { floored(found, info.sites) } else { found };
        let spread_at = |sample: usize| {
            let variance = |case| stats::variance(&observable.per_replica(results, case, sample..sample + 1));
            (variance(case) + variance(serial)).sqrt()
        };
        difference.value.is_finite().then(|| Found {
            observable,
            difference,
            serial_mean,
            margin,
            spread: stats::mean(&samples.map(spread_at).collect::<Vec<_>>()),
            replicas: ours.len().max(theirs.len()),
        })
    }

    fn level(&self) -> String {
        format!("{}%", significant(100.0 * self.confidence, 6))
    }

    fn held_against(&self, comparisons: usize) -> String {
        let margin = match self.relative {
            true => format!("margin ±{}% of serial", significant(100.0 * self.margin, 3)),
            false => format!("margin ±{}", significant(self.margin, 3)),
        };
        match comparisons {
            0 | 1 => margin,
            _ => format!("{margin}, at {} over all {comparisons} comparisons", self.level()),
        }
    }

    /// The verdict on one case, in a check that makes so many comparisons; `None` if it has nothing to judge.
    fn finding(&self, case: usize, name: &str, found: &[Found<'_>], comparisons: usize) -> Option<Finding> {
        let confidence = confidence_of_each(self.confidence, comparisons);
        let biases: Vec<ObservableBias> = found.iter().map(|found| found.judge(confidence)).collect();
        let deciding = deciding(&biases)?;
        let verdict = deciding.bias.verdict;
        let interval = format!("{} interval", self.level());
        let observable = labels::words(&deciding.observable);
        let ours = format!("{observable}: bias {}, {interval} {}", value_of(deciding), interval_of(deciding));
        let mut finding =
            Finding::new(format!("{name}: bias against serial"), verdict, ours, self.held_against(comparisons));
        if verdict == Verdict::Undecided {
            finding.remark = need_of(deciding);
        }
        if let Some(expected) = self.expect {
            finding.statement = format!("{name} is {verdict}");
            finding.against += &format!("; expected {expected}");
            finding.verdict = if expected == verdict { Verdict::Pass } else { Verdict::Fail };
        }
        let mut table = Table::new(["observable", "bias", &interval, "margin", "$σ_b$", "verdict"]);
        table.rows = found.iter().zip(&biases).map(|(found, judged)| row(found, judged)).collect();
        finding.table = Some(table);
        finding.cases = vec![case];
        finding.biases = biases;
        Some(finding)
    }
}

impl Judge for BiasCheck {
    fn judge(&self, results: &Results) -> Vec<Finding> {
        let of_pair = |&(case, serial): &(usize, usize)| -> Vec<Found<'_>> {
            self.observables.iter().filter_map(|observable| self.find(results, case, serial, observable)).collect()
        };
        let found: Vec<Vec<Found<'_>>> = self.pairs.iter().map(of_pair).collect();
        // One with an unknown error has no interval that could miss.
        let comparisons = found.iter().flatten().filter(|found| found.difference.error.is_finite()).count();
        let cases: Vec<usize> = self.pairs.iter().map(|pair| pair.0).collect();
        let names = case_names(results.manifest(), &cases);
        (0..cases.len()).filter_map(|nth| self.finding(cases[nth], &names[nth], &found[nth], comparisons)).collect()
    }
}
