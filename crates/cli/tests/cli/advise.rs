//! What holds however fast the machine is. The choice itself is tested in `tuning`, on a clock that counts.

use std::time::Duration;

use parkmc::{AdviceOptions, Catalog, Workflow};

use crate::support::{WorkFolder, advised_yaml, assert_has};

const PROBLEM: &str = "model: {kind: ising, beta: 0.3}\nlattice: [64, 64]\nsample_times: [1, 2]\npicture: false\n";
const SECOND_PER_MESSAGE: &str =
    "cost_profile: {send_seconds: 0, latency_seconds: 1, receive_seconds: 0, byte_seconds: 0}\n";

#[test]
fn the_advised_settings_run_as_they_are_printed() {
    let work = WorkFolder::with(PROBLEM);
    let advice = work.parkmc("advise w.yaml --domains 4 --max-bias 0.1 --budget 3", 0);
    assert!(work.path("reports/w-advice/index.html").exists(), "{advice}");
    assert_has(&advice, &["time (projected)", "serial"]);
    work.write("advised.yaml", format!("{PROBLEM}{}", advised_yaml(&advice)));
    work.parkmc("run advised.yaml --no-report", 0);
}

#[test]
fn where_messages_are_dear_it_says_to_stay_serial() {
    let work = WorkFolder::with(&format!("{PROBLEM}{SECOND_PER_MESSAGE}"));
    let advice = work.parkmc("advise w.yaml --domains 2 --max-bias 0.0001 --budget 1", 0);
    assert_has(&advice, &["stay serial"]);
    assert!(advised_yaml(&advice).ends_with("engine: serial\n"));
    assert_has(work.read("reports/w-advice/ranking.md").lines().nth(2).unwrap(), &["| serial |"]);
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
fn a_lattice_that_cannot_be_cut_gets_a_serial_setting() {
    let advice = WorkFolder::with(PROBLEM).parkmc("advise w.yaml --domains 5000 --budget 0", 0);
    assert_has(&advice, &["no engine can cut", "The fastest serial setting", "engine: serial"]);
}

/// Its first slow event sets off 10¹² fast ones in each unit of time.
#[test]
fn a_run_that_would_never_end_gets_advice_on_its_start() {
    let work = WorkFolder::with(
        "model: {kind: rules, species: [e, A, B], processes: [{name: land, from: e, to: A, rate: 1}, \
         {name: there, from: A, to: B, rate: 1e12}, {name: back, from: B, to: A, rate: 1e12}]}\n\
         lattice: [32, 32]\nsample_times: 1",
    );
    assert_has(&work.parkmc("advise w.yaml --domains 2 --budget 1", 0), &["The pilots covered", "engine:"]);
}

#[test]
fn a_program_gets_advice_too() {
    let mut options = AdviceOptions::new(1, 0.0);
    options.budget = Duration::ZERO;
    let advice = Workflow::from_yaml(PROBLEM).prepare(&Catalog::default()).unwrap().advise(&options).unwrap();
    let advised =
        Workflow::from_yaml(PROBLEM).set("selector", advice.choice.selector).set("engine", advice.choice.engine);
    assert!(advised.run().unwrap().results().runs()[0].events > 0);
}

#[test]
fn a_wrong_observable_is_refused() {
    assert_has(
        &WorkFolder::with(PROBLEM).parkmc("advise w.yaml --domains 2 --max-bias 0.01 --observables enrgy", 2),
        &["no `enrgy`", "`energy`"],
    );
}
