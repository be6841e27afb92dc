use std::time::Instant;

use crate::base::random::derive;
use crate::base::{Archive, RunError};
use crate::comm::{ClockMark, Transport};
use crate::engine::{Array, Job, Outcome};
use crate::lattice::Clusters;
use crate::model::Observe;

/// The longest side of a stored picture; a larger lattice gives the corner at its origin.
const PICTURE_SIDE: u32 = 256;

/// Gathers a run's samples, timings and final state from the parts of the lattice on every worker.
///
/// All workers make the same calls in the same order.
pub struct Recorder<'a> {
    job: &'a Job<'a>,
    outcome: Outcome,
    since: Instant,
    next_progress: f64,
    /// The time of the last sample, and the events of each process by then.
    last_time: f64,
    last_counts: Vec<u64>,
    samples_taken: u64,
}

impl<'a> Recorder<'a> {
    /// Starts the clock on building the initial state.
    pub fn new(job: &'a Job<'a>) -> Self {
        let last_counts = vec![0; job.system.properties().processes.len()];
        Self {
            job,
            outcome: Outcome::default(),
            since: Instant::now(),
            next_progress: 0.0,
            last_time: 0.0,
            last_counts,
            samples_taken: 0,
        }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        let mut wall_seconds = self.outcome.wall_seconds + self.since.elapsed().as_secs_f64();
        archive.value(&mut wall_seconds);
        if archive.is_loading() {
            self.outcome.wall_seconds = wall_seconds;
        }
        archive.list(&mut self.outcome.samples);
        archive.value(&mut self.last_time);
        archive.slice(&mut self.last_counts);
        archive.value(&mut self.samples_taken);
    }

    /// Waits until every worker is set up, and starts the clock on the simulation.
    pub fn start(&mut self, link: &mut dyn Transport) -> Result<(), RunError> {
        link.barrier()?;
        self.outcome.setup_seconds = std::mem::replace(&mut self.since, Instant::now()).elapsed().as_secs_f64();
        link.mark(ClockMark::Start)
    }

    /// Notes the simulated time, for whoever watches. It is cheap enough for every cycle.
    #[inline]
    pub fn reached(&mut self, time: f64) {
        if time > self.next_progress {
            (self.job.progress)(time / self.job.end_time());
            self.next_progress = time + self.job.end_time() / 1000.0;
        }
    }

    /// Takes the next sample of this worker's `parts`, which have committed `events` so far. It returns the events of
    /// all workers.
    pub fn sample(&mut self, link: &mut dyn Transport, parts: &[&dyn Observe], events: u64) -> Result<u64, RunError> {
        let mut sums = Vec::new();
        let mut clusters = Clusters::default();
        for part in parts {
            let tally = part.tally();
            add(&mut sums, &tally.sums);
            clusters.absorb(tally.clusters);
        }
        let mut totals = [events, clusters.pieces];
        let mut most_sums = [sums.len() as u64];
        link.all_reduce(&mut totals, &mut most_sums, &mut Vec::new())?;
        let [events, pieces] = totals;
        sums.resize(most_sums[0] as usize, 0);
        link.all_reduce(&mut sums, &mut [], &mut Vec::new())?;
        let clusters = if pieces > 0 { clusters.count_over_workers(link)? } else { 0 };
        if link.worker() != 0 {
            return Ok(events);
        }
        let lattice = self.job.lattice;
        self.outcome.events = events;
        let sites = f64::from(lattice.sites());
        let time = self.job.sample_times[self.samples_taken as usize];
        let counts = sums.split_off(sums.len() - self.last_counts.len());
        self.outcome.samples.extend(self.job.system.observe(lattice, &sums, clusters));
        let exposure = sites * (time - std::mem::replace(&mut self.last_time, time));
        let frequency =
            |(count, last): (&u64, &u64)| if count == last { 0.0 } else { (count - last) as f64 / exposure };
        self.outcome.samples.extend(counts.iter().zip(&self.last_counts).map(frequency));
        self.outcome.samples.push(events as f64 / sites);
        self.last_counts = counts;
        self.samples_taken += 1;
        Ok(events)
    }

    /// Adds the engine's own observables to the sample just taken.
    pub fn add_to_sample(&mut self, values: Vec<f64>) {
        self.outcome.samples.extend(values);
    }

    /// Stops the clock, and adds the final state.
    pub fn finish(mut self, link: &mut dyn Transport, parts: &[&dyn Observe]) -> Result<Outcome, RunError> {
        self.outcome.wall_seconds += self.since.elapsed().as_secs_f64();
        link.mark(ClockMark::Stop)?;
        // A sum of terms keyed by global site tells every arrangement apart, and needs no worker to see the whole.
        let mut hash = 0u64;
        let mut pixels = Vec::new();
        for part in parts {
            part.for_each_owned(&mut |site, value| {
                hash = hash.wrapping_add(derive(0, u64::from(site) << 16 | u64::from(value)));
            });
            if self.job.picture {
                pixels.extend(picture_of(*part));
            }
        }
        let mut hash = [hash];
        link.all_reduce(&mut hash, &mut [], &mut Vec::new())?;
        self.outcome.state_hash = hash[0];
        let mut all_pixels =
            if self.job.picture { link.gather(pixels)?.unwrap_or_default().concat() } else { Vec::new() };
        if !all_pixels.is_empty() {
            all_pixels.sort_unstable();
            let points = all_pixels.iter().map(|pixel| [32, 16, 0].map(|shift| f64::from((pixel >> shift) as u16)));
            self.outcome.arrays.push(Array { name: "picture", points: points.collect() });
        }

        Ok(self.outcome)
    }
}

fn add(sums: &mut Vec<u64>, more: &[u64]) {
    sums.resize(sums.len().max(more.len()), 0);
    sums.iter_mut().zip(more).for_each(|(sum, part)| *sum += part);
}

/// The part's share of the picture, each site as x, y and value in 16 bits apiece.
fn picture_of(part: &dyn Observe) -> impl Iterator<Item = u64> {
    let owned = *part.patch().owned();
    let [nx, ny, _] = part.patch().lattice().sides();
    (0..nx.min(PICTURE_SIDE))
        .flat_map(move |x| (0..ny.min(PICTURE_SIDE)).map(move |y| [x, y, 0]))
        .filter(move |&point| owned.contains(point))
        .map(move |point| u64::from(point[0]) << 32 | u64::from(point[1]) << 16 | u64::from(part.value_at(point)))
}
