//! What a release has stored opens, whole, in every later one. A fixture is never written again.

use crate::steady::{average, results};
use crate::support::{WorkFolder, assert_has, repository};

const FIXTURES: &str = "crates/cli/tests/fixtures";

pub fn with_fixture(fixture: &str, folder: &str) -> WorkFolder {
    // A fixture is named KIND-VERSION, and then its workflow unless that is the usual one.
    let workflow = format!("{}.yaml", fixture.splitn(3, '-').nth(2).unwrap_or("every-engine"));
    let work = WorkFolder::with(&std::fs::read_to_string(repository().join(FIXTURES).join(workflow)).unwrap());
    for entry in std::fs::read_dir(repository().join(FIXTURES).join(fixture)).unwrap().map(Result::unwrap) {
        work.write(&format!("{folder}/{}", entry.file_name().display()), std::fs::read(entry.path()).unwrap());
    }
    work
}

/// What must never change. Counters may, as the engines' tuning does.
#[derive(PartialEq)]
pub struct Trajectory {
    state_hash: String,
    events: u64,
    samples: Vec<f64>,
}

pub fn trajectories(work: &WorkFolder, folder: &str) -> Vec<Trajectory> {
    work.runs(folder)
        .into_iter()
        .map(|run| Trajectory { state_hash: run.state_hash, events: run.events, samples: run.samples })
        .collect()
}

#[test]
fn version_1_results_open_and_the_same_seeds_give_the_same_bits() {
    let work = with_fixture("results-1", "results/w");
    let stored = trajectories(&work, "results/w");
    assert_has(&work.parkmc("run w.yaml --no-report", 0), &["51 runs (0 new"]);
    work.parkmc("run w.yaml --no-report --results again", 0);
    assert!(trajectories(&work, "again") == stored);
    work.write(
        "results/w/manifest.json",
        work.read("results/w/manifest.json").replace("\"format_version\": 1", "\"format_version\": 99"),
    );
    assert_has(&work.parkmc("report results/w", 2), &["format version 99", "update parkmc"]);
}

/// The trajectories, once every checkpoint has been taken up.
pub fn resumed(work: &WorkFolder, flags: &str) -> Vec<Trajectory> {
    assert!(!work.parkmc(&format!("run w.yaml --no-report {flags}"), 0).contains("warning"));
    assert!(!work.path("results/w/checkpoints").exists());
    trajectories(work, "results/w")
}

#[test]
fn checkpoints_of_each_version_go_on_to_the_stored_results() {
    let stored = trajectories(&with_fixture("results-1", "stored"), "stored");
    for fixture in ["checkpoints-1", "checkpoints-2", "checkpoints-3", "checkpoints-4", "checkpoints-5"] {
        assert!(resumed(&with_fixture(fixture, "results/w/checkpoints"), "") == stored, "{fixture}");
    }
}

#[test]
fn checkpoints_whose_layout_has_changed_go_on_as_a_whole_run_does() {
    for (version, workers) in [(1, 1), (1, 2), (2, 1), (2, 2)] {
        let work = with_fixture(&format!("checkpoints-{version}-saved-differently"), "results/w/checkpoints");
        work.parkmc("run w.yaml --no-report --results whole", 0);
        assert!(resumed(&work, &format!("--workers {workers}")) == trajectories(&work, "whole"), "{version}");
    }
}

#[test]
fn spins_that_were_saved_unpacked_go_on_as_they_began() {
    let stored = trajectories(&with_fixture("results-1-packed-domains", "stored"), "stored");
    for flags in ["--workers 1", "--workers 2 --checkpoint-interval 0"] {
        assert!(
            resumed(&with_fixture("checkpoints-2-packed-domains", "results/w/checkpoints"), flags) == stored,
            "{flags}"
        );
    }
    let work = with_fixture("results-1-packed-domains", "results/w");
    assert_has(&work.parkmc("run w.yaml --no-report --set replicas=2", 0), &["8 runs (4 new"]);
}

#[test]
fn the_engines_of_version_3_go_on_to_the_stored_results_and_give_them_again() {
    let stored = trajectories(&with_fixture("results-1-serial-price", "stored"), "stored");
    for flags in ["--workers 1", "--workers 3"] {
        let work = with_fixture("checkpoints-3-serial-price", "results/w/checkpoints");
        assert!(resumed(&work, flags) == stored, "{flags}");
        work.parkmc(&format!("run w.yaml --no-report --results again {flags}"), 0);
        assert!(trajectories(&work, "again") == stored, "{flags}");
    }
}

#[test]
fn time_warp_goes_on_as_a_whole_run_does() {
    for flags in ["--workers 1", "--workers 3"] {
        let work = with_fixture("checkpoints-4-time-warp", "results/w/checkpoints");
        work.parkmc("run w.yaml --no-report --results whole", 0);
        assert!(resumed(&work, flags) == trajectories(&work, "whole"), "{flags}");
    }
}

/// Checkpoints have gone on to the stored runs, but for so many that were stored with too few independent values to
/// converge. Those go further, to the same means.
#[track_caller]
fn assert_went_on_to(work: &WorkFolder, stored: &WorkFolder, too_short: usize) {
    let resumed_runs = work.runs("results/w");
    let stored_runs = stored.runs("results/w");
    assert_eq!(resumed_runs.len(), stored_runs.len());
    let changed: Vec<_> = resumed_runs.iter().zip(&stored_runs).filter(|(now, before)| now != before).collect();
    assert_eq!(changed.len(), too_short);
    let resumed_results = results(work);
    let stored_results = results(stored);
    for (now, before) in changed {
        assert!(now.events > before.events);
        for earlier in stored_results.averages(before.case) {
            let later = average(&resumed_results, now.case, &earlier.observable);
            let agrees = (later.mean - earlier.mean).abs() <= 3.0 * earlier.standard_error;
            assert!(agrees && later.status <= earlier.status, "{earlier:?} became {later:?}");
        }
    }
}

#[test]
fn runs_in_stretches_open_and_their_checkpoints_go_on() {
    let stored = with_fixture("results-1-stretches", "results/w");
    assert_has(&stored.parkmc("run w.yaml --no-report", 0), &["(0 new", "10 converged"]);
    let work = with_fixture("checkpoints-5-stretches", "results/w/checkpoints");
    assert!(!work.parkmc("run w.yaml --no-report", 0).contains("warning"));
    assert_went_on_to(&work, &stored, 1);
    work.parkmc("run w.yaml --no-report --results whole", 0);
    assert!(work.runs("results/w") == work.runs("whole"));
}

#[test]
fn what_was_observed_opens_and_its_checkpoints_go_on() {
    let arrays = |work: &WorkFolder| work.runs("results/w").into_iter().map(|run| run.arrays).collect::<Vec<_>>();
    let stored = with_fixture("results-1-observed", "results/w");
    assert_has(&stored.parkmc("run w.yaml --no-report", 0), &["(0 new"]);
    let work = with_fixture("checkpoints-5-observed", "results/w/checkpoints");
    assert!(resumed(&work, "") == trajectories(&stored, "results/w"));
    assert!(arrays(&work) == arrays(&stored));
}

#[test]
fn tracers_and_sensitivities_open_and_their_checkpoints_go_on() {
    let stored = with_fixture("results-1-traced", "results/w");
    assert_has(&stored.parkmc("run w.yaml --no-report", 0), &["(0 new", "rate_control.leaving"]);
    let work = with_fixture("checkpoints-5-traced", "results/w/checkpoints");
    assert!(!work.parkmc("run w.yaml --no-report", 0).contains("warning"));
    assert_went_on_to(&work, &stored, 2);
}

#[test]
fn a_checkpoint_from_a_later_release_is_refused_and_kept() {
    let work = with_fixture("checkpoints-2-saved-differently", "results/w/checkpoints");
    let path = std::fs::read_dir(work.path("results/w/checkpoints")).unwrap().next().unwrap().unwrap().path();
    let mut bytes = std::fs::read(&path).unwrap();
    bytes[8] = 99;
    std::fs::write(&path, &bytes).unwrap();
    assert_has(&work.parkmc("run w.yaml --no-report", 3), &["a later release", "update parkmc"]);
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
}
