//! Rank 0's part in a batch: it gives each task to whichever group is free, stores the runs, and keeps the checkpoints
//! of groups that do not see the results folder.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;
use parkmc_core::engine::checkpoint::{Reader, Writer, verify};
use parkmc_results::{ResultsError, Run};
use parkmc_transport::ranks::Ranks;

use super::dispatch::Dispatcher;
use super::messages::{Assignment, Request, receive, receive_words, to_words};
use crate::Task;
use crate::execution::BatchContext;
use crate::saved::Saved;
use crate::schedule::Batch;
use crate::watcher::Meter;

/// While it has nothing to do, the time between two polls for requests grows from the one to the other.
const SHORTEST_PAUSE: Duration = Duration::from_micros(20);
const LONGEST_PAUSE: Duration = Duration::from_millis(2);

pub struct Coordinator<'a> {
    all: &'a mut Ranks,
    context: BatchContext<'a>,
    keep: &'a mut dyn FnMut(Run) -> Result<(), ResultsError>,
    tasks: VecDeque<Task>,
    /// The other groups that are not done with the batch.
    pub groups_at_work: usize,
    pub is_interrupted: bool,
    last_poll: Instant,
}

impl<'a> Coordinator<'a> {
    pub fn new(
        all: &'a mut Ranks,
        context: BatchContext<'a>,
        keep: &'a mut dyn FnMut(Run) -> Result<(), ResultsError>,
        batch: &Batch,
    ) -> Self {
        Self {
            all,
            context,
            keep,
            tasks: batch.tasks.iter().copied().collect(),
            groups_at_work: batch.jobs - 1,
            is_interrupted: false,
            last_poll: Instant::now(),
        }
    }

    fn saved(&self, task: Task) -> Saved<'a> {
        Saved::new(&self.context.plan.cases()[task.case], task.replica, self.context.checkpoints)
    }

    fn next_task(&mut self) -> Option<Task> {
        self.is_interrupted |= self.tasks.front().is_some_and(|&task| self.saved(task).is_told_to_stop());
        self.tasks.pop_front().filter(|_| !self.is_interrupted)
    }

    fn store(&mut self, run: Run) -> Result<(), RunError> {
        let saved = self.saved(Task { case: run.case, replica: run.replica });
        (self.keep)(run).map_err(|error| RunError::Failed(error.to_string()))?;
        saved.release();
        Ok(())
    }

    /// Whether the task has a checkpoint that is whole. A damaged one is discarded.
    fn has_sound_checkpoint(&self, task: Task) -> Result<bool, RunError> {
        let case = &self.context.plan.cases()[task.case];
        let saved = self.saved(task);
        let Some(path) = saved.path().filter(|path| path.exists()) else { return Ok(false) };
        match verify(path, case.job(task.replica).seed, case.engine.domains()) {
            Ok(_) => Ok(true),
            Err(RunError::DamagedCheckpoint(cause)) => {
                saved.discard_as_damaged(&cause, self.context.watcher);
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    fn assign(&mut self, leader: usize, needs_relay: bool) -> Result<(), RunError> {
        let assignment = match self.next_task() {
            Some(task) => Some(Assignment { task, has_checkpoint: needs_relay && self.has_sound_checkpoint(task)? }),
            None => {
                self.groups_at_work -= 1;
                None
            }
        };
        self.all.send(leader, &to_words(&assignment))
    }

    fn send_checkpoint(&mut self, leader: usize, task: Task) -> Result<(), RunError> {
        let case = &self.context.plan.cases()[task.case];
        let saved = self.saved(task);
        let mut reader = Reader::open(saved.path().expect("it has a checkpoint"), case.job(task.replica).seed)?;
        self.all.send(leader, &to_words(&reader.version()))?;
        for _ in 0..=case.engine.domains() {
            self.all.send(leader, &reader.record()?)?;
        }
        Ok(())
    }

    fn receive_checkpoint(&mut self, leader: usize, task: Task) -> Result<(), RunError> {
        let case = &self.context.plan.cases()[task.case];
        let saved = self.saved(task);
        let mut writer = Writer::create(saved.path().expect("runs have checkpoints"), case.job(task.replica).seed)?;
        self.all.send(leader, &[])?;
        for _ in 0..=case.engine.domains() {
            writer.record(&receive_words(self.all, leader)?)?;
        }
        writer.commit()?;
        self.all.send(leader, &[])
    }

    fn answer(&mut self, leader: usize) -> Result<(), RunError> {
        match receive(self.all, leader)? {
            Request::NextTask { needs_relay } => self.assign(leader, needs_relay),
            Request::Store { run, is_final } => {
                if is_final {
                    let share = self.context.plan.cases()[run.case].weight() / self.context.total_weight;
                    Meter::new(self.context.watcher, share).end();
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
            for leader in leaders {
                self.answer(leader)?;
            }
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
                Ok(request) => {
                    let has_answer = matches!(request, Request::NextTask { .. });
                    let task = self.ask(request)?;
                    if has_answer {
                        // If the thread has gone, the next pass notices.
                        let _ = tasks.send(task);
                    }
                }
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
        if self.groups_at_work > 0 && self.last_poll.elapsed() >= LONGEST_PAUSE {
            self.answer_all()?;
            self.last_poll = Instant::now();
        }
        Ok(())
    }
}
