//! Each case's bias against its serial partner, averaged over a window of time.

use parkmc_core::settings::{Node, SettingError, Shape};
use parkmc_results::{Manifest, Results};

use super::agreement::observables;
use super::comparison::floored;
use super::{Judge, pairs_for};
use crate::bias::{Bias, are_paired, difference};
use crate::quantity::samples_in;
use crate::query::read_window;
use crate::rounding::significant;
use crate::{Cell, Finding, Quantity, Table, Verdict, case_names, labels, stats};

const VERDICTS: [Verdict; 3] = [Verdict::Biased, Verdict::Undecided, Verdict::Equivalent];

struct BiasCheck {
    pairs: Vec<(usize, usize)>,
    observables: Vec<Quantity>,
    window: [f64; 2],
    margin: f64,
    /// Whether the margin is a share of the serial mean.
    relative: bool,
    confidence: f64,
    expect: Option<Verdict>,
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

impl BiasCheck {
    /// The verdict on one case and observable, and its row of the table.
    fn row(
        &self,
        results: &Results,
        (case, serial): (usize, usize),
        observable: &Quantity,
    ) -> Option<(Verdict, Vec<Cell>)> {
        let samples = samples_in(&results.manifest().cases[case], Some(self.window));
        // A replica's samples are correlated, so they are averaged first.
        let [ours, theirs] = [case, serial].map(|case| observable.per_replica(results, case, samples.clone()));
        let found = difference((results.runs_of(case), &ours), (results.runs_of(serial), &theirs));
        let margin = self.margin * if self.relative { stats::mean(&theirs).abs() } else { 1.0 };
        // Replicas that happen to tie prove nothing. One trajectory computed twice does, and so does a count of nothing.
        let is_certain =
            found.value == 0.0 && (margin == 0.0 || are_paired(results.runs_of(case), results.runs_of(serial)));
        let found = if found.error == 0.0 && !is_certain {
            floored(found, results.manifest().cases[case].sites)
        } else {
            found
        };
        let bias = Bias::judge(Some(found).filter(|found| found.value.is_finite())?, margin, self.confidence);
        let spread = |sample: usize| {
            [case, serial].map(|case| stats::variance(&observable.per_replica(results, case, sample..sample + 1)))
        };
        let sigma = stats::mean(&samples.map(|sample| spread(sample).iter().sum::<f64>().sqrt()).collect::<Vec<_>>());
        let replicas =
            bias.replica_factor.map(|factor| significant((factor * ours.len().max(theirs.len()) as f64).ceil(), 2));
        let verdict = match (bias.verdict, replicas) {
            (Verdict::Undecided, Some(replicas)) => format!("undecided: needs about {replicas} replicas"),
            (Verdict::Undecided, None) => "undecided: needs more replicas".to_owned(),
            (verdict, _) => verdict.to_string(),
        };
        let [low, high] = bias.interval.map(|end| significant(end, 2));
        let cells =
            [format!("{low} to {high}"), significant(margin, 2), significant(sigma, 2), verdict].map(Cell::from);
        let head = [labels::words(observable.text()).into(), Cell::Number(found.value, found.error)];
        Some((bias.verdict, head.into_iter().chain(cells).collect()))
    }
}

impl Judge for BiasCheck {
    fn judge(&self, results: &Results) -> Vec<Finding> {
        let cases: Vec<usize> = self.pairs.iter().map(|pair| pair.0).collect();
        let level = format!("{}% interval", significant(100.0 * self.confidence, 6));
        let margin = if self.relative {
            format!("{}% of serial", significant(100.0 * self.margin, 3))
        } else {
            significant(self.margin, 3)
        };
        let mut findings = Vec::new();
        for (&pair, name) in self.pairs.iter().zip(case_names(results.manifest(), &cases)) {
            let rows: Vec<_> =
                self.observables.iter().filter_map(|observable| self.row(results, pair, observable)).collect();
            let Some((verdict, worst)) =
                VERDICTS.iter().find_map(|wanted| rows.iter().find(|(verdict, _)| verdict == wanted))
            else {
                continue;
            };
            let ours = format!("{}: bias {}, {level} {}", worst[0], worst[1], worst[2]);
            let mut finding =
                Finding::new(name.clone() + Finding::OF_BIAS, *verdict, ours, format!("margin ±{margin}"));
            if *verdict == Verdict::Undecided {
                finding.remark = worst[5].to_string().replace("undecided: ", "");
            }
            if let Some(expected) = self.expect {
                finding.statement = format!("{name} is {verdict}");
                finding.against += &format!("; expected {expected}");
                finding.verdict = if expected == *verdict { Verdict::Pass } else { Verdict::Fail };
            }
            let table = Table::new(["observable", "bias", &level, "margin", "$σ_b$", "verdict"]);
            finding.table = Some(Table { rows: rows.into_iter().map(|(_, row)| row).collect(), ..table });
            finding.cases = vec![pair.0];
            findings.push(finding);
        }
        findings
    }
}
