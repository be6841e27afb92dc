//! A group of ranks that does one run after another.

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::Outcome;
use parkmc_results::Run;
use parkmc_transport::catching;

use super::dispatch::{Attended, Dispatcher};
use super::messages::Request;
use crate::execution::{Backend, BatchContext, Execution, ExecutionError};
use crate::pace::PaceWatch;
use crate::saved::Saved;
use crate::task::Listeners;
use crate::{Failure, Task};

/// The first rank's task, on all ranks of the group.
fn announce(link: &mut dyn Transport, task: Option<Task>) -> Result<Option<Task>, RunError> {
    // The other ranks add zeros, so the sum is a broadcast.
    let mut words = task.map_or([0; 3], |task| [1, task.case as u64, task.replica.into()]);
    link.all_reduce(&mut words, &mut [], &mut Vec::new())?;
    let [is_task, case, replica] = words;
    Ok((is_task == 1).then_some(Task { case: case as usize, replica: replica as u32 }))
}

fn blamed(task: Task, error: RunError) -> RunError {
    match error {
        RunError::Interrupted => error,
        error => RunError::Failed(Failure { task, error }.to_string()),
    }
}

/// The part of the group's first rank.
pub fn lead(
    context: BatchContext<'_>,
    link: &mut dyn Transport,
    dispatcher: &mut dyn Dispatcher,
) -> Result<(), RunError> {
    PaceWatch::during(context.plan, context.watcher, |watch| {
        let needs_relay = dispatcher.relay().is_some();
        loop {
            let assigned = dispatcher.ask(Request::NextTask { needs_relay })?;
            let Some(task) = announce(link, assigned)? else { return Ok(()) };
            let error = match Execution::new(context, task).complete(&mut Attended { link, dispatcher }, watch) {
                Ok(()) => continue,
                Err(ExecutionError::Run(error)) => blamed(task, error),
                Err(ExecutionError::Backend(error)) => error,
            };
            if error != RunError::Interrupted {
                return Err(error);
            }
            dispatcher.ask(Request::Interrupted)?;
            return Ok(());
        }
    })
}

/// The part of any other rank.
pub fn follow(context: BatchContext<'_>, link: &mut dyn Transport) -> Result<(), RunError> {
    while let Some(task) = announce(link, None)? {
        let case = &context.plan.cases()[task.case];
        let saved = Saved::new(case, task.replica, context.checkpoints);
        match catching(|| case.work(task.replica, link, &saved, Listeners::NONE)) {
            Ok(_) => {}
            Err(RunError::Interrupted) => break,
            Err(error) => return Err(blamed(task, error)),
        }
    }
    Ok(())
}

impl Backend for Attended<'_> {
    type Error = RunError;

    fn simulate(&mut self, execution: &Execution<'_>, listeners: Listeners<'_>) -> Result<Outcome, RunError> {
        catching(|| execution.case.work(execution.task.replica, self, &execution.saved, listeners))
    }

    fn store(&mut self, run: Run, is_final: bool) -> Result<(), RunError> {
        self.dispatcher.ask(Request::Store { run: Box::new(run), is_final })?;
        Ok(())
    }

    fn attend(&mut self) -> Result<(), RunError> {
        self.dispatcher.attend()
    }
}
