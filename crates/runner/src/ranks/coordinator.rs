//! Rank 0's part in a batch: it gives each task to whichever group is free, stores the runs, and keeps the checkpoints
//! of groups that do not see the results folder.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::checkpoint::{Checkpoints, Reader, Writer, verify};
use parkmc_results::{ResultsError, Run};
use parkmc_transport::ranks::Ranks;

use super::dispatch::Dispatcher;
use super::messages::{Assignment, Request, receive, receive_words, to_words};
use crate::saved::Saved;
use crate::schedule::Meter;
use crate::{Plan, Task, Watcher};

/// While it has nothing to do, the time between two looks for requests grows from the one to the other.
const SHORTEST_PAUSE: Duration = Duration::from_micros(20);
const LONGEST_PAUSE: Duration = Duration::from_millis(2);

pub struct Coordinator<'a> {
    pub all: &'a mut Ranks,
    pub plan: &'a Plan,
    pub watcher: &'a dyn Watcher,
    /// The weight of all tasks, for the progress bar.
    pub whole: f64,
    pub keep: &'a mut dyn FnMut(Run) -> Result<(), ResultsError>,
    pub checkpoints: Option<Checkpoints<'a>>,
    pub tasks: VecDeque<Task>,
    /// The other groups that are not done with the batch.
    pub groups_at_work: usize,
    pub is_interrupted: bool,
    pub looked: Instant,
}

impl<'a> Coordinator<'a> {
    fn saved(&self, task: Task) -> Saved<'a> {
        Saved::new(&self.plan.cases()[task.case], task.replica, self.checkpoints)
    }

    fn next_task(&mut self) -> Option<Task> {
        self.is_interrupted |= self.tasks.front().is_some_and(|&task| self.saved(task).is_told_to_stop());
        self.tasks.pop_front().filter(|_| !self.is_interrupted)
    }

    fn store(&mut self, run: Run) -> Result<(), RunError> {
        let saved = self.saved(Task { case: run.case, replica: run.replica });
        (self.keep)(run).map_err(|error| RunError::Failed(error.to_string()))?;
        saved.discard();
        Ok(())
    }

    fn assignment(&self, task: Task, needs_relay: bool) -> Result<Assignment, RunError> {
        let case = &self.plan.cases()[task.case];
        let saved = self.saved(task);
        let path = saved.path().filter(|path| needs_relay && path.exists());
        let has_checkpoint = match path.map(|path| verify(path, case.job(task.replica).seed, case.engine.domains())) {
            Some(Err(RunError::DamagedCheckpoint(cause))) => {
                saved.discard_as_damaged(&cause, self.watcher);
                false
            }
            verified => verified.transpose()?.is_some(),
        };
        Ok(Assignment { task, has_checkpoint })
    }

    fn assign(&mut self, leader: usize, needs_relay: bool) -> Result<(), RunError> {
        let assignment = self.next_task().map(|task| self.assignment(task, needs_relay)).transpose()?;
        self.groups_at_work -= usize::from(assignment.is_none());
        self.all.send(leader, &to_words(&assignment))
    }

    fn send_checkpoint(&mut self, leader: usize, task: Task) -> Result<(), RunError> {
        let case = &self.plan.cases()[task.case];
        let saved = self.saved(task);
        let mut reader = Reader::open(saved.path().expect("it has a checkpoint"), case.job(task.replica).seed)?;
        self.all.send(leader, &to_words(&reader.version()))?;
        (0..=case.engine.domains()).try_for_each(|_| self.all.send(leader, &reader.record()?))
    }

    fn receive_checkpoint(&mut self, leader: usize, task: Task) -> Result<(), RunError> {
        let case = &self.plan.cases()[task.case];
        let saved = self.saved(task);
        let mut writer = Writer::create(saved.path().expect("runs have checkpoints"), case.job(task.replica).seed)?;
        self.all.send(leader, &[])?;
        (0..=case.engine.domains()).try_for_each(|_| writer.record(&receive_words(self.all, leader)?))?;
        writer.commit()?;
        self.all.send(leader, &[])
    }

    fn answer(&mut self, leader: usize) -> Result<(), RunError> {
        match receive(self.all, leader)? {
            Request::NextTask { needs_relay } => self.assign(leader, needs_relay),
            Request::Store { run, is_final } => {
                if is_final {
                    Meter::new(self.watcher, self.plan.cases()[run.case].weight() / self.whole).end();
                }
                self.store(*run)
            }
            Request::Interrupted => {
                self.is_interrupted = true;
                self.groups_at_work -= 1;
                Ok(())
            }
            Request::Load(task) => self.send_checkpoint(leader, task),
            Request::Save(task) => self.receive_checkpoint(leader, task),
        }
    }

    /// Answers all that the other groups have asked; returns whether there was anything.
    fn answer_all(&mut self) -> Result<bool, RunError> {
        let mut was_asked = false;
        loop {
            let leaders = self.all.senders();
            if leaders.is_empty() {
                return Ok(was_asked);
            }
            leaders.into_iter().try_for_each(|leader| self.answer(leader))?;
            was_asked = true;
        }
    }

    /// Answers the other groups, and a thread of this rank until that ends.
    pub fn serve_with_thread(
        &mut self,
        requests: &Receiver<Request>,
        tasks: &Sender<Option<Task>>,
    ) -> Result<(), RunError> {
        let mut pause = SHORTEST_PAUSE;
        loop {
            match requests.recv_timeout(pause) {
                Ok(request @ Request::NextTask { .. }) => drop(tasks.send(self.ask(request)?)),
                Ok(request) => drop(self.ask(request)?),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            pause = if self.answer_all()? { SHORTEST_PAUSE } else { LONGEST_PAUSE.min(2 * pause) };
        }
    }

    /// Answers the other groups until all are done.
    pub fn serve_to_the_end(&mut self) -> Result<(), RunError> {
        while self.groups_at_work > 0 {
            if !self.answer_all()? {
                thread::sleep(SHORTEST_PAUSE);
            }
        }
        Ok(())
    }
}

/// For rank 0's own group.
impl Dispatcher for Coordinator<'_> {
    fn ask(&mut self, request: Request) -> Result<Option<Task>, RunError> {
        match request {
            Request::NextTask { .. } => return Ok(self.next_task()),
            Request::Store { run, .. } => self.store(*run)?,
            Request::Interrupted => self.is_interrupted = true,
            Request::Load(_) | Request::Save(_) => unreachable!("rank 0 has the checkpoints at hand"),
        }
        Ok(None)
    }

    fn attend(&mut self) -> Result<(), RunError> {
        if self.groups_at_work > 0 && self.looked.elapsed() >= LONGEST_PAUSE {
            self.answer_all()?;
            self.looked = Instant::now();
        }
        Ok(())
    }
}
