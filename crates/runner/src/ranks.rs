//! Sharing MPI ranks between runs side by side and workers within a run.

use parkmc_core::checkpoint::Checkpoints;
use parkmc_core::{Progress, RunError, Transport};
use parkmc_results::{ResultsError, Run};
use parkmc_transport::catching;
use parkmc_transport::ranks::World;

use crate::pace::PaceWatch;
use crate::schedule::{Batch, Meter, batches, total_weight};
use crate::task::{Placement, Saved};
use crate::{Failure, Plan, Resources, Task, Watcher, this_machine};

/// Does rank 0's tasks on all ranks; every rank must call it. A run takes a rank for each domain as far as there are
/// any, and groups of ranks take smaller runs side by side. Only rank 0 calls `keep`.
///
/// An error other than an interruption is this rank's alone, while the others may be waiting for it: print it and [abort](World::abort).
pub fn run_on_ranks(
    world: &mut World,
    plan: &Plan,
    tasks: &[Task],
    resources: Resources<'_>,
    watcher: &dyn Watcher,
    keep: impl FnMut(Run) -> Result<(), ResultsError>,
) -> Result<(), RunError> {
    let tasks = share_tasks(world.all(), tasks)?;
    let ranks = world.all().workers();
    let mut crowded = [u64::from(world.ranks_on_this_machine() > this_machine().cores)];
    (world.all() as &mut dyn Transport).all_reduce(&mut [], &mut crowded, &mut Vec::new())?;
    let mut collector = Collector {
        plan,
        watcher,
        whole: total_weight(plan, &tasks),
        keep,
        checkpoints: resources.checkpoints,
        awaited: Vec::new(),
    };
    for mut batch in batches(plan, &tasks, resources, ranks, true) {
        batch.workers = batch.workers.min(ranks);
        batch.jobs = batch.jobs.min(ranks / batch.workers);
        let timed = batch.jobs == 1 && crowded == [0] && plan.workflow().timed() != Some(false);
        let placement = Placement { workers: batch.workers, transport: "mpi", timed };
        let ran = PaceWatch::during(plan, watcher, |watch| collector.run_batch(world, &batch, placement, watch));
        let mut interrupted = [ran?.into()];
        (world.all() as &mut dyn Transport).all_reduce(&mut [], &mut interrupted, &mut Vec::new())?;
        if interrupted != [0] {
            return Err(RunError::Interrupted);
        }
    }
    Ok(())
}

fn share_tasks(all: &mut dyn Transport, tasks: &[Task]) -> Result<Vec<Task>, RunError> {
    let mut words: Vec<u64> = tasks.iter().flat_map(|task| [task.case as u64, task.replica.into()]).collect();
    if all.worker() == 0 {
        (1..all.workers()).try_for_each(|rank| all.send(rank, &words))?;
    } else {
        all.receive(0, &mut words)?;
    }
    Ok(words
        .as_chunks()
        .0
        .iter()
        .map(|&[case, replica]| Task { case: case as usize, replica: replica as u32 })
        .collect())
}

struct Collector<'a, K> {
    plan: &'a Plan,
    watcher: &'a dyn Watcher,
    whole: f64,
    keep: K,
    checkpoints: Option<Checkpoints<'a>>,
    /// On rank 0, the other groups that have yet to say, by an empty message, that they are done with this batch.
    awaited: Vec<usize>,
}

impl<K: FnMut(Run) -> Result<(), ResultsError>> Collector<'_, K> {
    /// Returns whether this rank's group was interrupted.
    fn run_batch(
        &mut self,
        world: &mut World,
        batch: &Batch,
        placement: Placement,
        watch: &PaceWatch,
    ) -> Result<bool, RunError> {
        let Some((group, mut link)) = world.split(batch.workers, batch.jobs) else { return Ok(false) };
        let (is_root, mut interrupted) = (world.rank() == 0, false);
        self.awaited = (1..batch.jobs).filter(|_| is_root).collect();
        for &task in batch.tasks.iter().skip(group).step_by(batch.jobs) {
            let case = &self.plan.cases()[task.case];
            let (meter, saved) = (
                Meter::new(self.watcher, case.weight() / self.whole),
                Saved::new(case, task.replica, self.checkpoints),
            );
            if link.worker() == 0 {
                saved.discard_if_damaged(self.watcher);
            }
            let failed = |error| RunError::Failed(Failure { task, error }.to_string());
            let leads = link.worker() == 0;
            let mut work = |pace: &(dyn Fn(Progress) + Sync)| {
                catching(|| case.work(task.replica, &mut link, &saved, &|share| meter.reach(share), pace))
            };
            let outcome = if leads { watch.follow(task, work) } else { work(&|_| ()) };
            interrupted = outcome == Err(RunError::Interrupted);
            if interrupted {
                break;
            }
            let outcome = outcome.map_err(failed)?;
            if link.worker() == 0 {
                let run = case.record(task.replica, outcome, placement, &saved, self.watcher).map_err(failed)?;
                if is_root {
                    meter.end();
                    self.store(run)?;
                    self.collect(world.all(), batch)?;
                } else {
                    world.all().send(0, &to_words(&run))?;
                }
            }
        }
        if link.worker() == 0 && !is_root {
            world.all().send(0, &[])?;
        }
        while !self.awaited.is_empty() {
            self.collect(world.all(), batch)?;
            std::thread::yield_now();
        }
        Ok(interrupted)
    }

    /// Stores the runs that the other groups' first ranks have sent so far.
    fn collect(&mut self, all: &mut dyn Transport, batch: &Batch) -> Result<(), RunError> {
        let mut words = Vec::new();
        for group in self.awaited.clone() {
            while all.poll(group * batch.workers, &mut words)? {
                if words.is_empty() {
                    self.awaited.retain(|&other| other != group);
                    break;
                }
                let run = from_words(&words)?;
                Meter::new(self.watcher, self.plan.cases()[run.case].weight() / self.whole).end();
                self.store(run)?;
            }
        }
        Ok(())
    }

    fn store(&mut self, run: Run) -> Result<(), RunError> {
        let saved = Saved::new(&self.plan.cases()[run.case], run.replica, self.checkpoints);
        (self.keep)(run).map(|()| saved.discard()).map_err(|error| RunError::Failed(error.to_string()))
    }
}

/// The run as JSON, padded with spaces to whole words.
fn to_words(run: &Run) -> Vec<u64> {
    let mut bytes = serde_json::to_vec(run).expect("a run is plain data");
    bytes.resize(bytes.len().next_multiple_of(8), b' ');
    bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect()
}

fn from_words(words: &[u64]) -> Result<Run, RunError> {
    let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    serde_json::from_slice(&bytes).map_err(|error| RunError::Failed(format!("a rank sent a garbled run: {error}")))
}
