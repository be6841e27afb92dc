//! The error rates of bias verdicts, over simulated studies whose true biases are known.
//!
//! `cargo test -p parkmc-analysis --test error_rates -- --ignored --nocapture` prints them from many more studies.

use parkmc_analysis::regression::{Comparison, Tolerances};
use parkmc_analysis::{Check, Verdict};
use parkmc_core::base::random::{Bits, Stream, unit};
use parkmc_results::{Manifest, Results, Run};
use serde_json::json;

const LEVEL: f64 = 0.05;
const OBSERVABLES: [&str; 3] = ["a", "b", "c"];
/// The serial mean is 1, so this is the margin both as a share and in the observables' units.
const MARGIN: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
struct Study {
    cases: usize,
    replicas: u32,
    serial_replicas: u32,
    /// Of single serial runs, and that of the other cases over it.
    spread: f64,
    spread_ratio: f64,
    /// The true bias of every case and observable, in margins.
    bias: f64,
    /// Whether all cases share the serial one's seeds, and half of its variance.
    is_keyed: bool,
}

const USUAL: Study = Study {
    cases: 10,
    replicas: 16,
    serial_replicas: 16,
    spread: MARGIN / 2.0,
    spread_ratio: 1.0,
    bias: 0.0,
    is_keyed: false,
};

fn normal(stream: &mut Stream) -> f64 {
    let radius = (-2.0 * unit(stream.bits()).max(f64::MIN_POSITIVE).ln()).sqrt();
    radius * (std::f64::consts::TAU * unit(stream.bits())).cos()
}

impl Study {
    fn manifest(&self) -> Manifest {
        let case = |number: usize| {
            json!({
                "key": number.to_string(),
                "settings": {"engine.kind": if number == 0 { "serial" } else { "trial" }, "engine.setting": number},
                "seed": 1, "sites": 1 << 20, "domains": 1, "scaling": "strong", "exact": number == 0, "repeatable": true,
                "sample_times": [1.0], "observables": OBSERVABLES,
            })
        };
        let mut manifest = Manifest::default();
        manifest.cases = serde_json::from_value((0..=self.cases).map(case).collect()).unwrap();
        manifest
    }

    fn runs(&self, stream: &mut Stream) -> Vec<Run> {
        let mut draw = || OBSERVABLES.map(|_| normal(stream));
        let shared: Vec<[f64; 3]> = (0..self.replicas.max(self.serial_replicas)).map(|_| draw()).collect();
        let mut runs = Vec::new();
        for case in 0..=self.cases {
            let replicas = if case == 0 { self.serial_replicas } else { self.replicas };
            let mean = if case == 0 { 1.0 } else { 1.0 + self.bias * MARGIN };
            let spread = if case == 0 { self.spread } else { self.spread * self.spread_ratio };
            for replica in 0..replicas {
                let noise = |(own, shared): (f64, f64)| if self.is_keyed { (own + shared) / 2f64.sqrt() } else { own };
                let noises = draw().into_iter().zip(shared[replica as usize]).map(noise);
                let mut run = Run::default();
                run.case = case;
                run.replica = replica;
                run.seed = u64::from(replica) + if self.is_keyed { 0 } else { (case as u64) << 32 };
                run.samples = noises.map(|noise| mean + spread * noise).collect();
                runs.push(run);
            }
        }
        runs
    }

    /// The shares of so many studies in which some observable gets a verdict, and of their cases that get it.
    fn rates(&self, studies: usize, verdict: Verdict) -> Rates {
        let manifest = self.manifest();
        let check = Check::all_in(&manifest).unwrap().remove(0);
        let mut stream = Stream::new(1);
        let mut rates = Rates::default();
        for _ in 0..studies {
            let findings = check.judge(&Results::new(manifest.clone(), self.runs(&mut stream)));
            let mut biases = findings.iter().flat_map(|finding| finding.biases());
            let cases = findings.iter().filter(|finding| finding.verdict == verdict).count();
            rates.of_studies += f64::from(biases.any(|judged| judged.bias.verdict == verdict)) / studies as f64;
            rates.of_cases += cases as f64 / (self.cases * studies) as f64;
        }
        rates
    }
}

#[derive(Debug, Default)]
struct Rates {
    of_studies: f64,
    of_cases: f64,
}

/// Each is named for what makes it hard.
fn designs(cases: usize) -> [(&'static str, Study); 5] {
    let usual = Study { cases, ..USUAL };
    [
        ("16 replicas", usual),
        ("keyed", Study { is_keyed: true, ..usual }),
        ("5 times the spread", Study { spread_ratio: 5.0, spread: MARGIN / 10.0, ..usual }),
        ("3 replicas against 32", Study { replicas: 3, serial_replicas: 32, ..usual }),
        ("noise far above the margin", Study { spread: 30.0 * MARGIN, ..usual }),
    ]
}

/// Checks both error rates where each is highest, and returns them as a line of a table.
fn check_levels(name: &str, study: Study, studies: usize) -> String {
    let falsely_biased = Study { bias: 1.0, ..study }.rates(studies, Verdict::Biased).of_studies;
    let falsely_equivalent = Study { bias: 1.001, ..study }.rates(studies, Verdict::Equivalent).of_studies;
    let most = LEVEL + 2.0 * (LEVEL * (1.0 - LEVEL) / studies as f64).sqrt();
    assert!(
        falsely_biased <= most && falsely_equivalent <= most,
        "{name}: {falsely_biased} and {falsely_equivalent} in {study:?}"
    );
    format!(
        "{:2} cases, {name}: falsely biased {falsely_biased:.4}, falsely equivalent {falsely_equivalent:.4}",
        study.cases
    )
}

#[test]
fn wrong_verdicts_keep_within_the_level_of_a_whole_study() {
    for (name, study) in designs(10) {
        check_levels(name, study, 200);
    }
}

#[test]
fn a_true_bias_is_caught_and_none_is_cleared() {
    assert!(Study { bias: 2.0, ..USUAL }.rates(20, Verdict::Biased).of_cases > 0.95);
    // The margin leaves each of three observables 2.2 standard errors, so about 0.87 of the cases are cleared.
    assert!(USUAL.rates(20, Verdict::Equivalent).of_cases > 0.75);
}

#[test]
fn the_gate_tells_a_bias_that_has_grown_from_a_verdict_that_noise_has_moved() {
    let mut stream = Stream::new(1);
    let mut compared = |before: Study, after: Study| {
        let before = Results::new(before.manifest(), before.runs(&mut stream));
        let after = Results::new(after.manifest(), after.runs(&mut stream));
        Comparison::new(&before, &after, Tolerances { repeatable: 0.01, wall_clock: 0.2 })
    };
    let borderline = Study { bias: 0.3, ..USUAL };
    let rerun = compared(borderline, borderline);
    assert_eq!(rerun.regressions, 0);
    assert!(rerun.table.rows.iter().any(|row| row[5].to_string() == "within noise"));
    let sharp = Study { spread: MARGIN / 10.0, ..USUAL };
    assert_eq!(compared(sharp, Study { bias: 1.0, ..sharp }).regressions, sharp.cases);
}

#[test]
#[ignore = "it takes minutes"]
fn the_rates_in_full() {
    const STUDIES: usize = 2000;
    for (name, study) in [1, 10, 50].into_iter().flat_map(designs) {
        let power = Study { bias: 2.0, ..study }.rates(STUDIES, Verdict::Biased).of_cases;
        println!("{}, caught at twice the margin {power:.3}", check_levels(name, study, STUDIES));
    }
}
