//! The steps of one task, which are the same on threads and on ranks: run, store, add timings, store again.

use std::cell::{Cell, RefCell};
use std::sync::atomic::AtomicBool;

use parkmc_core::base::RunError;
use parkmc_core::engine::Outcome;
use parkmc_core::engine::checkpoint::Checkpoints;
use parkmc_results::Run;

use crate::pace::PaceWatch;
use crate::saved::Saved;
use crate::task::{Listeners, Placement};
use crate::watcher::Meter;
use crate::{Plan, PlannedCase, Task, Watcher, snapshots};

/// What the runs of one batch share.
#[derive(Clone, Copy)]
pub(crate) struct BatchContext<'a> {
    pub plan: &'a Plan,
    pub placement: Placement,
    pub checkpoints: Option<Checkpoints<'a>>,
    pub watcher: &'a dyn Watcher,
    /// The weight of all tasks, for the progress bar.
    pub total_weight: f64,
    /// Once this is set, the present run is of no more use.
    pub abandon: Option<&'a AtomicBool>,
}

/// What differs between threads and ranks.
pub(crate) trait Backend {
    type Error;

    /// Runs the engine on the workers.
    fn simulate(&mut self, execution: &Execution<'_>, listeners: Listeners<'_>) -> Result<Outcome, RunError>;

    /// Stores a run. One that is not final comes again with its timings.
    fn store(&mut self, run: Run, is_final: bool) -> Result<(), Self::Error>;

    /// Is called often during a projection, so that other runs need not wait for its end.
    fn attend(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

/// Why a task was not completed.
pub(crate) enum ExecutionError<E> {
    /// The run itself failed or was interrupted.
    Run(RunError),
    /// The backend failed, through no fault of the run.
    Backend(E),
}

/// A task that is under way.
pub(crate) struct Execution<'a> {
    context: BatchContext<'a>,
    pub task: Task,
    pub case: &'a PlannedCase,
    pub saved: Saved<'a>,
    pub meter: Meter<'a>,
}

impl<'a> Execution<'a> {
    pub fn new(context: BatchContext<'a>, task: Task) -> Self {
        let case = &context.plan.cases()[task.case];
        let meter = Meter::new(context.watcher, case.weight() / context.total_weight);
        let saved = Saved::new(case, task.replica, context.checkpoints);
        Self { context, task, case, saved, meter }
    }

    pub fn complete<B: Backend>(&self, backend: &mut B, watch: &PaceWatch) -> Result<(), ExecutionError<B::Error>> {
        let BatchContext { watcher, abandon, .. } = self.context;
        let placement = self.case.placement_of(&self.saved, self.context.placement, watcher);
        let progress = |share| self.meter.reach(share);
        let outcome = watch.follow(self.task, |pace| {
            backend.simulate(self, Listeners { progress: &progress, pace, watcher, abandon })
        });
        let outcome = outcome.map_err(ExecutionError::Run)?;
        let mut run = self.run_of(outcome, placement);
        if self.case.wants_timings(placement) {
            // Timings can take longer than the run, which must not be lost if they are cut short.
            backend.store(run.clone(), false).map_err(ExecutionError::Backend)?;
            self.add_timings(&mut run, placement, backend)?;
        }
        self.meter.end();
        backend.store(run, true).map_err(ExecutionError::Backend)
    }

    pub fn run_of(&self, outcome: Outcome, placement: Placement) -> Run {
        self.warn_of_missing_snapshots();
        self.case.run_of(self.task.replica, outcome, placement)
    }

    /// A run that goes on from a checkpoint does not take its earlier samples again.
    fn warn_of_missing_snapshots(&self) {
        let Task { case, replica } = self.task;
        let lacks_some = |results| !self.case.has_snapshots(&snapshots::folder_in(results), replica);
        if self.saved.results_folder().is_some_and(lacks_some) {
            self.context.watcher.warn(&format!(
                "a run of case {case} has no snapshots from before its checkpoint; repeat the command to make them"
            ));
        }
    }

    fn add_timings<B: Backend>(
        &self,
        run: &mut Run,
        placement: Placement,
        backend: &mut B,
    ) -> Result<(), ExecutionError<B::Error>> {
        // A projection takes an `Fn` that returns only a flag, so the backend and its error go through cells.
        let backend = RefCell::new(backend);
        let backend_error = Cell::new(None);
        let should_stop = || match backend.borrow_mut().attend() {
            Ok(()) => self.saved.is_told_to_stop(),
            Err(error) => {
                backend_error.set(Some(error));
                true
            }
        };
        let timed = self.case.add_timings(run, placement, &self.saved, self.context.watcher, &should_stop);
        timed.map_err(ExecutionError::Run)?;
        match backend_error.take() {
            Some(error) => Err(ExecutionError::Backend(error)),
            None => Ok(()),
        }
    }
}
