//! A case by the clock: projected, measured, and on the serial engine.

use std::time::{Duration, Instant};

use parkmc_core::base::RunError;
use parkmc_results::Run;
use parkmc_results::suite::{EXCHANGE_SECONDS, SECONDS_PROJECTED};
use parkmc_transport::projected::{self, MessagePrices};
use parkmc_transport::{catching, threads};

use crate::PlannedCase;
use crate::pilot::{Goal, Pilot};
use crate::task::Placement;

/// How far a serial run came.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reached {
    /// The simulated time.
    pub time: f64,
    /// What that took, without setting up or sampling.
    pub seconds: f64,
    /// The events until then.
    pub events: u64,
}

/// A run by the wall clock.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measured {
    /// What it took, without setting up.
    pub seconds: f64,
    /// Its events.
    pub events: u64,
}

impl PlannedCase {
    /// Runs a replica on this thread as if each domain had a core. The run has `seconds_projected`; its `wall_seconds`
    /// are what the projection took.
    pub fn project(
        &self,
        replica: u32,
        prices: MessagePrices,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Run, RunError> {
        let started = Instant::now();
        let job = self.timing_job(replica);
        let projection =
            projected::run(self.engine.domains(), prices, should_stop, |link| self.engine.run(&job, link))?;
        let mut run = self.run_of(replica, projection.result, Placement::ALONE);
        run.wall_seconds = started.elapsed().as_secs_f64();
        run.setup_seconds = 0.0;
        SECONDS_PROJECTED.set(&mut run, projection.seconds);
        EXCHANGE_SECONDS.set(&mut run, prices.of_exchange());
        Ok(run)
    }

    /// Times a replica with a thread for each domain. It is interrupted soon after the deadline.
    pub fn measure(&self, replica: u32, deadline: Instant) -> Result<Measured, RunError> {
        let mut job = self.timing_job(replica);
        job.deadline = Some(deadline);
        let outcome = threads::run(self.most_workers(), |link| self.engine.run(&job, link))?;
        Ok(Measured { seconds: outcome.wall_seconds, events: outcome.events })
    }

    /// Follows its model and selector serially to the end, or for so long.
    pub fn follow_serially(&self, limit: Duration) -> Result<Reached, RunError> {
        let job = self.job(0);
        catching(|| {
            let mut pilot = Pilot::new(job.system, job.lattice, job.seed);
            pilot.go(Goal { effort: limit, ..Goal::time(job.end_time()) });
            let time = if pilot.is_frozen() { job.end_time() } else { pilot.time };
            Ok(Reached { time, seconds: pilot.spent.as_secs_f64(), events: pilot.firings })
        })
    }

    /// The efficiency of a run that took so many seconds with a core for each domain.
    pub(crate) fn efficiency(&self, serial_seconds: f64, seconds: f64) -> f64 {
        let shares = if self.case.domain_size.is_some() { 1 } else { self.engine.domains() };
        serial_seconds / (shares as f64 * seconds)
    }
}
