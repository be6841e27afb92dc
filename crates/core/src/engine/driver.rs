//! The loop that every engine shares: from sample to sample, with progress and checkpoints on the way.

use std::ops::Range;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use super::checkpoint::{self, Checkpoints, Loader, Saving};
use crate::base::{Archive, RunError};
use crate::comm::Transport;
use crate::engine::recorder::Recorder;
use crate::engine::{Job, Outcome};
use crate::model::Observe;

/// How far a step of a [`Stepper`] came.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    /// The time up to which every domain's state is final.
    pub time: f64,
    /// The events that this worker's domains committed on the way.
    pub events: u64,
}

/// One worker's part of a run. All workers get the same calls in the same order, and between calls no message may be
/// under way.
pub trait Stepper {
    /// Goes on from `now` by a cycle, or some like stretch, but not past `until`. Every worker must reach the same time.
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError>;

    /// The parts of the lattice that this worker holds, with their rims up to date.
    fn parts(&self) -> Vec<&dyn Observe>;

    /// The values of the engine's own [observables](crate::engine::Engine::observables) at a sample. `events` is the run's total
    /// so far. Worker 0's answer counts.
    fn observe(&mut self, _link: &mut dyn Transport, _events: u64) -> Result<Vec<f64>, RunError> {
        Ok(Vec::new())
    }

    /// Adds the engine's counters to the outcome. That of worker 0 counts.
    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError>;

    /// The domains that this worker carries. The workers' ranges follow each other.
    fn carried(&self) -> Range<usize>;

    /// Saves or loads what all workers share. Worker 0's is saved, and each loads it before its domains.
    fn persist_shared(&mut self, archive: &mut Archive);

    /// Saves or loads the nth of the carried domains, in a form that does not depend on the workers.
    fn persist_domain(&mut self, nth: usize, archive: &mut Archive);

    /// Restores whatever follows from the loaded state.
    fn resume(&mut self, _link: &mut dyn Transport) -> Result<(), RunError> {
        Ok(())
    }
}

/// About this often the workers ask each other whether to save or stop.
const POLL: Duration = Duration::from_millis(100);
/// Steps can grow far longer as a run goes on.
const MOST_STEPS_BETWEEN_POLLS: u64 = 256;

struct Driver<'a, 'j, P> {
    job: &'j Job<'j>,
    link: &'a mut dyn Transport,
    stepper: P,
    recorder: Recorder<'j>,
    now: f64,
    samples_taken: u64,
    /// Committed by this worker's domains.
    events: u64,
}

/// When the workers next confer. They count steps, not seconds, so that they agree.
struct Polls {
    steps_left: u64,
    steps_between: u64,
    polled: Instant,
    saved: Instant,
}

/// Runs the stepper that `build` makes, and gathers its outcome. This is the body of [`Engine::run`](crate::engine::Engine::run).
pub fn drive<P: Stepper>(
    job: &Job<'_>,
    link: &mut dyn Transport,
    build: impl FnOnce(&mut dyn Transport) -> P,
) -> Result<Outcome, RunError> {
    let recorder = Recorder::new(job);
    let mut driver = Driver { job, stepper: build(link), link, recorder, now: 0.0, samples_taken: 0, events: 0 };
    let loaded = job.checkpoints.map(|checkpoints| checkpoint::load(&mut driver, checkpoints.path, job.seed));
    if loaded.transpose()? == Some(true) {
        driver.stepper.resume(driver.link)?;
    }
    driver.recorder.start(driver.link)?;
    driver.run()?;
    let Driver { link, mut stepper, recorder, .. } = driver;
    let mut outcome = recorder.finish(link, &stepper.parts())?;
    stepper.finish(link, &mut outcome)?;
    Ok(outcome)
}

impl<P: Stepper> Driver<'_, '_, P> {
    fn run(&mut self) -> Result<(), RunError> {
        let mut polls = Polls { steps_left: 1, steps_between: 1, polled: Instant::now(), saved: Instant::now() };
        while let Some(&sample_time) = self.job.sample_times.get(self.samples_taken as usize) {
            while self.now < sample_time {
                let progress = self.stepper.advance(self.link, self.now, sample_time)?;
                self.now = progress.time;
                self.events += progress.events;
                self.recorder.reached(self.now);
                polls.steps_left -= 1;
                if polls.steps_left == 0 {
                    self.poll(&mut polls)?;
                }
            }
            let events = self.recorder.sample(self.link, &self.stepper.parts(), self.events)?;
            self.recorder.add_to_sample(self.stepper.observe(self.link, events)?);
            self.samples_taken += 1;
            // Steps that a sample has cut short say nothing of how long the next will take.
            if polls.steps_left <= MOST_STEPS_BETWEEN_POLLS {
                polls.steps_left = 1;
                polls.steps_between = 1;
            }
        }
        Ok(())
    }

    fn poll(&mut self, polls: &mut Polls) -> Result<(), RunError> {
        let Job { checkpoints, deadline, .. } = *self.job;
        let stop_flags = [self.job.stop, checkpoints.map(|checkpoints| checkpoints.stop)];
        if stop_flags.iter().all(Option::is_none) && deadline.is_none() {
            polls.steps_left = u64::MAX;
            return Ok(());
        }
        let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
        let is_told_to_stop = stop_flags.iter().flatten().any(|flag| flag.load(Ordering::Relaxed));
        let is_due = checkpoints.is_some_and(|checkpoints| polls.saved.elapsed() >= checkpoints.interval);
        let mut votes = [(is_late || is_told_to_stop).into(), is_due.into(), polls.polled.elapsed().as_nanos() as u64];
        let mut events = [self.events];
        self.link.all_reduce(&mut events, &mut votes, &mut Vec::new())?;
        (self.job.pace)(Progress { time: self.now, events: events[0] });
        let [stop, due, wait] = votes;
        if let Some(checkpoints) = checkpoints.filter(|_| stop + due > 0) {
            self.save(checkpoints, events[0])?;
            polls.saved = Instant::now();
        }
        let fitting = polls.steps_between as f64 * POLL.as_nanos() as f64 / wait.max(1) as f64;
        polls.steps_between = (fitting as u64).clamp(1, MOST_STEPS_BETWEEN_POLLS.min(4 * polls.steps_between));
        polls.steps_left = polls.steps_between;
        polls.polled = Instant::now();
        if stop > 0 { Err(RunError::Interrupted) } else { Ok(()) }
    }

    fn persist_shared(&mut self, archive: &mut Archive, events: &mut u64) {
        archive.value(&mut self.now);
        archive.value(&mut self.samples_taken);
        archive.value(events);
        self.recorder.persist(archive);
        self.stepper.persist_shared(archive);
    }

    fn save(&mut self, checkpoints: Checkpoints<'_>, mut events: u64) -> Result<(), RunError> {
        let shared = Archive::saved(|archive| self.persist_shared(archive, &mut events));
        Saving { link: self.link, stepper: &mut self.stepper, path: checkpoints.path, seed: self.job.seed }
            .save(&shared)
    }
}

impl<P: Stepper> Loader for Driver<'_, '_, P> {
    fn link(&mut self) -> &mut dyn Transport {
        self.link
    }

    fn carried(&self) -> Range<usize> {
        self.stepper.carried()
    }

    fn load_shared(&mut self, archive: &mut Archive) {
        let mut events = 0;
        self.persist_shared(archive, &mut events);
        if self.link.worker() == 0 {
            self.events = events;
        }
    }

    fn load_domain(&mut self, nth: usize, archive: &mut Archive) {
        self.stepper.persist_domain(nth, archive);
    }
}
