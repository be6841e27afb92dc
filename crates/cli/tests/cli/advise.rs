use crate::support::{WorkFolder, advised_yaml, assert_has};

const PROBLEM: &str = "model: {kind: ising, beta: 0.3}\nlattice: [64, 64]\nsample_times: [1, 2]\npicture: false\n";
const SECOND_PER_MESSAGE: &str =
    "cost_profile: {send_seconds: 0, latency_seconds: 1, receive_seconds: 0, byte_seconds: 0}\n";

#[test]
fn a_long_run_with_the_advised_settings_keeps_within_the_bias() {
    let work = WorkFolder::with(PROBLEM);
    let advice = work.parkmc("advise w.yaml --domains 4 --max-bias 0.01 --budget 12", 0);
    let setting = advised_yaml(&advice).trim_end().replace('\n', ", ");
    assert!(work.path("reports/w-advice/index.html").exists(), "{advice}");
    assert_has(&advice, &["time (projected)", "serial"]);
    let check = "{kind: bias, observables: [magnetization, energy], relative_margin: 0.01, expect: equivalent}";
    work.write(
        "long.yaml",
        format!("{PROBLEM}replicas: 1500\ncases:\n  - {{}}\n  - {{seed: 2, {setting}}}\nchecks: [{check}]"),
    );
    work.parkmc("run long.yaml --no-report", 0);
}

#[test]
fn where_messages_are_dear_it_says_to_stay_serial() {
    let work = WorkFolder::with(&format!("{PROBLEM}{SECOND_PER_MESSAGE}"));
    let advice = work.parkmc("advise w.yaml --domains 2 --max-bias 0.0001 --budget 10", 0);
    assert_has(&advice, &["stay serial"]);
    assert!(advised_yaml(&advice).ends_with("engine: serial\n"));
    let ranking = work.read("reports/w-advice/ranking.md");
    assert_has(ranking.lines().nth(2).unwrap(), &["| serial |"]);
    assert_has(&ranking, &["undecided", "exact", "kind: seam", "lookahead: true"]);
}

#[test]
fn with_no_budget_it_still_answers() {
    let work = WorkFolder::with(&format!("{PROBLEM}{SECOND_PER_MESSAGE}"));
    assert_has(
        &work.parkmc("advise w.yaml --domains 2 --max-bias 0.01 --budget 0", 0),
        &["no time for", "engine: serial"],
    );
}

#[test]
fn a_wrong_observable_is_refused() {
    assert_has(
        &WorkFolder::with(PROBLEM).parkmc("advise w.yaml --domains 2 --max-bias 0.01 --observables enrgy", 2),
        &["no `enrgy`", "`energy`"],
    );
}
