//! What a release has stored opens, whole, in every later one. A fixture is never written again.

use crate::support::{WorkFolder, assert_has, repository};

const FIXTURES: &str = "crates/cli/tests/fixtures";

fn desk_with(fixture: &str, folder: &str) -> WorkFolder {
    // A fixture is named KIND-VERSION, and then its workflow unless that is the usual one.
    let workflow = format!("{}.yaml", fixture.splitn(3, '-').nth(2).unwrap_or("every-engine"));
    let desk = WorkFolder::with(&std::fs::read_to_string(repository().join(FIXTURES).join(workflow)).unwrap());
    for entry in std::fs::read_dir(repository().join(FIXTURES).join(fixture)).unwrap().map(Result::unwrap) {
        desk.write(&format!("{folder}/{}", entry.file_name().display()), std::fs::read(entry.path()).unwrap());
    }
    desk
}

/// What must never change. Counters may, as the engines' tuning does.
fn trajectories(desk: &WorkFolder, folder: &str) -> Vec<(String, u64, Vec<f64>)> {
    desk.runs(folder).into_iter().map(|run| (run.state_hash, run.events, run.samples)).collect()
}

#[test]
fn version_1_results_open_and_the_same_seeds_give_the_same_bits() {
    let desk = desk_with("results-1", "results/w");
    let stored = trajectories(&desk, "results/w");
    assert_has(&desk.parkmc("run w.yaml --no-report", 0), &["51 runs (0 new"]);
    desk.parkmc("run w.yaml --no-report --results again", 0);
    assert!(trajectories(&desk, "again") == stored);
    desk.write(
        "results/w/manifest.json",
        desk.read("results/w/manifest.json").replace("\"format_version\": 1", "\"format_version\": 99"),
    );
    assert_has(&desk.parkmc("report results/w", 2), &["format version 99", "update parkmc"]);
}

/// The trajectories, once every checkpoint has been taken up.
fn resumed(desk: &WorkFolder, flags: &str) -> Vec<(String, u64, Vec<f64>)> {
    assert!(!desk.parkmc(&format!("run w.yaml --no-report {flags}"), 0).contains("warning"));
    assert!(!desk.path("results/w/checkpoints").exists());
    trajectories(desk, "results/w")
}

#[test]
fn checkpoints_of_each_version_go_on_to_the_stored_results() {
    let stored = trajectories(&desk_with("results-1", "stored"), "stored");
    for fixture in ["checkpoints-1", "checkpoints-2", "checkpoints-3"] {
        assert!(resumed(&desk_with(fixture, "results/w/checkpoints"), "") == stored, "{fixture}");
    }
}

#[test]
fn checkpoints_whose_layout_has_changed_go_on_as_a_whole_run_does() {
    for (version, workers) in [(1, 1), (1, 2), (2, 1), (2, 2)] {
        let desk = desk_with(&format!("checkpoints-{version}-saved-differently"), "results/w/checkpoints");
        desk.parkmc("run w.yaml --no-report --results whole", 0);
        assert!(resumed(&desk, &format!("--workers {workers}")) == trajectories(&desk, "whole"), "{version}");
    }
}

#[test]
fn spins_that_were_saved_unpacked_go_on_as_they_began() {
    let stored = trajectories(&desk_with("results-1-packed-domains", "stored"), "stored");
    for flags in ["--workers 1", "--workers 2 --checkpoint-interval 0"] {
        assert!(
            resumed(&desk_with("checkpoints-2-packed-domains", "results/w/checkpoints"), flags) == stored,
            "{flags}"
        );
    }
    let desk = desk_with("results-1-packed-domains", "results/w");
    assert_has(&desk.parkmc("run w.yaml --no-report --set replicas=2", 0), &["8 runs (4 new"]);
}

#[test]
fn the_engines_of_version_3_go_on_to_the_stored_results_and_give_them_again() {
    let stored = trajectories(&desk_with("results-1-serial-price", "stored"), "stored");
    for flags in ["--workers 1", "--workers 3"] {
        let desk = desk_with("checkpoints-3-serial-price", "results/w/checkpoints");
        assert!(resumed(&desk, flags) == stored, "{flags}");
        desk.parkmc(&format!("run w.yaml --no-report --results again {flags}"), 0);
        assert!(trajectories(&desk, "again") == stored, "{flags}");
    }
}

#[test]
fn a_checkpoint_from_a_later_release_is_refused_and_kept() {
    let desk = desk_with("checkpoints-2-saved-differently", "results/w/checkpoints");
    let path = std::fs::read_dir(desk.path("results/w/checkpoints")).unwrap().next().unwrap().unwrap().path();
    let mut bytes = std::fs::read(&path).unwrap();
    bytes[8] = 99;
    std::fs::write(&path, &bytes).unwrap();
    assert_has(&desk.parkmc("run w.yaml --no-report", 3), &["a later release", "update parkmc"]);
    assert_eq!(std::fs::read(&path).unwrap(), bytes);
}
