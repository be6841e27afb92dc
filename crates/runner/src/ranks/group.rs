//! A group of ranks that does one run after another.

use std::cell::{Cell, RefCell};
use std::sync::atomic::AtomicBool;

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::checkpoint::Checkpoints;
use parkmc_transport::catching;

use super::dispatch::{Attended, Dispatcher};
use super::messages::Request;
use crate::pace::PaceWatch;
use crate::saved::Saved;
use crate::schedule::Meter;
use crate::task::{Listeners, Placement};
use crate::{Failure, Plan, Task, Watcher};

#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub plan: &'a Plan,
    pub placement: Placement,
    pub checkpoints: Option<Checkpoints<'a>>,
    pub watcher: &'a dyn Watcher,
    /// The weight of all tasks, for the progress bar.
    pub whole: f64,
    /// Once this is set, the present run is of no more use.
    pub abandon: Option<&'a AtomicBool>,
}

/// The first rank's task, on all ranks of the group.
fn announce(link: &mut dyn Transport, task: Option<Task>) -> Result<Option<Task>, RunError> {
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

impl Group<'_> {
    /// The part of the group's first rank.
    pub fn lead(&self, link: &mut dyn Transport, dispatcher: &mut dyn Dispatcher) -> Result<(), RunError> {
        PaceWatch::during(self.plan, self.watcher, |watch| {
            let needs_relay = dispatcher.relay().is_some();
            while let Some(task) = announce(link, dispatcher.ask(Request::NextTask { needs_relay })?)? {
                match self.lead_run(task, &mut Attended { link, dispatcher }, watch) {
                    Err(RunError::Interrupted) => return dispatcher.ask(Request::Interrupted).map(drop),
                    ran => ran?,
                }
            }
            Ok(())
        })
    }

    fn lead_run(&self, task: Task, link: &mut Attended<'_>, watch: &PaceWatch) -> Result<(), RunError> {
        let case = &self.plan.cases()[task.case];
        let meter = Meter::new(self.watcher, case.weight() / self.whole);
        let saved = Saved::new(case, task.replica, self.checkpoints);
        let placement = case.placement_of(&saved, self.placement, self.watcher);
        let outcome = watch.follow(task, |pace| {
            let listeners =
                Listeners { progress: &|share| meter.reach(share), pace, watcher: self.watcher, abandon: self.abandon };
            catching(|| case.work(task.replica, link, &saved, listeners))
        });
        let outcome = outcome.map_err(|error| blamed(task, error))?;
        let mut run = case.run_of(task.replica, outcome, placement);
        if case.wants_timings(placement) {
            link.dispatcher.ask(Request::Store { run: Box::new(run.clone()), is_final: false })?;
            // The other groups must not wait for a projection.
            let dispatcher = RefCell::new(&mut *link.dispatcher);
            let failure = Cell::new(None);
            let should_stop = || {
                dispatcher.borrow_mut().attend().map_err(|error| failure.set(Some(error))).is_err()
                    || saved.is_told_to_stop()
            };
            case.add_timings(&mut run, placement, &saved, self.watcher, &should_stop)
                .map_err(|error| blamed(task, error))?;
            failure.take().map_or(Ok(()), Err)?;
        }
        meter.end();
        link.dispatcher.ask(Request::Store { run: Box::new(run), is_final: true }).map(drop)
    }

    /// The part of any other.
    pub fn follow(&self, link: &mut dyn Transport) -> Result<(), RunError> {
        while let Some(task) = announce(link, None)? {
            let case = &self.plan.cases()[task.case];
            let saved = Saved::new(case, task.replica, self.checkpoints);
            match catching(|| case.work(task.replica, link, &saved, Listeners::NONE)) {
                Ok(_) => {}
                Err(RunError::Interrupted) => break,
                Err(error) => return Err(blamed(task, error)),
            }
        }
        Ok(())
    }
}
