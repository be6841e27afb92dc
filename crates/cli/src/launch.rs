//! Whether this program is alone or one of several MPI ranks. No other module asks.

use std::path::Path;

use parkmc_results::{ResultsError, Run};
#[cfg(feature = "mpi")]
use parkmc_runner::World;
use parkmc_runner::{Calibration, Failure, Launched, Plan, PlannedCase, Resources, Task, Watcher};

use crate::bundled::{self, Selection};
use crate::error::{Error, Status};
#[cfg(not(feature = "mpi"))]
use crate::summary;

pub enum Launch {
    Alone,
    #[cfg(feature = "mpi")]
    Ranks(Box<World>),
}

/// Whether a launcher has started this program as any copy but the first.
pub fn is_a_further_copy() -> bool {
    Launched::detect().is_some_and(|launched| launched.rank > 0)
}

#[cfg(feature = "mpi")]
fn join(launched: Launched) -> Result<Launch, Error> {
    let world = World::join().ok_or_else(|| Error::run_failed("MPI cannot be started"))?;
    let agrees = match launched.ranks {
        Some(ranks) => ranks == world.ranks(),
        None => launched.rank < world.ranks(),
    };
    if !agrees {
        return Err(Error::bad_input(format!(
            "several copies were launched, but MPI sees {}\n  \
             help: use the launcher of the MPI library that parkmc was built with; give `srun` a fitting --mpi=pmix or --mpi=pmi2",
            world.ranks()
        )));
    }
    Ok(if world.ranks() > 1 { Launch::Ranks(Box::new(world)) } else { Launch::Alone })
}

#[cfg(not(feature = "mpi"))]
fn join(launched: Launched) -> Result<Launch, Error> {
    const CURE: &str = "build it with `--features mpi`, or leave out the launcher and use --workers";
    if launched.ranks.is_none() && launched.rank == 0 {
        summary::warn(format!(
            "a launcher started this parkmc, which was built without MPI and runs alone\n  help: {CURE}"
        ));
        return Ok(Launch::Alone);
    }
    Err(Error::bad_input(format!(
        "several copies were launched, but this parkmc was built without MPI, so each would run everything\n  help: {CURE}"
    )))
}

impl Launch {
    /// Joins the other ranks, if a launcher has started any.
    pub fn start() -> Result<Self, Error> {
        Launched::detect().map_or(Ok(Self::Alone), join)
    }

    /// The workflows that the first rank finds. The others may not see its files.
    pub fn select(&mut self, argument: &Path) -> Result<Selection, Error> {
        #[cfg(feature = "mpi")]
        if let Self::Ranks(world) = self {
            let mut found = (world.rank() == 0).then(|| bundled::select(argument)).transpose()?;
            // Messages are UTF-8, and a path need not be.
            for source in found.iter_mut().flat_map(|found| &mut found.sources) {
                source.path = source.path.to_string_lossy().into_owned().into();
            }
            return parkmc_runner::from_first_rank(world, || found.expect("this is rank 0")).map_err(Error::run_failed);
        }
        bundled::select(argument)
    }

    /// Refuses a plan with a run that does not fit in the memory of the workers that these resources give it.
    #[cfg_attr(not(feature = "mpi"), expect(unused_variables, reason = "threads share one memory"))]
    pub fn require_room(&mut self, plan: &Plan, resources: Resources<'_>) -> Result<(), Error> {
        match self {
            Self::Alone => Ok(plan.require_room(1)?),
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => {
                Ok(parkmc_runner::require_room_on_ranks(world, plan, resources).map_err(Error::run_failed)??)
            }
        }
    }

    pub fn is_alone(&self) -> bool {
        matches!(self, Self::Alone)
    }

    /// Whether this rank is the one that writes and prints.
    pub fn is_first(&self) -> bool {
        match self {
            Self::Alone => true,
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => world.rank() == 0,
        }
    }

    /// Announces the error and ends the other ranks, which may be waiting for this one.
    pub fn fail(&self, error: &Error) -> Status {
        #[cfg(feature = "mpi")]
        if let Self::Ranks(world) = self {
            // The first rank knows of these too, and should be the one to say so. After a signal it stores the tables first.
            let wait_seconds = match error.kind() {
                _ if self.is_first() => 0,
                crate::ErrorKind::Interrupted => 3600,
                crate::ErrorKind::BadInput => 5,
                _ => 0,
            };
            std::thread::sleep(std::time::Duration::from_secs(wait_seconds));
            world.abort(error.announce() as u8);
        }
        error.announce()
    }

    /// Does the first rank's tasks, and returns those that failed.
    pub fn run(
        &mut self,
        plan: &Plan,
        tasks: &[Task],
        resources: Resources<'_>,
        watcher: &dyn Watcher,
        keep: impl FnMut(Run) -> Result<(), ResultsError> + Send,
    ) -> Result<Vec<Failure>, Error> {
        match self {
            Self::Alone => {
                parkmc_runner::run_on_threads(plan, tasks, resources, watcher, keep).map_err(Error::run_failed)
            }
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => match parkmc_runner::run_on_ranks(world, plan, tasks, resources, watcher, keep) {
                Err(parkmc_core::base::RunError::Interrupted) => Err(Error::interrupted()),
                ran => ran.map(|()| Vec::new()).map_err(Error::run_failed),
            },
        }
    }

    /// The costs on the ranks, or else on so many threads.
    pub fn calibrate(&mut self, case: &PlannedCase, threads: usize) -> Result<Calibration, Error> {
        let calibration = match self {
            Self::Alone => parkmc_runner::calibrate_threads(case, threads),
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => parkmc_runner::calibrate(case, world.all()),
        };
        calibration.map_err(Error::run_failed)
    }

    /// What [`calibrate`](Self::calibrate) measures on, in words.
    pub fn describe_workers(&self, threads: usize) -> String {
        match self {
            Self::Alone => format!("{threads} threads"),
            #[cfg(feature = "mpi")]
            Self::Ranks(world) => format!("{} MPI ranks", world.ranks()),
        }
    }
}
