//! What has changed between two sets of results, and whether for the worse.

use std::cmp::Ordering;
use std::collections::HashMap;

use parkmc_results::{Results, Run};

use crate::bias::{ObservableBias, severity};
use crate::rounding::significant;
use crate::stats::{self, Mean};
use crate::{Check, Finding, Table, Verdict, case_names, serial_partners};

/// Each figure that repeats from run to run, and whether more of it is better.
const REPEATABLE: [(&str, bool); 5] = [
    ("efficiency_modelled", true),
    ("efficiency_ideal", true),
    ("utilization", true),
    ("iterations_per_cycle", false),
    ("cap_violations", false),
];
/// The chance that noise alone makes any wall-clock ratio look worse, and the same for any bias.
const FALSE_ALARM: f64 = 1e-3;

/// The share by which the instructions per event may grow, unless another is given. An edit elsewhere in the program can
/// change how an inner loop is compiled.
pub const INSTRUCTION_TOLERANCE: f64 = 0.05;

/// How much worse a figure may become, as a share of it.
#[derive(Clone, Copy, Debug)]
pub struct Tolerances {
    /// For figures that repeat from run to run.
    pub repeatable: f64,
    /// For ratios of wall-clock times, beyond their noise.
    pub wall_clock: f64,
}

/// The figures of two sets of results, side by side.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// A row for each figure of each case of the baseline.
    pub table: Table,
    /// How many rows are regressions.
    pub regressions: usize,
}

impl Comparison {
    fn add(&mut self, cells: [&str; 5], worse: bool, otherwise: &str) {
        self.regressions += usize::from(worse);
        self.table.rows.push(
            cells
                .into_iter()
                .chain([if worse { "REGRESSION" } else { otherwise }])
                .map(|cell| cell.to_owned().into())
                .collect(),
        );
    }

    fn add_numbers(&mut self, names: [&str; 2], [old, new]: [f64; 2], worse: bool, otherwise: &str) {
        let change = if old == new {
            "0%".to_owned()
        } else if (new / old).is_finite() {
            format!("{:+.1}%", 100.0 * (new / old - 1.0))
        } else {
            String::new()
        };
        self.add([names[0], names[1], &significant(old, 4), &significant(new, 4), &change], worse, otherwise);
    }

    /// Compares each case of the baseline with the case of the same settings in the new results.
    pub fn new(baseline: &Results, new: &Results, tolerances: Tolerances) -> Self {
        Self::with_instruction_tolerance(baseline, new, tolerances, INSTRUCTION_TOLERANCE)
    }

    fn add_instructions(&mut self, name: &str, old: &[Run], new: &[Run], tolerance: f64) {
        const FIGURE: &str = "instructions_per_event";
        let Some(&old) = column(old, FIGURE).first() else { return };
        let Some(&new) = column(new, FIGURE).first() else {
            return self.add([name, FIGURE, &significant(old, 4), "missing", ""], true, "");
        };
        let otherwise = if new < (1.0 - tolerance) * old { "better" } else { "same" };
        self.add_numbers([name, FIGURE], [old, new], new > (1.0 + tolerance) * old, otherwise);
    }

    /// A verdict can leave *equivalent* by chance, or because its check has more cases. So short of *biased*, the bias
    /// itself must have grown by more than noise would with this `chance`.
    fn add_bias(&mut self, name: &str, old: &Finding, new: Option<&Finding>, chance: f64) {
        let old_verdict = old.verdict.to_string();
        let Some(new) = new else { return self.add([name, "bias", &old_verdict, "missing", ""], true, "") };
        let has_grown = |before: &ObservableBias| {
            let after = new.biases.iter().find(|after| after.observable == before.observable);
            after.is_none_or(|after| has_grown(before.bias.difference, after.bias.difference, chance))
        };
        let change = severity(new.verdict).cmp(&severity(old.verdict));
        let worse = change.is_gt() && (new.verdict == Verdict::Biased || old.biases.iter().any(has_grown));
        let otherwise = match change {
            Ordering::Less => "better",
            Ordering::Equal => "same",
            Ordering::Greater => "within noise",
        };
        self.add([name, "bias", &old_verdict, &new.verdict.to_string(), ""], worse, otherwise);
    }

    /// The same, with the share by which the instructions per event may grow.
    pub fn with_instruction_tolerance(
        baseline: &Results,
        new: &Results,
        tolerances: Tolerances,
        instruction_tolerance: f64,
    ) -> Self {
        let mut comparison =
            Self { table: Table::new(["case", "figure", "baseline", "new", "change", "verdict"]), regressions: 0 };
        let numbers: HashMap<&str, usize> =
            new.manifest().cases.iter().map(|case| case.key.as_str()).zip(0..).collect();
        let (cases, [old_partners, new_partners]) =
            (&baseline.manifest().cases, [baseline, new].map(|results| serial_partners(results.manifest())));
        let [old_findings, new_findings] = [baseline, new].map(bias_findings);
        let biases: usize = old_findings.iter().map(|finding| finding.biases.len()).sum();
        for (case, name) in case_names(baseline.manifest(), &(0..cases.len()).collect::<Vec<_>>()).iter().enumerate() {
            let (old, twin) = (baseline.runs_of(case), numbers.get(cases[case].key.as_str()).copied());
            let Some((twin, runs)) =
                twin.map(|twin| (twin, new.runs_of(twin))).filter(|(_, runs)| runs.len() >= old.len())
            else {
                let found = twin.map_or("missing".to_owned(), |twin| new.runs_of(twin).len().to_string());
                comparison.add([name, "runs", &old.len().to_string(), &found, ""], true, "");
                continue;
            };
            for (figure, more_is_better) in REPEATABLE.into_iter().filter(|_| cases[case].repeatable) {
                // The same replicas, so that adding some changes nothing.
                let [old, new] = [old, &runs[..old.len()]].map(|runs| stats::mean(&column(runs, figure)));
                let loss = if more_is_better { old - new } else { new - old };
                if old.is_finite() && (figure, old, new) != ("cap_violations", 0.0, 0.0) {
                    let margin = tolerances.repeatable * old.abs();
                    comparison.add_numbers(
                        [name, figure],
                        [old, new],
                        loss > margin || new.is_nan(),
                        if -loss > margin { "better" } else { "same" },
                    );
                }
            }
            comparison.add_instructions(name, old, runs, instruction_tolerance);
            let speeds = [speeds(baseline, case, old_partners[case]), speeds(new, twin, new_partners[twin])];
            if speeds.iter().all(|speeds| !speeds.is_empty()) {
                let [old, new] = speeds.map(|speeds| Mean::of(&speeds));
                let (loss, margin) = (old.minus(new), tolerances.wall_clock.ln_1p());
                let noise = loss.error * loss.critical(2.0 * FALSE_ALARM / cases.len() as f64);
                let otherwise = if loss.value.abs() <= margin {
                    "same"
                } else if -loss.value - noise > margin {
                    "better"
                } else {
                    "within noise"
                };
                comparison.add_numbers(
                    [name, "speed over serial (measured)"],
                    [old.value.exp(), new.value.exp()],
                    loss.value - noise > margin,
                    otherwise,
                );
            }
            let mut twins_findings = new_findings.iter().filter(|finding| finding.cases == [twin]);
            for old in old_findings.iter().filter(|finding| finding.cases == [case]) {
                comparison.add_bias(name, old, twins_findings.next(), FALSE_ALARM / biases as f64);
            }
        }
        comparison
    }
}

fn column(runs: &[Run], figure: &str) -> Vec<f64> {
    runs.iter().filter_map(|run| run.figures.get(figure).copied()).collect()
}

/// For each replica, the logarithm of its speed over a serial run's of the same sweep; none unless runs were undisturbed.
fn speeds(results: &Results, case: usize, partner: Option<usize>) -> Vec<f64> {
    let (runs, timed) =
        (results.runs_of(case), results.manifest().workflow.get("timed").is_some_and(|timed| timed == true));
    let of_run = |(nth, run): (usize, &Run)| {
        let beside = || Some(results.runs_of(partner.filter(|_| timed)?).get(nth)?.wall_seconds);
        Some((run.figures.get("serial_seconds").copied().or_else(beside)? / run.wall_seconds).ln())
    };
    runs.iter().enumerate().filter_map(of_run).filter(|speed| speed.is_finite()).collect()
}

/// Whether the size of a bias has grown by more than noise would with this chance.
fn has_grown(before: Mean, after: Mean, chance: f64) -> bool {
    let size = |bias: Mean| Mean { value: bias.value.abs(), ..bias };
    let growth = size(after).minus(size(before));
    growth.value > growth.error * growth.critical(chance)
}

/// Each plain verdict on a bias.
fn bias_findings(results: &Results) -> Vec<Finding> {
    let checks = Check::all_in(results.manifest()).unwrap_or_default();
    checks.iter().flat_map(|check| check.judge(results)).filter(Finding::is_bias).collect()
}
