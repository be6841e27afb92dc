//! Nothing that has been computed is lost.

use std::process::{Child, Stdio};

use parkmc_core::base::random::{Bits, Stream};
use parkmc_results::{Results, Store};

use crate::support::{GROWTH, PARKMC, WorkFolder, assert_has, printed, signal, wait_until};

const LONG: &str = "model: {kind: fractal, d_over_f: 1e4}\nlattice: [128, 128]\nsample_times: [0.5, 3]\nchecks: []\ntimed: false\n\
    cases:\n\
    - sweep: {engine: [serial, relaxation, time-warp, overlap, seam, sublattice, null-event], seed: [1, 2]}\n\
    - {model: {kind: ising, beta: 0.22}, lattice: [128, 128, 128], selector: rejection, engine: {kind: conservative, lookahead: true}}";

pub fn start(work: &WorkFolder, arguments: &str) -> Child {
    work.command(PARKMC, arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// Each checkpoint that there is, with the time at which it was written.
pub fn saves(work: &WorkFolder) -> Vec<String> {
    let files = std::fs::read_dir(work.path("results/w/checkpoints")).into_iter().flatten().flatten();
    files
        .map(|file| format!("{:?} {:?}", file.file_name(), file.metadata().and_then(|file| file.modified()).ok()))
        .collect()
}

#[test]
fn kills_at_random_moments_change_no_result() {
    // The last case never ends, so every signal finds the program at work, however fast the machine is.
    let work = WorkFolder::with(&format!("{LONG}\n- {{model: {{kind: ising, beta: 0.3}}, sample_times: 1e12}}"));
    let mut stream = Stream::new(1);
    for round in 0..18 {
        let child = start(
            &work,
            &format!("run w.yaml --no-report --checkpoint-interval 0 --jobs 1 --workers {}", 1 + round % 2),
        );
        for _ in 0..=stream.below(12) {
            let before = saves(&work);
            wait_until(|| saves(&work) != before);
        }
        signal(&work, &child, ["KILL", "TERM", "INT"][round % 3]);
        let output = child.wait_with_output().unwrap();
        assert!(matches!(output.status.code(), None | Some(130)), "{output:?}");
    }
    work.write("w.yaml", LONG);
    assert!(!work.parkmc("run w.yaml --no-report", 0).contains("warning"));
    work.parkmc("run w.yaml --no-report --results whole", 0);
    assert!(work.runs("results/w") == work.runs("whole"));
}

#[test]
fn a_long_run_saves_itself_and_holds_its_folder() {
    let work = WorkFolder::with(&GROWTH.replace("0.3", "5e4").replace("32, 32", "256, 256"));
    let child = start(&work, "run w.yaml --no-report --checkpoint-interval 0.01");
    wait_until(|| work.path("results/w/checkpoints").exists());
    assert_has(&work.parkmc("run w.yaml", 2), &["in use by another parkmc"]);
    signal(&work, &child, "TERM");
    assert_has(&printed(&child.wait_with_output().unwrap(), 130), &["goes on from here"]);
    let checkpoint = std::fs::read_dir(work.path("results/w/checkpoints")).unwrap().next().unwrap().unwrap().path();
    std::fs::write(&checkpoint, &std::fs::read(&checkpoint).unwrap()[..5000]).unwrap();
    let child = start(&work, "run w.yaml --no-report");
    wait_until(|| !checkpoint.exists());
    signal(&work, &child, "INT");
    assert_has(&printed(&child.wait_with_output().unwrap(), 130), &["is cut short; its run starts again"]);
}

#[test]
fn a_run_with_early_samples_still_saves_itself_and_keeps_its_checkpoint_when_renumbered() {
    let workflow = "model: {kind: ising, beta: 0.3}\nlattice: [128, 128]\nchecks: []\n\
        sample_times: {from: 1e-3, to: 1e7, count: 200, scale: log}\n";
    let work = WorkFolder::with(workflow);
    let names = || {
        let files = std::fs::read_dir(work.path("results/w/checkpoints")).into_iter().flatten().flatten();
        files
            .map(|file| file.file_name().into_string().unwrap())
            .filter(|name| name.ends_with("point"))
            .collect::<Vec<_>>()
    };
    for (cases, ending) in [("", "-0-0.checkpoint"), ("cases: [{sample_times: 1}, {}]", "-1-0.checkpoint")] {
        work.write("w.yaml", format!("{workflow}{cases}"));
        let child = start(&work, "run w.yaml --no-report --checkpoint-interval 0.5");
        wait_until(|| names().iter().any(|name| name.ends_with(ending)));
        signal(&work, &child, "TERM");
        printed(&child.wait_with_output().unwrap(), 130);
        let key = names().into_iter().find(|name| name.ends_with(ending)).unwrap().replace(ending, "");
        assert_eq!(names().iter().filter(|name| name.starts_with(&key)).count(), 1);
    }
}

#[test]
fn after_a_full_disk_the_same_command_goes_on() {
    let work = WorkFolder::with(&format!("{GROWTH}replicas: 60\npicture: false"));
    let limited = format!("trap '' XFSZ; ulimit -f 8; exec {PARKMC} run w.yaml --no-report");
    assert_has(&printed(&work.command("sh", "-c").arg(limited).output().unwrap(), 3), &["journal.jsonl"]);
    assert!(!work.parkmc("run w.yaml --no-report", 0).contains("60 new"));
    work.parkmc("run w.yaml --no-report --results whole", 0);
    assert_eq!(work.runs("results/w"), work.runs("whole"));
}

#[test]
fn only_what_is_new_is_run_and_nothing_foreign_is_mixed_in() {
    let work = WorkFolder::with(&format!("{GROWTH}replicas: 2\nsweep: {{model.d_over_f: [10, 100]}}"));
    assert_has(&work.parkmc("run w.yaml --no-report", 0), &["(4 new"]);
    work.write("w.yaml", format!("{GROWTH}replicas: 3\nsweep: {{model.d_over_f: [10, 30, 100]}}"));
    assert_has(&work.parkmc("run w.yaml --no-report", 0), &["9 runs (5 new"]);
    assert_has(&work.parkmc("run w.yaml --no-report --set seed=2", 2), &["this workflow does not have", "--fresh"]);
    assert_has(&work.parkmc("run w.yaml --no-report", 0), &["(0 new"]);
    assert_has(&work.parkmc("run w.yaml --no-report --set seed=2 --fresh", 0), &["(9 new"]);
}

#[test]
fn a_damaged_file_is_named_and_only_its_runs_are_redone() {
    let work = WorkFolder::with(&format!("{GROWTH}replicas: 5"));
    work.parkmc("run w.yaml --no-report", 0);
    let whole = work.runs("results/w");
    for (file, redone) in [("arrays.parquet", "(1 new"), ("samples.parquet", "(5 new")] {
        let mut bytes = std::fs::read(work.path(&format!("results/w/{file}"))).unwrap();
        bytes[100] ^= 1;
        work.write(&format!("results/w/{file}"), bytes);
        assert_has(&work.parkmc("run w.yaml --no-report", 0), &[&format!("{file} is damaged"), redone]);
        assert_eq!(work.runs("results/w"), whole);
    }
}

#[test]
fn one_failing_run_does_not_end_the_rest() {
    // The first case cannot save itself, since a folder stands where its checkpoint goes.
    let work = WorkFolder::with(&format!("{GROWTH}checks: []\ncases: [{{}}, {{seed: 2}}]"));
    work.parkmc("run w.yaml --no-report --results keys", 0);
    let key = parkmc_results::Results::read(&work.path("keys")).unwrap().manifest().cases[0].key.clone();
    work.write(&format!("results/w/checkpoints/{key}-0-0.part/obstacle"), "");
    assert_has(
        &work.parkmc("run w.yaml --no-report --checkpoint-interval 0", 3),
        &["case 0, replica 0 failed", "1 run ("],
    );
}

#[test]
fn a_changed_digit_in_the_journal_is_found() {
    let work = WorkFolder::with(&format!("{GROWTH}replicas: 2"));
    work.parkmc("run w.yaml --no-report --results whole", 0);
    let (manifest, runs) = Results::read(&work.path("whole")).unwrap().into_parts();
    let events = runs[1].events;
    let mut killed = Store::open(&work.path("results/w"), manifest, false).unwrap();
    runs.into_iter().for_each(|run| killed.add(run).unwrap());
    drop(killed);
    let journal = "results/w/journal.jsonl";
    work.write(journal, work.read(journal).replace(&format!(":{events},"), &format!(":{},", events + 1)));
    assert_has(&work.parkmc("run w.yaml --no-report", 0), &["journal.jsonl:2 is damaged", "(1 new"]);
    assert_eq!(work.runs("results/w"), work.runs("whole"));
}
