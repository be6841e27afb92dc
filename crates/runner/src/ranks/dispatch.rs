//! How the first rank of a group reaches the coordinator on rank 0.

use std::sync::mpsc::{Receiver, Sender};

use parkmc_core::base::RunError;
use parkmc_core::comm::{Collectives, Relay, Transport};
use parkmc_transport::ranks::Ranks;

use super::messages::{Assignment, Request, receive, receive_words, to_words};
use crate::Task;

pub trait Dispatcher {
    /// Only [`Request::NextTask`] can give a task.
    fn ask(&mut self, request: Request) -> Result<Option<Task>, RunError>;

    /// Is called often during a run.
    fn attend(&mut self) -> Result<(), RunError> {
        Ok(())
    }

    /// The way to the present task's checkpoint, if this rank does not keep it.
    fn relay(&mut self) -> Option<&mut dyn Relay> {
        None
    }
}

/// From another rank.
pub struct Remote<'a> {
    all: &'a mut Ranks,
    /// Whether this rank does not see rank 0's results folder.
    needs_relay: bool,
    task: Option<Task>,
    has_checkpoint: bool,
    is_saving: bool,
}

impl<'a> Remote<'a> {
    pub fn new(all: &'a mut Ranks, needs_relay: bool) -> Self {
        Self { all, needs_relay, task: None, has_checkpoint: false, is_saving: false }
    }

    fn task(&self) -> Task {
        self.task.expect("a checkpoint belongs to a task")
    }
}

impl Dispatcher for Remote<'_> {
    fn ask(&mut self, request: Request) -> Result<Option<Task>, RunError> {
        self.all.send(0, &to_words(&request))?;
        if !matches!(request, Request::NextTask { .. }) {
            return Ok(None);
        }
        let assignment: Option<Assignment> = receive(self.all, 0)?;
        self.task = assignment.map(|assignment| assignment.task);
        self.has_checkpoint = assignment.is_some_and(|assignment| assignment.has_checkpoint);
        Ok(self.task)
    }

    fn relay(&mut self) -> Option<&mut dyn Relay> {
        if self.needs_relay { Some(self) } else { None }
    }
}

impl Relay for Remote<'_> {
    fn open(&mut self) -> Result<Option<u64>, RunError> {
        if !self.has_checkpoint {
            return Ok(None);
        }
        self.ask(Request::Load(self.task()))?;
        receive(self.all, 0).map(Some)
    }

    fn read(&mut self) -> Result<Vec<u64>, RunError> {
        receive_words(self.all, 0)
    }

    fn write(&mut self, record: &[u64]) -> Result<(), RunError> {
        // Waiting for a turn keeps several groups' records from piling up on rank 0.
        if !self.is_saving {
            self.ask(Request::Save(self.task()))?;
            receive_words(self.all, 0)?;
            self.is_saving = true;
        }
        self.all.send(0, record)
    }

    fn commit(&mut self) -> Result<(), RunError> {
        self.is_saving = false;
        receive_words(self.all, 0).map(drop)
    }
}

/// From another thread of rank 0.
pub struct Local {
    pub requests: Sender<Request>,
    pub tasks: Receiver<Option<Task>>,
}

impl Dispatcher for Local {
    fn ask(&mut self, request: Request) -> Result<Option<Task>, RunError> {
        let has_answer = matches!(request, Request::NextTask { .. });
        self.requests.send(request).map_err(|_| RunError::PeerFailed)?;
        if has_answer { self.tasks.recv().map_err(|_| RunError::PeerFailed) } else { Ok(None) }
    }
}

/// A group's link on its first rank, which also looks after the dispatcher. A run has collective operations at least
/// ten times a second.
pub struct Attended<'a> {
    pub link: &'a mut dyn Transport,
    pub dispatcher: &'a mut dyn Dispatcher,
}

impl Transport for Attended<'_> {
    fn worker(&self) -> usize {
        self.link.worker()
    }

    fn workers(&self) -> usize {
        self.link.workers()
    }

    fn send(&mut self, to: usize, message: &[u64]) -> Result<(), RunError> {
        self.link.send(to, message)
    }

    fn receive(&mut self, from: usize, message: &mut Vec<u64>) -> Result<(), RunError> {
        self.link.receive(from, message)
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        self.link.poll(from, message)
    }

    fn idle(&mut self, passes: u32) {
        self.link.idle(passes);
    }

    fn collectives(&mut self) -> Option<&mut dyn Collectives> {
        Some(self)
    }

    fn checkpoint_relay(&mut self) -> Option<&mut dyn Relay> {
        self.dispatcher.relay()
    }
}

impl Collectives for Attended<'_> {
    fn all_reduce(&mut self, sums: &mut [u64], maxima: &mut [u64]) -> Result<(), RunError> {
        self.dispatcher.attend()?;
        self.link.all_reduce(sums, maxima, &mut Vec::new())
    }

    fn gather(&mut self, message: Vec<u64>) -> Result<Option<Vec<Vec<u64>>>, RunError> {
        self.link.gather(message)
    }
}
