//! Sharing the cores between runs side by side and threads within a run.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};

use parkmc_core::engine::checkpoint::Checkpoints;

use crate::pilot::free_cores;
use crate::{Plan, PlannedCase, Task};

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

/// Runs that have the same number of workers, and so many at a time.
pub(crate) struct Batch {
    pub workers: usize,
    pub jobs: usize,
    pub tasks: Vec<Task>,
}

/// The workers of each case, where there are more cores than runs and nothing is timed.
struct WorkerChoice {
    cores: usize,
    side_by_side: usize,
    free_cores: OnceCell<usize>,
    by_case: RefCell<HashMap<usize, usize>>,
}

impl WorkerChoice {
    fn new(cores: usize, side_by_side: usize) -> Self {
        Self { cores, side_by_side, free_cores: OnceCell::new(), by_case: RefCell::default() }
    }

    fn workers_for(&self, case: &PlannedCase) -> usize {
        let share_of = |cores: usize| (cores / self.side_by_side).clamp(1, case.engine.domains());
        if share_of(self.cores) == 1 {
            return 1;
        }
        let workers = share_of(*self.free_cores.get_or_init(|| free_cores(self.cores)));
        let choose = || if workers > 1 && case.gains_from(workers) { workers } else { 1 };
        *self.by_case.borrow_mut().entry(case.case.number).or_insert_with(choose)
    }
}

/// Divides `slots` (cores or ranks) among the tasks. Whole runs side by side waste nothing, so a run gets several
/// workers only if asked, or if there are more slots than runs and it gains by them; on ranks, or if it is timed, it gets all
/// that it can use.
pub(crate) fn batches(
    plan: &Plan,
    tasks: &[Task],
    resources: Resources<'_>,
    slots: usize,
    on_ranks: bool,
) -> Vec<Batch> {
    let default_jobs = if on_ranks || resources.timed { 1 } else { slots };
    let side_by_side = resources.jobs.unwrap_or(default_jobs).min(tasks.len()).max(1);
    let is_free_to_choose = !on_ranks && resources.jobs.is_none() && wants_timings(plan, resources) != Some(true);
    let choice = WorkerChoice::new(slots, side_by_side);
    let workers_of = |task: &Task| {
        let case = &plan.cases()[task.case];
        let requested = resources.workers.or(case.case.workers);
        match requested {
            Some(workers) => workers.clamp(1, case.engine.domains()),
            None if is_free_to_choose && !case.case.projected => choice.workers_for(case),
            None => (slots / side_by_side).clamp(1, case.engine.domains()),
        }
    };
    let one_at_a_time = resources.jobs.map_or(resources.timed, |jobs| jobs == 1);
    if one_at_a_time {
        // The order is kept, so that the cases take turns.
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
    let mut batches = Vec::new();
    for (workers, tasks) in by_workers {
        let fitting = (slots / workers).min(most_jobs);
        let jobs = resources.jobs.unwrap_or(fitting).clamp(1, tasks.len());
        batches.push(Batch { workers, jobs, tasks });
    }
    batches
}

/// See [`Placement::timed`](crate::task::Placement::timed).
pub(crate) fn wants_timings(plan: &Plan, resources: Resources<'_>) -> Option<bool> {
    plan.workflow().timed().or(resources.timed.then_some(true))
}

pub(crate) fn total_weight(plan: &Plan, tasks: &[Task]) -> f64 {
    tasks.iter().map(|task| plan.cases()[task.case].weight()).sum()
}
