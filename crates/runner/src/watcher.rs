//! How the caller hears of progress, warnings and failures.

use std::io::Write;
use std::sync::Mutex;

use parkmc_core::base::RunError;

use crate::Task;

/// Is told how a sweep is going.
pub trait Watcher: Sync {
    /// So many runs are to be done.
    fn started(&self, _runs: usize) {}

    /// This much more of the whole, which is 1, is done.
    fn advanced(&self, share: f64);

    /// A run has ended, well or badly.
    fn ended(&self);

    /// A run has failed. The others go on.
    fn failed(&self, _failure: &Failure) {}

    /// Something was wrong, and has been worked round.
    fn warn(&self, message: &str) {
        // A reader that has gone must not end the runs.
        let _ = writeln!(std::io::stderr(), "warning: {message}");
    }
}

impl Watcher for () {
    fn advanced(&self, _: f64) {}

    fn ended(&self) {}
}

/// A run that did not finish.
#[derive(Clone, Debug)]
pub struct Failure {
    /// Which.
    pub task: Task,
    /// Why.
    pub error: RunError,
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "case {}, replica {} failed: {}", self.task.case, self.task.replica, self.error)
    }
}

/// Turns one run's share of itself into the watcher's steps of the whole.
pub(crate) struct Meter<'a> {
    watcher: &'a dyn Watcher,
    weight: f64,
    reported: Mutex<f64>,
}

impl<'a> Meter<'a> {
    pub fn new(watcher: &'a dyn Watcher, weight: f64) -> Self {
        Self { watcher, weight, reported: Mutex::new(0.0) }
    }

    pub fn reach(&self, share: f64) {
        let before = std::mem::replace(&mut *self.reported.lock().expect("a meter does not panic"), share);
        self.watcher.advanced((share - before) * self.weight);
    }

    pub fn end(&self) {
        self.reach(1.0);
        self.watcher.ended();
    }
}
