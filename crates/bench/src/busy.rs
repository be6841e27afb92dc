//! The quickstart on a machine that has other work.

use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Instant;

use crate::runs::{Result, compare};

const BUSY_THREADS_PER_CORE: usize = 2;

fn seconds_of_the_quickstart(program: &str, flags: &[&str]) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let mut command = Command::new(program);
    command.args(["run", "quickstart", "--no-report", "--results"]).arg(folder.path()).args(flags);
    let started = Instant::now();
    let status = command.stdout(Stdio::null()).stderr(Stdio::null()).status()?;
    if status.success() { Ok(started.elapsed().as_secs_f64()) } else { Err(format!("{program}: {status}").into()) }
}

pub fn run(program: &str) -> Result<()> {
    let busy_threads = BUSY_THREADS_PER_CORE * parkmc_runner::cores();
    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        for _ in 0..busy_threads {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    std::hint::spin_loop();
                }
            });
        }
        let what = format!(
            "the quickstart beside {busy_threads} busy threads: seconds as it chooses, over those on one worker"
        );
        let as_it_chooses = || seconds_of_the_quickstart(program, &[]);
        let on_one_worker = || seconds_of_the_quickstart(program, &["--workers", "1"]);
        let compared = compare(&what, 3, as_it_chooses, on_one_worker);
        is_done.store(true, Ordering::Relaxed);
        compared
    })
}
