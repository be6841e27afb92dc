//! Runs that would not end.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{PARKMC, WorkFolder, assert_has};

fn rules(processes: &str, rest: &str) -> WorkFolder {
    WorkFolder::with(&format!(
        "model: {{kind: rules, species: [A, B, C], processes: [{processes}]}}\nlattice: [32, 32]\n{rest}"
    ))
}

const STIFF: &str = "{name: slow, from: A, to: B, rate: 1e-3}, {name: fast, from: B, to: C, rate: 1e12}";

/// The first two lines that a run says, which is then ended.
fn first_warning(work: &WorkFolder) -> String {
    let mut child = work.command(PARKMC, "run w.yaml --workers 1").stderr(Stdio::piped()).spawn().unwrap();
    let lines: Vec<String> = BufReader::new(child.stderr.take().unwrap()).lines().take(2).map(Result::unwrap).collect();
    child.kill().unwrap();
    child.wait().unwrap();
    lines.join("\n")
}

#[test]
fn a_bound_far_above_the_real_rates_is_named_before_and_during_the_run() {
    for method in ["engine: sublattice", "selector: rejection"] {
        let work = rules(STIFF, &format!("{method}\nsample_times: 900"));
        for said in [work.parkmc("check w.yaml", 0), first_warning(&work)] {
            assert_has(&said, &["days", "1e12", "times the real rates", "help: use `engine: serial`"]);
        }
    }
    assert!(!rules(STIFF, "sample_times: 900").parkmc("check w.yaml", 0).contains("warning"));
}

#[test]
fn fast_processes_that_go_back_and_forth_are_named() {
    let work = rules(&format!("{STIFF}, {{name: back, from: C, to: B, rate: 1e12}}"), "sample_times: 900");
    for said in [work.parkmc("check w.yaml", 0), first_warning(&work)] {
        assert_has(&said, &["days", "events", "back and forth"]);
    }
}

#[test]
fn a_lattice_on_which_nothing_can_happen_is_named() {
    let work = rules("{name: once, from: A, to: B, rate: 1}", "engine: sequential\nsample_times: 1e9");
    assert_has(&first_warning(&work), &["nothing can happen", "end `sample_times` sooner"]);
}

#[test]
fn cycles_that_are_far_too_short_are_named() {
    let work = WorkFolder::with(
        "model: {kind: ising, beta: 0.3}\nlattice: [16, 16]\nsample_times: 1\nengine: {kind: sublattice, cycle: {phi: 1e-20}}",
    );
    assert_has(&work.parkmc("check w.yaml", 0), &["days", "lengthen the cycles"]);
}

#[test]
fn calibrate_refuses_what_it_cannot_measure() {
    let horizon = WorkFolder::with("engine: horizon\nlattice: [100]\nsample_times: 10");
    assert_has(&horizon.parkmc("calibrate w.yaml", 2), &["no events to time"]);
    assert_has(&rules(STIFF, "selector: rejection\nsample_times: 900").parkmc("calibrate w.yaml", 2), &["0 events"]);
}

/// The seconds and bytes that `check` gives its first case.
fn estimated(work: &WorkFolder) -> [f64; 2] {
    let printed = work.parkmc("check w.yaml --json", 0);
    let mut messages = printed.lines().filter_map(|line| serde_json::from_str::<serde_json::Value>(line).ok());
    let case = messages.find_map(|message| message["cases"].get(0).cloned()).unwrap();
    ["seconds_per_run", "memory_bytes"].map(|key| case[key].as_f64().unwrap())
}

#[test]
fn a_ramp_is_judged_by_its_later_rates() {
    let work = WorkFolder::with(
        "model:\n  kind: rules\n  species: [A, B]\n  temperature: {start: 100, rate: 5}\n  processes:\n  \
         - {name: flip, from: A, to: B, rate: 1e13, reverse: 1e13, barrier: 0.5}\nlattice: [32, 32]\nsample_times: 100",
    );
    // ∫ 1024 × 10¹³ exp(−0.5 eV / kT) dt is 6.6×10¹².
    for said in [work.parkmc("check w.yaml", 0), first_warning(&work)] {
        assert_has(&said, &["days", "e12 events", "`flip`", "`rescale: true`"]);
    }
}

#[test]
fn a_burst_at_the_start_is_not_taken_for_the_whole_run() {
    let work =
        rules("{name: fast, from: A, to: B, rate: 1e9}, {name: slow, from: B, to: C, rate: 1}", "sample_times: 1e3");
    let [seconds, _] = estimated(&work);
    assert!(seconds < 60.0, "{seconds}");
}

#[test]
fn the_samples_of_all_replicas_are_counted() {
    let with_replicas = |replicas: u32| {
        rules(STIFF, &format!("replicas: {replicas}\nsample_times: {{from: 1e-6, to: 1, count: 100000}}"))
    };
    // Six observables at eight bytes.
    let [[_, few], [_, more]] = [2, 12].map(|replicas| estimated(&with_replicas(replicas)));
    assert_eq!(more - few, 10.0 * 4.8e6);
    assert_has(&with_replicas(5_000_000).parkmc("check w.yaml", 2), &["the runs sample", "fewer samples or replicas"]);
}

#[test]
fn check_and_advise_offer_rescaling_for_a_stiff_model() {
    let work = rules("{name: flip, from: A, to: B, rate: 1e6, reverse: 1e6}", "sample_times: 10");
    for command in ["check w.yaml", "advise w.yaml --domains 1 --budget 1"] {
        assert_has(&work.parkmc(command, 0), &["above all `flip`", "`rescale: true`"]);
    }
}

#[test]
fn as_many_cases_as_the_manual_allows_are_checked() {
    let work = WorkFolder::with(
        "model: {kind: ising, beta: 0.3}\nlattice: [8, 8]\nsample_times: 1\nsweep: {model.beta: {from: 0.1, to: 0.5, count: 1e5}}",
    );
    assert_has(&work.parkmc("check w.yaml", 0), &["is valid", "\n  99999 "]);
}
