//! One run of a batch, as the suite's loop of samples and checkpoints sees it.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard};

use corosensei::Yielder;
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Engine, Job, Outcome, Progress, Stepper, drive};
use parkmc_core::lattice::{Clusters, Patch, Point};
use parkmc_core::model::{Observe, Tally};

use crate::batch::{Batch, Course};
use crate::counters;
use crate::stencil::Surroundings;

/// Why a run hands control back.
pub enum Pause {
    /// It wants steps, up to its `until`.
    ForSteps,
    ForCensus,
    /// It must not be resumed.
    DeviceFailed(RunError),
}

/// A run's place in a batch. It lives on the run's own stack.
#[derive(Clone, Copy)]
pub struct Seat<'s, 'a> {
    pub batch: &'s Mutex<Batch<'a>>,
    pub nth: usize,
    pub yielder: &'s Yielder<(), Pause>,
}

impl<'s, 'a> Seat<'s, 'a> {
    pub fn simulate(self, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
        let start = job.system.start_values(job.lattice, job.seed);
        let start = start.ok_or_else(|| RunError::Failed("this selector cannot give a GPU its start".to_owned()))?;
        drive(job, link, move |_| {
            let mut batch = self.downloaded();
            batch.lattices.values_mut(self.nth).copy_from_slice(&start);
            let run = &mut batch.runs[self.nth];
            run.seed = job.seed;
            run.course = Course::default();
            run.by_process.fill(0);
            Member { seat: self, patch: Patch::whole(job.lattice), counts: job.system.properties().process_counts() }
        })
    }

    fn batch(self) -> MutexGuard<'s, Batch<'a>> {
        self.batch.lock().expect("a panic ends the whole batch")
    }

    /// With the present values on the host. A run that saves itself has a file open, so it does not wait for the others.
    fn downloaded(self) -> MutexGuard<'s, Batch<'a>> {
        let batch = self.batch;
        // A driver may need more stack than a run has.
        let download = move || batch.lock().expect("a panic ends the whole batch").lattices.download();
        if let Err(error) = self.yielder.on_parent_stack(download) {
            self.yielder.suspend(Pause::DeviceFailed(error));
        }
        self.batch()
    }
}

struct Member<'s, 'a> {
    seat: Seat<'s, 'a>,
    patch: Patch,
    /// Those that end a tally. A GPU makes no null moves.
    counts: usize,
}

impl Member<'_, '_> {
    fn go(&self, until: f64, takes_one_step: bool) -> Progress {
        let Seat { nth, yielder, .. } = self.seat;
        let events_before = {
            let run = &mut self.seat.batch().runs[nth];
            run.until = until;
            run.takes_one_step = takes_one_step;
            run.course.events
        };
        yielder.suspend(Pause::ForSteps);
        let run = &mut self.seat.batch().runs[nth];
        run.until = run.course.time;
        Progress { time: run.course.time, events: run.course.events - events_before }
    }
}

impl Stepper for Member<'_, '_> {
    fn advance(&mut self, _: &mut dyn Transport, _: f64, until: f64) -> Result<Progress, RunError> {
        Ok(self.go(until, false))
    }

    fn advance_at_most(&mut self, _: &mut dyn Transport, _: f64, until: f64, _: u64) -> Result<Progress, RunError> {
        Ok(self.go(until, true))
    }

    /// A poll costs nothing beside any step.
    fn firings_of_last_step(&self) -> u64 {
        u64::MAX
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        vec![self]
    }

    fn finish(&mut self, _: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let batch = self.seat.batch();
        let run = &batch.runs[self.seat.nth];
        counters::count(run.engine.method, run.course, run.engine.domains(), outcome);
        outcome.wall_seconds = run.seconds;
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        0..1
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        let run = &mut self.seat.batch().runs[self.seat.nth];
        archive.new_section("gpu", |archive| {
            archive.value(&mut run.course);
            archive.value(&mut run.seconds);
            archive.slice(&mut run.by_process);
        });
    }

    fn persist_domain(&mut self, _: usize, archive: &mut Archive) {
        let lattices = &mut self.seat.downloaded().lattices;
        if archive.is_loading() {
            archive.slice(lattices.values_mut(self.seat.nth));
        } else {
            archive.slice(&mut lattices.values(self.seat.nth).to_vec());
        }
    }
}

impl Observe for Member<'_, '_> {
    fn patch(&self) -> &Patch {
        &self.patch
    }

    fn tally(&self) -> Tally {
        let Seat { nth, yielder, .. } = self.seat;
        while self.seat.batch().lattices.census(nth).is_none() {
            yielder.suspend(Pause::ForCensus);
        }
        let batch = self.seat.batch();
        let census = batch.lattices.census(nth).expect("it has just been taken");
        let run = &batch.runs[nth];
        let mut sums = run.engine.model.sums(census);
        let length = sums.len() + self.counts;
        sums.extend(&run.by_process);
        sums.resize(length, 0);
        Tally::new(sums, Clusters::counted(census.islands))
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        let batch = self.seat.downloaded();
        (0..).zip(batch.lattices.values(self.seat.nth)).for_each(|(site, &value)| visit(site, value));
    }

    fn value_at(&self, point: Point) -> u16 {
        self.seat.downloaded().lattices.values(self.seat.nth)[self.patch.lattice().index(point) as usize]
    }

    fn is_frozen(&self) -> bool {
        let batch = self.seat.downloaded();
        let engine = batch.runs[self.seat.nth].engine;
        let values = batch.lattices.values(self.seat.nth);
        (0..values.len() as u32)
            .all(|site| Surroundings::of(site, values, &engine.shape).choices(engine).all.is_empty())
    }
}
