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
