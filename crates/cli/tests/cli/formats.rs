//! What a release has stored opens, whole, in every later one. A fixture is never written again.

use crate::support::{Desk, assert_has, repository};

const FIXTURES: &str = "crates/cli/tests/fixtures";

fn desk_with(fixture: &str, folder: &str) -> Desk {
    let desk = Desk::with(&std::fs::read_to_string(repository().join(FIXTURES).join("every-engine.yaml")).unwrap());
    for entry in std::fs::read_dir(repository().join(FIXTURES).join(fixture)).unwrap().map(Result::unwrap) {
        desk.write(&format!("{folder}/{}", entry.file_name().display()), std::fs::read(entry.path()).unwrap());
    }
    desk
}

/// What must never change. Counters may, as the engines' tuning does.
fn trajectories(desk: &Desk, folder: &str) -> Vec<(String, u64, Vec<f64>)> {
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

#[test]
fn version_1_checkpoints_go_on_to_the_stored_results() {
    let (desk, stored) = (desk_with("checkpoints-1", "results/w/checkpoints"), desk_with("results-1", "stored"));
    assert!(!desk.parkmc("run w.yaml --no-report", 0).contains("warning"));
    assert!(!desk.path("results/w/checkpoints").exists(), "every checkpoint was taken up");
    assert!(trajectories(&desk, "results/w") == trajectories(&stored, "stored"));
}
