//! One run: doing it, timing the serial engine beside it, and making its record.

use std::path::PathBuf;

use parkmc_core::checkpoint::{self, Checkpoints};
use parkmc_core::{Engine, Job, Outcome, RunError, Transport};
use parkmc_engine_serial::Serial;
use parkmc_results::{Array, Run};
use parkmc_transport::{Inline, catching};

use crate::catalog::{build_system, fastest_selectors};
use crate::{PlannedCase, Watcher};

/// One replica of one case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Task {
    /// The case's number.
    pub case: usize,
    /// The replica's number.
    pub replica: u32,
}

/// How a run was placed on the machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub workers: usize,
    pub transport: &'static str,
    /// Whether each worker had a core, nothing ran beside it, and wall-clock figures are welcome.
    pub timed: bool,
}

/// One run's checkpoint.
pub(crate) struct Saved<'a> {
    case: &'a PlannedCase,
    replica: u32,
    place: Option<(PathBuf, Checkpoints<'a>)>,
}

impl<'a> Saved<'a> {
    pub fn new(case: &'a PlannedCase, replica: u32, folder: Option<Checkpoints<'a>>) -> Self {
        let place = folder.map(|folder| (folder.path.join(case.checkpoint_name(replica)), folder));
        Self { case, replica, place }
    }

    pub fn discard(&self) {
        // Most runs never had one.
        self.place.iter().for_each(|(path, _)| drop(std::fs::remove_file(path)));
    }

    /// One from a later release is not damaged: it stays, and its run fails.
    pub fn discard_if_damaged(&self, watcher: &dyn Watcher) {
        let Some((path, _)) =
            self.place.as_ref().filter(|(path, _)| path.exists() && !checkpoint::is_from_a_later_release(path))
        else {
            return;
        };
        if let Err(error) = checkpoint::verify(path, self.case.job(self.replica).seed, self.case.engine.domains()) {
            watcher.warn(&format!("{error}; its run starts again"));
            self.discard();
        }
    }
}

impl PlannedCase {
    /// The name of a replica's checkpoint file.
    pub fn checkpoint_name(&self, replica: u32) -> String {
        format!("{}-{}-{replica}.checkpoint", self.key(), self.case.number)
    }

    /// Does one worker's part of a run.
    pub(crate) fn work(
        &self,
        replica: u32,
        link: &mut dyn Transport,
        saved: &Saved<'_>,
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Outcome, RunError> {
        let mut job = self.job(replica);
        job.checkpoints = saved.place.as_ref().map(|(path, folder)| Checkpoints { path, ..*folder });
        if link.worker() == 0 {
            job.progress = progress;
        }
        self.engine.run(&job, link)
    }

    /// The record of worker 0's outcome. Where the measured efficiency applies, it runs the serial engine for it.
    pub(crate) fn record(&self, replica: u32, outcome: Outcome, placement: Placement) -> Result<Run, RunError> {
        let mut counters = outcome.counters.clone();
        if placement.timed
            && placement.workers > 1
            && placement.workers == self.engine.domains()
            && self.case.has_model()
        {
            let serial_seconds = catching(|| self.fastest_serial_seconds(replica, outcome.events))?;
            let shares = if self.case.domain_size.is_some() { 1.0 } else { placement.workers as f64 };
            counters.push(("serial_seconds", serial_seconds));
            counters.push(("efficiency_measured", serial_seconds / (shares * outcome.wall_seconds)));
        }
        let mut run = Run::default();
        (run.case, run.replica, run.seed) = (self.case.number, replica, self.job(replica).seed);
        (run.workers, run.transport) = (placement.workers, placement.transport.to_owned());
        (run.wall_seconds, run.setup_seconds) = (outcome.wall_seconds, outcome.setup_seconds);
        run.events = outcome.events;
        run.state_hash = format!("{:016x}", outcome.state_hash);
        run.figures = counters
            .into_iter()
            .filter(|(_, value)| value.is_finite())
            .map(|(name, value)| (name.to_owned(), value))
            .collect();
        run.samples = outcome.samples;
        run.arrays = outcome
            .arrays
            .into_iter()
            .map(|array| Array { name: array.name.to_owned(), points: array.points })
            .collect();
        Ok(run)
    }

    /// The serial engine's best time on one domain's size (weak scaling) or on the whole lattice (strong).
    fn fastest_serial_seconds(&self, replica: u32, events: u64) -> Result<f64, RunError> {
        let (parallel, lattice) = (self.job(replica), self.case.domain_size.unwrap_or(self.case.lattice));
        let attempts = self.system.facts().rates.bound() * f64::from(parallel.lattice.sites()) * parallel.end_time();
        let mut best = f64::INFINITY;
        for selector in fastest_selectors(lattice, attempts / events.max(1) as f64) {
            let system = build_system(&self.case.model, lattice, &selector)
                .map_err(|error| RunError::Failed(error.to_string()))?;
            let job = Job::new(system.as_ref(), lattice, parallel.seed, parallel.sample_times);
            best = best.min(Serial.run(&job, &mut Inline)?.wall_seconds);
        }
        Ok(best)
    }

    /// A rough measure of a run's length, for the progress bar.
    pub fn weight(&self) -> f64 {
        f64::from(self.case.lattice.sites()) * self.job(0).end_time()
    }
}
