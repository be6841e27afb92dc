use std::ops::Range;

use parkmc_core::base::random::{derive, derive_named};
use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Array, Counter, Job, Outcome, Progress, Stepper};
use parkmc_core::model::Observe;

use crate::Horizon;
use crate::records::{self, MOST_SHAPES, PIECE, Shapes};
use crate::slab::{Slab, elements_of};
use crate::step::Beside;

/// A run pauses after about this many elements' steps, to report progress and perhaps to save its state.
const WORK_PER_PAUSE: f64 = 4e6;

/// Some steps, and the elements that advanced in them.
#[derive(Clone, Copy, Default)]
struct Counts {
    steps: u64,
    events: u64,
}

impl Counts {
    fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.steps);
        archive.value(&mut self.events);
    }
}

/// Of one domain's times.
struct Moments {
    count: f64,
    mean: f64,
    /// The sum of the squared deviations from that mean.
    squares: f64,
}

impl Moments {
    fn of(times: &[f64]) -> Self {
        let mean = records::mean(times);
        Self { count: times.len() as f64, mean, squares: times.iter().map(|time| (time - mean).powi(2)).sum() }
    }

    fn to_values(&self) -> Vec<f64> {
        vec![self.count, self.mean, self.squares]
    }

    fn from_values(values: &[f64]) -> Self {
        Self { count: values[0], mean: values[1], squares: values[2] }
    }
}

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
    /// Of the steady state so far.
    steady: Counts,
    // The rest is worker 0's alone.
    at_last_sample: Counts,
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
            steady: Counts::default(),
            at_last_sample: Counts::default(),
            steady_free: Vec::new(),
            steady_widths: Vec::new(),
            shapes: (engine.distributions && job.lattice.dimensions() == 1).then(|| Shapes::new(job.lattice.sites())),
        }
    }

    /// A domain's elements, as offsets into the slab.
    fn offsets(&self, domain: usize) -> Range<usize> {
        let elements = elements_of(&self.engine, domain..domain + 1);
        let start = (elements.start - self.slab.elements.start) as usize;
        start..start + elements.len()
    }

    /// On worker 0, every domain's values in order. Sums over them then do not depend on the workers.
    fn by_domain(
        &self,
        link: &mut dyn Transport,
        values: impl Fn(Range<usize>) -> Vec<f64>,
    ) -> Result<Vec<Vec<f64>>, RunError> {
        let mut ours = Vec::new();
        for domain in self.carried.clone() {
            ours.extend(values(self.offsets(domain)).into_iter().map(f64::to_bits));
        }
        let Some(by_worker) = link.gather(ours)? else { return Ok(Vec::new()) };
        let all: Vec<f64> = by_worker.into_iter().flatten().map(f64::from_bits).collect();
        let per_domain = (all.len() / self.engine.decomposition.domains()).max(1);
        Ok(all.chunks(per_domain).map(<[f64]>::to_vec).collect())
    }

    fn width_squared(&self, link: &mut dyn Transport) -> Result<f64, RunError> {
        let gathered = self.by_domain(link, |offsets| Moments::of(&self.slab.owned()[offsets]).to_values())?;
        let parts = || gathered.iter().map(|values| Moments::from_values(values));
        let mean = parts().map(|part| part.count * part.mean).sum::<f64>() / self.elements();
        let squares: f64 = parts().map(|part| part.squares + part.count * (part.mean - mean).powi(2)).sum();
        Ok(squares / self.elements())
    }

    fn record_shape(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        let Some(shapes) = &self.shapes else { return Ok(()) };
        let parts = self.by_domain(link, |offsets| {
            let first = self.slab.elements.start + offsets.start as u32;
            let Beside { below, above } = self.slab.beside();
            let beside = Beside { below: &below[offsets.clone()], above: &above[offsets.clone()] };
            shapes.of_domain(first, &self.slab.owned()[offsets], beside)
        })?;
        let mut parts = parts.into_iter();
        // Only worker 0 has any.
        let Some(mut sums) = parts.next() else { return Ok(()) };
        for part in parts {
            for (sum, value) in sums.iter_mut().zip(part) {
                *sum += value;
            }
        }
        if let Some(shapes) = &mut self.shapes {
            shapes.add(&sums);
        }
        Ok(())
    }

    /// The start of the horizon, about its own mean.
    fn piece(&self) -> Array {
        // Only the first domain is sure to lie on this worker.
        let length = self.offsets(self.carried.start).len().min(PIECE);
        let times = &self.slab.owned()[..length];
        let mean = records::mean(times);
        let points = times.iter().zip(0..).map(|(time, at)| [f64::from(at), 0.0, time - mean]).collect();
        Array { name: "horizon", points }
    }

    fn state_hash(&self, link: &mut dyn Transport) -> Result<u64, RunError> {
        let mut hash = 0u64;
        for (element, time) in self.slab.elements.clone().zip(self.slab.owned()) {
            hash = hash.wrapping_add(derive(element.into(), time.to_bits()));
        }
        link.sum(hash)
    }

    fn is_steady(&self) -> bool {
        self.steps as f64 > self.end / 2.0
    }

    fn elements(&self) -> f64 {
        f64::from(self.engine.decomposition.lattice().sites())
    }

    /// The share of elements that advanced in each of some steps.
    fn utilization(&self, counts: Counts) -> f64 {
        counts.events as f64 / self.elements() / counts.steps as f64
    }
}

impl Stepper for Worker {
    /// A sample between two steps sees the earlier.
    fn advance(&mut self, link: &mut dyn Transport, _: f64, until: f64) -> Result<Progress, RunError> {
        let steps_per_pause = (WORK_PER_PAUSE / self.elements()).ceil() as u64;
        let last = (self.steps + steps_per_pause).min(until as u64);
        let mut events = 0;
        let mut steady_events = 0;
        while self.steps < last {
            self.slab.prepare(link, self.steps)?;
            let advanced = self.slab.advance(derive(self.step_seed, self.steps));
            self.steps += 1;
            events += advanced;
            if self.is_steady() {
                self.steady.steps += 1;
                steady_events += advanced;
            }
        }
        self.steady.events += link.sum(steady_events)?;
        let time = if last == until as u64 { until } else { last as f64 };
        Ok(Progress { time, events })
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        Vec::new()
    }

    fn observe(&mut self, link: &mut dyn Transport, events: u64) -> Result<Vec<f64>, RunError> {
        self.slab.prepare(link, self.steps)?;
        let free = link.sum(self.slab.free())?;
        let since_sample = Counts {
            steps: self.steps - self.at_last_sample.steps,
            events: events.saturating_sub(self.at_last_sample.events),
        };
        self.at_last_sample = Counts { steps: self.steps, events };
        // With no step since the last sample, the coming one stands in.
        let counts = if since_sample.steps == 0 { Counts { steps: 1, events: free } } else { since_sample };
        let mean_utilization = self.utilization(counts);
        let width_squared = self.width_squared(link)?;
        if self.is_steady() && self.engine.distributions {
            if self.steady_free.len().is_multiple_of(self.shape_every) {
                self.record_shape(link)?;
            }
            self.steady_free.push(free as f64);
            self.steady_widths.push(width_squared);
        }
        Ok(vec![free as f64 / self.elements(), width_squared, mean_utilization])
    }

    fn finish(&mut self, link: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        outcome.state_hash = self.state_hash(link)?;
        outcome.count(Counter::CYCLES, self.steps as f64);
        outcome.count(Counter::UTILIZATION, self.utilization(self.steady));
        if self.steady_free.is_empty() {
            return Ok(());
        }
        outcome.arrays.extend(records::distributions(&self.steady_free, &self.steady_widths));
        if let Some(shapes) = &self.shapes {
            if self.keeps_piece {
                outcome.arrays.push(self.piece());
            }
            outcome.arrays.extend(shapes.arrays());
        }
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.carried.clone()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        archive.value(&mut self.steps);
        self.at_last_sample.persist(archive);
        // Two words that only version 1 used.
        archive.slice(&mut [0u64; 2]);
        archive.list(&mut self.steady_free);
        archive.list(&mut self.steady_widths);
        if let Some(shapes) = &mut self.shapes {
            shapes.persist(archive);
        }
        // Version 1 ends here, and these counts start anew.
        if archive.words_left() != Some(0) {
            self.steady.persist(archive);
            if let Some(shapes) = &mut self.shapes {
                shapes.persist_unpaired(archive);
            }
        }
    }

    fn persist_domain(&mut self, nth: usize, archive: &mut Archive) {
        let offsets = self.offsets(self.carried.start + nth);
        archive.slice(&mut self.slab.owned_mut()[offsets]);
    }
}
