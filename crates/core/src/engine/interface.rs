use crate::base::RunError;
use crate::comm::Transport;
use crate::engine::{Job, Outcome};

/// A way to carry a system through time.
pub trait Engine: Send + Sync {
    /// The number of logical processors, N_p. No more workers than this are of use.
    fn domains(&self) -> usize;

    /// Does one worker's part of a run. Every worker calls it, and most engines hand over to
    /// [`drive`](crate::engine::drive).
    ///
    /// Only worker 0's outcome counts. Apart from timings, it must not depend on the number of workers.
    fn run(&self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError>;

    /// The names of what it samples beside the model's observables.
    fn observables(&self) -> &'static [&'static str] {
        &[]
    }

    /// About the memory that a run takes on all workers together, in bytes, if a site with its selector takes `per_site`.
    fn memory(&self, job: &Job<'_>, per_site: f64) -> f64 {
        f64::from(job.lattice.sites()) * per_site
    }

    /// Whether it makes random-site attempts at the bound on the rates, whatever the case's selector is.
    fn makes_attempts(&self) -> bool {
        false
    }

    /// Whether its steps have a fixed length in time, so that their cost does not follow the events.
    #[doc(hidden)]
    fn has_fixed_steps(&self) -> bool {
        self.makes_attempts()
    }

    /// Given if its time step is such a sweep, whose transition matrix can then be checked for detailed balance.
    fn random_sweep(&self) -> Option<RandomSweep> {
        None
    }

    /// Whether the counters repeat from run to run. They do not if the engine steers by the wall clock.
    fn repeatable(&self) -> bool {
        true
    }
}

/// A sweep in which the domains take turns in a uniformly random order, each with a fixed number of attempts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RandomSweep {
    /// The domains along each axis.
    pub counts: [u32; 3],
    /// The attempts of a turn.
    pub steps: u64,
}
