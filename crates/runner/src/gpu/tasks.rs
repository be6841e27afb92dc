//! Doing tasks on the GPU, as many side by side as it can take.

use std::sync::atomic::{AtomicBool, Ordering};

use parkmc_core::base::RunError;
use parkmc_core::engine::{Outcome, Progress};
use parkmc_results::{ResultsError, Run};
use parkmc_transport::{Inline, catching};

use super::{OnGpu, Simulate, backend};
use crate::execution::{BatchContext, Execution};
use crate::pace::PaceWatch;
use crate::task::Listeners;
use crate::{Failure, Task};

/// Hands each run to `keep`, and returns the failures. `most_side_by_side` is what the command line allows.
pub(crate) fn run_tasks(
    context: BatchContext<'_>,
    tasks: &[Task],
    most_side_by_side: usize,
    watch: &PaceWatch,
    keep: &mut dyn FnMut(Run) -> Result<(), ResultsError>,
) -> Result<Vec<Failure>, ResultsError> {
    let mut failures = Vec::new();
    for places in backend::batches(&on_gpu(context, tasks)) {
        for some_places in places.chunks(most_side_by_side) {
            if context.checkpoints.is_some_and(|checkpoints| checkpoints.stop.load(Ordering::Relaxed)) {
                return Ok(failures);
            }
            let batch: Vec<Task> = some_places.iter().map(|&place| tasks[place]).collect();
            failures.extend(watch.follow(batch[0], |pace| run_batch(context, &batch, watch, pace, keep))?);
        }
    }
    Ok(failures)
}

fn on_gpu<'a>(context: BatchContext<'a>, tasks: &[Task]) -> Vec<&'a OnGpu> {
    tasks.iter().map(|task| context.plan.cases()[task.case].on_gpu.as_ref().expect("the task is for the GPU")).collect()
}

/// `pace` hears of the first run, which goes in step with the others.
fn run_batch(
    context: BatchContext<'_>,
    tasks: &[Task],
    watch: &PaceWatch,
    pace: &(dyn Fn(Progress) + Sync),
    keep: &mut dyn FnMut(Run) -> Result<(), ResultsError>,
) -> Result<Vec<Failure>, ResultsError> {
    let executions: Vec<Execution<'_>> = tasks.iter().map(|&task| Execution::new(context, task)).collect();
    let cannot_store = AtomicBool::new(false);
    let work = |nth: usize, simulate: Simulate<'_>| {
        let Execution { case, task, saved, meter, .. } = &executions[nth];
        let listeners = Listeners {
            progress: &|share| meter.reach(share),
            pace: if nth == 0 { pace } else { &|_| () },
            watcher: context.watcher,
            abandon: Some(&cannot_store),
        };
        case.work_by(simulate, task.replica, &mut Inline, saved, listeners)
    };

    let mut failures = Vec::new();
    let mut stored = Ok(());
    let mut has_ended = vec![false; tasks.len()];
    let mut finish = |nth: usize, result: Result<Outcome, RunError>| {
        if std::mem::replace(&mut has_ended[nth], true) {
            return;
        }
        let execution = &executions[nth];
        execution.meter.end();
        watch.forget(execution.task);
        match result {
            Ok(outcome) if stored.is_ok() => {
                stored = keep(execution.run_of(outcome, context.placement)).map(|()| execution.saved.release());
                cannot_store.store(stored.is_err(), Ordering::Relaxed);
            }
            Ok(_) | Err(RunError::Interrupted) => {}
            Err(error) => failures.push(Failure { task: execution.task, error }),
        }
    };
    if let Err(error) = catching(|| backend::side_by_side(&on_gpu(context, tasks), &work, &mut finish)) {
        (0..tasks.len()).for_each(|nth| finish(nth, Err(error.clone())));
    }
    stored.map(|()| failures)
}
