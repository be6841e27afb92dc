//! Whether this process is alone or one of several MPI ranks. No other module asks.

use parkmc_results::{ResultsError, Run};
#[cfg(feature = "mpi")]
use parkmc_runner::World;
use parkmc_runner::{Calibration, Failure, Plan, PlannedCase, Resources, Task, Watcher, launched_ranks};

use crate::stop::{Status, Stop};

pub enum Launch {
    Alone,
    #[cfg(feature = "mpi")]
    Ranks(Box<World>),
}

impl Launch {
    pub fn start() -> Result<Self, Stop> {
        match launched_ranks() {
            1 => Ok(Self::Alone),
            #[cfg(feature = "mpi")]
            ranks => match World::join().ok_or_else(|| Stop::run_failed("MPI cannot be started"))? {
                world if world.ranks() == ranks => Ok(Self::Ranks(Box::new(world))),
                world => Err(Stop::bad_input(format!(
                    "{ranks} copies were launched, but MPI sees {}\n  help: use the launcher of the MPI library that parkmc was built with",
                    world.ranks()
                ))),
            },
            #[cfg(not(feature = "mpi"))]
            ranks => Err(Stop::bad_input(format!(
                "{ranks} copies were launched, but this parkmc was built without MPI, so each would run everything\n  \
                 help: build it with `--features mpi`, or leave out the launcher and use --workers"
            ))),
        }
    }

    pub fn is_alone(&self) -> bool {
        matches!(self, Self::Alone)
    }

    /// Whether this process is the one that writes and prints.
    pub fn is_first(&self) -> bool {
        match self {
            Self::Alone => true,
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => world.rank() == 0,
        }
    }

    /// Announces the error and ends the other ranks, which may be waiting for this one.
    pub fn fail(&self, stop: &Stop) -> Status {
        #[cfg(feature = "mpi")]
        if let Self::Ranks(world) = self {
            if !self.is_first() && stop.status != Status::RunFailed {
                // The first rank knows of it too, and should be the one to say so.
                std::thread::sleep(std::time::Duration::from_secs(5));
            }
            world.abort(stop.announce() as u8);
        }
        stop.announce()
    }

    /// Does the first process's tasks, and returns those that failed.
    pub fn run(
        &mut self,
        plan: &Plan,
        tasks: &[Task],
        resources: Resources<'_>,
        watcher: &dyn Watcher,
        keep: impl FnMut(Run) -> Result<(), ResultsError> + Send,
    ) -> Result<Vec<Failure>, Stop> {
        match self {
            Self::Alone => {
                parkmc_runner::run_on_threads(plan, tasks, resources, watcher, keep).map_err(Stop::run_failed)
            }
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => match parkmc_runner::run_on_ranks(world, plan, tasks, resources, watcher, keep) {
                Err(parkmc_core::RunError::Interrupted) => Err(Stop::interrupted()),
                ran => ran.map(|()| Vec::new()).map_err(Stop::run_failed),
            },
        }
    }

    /// The prices on the ranks, or else on so many threads, and what they were measured on.
    pub fn calibrate(&mut self, case: &PlannedCase, threads: usize) -> Result<(Calibration, String), Stop> {
        let (calibration, workers) = match self {
            Self::Alone => (parkmc_runner::calibrate_threads(case, threads), format!("{threads} threads")),
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => (parkmc_runner::calibrate(case, world.all()), format!("{} MPI ranks", world.ranks())),
        };
        Ok((calibration.map_err(Stop::run_failed)?, workers))
    }
}
