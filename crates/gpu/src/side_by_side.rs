//! Many runs on the device at once. Each goes through the suite's own loop on a stack of its own, and pauses where it wants
//! steps or a census. Once all have paused, the device serves them together.

use std::collections::HashSet;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult};
use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Job, Outcome};

use crate::GpuEngine;
use crate::batch::Batch;
use crate::member::{Pause, Seat};

/// Each stack takes two of the 65,530 mappings that Linux allows a process.
const MOST_RUNS: usize = 1 << 14;
/// That is several times what keeps the largest GPU busy, and any has room for it.
const MOST_BYTES: u64 = 1 << 28;
const STACK_BYTES: usize = 1 << 18;
/// About this often the runs get control back, to save themselves or stop.
const STEPPING: Duration = Duration::from_millis(250);

/// Makes one run, as [`Engine::run`](parkmc_core::engine::Engine::run) does.
pub type Simulate<'a> = &'a dyn Fn(&Job<'_>, &mut dyn Transport) -> Result<Outcome, RunError>;

struct Filling<'a> {
    first: &'a GpuEngine,
    runs: Vec<usize>,
    bytes: u64,
    with_tables: HashSet<*const GpuEngine>,
}

impl Filling<'_> {
    fn bytes_with(&self, engine: &GpuEngine) -> u64 {
        let has_table = self.with_tables.contains(&std::ptr::from_ref(engine));
        self.bytes + engine.device_bytes() + if has_table { 0 } else { 4 * engine.table.words.len() as u64 }
    }

    fn can_take(&self, engine: &GpuEngine) -> bool {
        let has_room = self.runs.len() < MOST_RUNS && self.bytes_with(engine) <= MOST_BYTES;
        has_room && engine.shape.layout.is_some() && engine.shape == self.first.shape
    }
}

/// Given the engine of each run: the places of those that can go [side by side](side_by_side()).
pub fn batches(engines: &[&GpuEngine]) -> Vec<Vec<usize>> {
    let mut batches: Vec<Filling<'_>> = Vec::new();
    for (run, &engine) in engines.iter().enumerate() {
        let place = batches.iter().rposition(|batch| batch.can_take(engine)).unwrap_or_else(|| {
            batches.push(Filling { first: engine, runs: Vec::new(), bytes: 0, with_tables: HashSet::new() });
            batches.len() - 1
        });
        let batch = &mut batches[place];
        batch.bytes = batch.bytes_with(engine);
        batch.with_tables.insert(engine);
        batch.runs.push(run);
    }
    batches.into_iter().map(|batch| batch.runs).collect()
}

type Fiber = Coroutine<(), Pause, Result<Outcome, RunError>>;

/// Makes the runs of one of the [`batches`]. `work` is given a run's place and what simulates it. `finish` hears of each
/// run as soon as it has ended. An error is the device's, and ends all the runs that it has not heard of.
pub fn side_by_side(
    engines: &[&GpuEngine],
    work: &dyn Fn(usize, Simulate<'_>) -> Result<Outcome, RunError>,
    finish: &mut dyn FnMut(usize, Result<Outcome, RunError>),
) -> Result<(), RunError> {
    let started = Instant::now();
    let batch = &Mutex::new(Batch::new(engines)?);
    let lock = || batch.lock().expect("a panic ends the whole batch");
    let setup_share = started.elapsed().as_secs_f64() / engines.len() as f64;
    let fiber_of = |nth: usize| -> Result<Option<Fiber>, RunError> {
        let stack = DefaultStack::new(STACK_BYTES)
            .map_err(|error| RunError::Failed(format!("a run on the GPU could not get a stack: {error}")))?;
        // SAFETY: a fiber must be dropped before what it borrows. They all are, as this function ends, and before `batch`.
        Ok(Some(unsafe {
            Coroutine::with_stack_unchecked(stack, move |yielder, ()| {
                work(nth, &|job, link| Seat { batch, nth, yielder }.simulate(job, link))
            })
        }))
    };
    let mut fibers: Vec<Option<Fiber>> = (0..engines.len()).map(fiber_of).collect::<Result<_, _>>()?;

    let mut ready: Vec<usize> = (0..engines.len()).collect();
    let mut wanting_steps = Vec::new();
    while !ready.is_empty() {
        let mut wanting_census = Vec::new();
        for run in ready {
            match fibers[run].as_mut().expect("a run that has ended is not ready").resume(()) {
                CoroutineResult::Yield(Pause::ForSteps) => wanting_steps.push(run),
                CoroutineResult::Yield(Pause::ForCensus) => wanting_census.push(run),
                CoroutineResult::Yield(Pause::DeviceFailed(error)) => return Err(error),
                CoroutineResult::Return(mut result) => {
                    fibers[run] = None;
                    result.iter_mut().for_each(|outcome| outcome.setup_seconds += setup_share);
                    finish(run, result);
                }
            }
        }
        if wanting_census.is_empty() {
            step_for_a_while(&mut lock())?;
            ready = std::mem::take(&mut wanting_steps);
        } else {
            lock().take_census(&wanting_census)?;
            ready = wanting_census;
        }
    }
    Ok(())
}

fn step_for_a_while(batch: &mut Batch<'_>) -> Result<(), RunError> {
    let started = Instant::now();
    while batch.runs.iter().any(|run| run.is_under_way()) && started.elapsed() < STEPPING {
        batch.step()?;
    }
    Ok(())
}
