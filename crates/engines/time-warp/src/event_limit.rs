use std::ops::Range;

use parkmc_core::base::Archive;
use parkmc_core::engine::Job;
use parkmc_core::select::later;

/// The old estimate weighs as much as this many firings.
const PRIOR_FIRINGS: f64 = 8.0;
/// While no atom is mobile, the rate says nothing of what the next one will bring.
const MOST_GROWTH: f64 = 4.0;

/// Chooses the stretches of a run that ends or is sampled at a count of events. Their ends decide where that happens, so
/// they follow from the committed trajectory alone.
pub struct EventLimit {
    /// The simulated time between two firings anywhere on the lattice.
    time_per_firing: f64,
}

impl EventLimit {
    pub fn new(job: &Job<'_>) -> Self {
        Self { time_per_firing: 1.0 / (job.system.properties().rates.bound() * f64::from(job.lattice.sites())) }
    }

    /// The end of a stretch towards so many more events. By going half of the way each time, the run passes them by few.
    pub fn end_before(&self, now: f64, events: u64) -> f64 {
        later(now, events.div_ceil(2) as f64 * self.time_per_firing)
    }

    pub fn learn(&mut self, times: Range<f64>, firings: u64) {
        // A burst can lie within one rounding of the time, and an estimate of zero could not grow.
        let duration = times.end.max(times.start.next_up()) - times.start;
        let known = self.time_per_firing;
        let prior = if firings > 0 { known.min(duration) } else { known };
        let estimate = (duration + PRIOR_FIRINGS * prior) / (firings as f64 + PRIOR_FIRINGS);
        self.time_per_firing = estimate.min(MOST_GROWTH * known);
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.time_per_firing);
    }
}
