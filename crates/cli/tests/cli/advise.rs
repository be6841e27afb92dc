use crate::support::{Desk, assert_has};

const PROBLEM: &str = "model: {kind: ising, beta: 0.3}\nlattice: [64, 64]\nsample_times: [1, 2]\npicture: false\n";

#[test]
fn a_long_run_with_the_advised_settings_keeps_within_the_bias() {
    let desk = Desk::with(PROBLEM);
    let advice = desk.parkmc("advise w.yaml --domains 4 --max-bias 0.01 --budget 12", 0);
    let engine = advice.lines().last().unwrap();
    assert!(engine.starts_with("engine: ") && desk.path("reports/w-advice/index.html").exists(), "{advice}");
    let check = "{kind: bias, observables: [magnetization, energy], relative_margin: 0.01, expect: equivalent}";
    desk.write(
        "long.yaml",
        format!("{PROBLEM}replicas: 1500\ncases:\n  - {{}}\n  - {{seed: 2, {engine}}}\nchecks: [{check}]"),
    );
    desk.parkmc("run long.yaml --no-report", 0);
}

#[test]
fn pilots_that_cannot_tell_say_so() {
    assert_has(
        &Desk::with(PROBLEM).parkmc("advise w.yaml --domains 2 --max-bias 0.0001 --budget 3", 0),
        &["undecided", "exact"],
    );
}
