//! What a cluster does to a job: limits, signals, unlike nodes and their file systems. It needs Linux, MPI and strace.

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use parkmc_results::Results;

use crate::mpi::{job, job_of_scripts, launch, mpirun};
use crate::support::{GROWTH, PARKMC, WorkFolder, assert_has, printed, signal, wait_until};

/// Some seconds for each run.
const LONG: &str = "model: {kind: fractal, d_over_f: 1e5}\nlattice: [1024, 1024]\nsample_times: [0.1, 1]\nchecks: []\n";

fn start(mut command: Command) -> Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn checkpoints(work: &WorkFolder, folder: &str) -> usize {
    let files = std::fs::read_dir(work.path(folder).join("checkpoints")).into_iter().flatten().flatten();
    files.filter(|file| file.path().extension().is_some_and(|ending| ending == "checkpoint")).count()
}

fn stored_runs(work: &WorkFolder) -> usize {
    std::fs::read_to_string(work.path("results/w/journal.jsonl")).map_or(0, |journal| journal.lines().count())
}

fn has_figure(work: &WorkFolder, name: &str) -> bool {
    Results::read(&work.path("results/w")).unwrap().runs()[0].figures.contains_key(name)
}

#[test]
fn the_serial_engine_runs_only_if_asked_and_only_on_a_core_for_each_rank() {
    let work = WorkFolder::with(&format!("{GROWTH}engine: {{kind: sublattice, domains: 2}}"));
    printed(&mpirun(&work, 2, "run w.yaml --no-report"), 0);
    assert!(!has_figure(&work, "serial_seconds"));
    work.write("mixed.yaml", work.read("w.yaml") + "\nname: w\ncases: [{}, {seed: 2, projected: true}]");
    printed(&mpirun(&work, 2, "run mixed.yaml --no-report --fresh"), 0);
    assert!(!has_figure(&work, "serial_seconds"));
    let timed = "run w.yaml --no-report --fresh --set timed=true";
    printed(&mpirun(&work, 2, timed), 0);
    assert_eq!(has_figure(&work, "efficiency_measured"), parkmc_runner::cores() > 1);
    let crowded = launch(&work, "taskset -c 0").args(["-n", "2", PARKMC]).args(timed.split(' ')).output().unwrap();
    assert_has(&printed(&crowded, 0), &["2 ranks share 1 core"]);
    assert!(!has_figure(&work, "efficiency_measured"));
}

#[test]
fn a_run_is_stored_before_the_serial_engine_is_timed_and_that_hears_a_signal() {
    let work = WorkFolder::with(&format!("{LONG}engine: {{kind: seam, domains: 2}}\ntimed: true"));
    let child = start(job(&work, 2, "run w.yaml --no-report"));
    wait_until(|| stored_runs(&work) > 0);
    signal(&work, &child, "USR1");
    assert_has(&printed(&child.wait_with_output().unwrap(), 130), &["what is done is saved"]);
    assert!(!has_figure(&work, "serial_seconds"));
}

#[test]
fn quick_runs_are_stored_while_rank_0_has_a_slow_one() {
    let cases = "cases: [{sample_times: 5e4}, {lattice: [16, 16], replicas: 6}]";
    // On groups of one rank, and of two.
    for (ranks, engine) in [(2, "serial"), (4, "{kind: sublattice, domains: 2}")] {
        let work = WorkFolder::with(&format!("{GROWTH}engine: {engine}\n{cases}").replace("32, 32", "256, 256"));
        let child = start(job(&work, ranks, "run w.yaml --no-report"));
        wait_until(|| stored_runs(&work) == 6);
        signal(&work, &child, "USR1");
        printed(&child.wait_with_output().unwrap(), 130);
        assert_eq!((work.runs("results/w").len(), checkpoints(&work, "results/w")), (6, 1));
    }
}

#[test]
fn a_job_that_is_stopped_goes_on_to_the_same_bits_on_other_ranks() {
    let work = WorkFolder::with(&format!("{LONG}engine: {{kind: seam, domains: 4}}"));
    work.parkmc("run w.yaml --no-report --results whole", 0);
    // A time limit ends `mpirun`, which soon kills the ranks.
    for (ranks, name) in [(2, "TERM"), (3, "USR1")] {
        let before = std::time::SystemTime::now();
        let child = start(job(&work, ranks, "run w.yaml --no-report --checkpoint-interval 0.1"));
        let saved_at = || work.path("results/w/checkpoints").metadata().and_then(|folder| folder.modified());
        wait_until(|| checkpoints(&work, "results/w") == 1 && saved_at().is_ok_and(|time| time > before));
        signal(&work, &child, name);
        child.wait_with_output().unwrap();
        assert_eq!(checkpoints(&work, "results/w"), 1);
    }
    assert!(!work.parkmc("run w.yaml --no-report --workers 1", 0).contains("warning"));
    assert!(work.runs("results/w") == work.runs("whole"));
}

#[test]
fn ranks_with_folders_of_their_own_resume_from_rank_0s() {
    // Two runs side by side, and then one on both ranks.
    for (rest, saved) in [("replicas: 2", 2), ("engine: {kind: seam, domains: 2}", 1)] {
        let work = WorkFolder::new();
        work.write("0/w.yaml", format!("{LONG}{rest}"));
        std::fs::create_dir(work.path("1")).unwrap();
        work.parkmc("run 0/w.yaml --no-report --results whole", 0);
        let on_two_hosts = |flags: &str| {
            job_of_scripts(&work, &[0, 1].map(|host| format!("cd {host} && exec $0 run w.yaml --no-report {flags}")))
        };
        let child = start(on_two_hosts("--checkpoint-interval 0.1"));
        wait_until(|| checkpoints(&work, "0/results/w") == saved);
        signal(&work, &child, "USR1");
        printed(&child.wait_with_output().unwrap(), 130);
        mark_wall_clocks(&work);
        assert!(!printed(&on_two_hosts("").output().unwrap(), 0).contains("warning"));
        assert!(work.runs("0/results/w") == work.runs("whole"));
        let runs = Results::read(&work.path("0/results/w")).unwrap().into_parts().1;
        assert!(runs.iter().all(|run| run.wall_seconds > 1e6), "a run has started again");
        assert_eq!(std::fs::read_dir(work.path("1")).unwrap().count(), 0);
    }
}

/// Sets the wall-clock time so far in each checkpoint to 10⁶ s, which a run that resumes then carries on.
fn mark_wall_clocks(work: &WorkFolder) {
    use parkmc_core::engine::checkpoint::{Reader, Writer};
    /// After the time, the samples taken, the events, and the headers of two sections.
    const WALL_SECONDS: usize = 9;
    for file in std::fs::read_dir(work.path("0/results/w/checkpoints")).unwrap() {
        let path = file.unwrap().path();
        let seed = u64::from_le_bytes(std::fs::read(&path).unwrap()[16..24].try_into().unwrap());
        let mut reader = Reader::open(&path, seed).unwrap();
        let mut records: Vec<Vec<u64>> = std::iter::from_fn(|| reader.record().ok()).collect();
        records[0][WALL_SECONDS] = 1e6f64.to_bits();
        let mut writer = Writer::create(&path, seed).unwrap();
        records.iter().for_each(|record| writer.record(record).unwrap());
        writer.commit().unwrap();
    }
}

#[test]
fn ranks_on_one_machine_share_its_memory() {
    let memory = parkmc_runner::this_machine().memory_bytes as f64;
    let workflow = |side: f64| {
        format!(
            "model: {{kind: ising, beta: 0.3}}\nlattice: [{side}, {side}]\nsample_times: 1\nengine: {{kind: relaxation, domains: 4}}\nselector: next-reaction"
        )
    };
    // About 70 bytes a site, so a quarter of it fits.
    let work = WorkFolder::with(&workflow((2.0 * memory / 70.0).sqrt().min(65e3).round()));
    assert_has(&printed(&mpirun(&work, 4, "check w.yaml"), 2), &["for 4 ranks on one machine"]);
}

/// A control group with a memory limit, below this program's own.
struct MemoryGroup(PathBuf);

impl MemoryGroup {
    /// `None` without the right to make one. The unit tests of control groups then stand in.
    fn new(name: &str, bytes: u64) -> Option<Self> {
        let own = std::fs::read_to_string("/proc/self/cgroup").ok()?;
        let own = own.lines().find_map(|line| line.split_once(":memory:"))?.1;
        let folder = PathBuf::from(format!("/sys/fs/cgroup/memory{own}/parkmc-{}-{name}", std::process::id()));
        std::fs::create_dir(&folder).ok()?;
        std::fs::write(folder.join("memory.limit_in_bytes"), bytes.to_string()).ok().map(|()| Self(folder))
    }

    fn script(&self, arguments: &str) -> String {
        format!("echo $$ > {}/cgroup.procs && exec $0 {arguments}", self.0.display())
    }
}

impl Drop for MemoryGroup {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir(&self.0);
    }
}

#[test]
fn a_limit_on_the_job_is_respected_and_unlike_ranks_keep_one_schedule() {
    let Some(small) = MemoryGroup::new("small", 300 << 20) else {
        return eprintln!("skipped: no control group can be made");
    };
    let work = WorkFolder::with(
        "model: {kind: ising, beta: 0.3}\nlattice: [8192, 8192]\nsample_times: 1e-5\nreplicas: 3\npicture: false",
    );
    let limited = work.command("sh", "-c").args([&small.script("check w.yaml"), PARKMC]).output().unwrap();
    assert_has(&printed(&limited, 2), &["limit allows 0.3 GiB"]);
    let run = "run w.yaml --no-report";
    printed(&job_of_scripts(&work, &[format!("exec $0 {run}"), small.script(run)]).output().unwrap(), 0);
    assert_eq!(work.runs("results/w").len(), 3);
}

fn traced(work: &WorkFolder, options: &str, arguments: &str) -> Command {
    let mut command = work.command("strace", &format!("-f -qq -o trace {options}"));
    command.arg(PARKMC).args(arguments.split(' '));
    command
}

#[test]
fn without_locks_a_second_run_is_still_kept_out() {
    let work = WorkFolder::with(LONG);
    let without_locks =
        || traced(&work, "-e trace=flock -e inject=flock:error=ENOSYS", "run w.yaml --no-report --set replicas=3");
    let first = start(without_locks());
    wait_until(|| work.path("results/w/owner.lock").exists());
    assert_has(&printed(&without_locks().output().unwrap(), 2), &["in use by another parkmc"]);
    assert_has(&printed(&first.wait_with_output().unwrap(), 0), &["a file system without locks"]);
}

#[test]
fn a_copy_is_on_the_disk_before_the_older_one_is_deleted() {
    let work = WorkFolder::with(GROWTH);
    let calls = "-y -z -e trace=fsync,fdatasync,/rename,/unlink";
    printed(&traced(&work, calls, "run w.yaml --no-report --checkpoint-interval 0").output().unwrap(), 0);
    let trace = work.read("trace");
    let mut lines = trace.lines();
    let in_order = [
        ["sync(", "results/w>"],
        ["sync(", ".part>"],
        ["rename", ".checkpoint\""],
        ["sync(", "checkpoints>"],
        ["sync(", "journal.jsonl>"],
        ["unlink", ".checkpoint\""],
        ["sync(", "runs.parquet.new>"],
        ["sync(", "results/w>"],
        ["rename", "manifest.json.new\")"],
        ["sync(", "results/w>"],
        ["rename", "manifest.json\")"],
        ["sync(", "results/w>"],
        ["unlink", "journal.jsonl"],
    ];
    for call in in_order {
        assert!(lines.any(|line| call.iter().all(|part| line.contains(part))), "no {call:?} in its place:\n{trace}");
    }
}
