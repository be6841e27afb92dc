//! Sharing the cores between runs side by side and threads within a run.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::Ordering;
use std::thread;

use parkmc_core::base::RunError;
use parkmc_core::engine::checkpoint::Checkpoints;
use parkmc_results::{ResultsError, Run};
use parkmc_transport::threads;

use crate::pace::PaceWatch;
use crate::saved::{Saved, follow_renumbering};
use crate::task::{Listeners, Placement};
use crate::{Plan, Task, cores, message_prices};

/// How the command line wants the machine used.
#[derive(Clone, Copy, Debug, Default)]
pub struct Resources<'a> {
    /// Workers within one run.
    pub workers: Option<usize>,
    /// Runs side by side.
    pub jobs: Option<usize>,
    /// Whether efficiencies by the clock are wanted. Runs then go one at a time, and the serial engine is timed beside them.
    pub timed: bool,
    /// How unfinished runs are saved, if at all. Its path is a folder.
    pub checkpoints: Option<Checkpoints<'a>>,
}

/// Is told how a sweep is going.
pub trait Watcher: Sync {
    /// So many runs are to be done.
    fn started(&self, _runs: usize) {}

    /// This much more of the whole, which is 1, is done.
    fn advanced(&self, share: f64);

    /// A run has ended, well or badly.
    fn ended(&self);

    /// A run has failed. The others go on.
    fn failed(&self, _failure: &Failure) {}

    /// Something was wrong, and has been worked round.
    fn warn(&self, message: &str) {
        eprintln!("warning: {message}");
    }
}

impl Watcher for () {
    fn advanced(&self, _: f64) {}

    fn ended(&self) {}
}

/// A run that did not finish.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Which.
    pub task: Task,
    /// Why.
    pub error: RunError,
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "case {}, replica {} failed: {}", self.task.case, self.task.replica, self.error)
    }
}

/// Runs that have the same number of workers, and so many at a time.
pub(crate) struct Batch {
    pub workers: usize,
    pub jobs: usize,
    pub tasks: Vec<Task>,
}

/// Divides `slots` (cores or ranks) among the tasks. Whole runs side by side waste nothing, so a run gets several
/// workers only if asked, or if there are more slots than runs; on ranks, or if it is timed, it gets all
/// that it can use.
pub(crate) fn batches(
    plan: &Plan,
    tasks: &[Task],
    resources: Resources<'_>,
    slots: usize,
    on_ranks: bool,
) -> Vec<Batch> {
    let spread = on_ranks || resources.timed;
    let side_by_side = resources.jobs.unwrap_or(if spread { 1 } else { slots }).min(tasks.len()).max(1);
    let workers_of = |task: &Task| {
        let case = &plan.cases()[task.case];
        resources.workers.or(case.case.workers).unwrap_or(slots / side_by_side).clamp(1, case.engine.domains())
    };
    if resources.jobs.map_or(resources.timed, |jobs| jobs == 1) {
        // One at a time, in the order given.
        let stretches = tasks.chunk_by(|a, b| workers_of(a) == workers_of(b));
        return stretches
            .map(|tasks| Batch { workers: workers_of(&tasks[0]), jobs: 1, tasks: tasks.to_vec() })
            .collect();
    }
    let mut by_workers: BTreeMap<usize, Vec<Task>> = BTreeMap::new();
    for task in tasks {
        by_workers.entry(workers_of(task)).or_default().push(*task);
    }
    // Ranks have their own memories.
    let most_jobs = if on_ranks { usize::MAX } else { plan.fitting_in_memory() };
    let batch = |(workers, tasks): (usize, Vec<Task>)| Batch {
        workers,
        jobs: resources.jobs.unwrap_or((slots / workers).min(most_jobs)).clamp(1, tasks.len()),
        tasks,
    };
    by_workers.into_iter().map(batch).collect()
}

/// Turns one run's share of itself into the watcher's steps of the whole.
pub(crate) struct Meter<'a> {
    watcher: &'a dyn Watcher,
    weight: f64,
    reported: Mutex<f64>,
}

impl<'a> Meter<'a> {
    pub fn new(watcher: &'a dyn Watcher, weight: f64) -> Self {
        Self { watcher, weight, reported: Mutex::new(0.0) }
    }

    pub fn reach(&self, share: f64) {
        let before = std::mem::replace(&mut *self.reported.lock().expect("a meter does not panic"), share);
        self.watcher.advanced((share - before) * self.weight);
    }

    pub fn end(self) {
        self.reach(1.0);
        self.watcher.ended();
    }
}

/// See [`Placement::timed`].
pub(crate) fn wants_timings(plan: &Plan, resources: Resources<'_>) -> Option<bool> {
    plan.workflow().timed().or(resources.timed.then_some(true))
}

pub(crate) fn total_weight(plan: &Plan, tasks: &[Task]) -> f64 {
    tasks.iter().map(|task| plan.cases()[task.case].weight()).sum()
}

/// Does the tasks on this machine's cores, and hands each finished run to `keep`, a second time if timings are added to it. A run that fails does not stop the
/// others; an error from `keep` does, and so does the checkpoints' stop flag.
pub fn run_on_threads(
    plan: &Plan,
    tasks: &[Task],
    resources: Resources<'_>,
    watcher: &dyn Watcher,
    keep: impl FnMut(Run) -> Result<(), ResultsError> + Send,
) -> Result<Vec<Failure>, ResultsError> {
    follow_renumbering(plan, resources.checkpoints);
    PaceWatch::during(plan, watcher, |watch| run_watched(plan, tasks, resources, watcher, watch, keep))
}

fn run_watched(
    plan: &Plan,
    tasks: &[Task],
    resources: Resources<'_>,
    watcher: &dyn Watcher,
    watch: &PaceWatch,
    keep: impl FnMut(Run) -> Result<(), ResultsError> + Send,
) -> Result<Vec<Failure>, ResultsError> {
    let cores = cores();
    let whole = total_weight(plan, tasks);
    // Messages must be timed before anything else runs.
    for case in tasks.iter().map(|task| &plan.cases()[task.case].case).filter(|case| case.projected) {
        message_prices(&case.cost_profile, watcher);
    }
    let keep = Mutex::new(keep);
    let failures = Mutex::new(Vec::new());
    let batches = batches(plan, tasks, resources, cores, false);
    let most_workers = batches.iter().map(|batch| batch.workers).max().unwrap_or(0);
    if wants_timings(plan, resources) == Some(true) && most_workers > cores {
        watcher.warn(&format!(
            "runs on {most_workers} workers share {cores} of the cores, so their efficiency is not measured"
        ));
    }
    for batch in batches {
        let placement = Placement {
            workers: batch.workers,
            transport: if batch.workers == 1 { "inline" } else { "threads" },
            is_undisturbed: batch.jobs == 1 && batch.workers <= cores,
            timed: wants_timings(plan, resources),
        };
        let queue = Mutex::new(batch.tasks.iter());
        let stopped = || resources.checkpoints.is_some_and(|checkpoints| checkpoints.stop.load(Ordering::Relaxed));
        let next = || queue.lock().expect("the queue does not panic").next().copied().filter(|_| !stopped());
        let job = || -> Result<(), ResultsError> {
            while let Some(task) = next() {
                let case = &plan.cases()[task.case];
                let meter = Meter::new(watcher, case.weight() / whole);
                let saved = Saved::new(case, task.replica, resources.checkpoints);
                let store = |run: Run| {
                    let kept = keep.lock().expect("keeping a run does not panic")(run);
                    kept.map(|()| saved.discard()).inspect_err(|_| while next().is_some() {})
                };
                let placement = case.placement_of(&saved, placement, watcher);
                let outcome = watch.follow(task, |pace| {
                    let listeners = Listeners { progress: &|share| meter.reach(share), pace, watcher, abandon: None };
                    threads::run(batch.workers, |link| case.work(task.replica, link, &saved, listeners))
                });
                let mut run = outcome.map(|outcome| case.run_of(task.replica, outcome, placement));
                if let Ok(untimed) = &mut run
                    && case.wants_timings(placement)
                {
                    store(untimed.clone())?;
                    run = case.add_timings(untimed, placement, &saved, watcher, &|| saved.is_told_to_stop()).and(run);
                }
                meter.end();
                match run {
                    Ok(run) => store(run)?,
                    Err(RunError::Interrupted) => {}
                    Err(error) => failures.lock().expect("a list does not panic").push(Failure { task, error }),
                }
            }
            Ok(())
        };
        thread::scope(|scope| {
            let others: Vec<_> = (1..batch.jobs).map(|_| scope.spawn(job)).collect();
            others.into_iter().fold(job(), |first, other| first.and(other.join().expect("a run's panic is caught")))
        })?;
    }
    Ok(failures.into_inner().expect("a list does not panic"))
}
