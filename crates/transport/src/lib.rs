//! The ways that workers talk: [`Inline`] for a lone worker, [`threads`] within a program, and MPI between ranks.
//! [`projected`] runs any number of workers on one core, and tells how long they would take with a core each.

pub mod projected;
#[cfg(feature = "mpi")]
pub mod ranks;
pub mod threads;
mod waiting;

use std::panic::{AssertUnwindSafe, catch_unwind};

use parkmc_core::base::RunError;
use parkmc_core::comm::Transport;

/// The link of a worker that carries every domain itself.
#[derive(Clone, Copy, Debug)]
pub struct Inline;

impl Transport for Inline {
    fn worker(&self) -> usize {
        0
    }

    fn workers(&self) -> usize {
        1
    }

    fn send(&mut self, to: usize, _: &[u64]) -> Result<(), RunError> {
        Err(RunError::Failed(format!("a lone worker cannot send to worker {to}")))
    }

    fn receive(&mut self, from: usize, _: &mut Vec<u64>) -> Result<(), RunError> {
        Err(RunError::Failed(format!("a lone worker cannot receive from worker {from}")))
    }

    fn poll(&mut self, from: usize, message: &mut Vec<u64>) -> Result<bool, RunError> {
        self.receive(from, message).map(|()| true)
    }
}

/// Does `work`, and turns a panic into an error with its message.
pub fn catching<T>(work: impl FnOnce() -> Result<T, RunError>) -> Result<T, RunError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(RunError::Failed(text.unwrap_or("a worker panicked").to_owned()))
    })
}
