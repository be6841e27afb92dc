//! The checks can fail, and do so by chance only as often as they say.

use parkmc_analysis::{Check, Verdict};
use parkmc_results::{Program, Results};
use parkmc_runner::{Catalog, Plan, Resources, run_on_threads};
use parkmc_workflow::{Overrides, Source};

use crate::support::plan;

fn verdicts(plan: &Plan) -> Vec<Verdict> {
    let mut runs = Vec::new();
    let failures = run_on_threads(plan, &plan.tasks(), Resources::default(), &(), |run| {
        runs.push(run);
        Ok(())
    });
    assert!(failures.unwrap().is_empty());
    let results = Results::new(plan.manifest(Program::default()), runs);
    Check::all_in(results.manifest())
        .unwrap()
        .iter()
        .flat_map(|check| check.judge(&results))
        .map(|finding| finding.verdict)
        .collect()
}

#[test]
fn a_hop_rate_five_percent_wrong_fails_the_reference() {
    for (name, rate, engine) in [
        ("fractal-32", 1050, "serial"),
        ("fractal-32", 950, "{kind: relaxation, domains: 8}"),
        ("fractal-256", 105_000, "serial"),
    ] {
        let source =
            Source::read(format!("{}/../../workflows/validation/{name}.yaml", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let set = vec![format!("model.d_over_f={rate}"), format!("cases=[{{engine: {engine}}}]")];
        assert_eq!(
            verdicts(&Plan::new(source, &Overrides { full: false, set }, &Catalog::default()).unwrap())[0],
            Verdict::Fail,
            "{name} {rate}"
        );
    }
}

#[test]
fn parallel_can_be_found_to_differ_from_serial() {
    let keys = "model: {kind: fractal, d_over_f: 1e3}, lattice: [32, 32], sample_times: [0.1, 0.3], replicas: 100, checks: [agrees-with-serial], \
                cases: [{engine: serial}, {engine: {kind: sublattice, domains: 8, cycle: {phi: 100}}}]";
    assert_eq!(verdicts(&plan(keys)), [Verdict::Fail]);
}

/// With no margin, "biased" is a false alarm, which a 90% interval raises one time in ten.
#[test]
fn serial_against_serial_raises_false_alarms_at_the_stated_level() {
    const TRIALS: usize = 1000;
    let trial = |trial: usize| {
        verdicts(&plan(&format!(
            "model: {{kind: ising, beta: 0.3}}, lattice: [8, 8], sample_times: [1, 2, 3], replicas: 12, cases: [{{seed: {}}}, {{seed: {}}}], picture: false, \
             checks: [{{kind: bias, observables: magnetization, margin: 0, confidence: 0.9}}]",
            2 * trial,
            2 * trial + 1
        )))
    };
    let alarms = (0..TRIALS).filter(|&number| trial(number) == [Verdict::Biased]).count();
    // 100 ± 9.5 are expected.
    assert!((67..=133).contains(&alarms), "{alarms}");
    println!("{alarms} false alarms in {TRIALS} trials");
}
