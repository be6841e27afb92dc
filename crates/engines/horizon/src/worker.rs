use std::ops::Range;

use parkmc_core::base::random::{derive, derive_named};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Array, Counter, Job, Outcome, Progress, Stepper};
use parkmc_core::model::Observe;

use crate::Horizon;
use crate::records::{self, MOST_SHAPES, PIECE, Shapes};
use crate::slab::{Slab, elements_of};

/// A run pauses after about this many elements' steps, to report progress and perhaps to save its state.
const WORK_PER_PAUSE: f64 = 4e6;

pub struct Worker {
    engine: Horizon,
    slab: Slab,
    carried: Range<usize>,
    step_seed: u64,
    steps: u64,
    end: f64,
    /// A piece of the horizon is this engine's picture.
    keeps_piece: bool,
    /// The shape is recorded at every so many steady samples.
    shape_every: usize,
    /// The steps of the steady state so far, and their events.
    steady: [u64; 2],
    // The rest is worker 0's alone.
    /// The steps and the events at the last sample.
    sampled: [u64; 2],
    steady_free: Vec<f64>,
    steady_widths: Vec<f64>,
    shapes: Option<Shapes>,
}

impl Worker {
    pub fn new(engine: &Horizon, job: &Job<'_>, link: &dyn Transport) -> Self {
        let steady_samples = job.sample_times.iter().filter(|&&time| time > job.end_time() / 2.0).count();
        Self {
            engine: *engine,
            slab: Slab::new(engine, job.seed, link),
            carried: engine.decomposition.carried_by(link.worker(), link.workers()),
            step_seed: derive_named(job.seed, "steps"),
            steps: 0,
            end: job.end_time(),
            keeps_piece: job.picture,
            shape_every: steady_samples.div_ceil(MOST_SHAPES),
            steady: [0; 2],
            sampled: [0; 2],
            steady_free: Vec::new(),
            steady_widths: Vec::new(),
            shapes: (engine.distributions && job.lattice.dimensions() == 1).then(|| Shapes::new(job.lattice.sites())),
        }
    }

    /// A domain's elements, as offsets into the slab.
    fn offsets(&self, domain: usize) -> Range<usize> {
        let elements = elements_of(&self.engine, domain..domain + 1);
        (elements.start - self.slab.elements.start) as usize..(elements.end - self.slab.elements.start) as usize
    }

    /// On worker 0, every domain's values in order. Sums over them then do not depend on the workers.
    fn by_domain(
        &self,
        link: &mut dyn Transport,
        values: impl Fn(Range<usize>) -> Vec<f64>,
    ) -> Result<Vec<Vec<f64>>, RunError> {
        let ours = self.carried.clone().flat_map(|domain| values(self.offsets(domain))).map(f64::to_bits).collect();
        let all: Vec<f64> = link.gather(ours)?.unwrap_or_default().into_iter().flatten().map(f64::from_bits).collect();
        Ok(all.chunks((all.len() / self.engine.decomposition.domains()).max(1)).map(<[f64]>::to_vec).collect())
    }

    fn width_squared(&self, link: &mut dyn Transport) -> Result<f64, RunError> {
        let moments = self.by_domain(link, |offsets| {
            let times = &self.slab.owned()[offsets];
            let mean = times.iter().sum::<f64>() / times.len() as f64;
            vec![times.len() as f64, mean, times.iter().map(|time| (time - mean).powi(2)).sum()]
        })?;
        let mean = moments.iter().map(|part| part[0] * part[1]).sum::<f64>() / self.elements();
        Ok(moments.iter().map(|part| part[2] + part[0] * (part[1] - mean).powi(2)).sum::<f64>() / self.elements())
    }

    fn record_shape(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        let Some(shapes) = &self.shapes else { return Ok(()) };
        let parts = self.by_domain(link, |offsets| {
            let first = self.slab.elements.start + offsets.start as u32;
            shapes.of_domain(
                first,
                &self.slab.owned()[offsets.clone()],
                self.slab.beside().map(|times| &times[offsets.clone()]),
            )
        })?;
        let sums = parts.into_iter().reduce(|sums, part| sums.iter().zip(part).map(|(sum, part)| sum + part).collect());
        sums.zip(self.shapes.as_mut()).into_iter().for_each(|(sums, shapes)| shapes.add(&sums));
        Ok(())
    }

    fn is_steady(&self) -> bool {
        self.steps as f64 > self.end / 2.0
    }

    fn elements(&self) -> f64 {
        f64::from(self.engine.decomposition.lattice().sites())
    }

    /// The share of elements that advanced in each of some steps.
    fn utilization(&self, [steps, events]: [u64; 2]) -> f64 {
        events as f64 / self.elements() / steps as f64
    }
}

impl Stepper for Worker {
    /// A sample between two steps sees the earlier.
    fn advance(&mut self, link: &mut dyn Transport, _: f64, until: f64) -> Result<Progress, RunError> {
        let last = (self.steps + (WORK_PER_PAUSE / self.elements()).ceil() as u64).min(until as u64);
        let mut events = 0;
        let mut steady_events = [0];
        while self.steps < last {
            self.slab.prepare(link, self.steps)?;
            let advanced = self.slab.advance(derive(self.step_seed, self.steps));
            self.steps += 1;
            events += advanced;
            if self.is_steady() {
                self.steady[0] += 1;
                steady_events[0] += advanced;
            }
        }
        link.all_reduce(&mut steady_events, &mut [], &mut Vec::new())?;
        self.steady[1] += steady_events[0];
        Ok(Progress { time: if last == until as u64 { until } else { last as f64 }, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        Vec::new()
    }

    fn observe(&mut self, link: &mut dyn Transport, events: u64) -> Result<Vec<f64>, RunError> {
        self.slab.prepare(link, self.steps)?;
        let mut free = [self.slab.free()];
        link.all_reduce(&mut free, &mut [], &mut Vec::new())?;
        let since = [self.steps - self.sampled[0], events.saturating_sub(self.sampled[1])];
        self.sampled = [self.steps, events];
        // With no step since the last sample, the coming one stands in.
        let mean_utilization = self.utilization(if since[0] == 0 { [1, free[0]] } else { since });
        let width_squared = self.width_squared(link)?;
        if self.is_steady() && self.engine.distributions {
            if self.steady_free.len().is_multiple_of(self.shape_every) {
                self.record_shape(link)?;
            }
            self.steady_free.push(free[0] as f64);
            self.steady_widths.push(width_squared);
        }
        Ok(vec![free[0] as f64 / self.elements(), width_squared, mean_utilization])
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        let terms = self
            .slab
            .elements
            .clone()
            .zip(self.slab.owned())
            .map(|(element, time)| derive(element.into(), time.to_bits()));
        let mut hash = [terms.fold(0, u64::wrapping_add)];
        link.all_reduce(&mut hash, &mut [], &mut Vec::new())?;
        outcome.state_hash = hash[0];
        outcome.count(Counter::CYCLES, self.steps as f64);
        outcome.count(Counter::UTILIZATION, self.utilization(self.steady));
        if !self.steady_free.is_empty() {
            outcome.arrays.extend(records::distributions(&self.steady_free, &self.steady_widths));
        }
        if let Some(shapes) = self.shapes.as_ref().filter(|_| !self.steady_free.is_empty()) {
            // Only the first domain is sure to lie on this worker.
            let piece = &self.slab.owned()[..self.offsets(self.carried.start).len().min(PIECE)];
            let mean = piece.iter().sum::<f64>() / piece.len() as f64;
            let points = piece.iter().zip(0..).map(|(time, at)| [f64::from(at), 0.0, time - mean]).collect();
            outcome.arrays.extend(self.keeps_piece.then_some(Array { name: "horizon", points }));
            outcome.arrays.extend(shapes.arrays());
        }
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.carried.clone()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        archive.value(&mut self.steps);
        archive.slice(&mut self.sampled);
        // Two words that only version 1 used.
        archive.slice(&mut [0u64; 2]);
        archive.list(&mut self.steady_free);
        archive.list(&mut self.steady_widths);
        self.shapes.iter_mut().for_each(|shapes| shapes.persist(archive));
        // Version 1 ends here, and these counts start anew.
        if archive.words_left() != Some(0) {
            archive.slice(&mut self.steady);
            self.shapes.iter_mut().for_each(|shapes| shapes.persist_unpaired(archive));
        }
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        let offsets = self.offsets(self.carried.start + nth);
        archive.slice(&mut self.slab.owned_mut()[offsets]);
    }
}
