//! A case by the clock: projected, measured, and on the serial engine.

use std::time::{Duration, Instant};

use parkmc_core::{Engine, Job, RunError};
use parkmc_engine_serial::Serial;
use parkmc_results::Run;
use parkmc_transport::projected::{self, MessagePrices};
use parkmc_transport::{Inline, catching, threads};

use crate::PlannedCase;
use crate::catalog::{build_system, fastest_selectors};
use crate::task::Placement;

/// A trajectory that is raced against a limit looks at the clock about this often.
const STRETCH: Duration = Duration::from_millis(2);

const MOST_SERIAL_RUNS: usize = 15;

/// How far a serial run came.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reached {
    /// The simulated time.
    pub time: f64,
    /// What that took, without setting up or sampling.
    pub seconds: f64,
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
        let mut job = self.job(replica);
        job.picture = false;
        let projection =
            projected::run(self.engine.domains(), prices, should_stop, |link| self.engine.run(&job, link))?;
        let mut run = self.run_of(replica, projection.result, Placement::ALONE);
        run.wall_seconds = started.elapsed().as_secs_f64();
        run.setup_seconds = 0.0;
        run.figures.insert("seconds_projected".to_owned(), projection.seconds);
        run.figures.insert("exchange_seconds".to_owned(), prices.of_exchange());
        Ok(run)
    }

    /// The wall-clock seconds of a replica with a thread for each domain. It is interrupted soon after the deadline.
    pub fn measure(&self, replica: u32, deadline: Instant) -> Result<f64, RunError> {
        let mut job = self.job(replica);
        job.picture = false;
        job.deadline = Some(deadline);
        Ok(threads::run(self.engine.domains(), |link| self.engine.run(&job, link))?.wall_seconds)
    }

    /// Follows its model and selector serially to the end, or for so long.
    pub fn follow_serially(&self, limit: Duration) -> Result<Reached, RunError> {
        let job = self.job(0);
        catching(|| {
            let mut trajectory = self.system.trajectory(job.lattice, job.seed);
            let mut step = 1.0 / (self.system.facts().rates.bound() * f64::from(job.lattice.sites()));
            let mut time = 0.0;
            let started = Instant::now();
            loop {
                let stretch_started = Instant::now();
                time = job.end_time().min(time + step);
                trajectory.advance(time);
                if time == job.end_time() || started.elapsed() >= limit {
                    return Ok(Reached { time, seconds: started.elapsed().as_secs_f64() });
                }
                step *= if stretch_started.elapsed() < STRETCH { 2.0 } else { 0.5 };
            }
        })
    }

    /// The serial engine's best time on one domain's size (weak scaling) or on the whole lattice (strong).
    pub(crate) fn fastest_serial_seconds(&self, replica: u32, events: u64) -> Result<f64, RunError> {
        let parallel = self.job(replica);
        let lattice = self.case.domain_size.unwrap_or(self.case.lattice);
        let attempts = self.system.facts().rates.bound() * f64::from(parallel.lattice.sites()) * parallel.end_time();
        let mut best = f64::INFINITY;
        for selector in fastest_selectors(lattice, attempts / events.max(1) as f64) {
            let system = build_system(&self.case.model, lattice, &selector)
                .map_err(|error| RunError::Failed(error.to_string()))?;
            let job = Job::new(system.as_ref(), lattice, parallel.seed, parallel.sample_times);
            best = best.min(catching(|| Serial.run(&job, &mut Inline))?.wall_seconds);
        }
        Ok(best)
    }

    /// The median of that time over replicas, from this one on, for about so long. One domain's serial run is short and
    /// noisy beside a projection of many.
    pub(crate) fn usual_serial_seconds(&self, replica: u32, events: u64, effort: Duration) -> Result<f64, RunError> {
        let started = Instant::now();
        let mut seconds = Vec::new();
        while seconds.is_empty() || (seconds.len() < MOST_SERIAL_RUNS && started.elapsed() < effort) {
            seconds.push(self.fastest_serial_seconds(replica.wrapping_add(seconds.len() as u32), events)?);
        }
        seconds.sort_by(f64::total_cmp);
        Ok(seconds[(seconds.len() - 1) / 2].midpoint(seconds[seconds.len() / 2]))
    }

    /// The efficiency of a run that took so many seconds with a core for each domain.
    pub(crate) fn efficiency(&self, serial_seconds: f64, seconds: f64) -> f64 {
        let shares = if self.case.domain_size.is_some() { 1 } else { self.engine.domains() };
        serial_seconds / (shares as f64 * seconds)
    }
}
