//! Sharing MPI ranks between runs side by side and workers within a run. Rank 0 makes the schedule, and alone needs to
//! see the results folder.

mod cluster;
mod coordinator;
mod dispatch;
mod group;
mod messages;

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::SystemTime;

use parkmc_core::base::RunError;
use parkmc_core::base::random::derive_named;
use parkmc_core::comm::Transport;
use parkmc_core::engine::checkpoint::Checkpoints;
use parkmc_results::{ResultsError, Run};
use parkmc_transport::Inline;
use parkmc_transport::ranks::{Ranks, World};
use parkmc_workflow::WorkflowError;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::execution::BatchContext;
use crate::saved::follow_renumbering;
use crate::schedule::{Batch, batches, total_weight, wants_timings};
use crate::task::Placement;
use crate::{Plan, Resources, Task, Watcher};
use cluster::{Cluster, RankResources};
use coordinator::Coordinator;
use dispatch::{Local, Remote};
use messages::{from_words, share, to_words};

/// What every rank must know of a batch.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Shape {
    workers: usize,
    groups: usize,
    is_undisturbed: bool,
}

/// Rank 0's value, on every rank. Every rank must call it, and only rank 0 calls `make`.
pub fn from_first_rank<T: Serialize + DeserializeOwned>(
    world: &mut World,
    make: impl FnOnce() -> T,
) -> Result<T, RunError> {
    share(world.all(), make)
}

/// On rank 0, what all ranks have. Every rank must call it.
fn survey(world: &mut World) -> Result<Option<Cluster>, RunError> {
    let own = to_words(&RankResources::here(world.last_rank_on_this_machine()));
    let link: &mut dyn Transport = world.all();
    let Some(messages) = link.gather(own)? else { return Ok(None) };
    let ranks = messages.iter().map(|words| from_words(words)).collect::<Result<_, _>>()?;
    Ok(Some(Cluster { ranks }))
}

/// On rank 0, refuses a plan with a run that does not fit in the memory of the ranks that these
/// resources give it. Every rank must call it.
pub fn require_room_on_ranks(
    world: &mut World,
    plan: &Plan,
    resources: Resources<'_>,
) -> Result<Result<(), WorkflowError>, RunError> {
    Ok(survey(world)?
        .map_or(Ok(()), |cluster| plan.require_room_for_results().and_then(|()| cluster.require_room(plan, resources))))
}

fn require_one_plan(world: &mut World, plan: &Plan) -> Result<(), RunError> {
    let own = plan.cases().iter().fold(0, |hash, case| derive_named(hash, &case.key()));
    if share(world.all(), || own)? == own {
        return Ok(());
    }
    Err(RunError::Failed(format!(
        "rank {} has read other cases than rank 0\n  help: give all ranks the same arguments and the same `cost_profile` file",
        world.rank()
    )))
}

/// Whether this rank sees a file that rank 0 puts beside the checkpoints. Every rank must call it.
fn sees_the_folder(all: &mut Ranks, checkpoints: Option<Checkpoints<'_>>) -> Result<bool, RunError> {
    let Some(checkpoints) = checkpoints else { return Ok(true) };
    // A name that is new is in no node's cache of the folder.
    let new_name = || format!("probe-{}", SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos());
    let name = share(all, new_name)?;
    let probe = checkpoints.path.with_file_name(name);
    let link: &mut dyn Transport = all;
    let is_ours = link.worker() == 0 && fs::write(&probe, "").is_ok();
    link.barrier()?;
    let is_seen = probe.exists();
    link.barrier()?;
    if is_ours {
        let _ = fs::remove_file(&probe);
    }
    Ok(is_seen)
}

/// The batches, each cut to the ranks and to their memory.
fn schedule(plan: &Plan, tasks: &[Task], resources: Resources<'_>, cluster: &Cluster) -> Vec<Batch> {
    let ranks = cluster.ranks.len();
    let mut all = batches(plan, tasks, resources, ranks, true);
    for batch in &mut all {
        batch.workers = batch.workers.min(ranks);
        let cases = batch.tasks.iter().map(|task| &plan.cases()[task.case]);
        let bytes = cases.map(|case| case.memory_on(batch.workers)).fold(0.0, f64::max);
        let groups = batch.jobs.min(ranks / batch.workers);
        batch.jobs =
            if resources.jobs.is_some() { groups } else { cluster.groups_that_fit(batch.workers, bytes, groups) };
    }
    all
}

/// Does rank 0's tasks on all ranks; every rank must call it. A run takes a rank for each domain as far as there are
/// any, and groups of ranks take smaller runs side by side, each the next as soon as it is free. Only rank 0 calls
/// `keep`; it gets a run a second time if timings are added to it.
///
/// An error other than an interruption is this rank's alone, while the others may be waiting for it: print it and [abort](World::abort).
pub fn run_on_ranks(
    world: &mut World,
    plan: &Plan,
    tasks: &[Task],
    resources: Resources<'_>,
    watcher: &dyn Watcher,
    mut keep: impl FnMut(Run) -> Result<(), ResultsError>,
) -> Result<(), RunError> {
    require_one_plan(world, plan)?;
    let cluster = survey(world)?;
    let crowding = cluster.as_ref().and_then(Cluster::crowding);
    let timed = wants_timings(plan, resources);
    if let Some(reason) = &crowding
        && timed == Some(true)
        && !tasks.is_empty()
    {
        watcher.warn(&format!("{reason}, so no efficiency is measured"));
    }
    let batches = cluster.map(|cluster| schedule(plan, tasks, resources, &cluster)).unwrap_or_default();
    if world.rank() == 0 {
        follow_renumbering(plan, resources.checkpoints);
    }
    let shape_of = |batch: &Batch| Shape {
        workers: batch.workers,
        groups: batch.jobs,
        is_undisturbed: crowding.is_none() && batch.jobs == 1,
    };
    let shapes: Vec<Shape> = share(world.all(), || batches.iter().map(shape_of).collect())?;
    let needs_relay = !sees_the_folder(world.all(), resources.checkpoints)?;
    if needs_relay && plan.cases().iter().any(|case| case.wants_snapshots(0)) {
        watcher.warn("not all ranks see the results folder, so each run's snapshots stay on its first rank's machine");
    }
    let total_weight = total_weight(plan, tasks);
    for (number, shape) in shapes.into_iter().enumerate() {
        let placement =
            Placement { workers: shape.workers, transport: "mpi", is_undisturbed: shape.is_undisturbed, timed };
        let checkpoints = resources.checkpoints;
        let context = BatchContext { plan, placement, checkpoints, watcher, total_weight, abandon: None };
        let mut is_interrupted = false;
        match world.split(shape.workers, shape.groups) {
            // This rank is left over.
            None => {}
            Some((_, mut link)) if link.worker() != 0 => group::follow(context, &mut link)?,
            Some((0, mut link)) => {
                let mut coordinator = Coordinator::new(world.all(), context, &mut keep, &batches[number]);
                coordinate(&mut coordinator, context, &mut link)?;
                is_interrupted = coordinator.is_interrupted;
            }
            Some((_, mut link)) => {
                // Rank 0 shows the progress of these runs when they end.
                let context = BatchContext { total_weight: 1.0, ..context };
                group::lead(context, &mut link, &mut Remote::new(world.all(), needs_relay))?;
            }
        }
        if (world.all() as &mut dyn Transport).any(is_interrupted)? {
            return Err(RunError::Interrupted);
        }
    }
    Ok(())
}

/// Rank 0 both works and answers the others. A run on one rank needs no MPI, so it can have a thread of its own, and
/// nobody waits for it.
fn coordinate(coordinator: &mut Coordinator<'_>, context: BatchContext<'_>, link: &mut Ranks) -> Result<(), RunError> {
    if link.workers() > 1 || coordinator.groups_at_work == 0 {
        group::lead(context, link, coordinator)?;
        return coordinator.serve_to_the_end();
    }
    let abandon = AtomicBool::new(false);
    let context = BatchContext { abandon: Some(&abandon), ..context };
    thread::scope(|scope| {
        let (request_sender, requests) = mpsc::channel();
        let (task_sender, tasks) = mpsc::channel();
        let worker =
            scope.spawn(move || group::lead(context, &mut Inline, &mut Local { requests: request_sender, tasks }));
        if let Err(error) = coordinator.serve_with_thread(&requests, &task_sender) {
            // The scope waits for the worker, which must not go on to the end of its run.
            abandon.store(true, Ordering::Relaxed);
            return Err(error);
        }
        worker.join().expect("a run's panic is caught")
    })?;
    coordinator.serve_to_the_end()
}
