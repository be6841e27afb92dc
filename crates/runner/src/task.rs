//! One run: doing it, timing the serial engine beside it, and making its record.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

use parkmc_core::checkpoint::{self, Checkpoints};
use parkmc_core::{Outcome, Progress, RunError, Transport};
use parkmc_results::{Array, Run};

use crate::{PlannedCase, Watcher, message_prices};

/// The serial side of a projected efficiency is repeated for this share of the projection's time.
const SERIAL_EFFORT_SHARE: f64 = 0.1;

/// One replica of one case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

impl Placement {
    pub const ALONE: Self = Self { workers: 1, transport: "inline", timed: false };
}

fn finite(figures: Vec<(&str, f64)>) -> impl Iterator<Item = (String, f64)> {
    figures.into_iter().filter(|(_, value)| value.is_finite()).map(|(name, value)| (name.to_owned(), value))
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

    fn is_told_to_stop(&self) -> bool {
        self.place.as_ref().is_some_and(|(_, checkpoints)| checkpoints.stop.load(Ordering::Relaxed))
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
        pace: &(dyn Fn(Progress) + Sync),
    ) -> Result<Outcome, RunError> {
        let mut job = self.job(replica);
        job.checkpoints = saved.place.as_ref().map(|(path, folder)| Checkpoints { path, ..*folder });
        if link.worker() == 0 {
            job.progress = progress;
            job.pace = pace;
        }
        self.engine.run(&job, link)
    }

    /// The record of worker 0's outcome, with the efficiencies by the clock that apply. For those it runs the serial
    /// engine, and the projection. A projection that is interrupted is left out, and the run counts as missing.
    pub(crate) fn record(
        &self,
        replica: u32,
        outcome: Outcome,
        placement: Placement,
        saved: &Saved<'_>,
        watcher: &dyn Watcher,
    ) -> Result<Run, RunError> {
        let mut run = self.run_of(replica, outcome, placement);
        let is_measured = placement.timed && placement.workers > 1 && placement.workers == self.engine.domains();
        let mut figures = Vec::new();
        let mut serial_seconds = None;
        if is_measured && self.case.has_model() {
            let serial = self.fastest_serial_seconds(replica, run.events)?;
            figures.push(("serial_seconds", serial));
            figures.push(("efficiency_measured", self.efficiency(serial, run.wall_seconds)));
            serial_seconds = Some(serial);
        }
        if self.case.projected {
            let prices = message_prices(&self.case.cost_profile, watcher);
            match self.project(replica, prices, &|| saved.is_told_to_stop()) {
                Err(RunError::Interrupted) => {}
                projection => {
                    let projection = projection?;
                    let seconds = projection.figures["seconds_projected"];
                    figures.push(("seconds_projected", seconds));
                    figures.push(("exchange_seconds", prices.of_exchange()));
                    if serial_seconds.is_none() && self.case.has_model() {
                        let effort = Duration::from_secs_f64(SERIAL_EFFORT_SHARE * projection.wall_seconds);
                        serial_seconds = Some(self.usual_serial_seconds(replica, run.events, effort)?);
                    }
                    figures.extend(
                        serial_seconds.map(|serial| ("efficiency_projected", self.efficiency(serial, seconds))),
                    );
                }
            }
        }
        run.figures.extend(finite(figures));
        Ok(run)
    }

    /// The record of an outcome, and nothing more.
    pub(crate) fn run_of(&self, replica: u32, outcome: Outcome, placement: Placement) -> Run {
        let mut run = Run::default();
        run.case = self.case.number;
        run.replica = replica;
        run.seed = self.job(replica).seed;
        run.workers = placement.workers;
        run.transport = placement.transport.to_owned();
        run.wall_seconds = outcome.wall_seconds;
        run.setup_seconds = outcome.setup_seconds;
        run.events = outcome.events;
        run.state_hash = format!("{:016x}", outcome.state_hash);
        run.figures = finite(outcome.counters).collect();
        run.samples = outcome.samples;
        run.arrays = outcome
            .arrays
            .into_iter()
            .map(|array| Array { name: array.name.to_owned(), points: array.points })
            .collect();
        run
    }

    /// A rough measure of a run's length, for the progress bar.
    pub fn weight(&self) -> f64 {
        f64::from(self.case.lattice.sites()) * self.job(0).end_time()
    }
}
