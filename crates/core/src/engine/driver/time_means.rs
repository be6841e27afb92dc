//! Means over time, for a run that is sampled by its events. Its [probes](super::probes) do not change the trajectory.

use super::probes::{Expected, Moment, Probes, affordable};
use crate::base::Archive;

/// The name of the array of `[sample, observable, value]`, by their numbers. It has each mean over the time since the last
/// sample that says more than the sample itself.
#[doc(hidden)]
pub const TIME_MEANS: &str = "time_means";

/// Of each kind, between two samples.
const MOST_PROBES: u64 = 256;

/// The probes since the last sample, weighted in two ways.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Sums {
    by_time: f64,
    by_events: f64,
    /// The mean in the interval before.
    last_mean: f64,
}

pub(super) struct TimeMeans {
    seed: u64,
    expected: Expected,
    probes: Probes,
    /// Of the weights alone.
    weights: Sums,
    /// By observable. It is empty until the first sample.
    sums: Vec<Sums>,
    pub points: Vec<[f64; 3]>,
}

impl TimeMeans {
    pub fn new(events_per_sample: u64, sites: u32, seed: u64) -> Self {
        let probes = affordable(events_per_sample, sites, MOST_PROBES);
        Self {
            seed,
            expected: Expected { length: 0.0, events: events_per_sample, probes },
            probes: Probes::default(),
            weights: Sums::default(),
            sums: Vec::new(),
            points: Vec::new(),
        }
    }

    /// Takes the probe that is due, if any. Returns those that follow, once there is a sample.
    pub fn probe(&mut self, now: Moment, observe: impl FnOnce() -> Vec<f64>) -> Option<&Probes> {
        if self.sums.is_empty() {
            return None;
        }
        if let Some(by_time) = self.probes.take(now) {
            let by_events = by_time * now.firing_rate;
            self.weights.by_time += by_time;
            self.weights.by_events += by_events;
            for (sums, value) in self.sums.iter_mut().zip(observe()) {
                sums.by_time += by_time * value;
                sums.by_events += by_events * value;
            }
        }
        Some(&self.probes)
    }

    /// Ends an interval at a sample with these values, and starts the next. `sample` is its number, if it follows an event.
    pub fn note_sample(&mut self, sample: Option<u64>, now: Moment, values: &[f64]) {
        let is_first = self.sums.is_empty();
        self.sums.resize(values.len(), Sums::default());
        for (observable, (sums, &value)) in self.sums.iter_mut().zip(values).enumerate() {
            let mean = if is_first { value } else { sums.by_time / self.weights.by_time };
            let bias_of_sample = sums.by_events / self.weights.by_events - mean;
            // The mean lags behind a trend, which the sample does not.
            let is_better = bias_of_sample.abs() > (mean - sums.last_mean).abs().max(1e-12 * mean.abs());
            if let Some(sample) = sample.filter(|_| is_better) {
                self.points.push([sample as f64, observable as f64, mean]);
            }
            *sums = Sums { last_mean: mean, ..Sums::default() };
        }
        let length =
            if is_first { self.expected.events as f64 / now.firing_rate } else { now.time - self.probes.start };
        self.weights = Sums::default();
        self.probes = Probes::new(now, Expected { length, ..self.expected }, self.seed);
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.new_section("time means", |archive| {
            archive.value(&mut self.probes);
            archive.value(&mut self.weights);
            archive.list(&mut self.sums);
            archive.list(&mut self.points);
        });
    }
}
