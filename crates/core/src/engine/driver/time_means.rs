//! Means over time, for a run that is sampled by its events.
//!
//! The state just after an event is not a typical one: however short its life, it is seen as often as any other. So the
//! lattice is also probed between samples, both at even times, which finds the states that last, and at random events,
//! which finds those that do not. A probe counts for the time that it stands for: one over the probes per unit time in
//! such a state. Probes do not change the trajectory.

use crate::base::Archive;
use crate::base::random::derive;
use crate::select::later;

/// The name of the array of `[sample, observable, value]`, by their numbers. It has each mean over the time since the last
/// sample that says more than the sample itself.
#[doc(hidden)]
pub const TIME_MEANS: &str = "time_means";

/// Of each kind, between two samples.
const MOST_PROBES: u64 = 256;
/// The probes of each kind may visit this many sites for each event, or for so many events in any case.
const SITES_PER_EVENT: u64 = 2;
const LEAST_EVENTS_CHARGED: u64 = 4096;

/// A run at the end of a step.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub time: f64,
    pub firings: u64,
    pub firing_rate: f64,
}

#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Interval {
    start: f64,
    first_firing: u64,
    /// Its length, were it like the last one.
    expected_length: f64,
    /// When the next probe of each kind is due.
    next_time: f64,
    next_firing: u64,
    /// The firings at which the stretch of that event probe ends.
    stretch_end: u64,
    /// The sums of the probes' weights.
    by_time: f64,
    by_events: f64,
}

/// One observable's weighted sums in an interval, and its mean in the one before.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Sums {
    by_time: f64,
    by_events: f64,
    last_mean: f64,
}

pub(super) struct TimeMeans {
    seed: u64,
    events_per_sample: u64,
    probes: u64,
    interval: Interval,
    /// Empty until the first sample.
    sums: Vec<Sums>,
    pub points: Vec<[f64; 3]>,
}

impl TimeMeans {
    pub fn new(events_per_sample: u64, sites: u32, seed: u64) -> Self {
        let affordable = SITES_PER_EVENT * events_per_sample.max(LEAST_EVENTS_CHARGED) / u64::from(sites);
        let probes = affordable.min(events_per_sample / 2).clamp(1, MOST_PROBES);
        Self { seed, events_per_sample, probes, interval: Interval::default(), sums: Vec::new(), points: Vec::new() }
    }

    /// The time at which a step must end for the next probe.
    pub fn next_time(&self) -> f64 {
        if self.sums.is_empty() { f64::INFINITY } else { self.interval.next_time }
    }

    /// Likewise, the firings by which it must.
    pub fn next_firing(&self) -> u64 {
        if self.sums.is_empty() { u64::MAX } else { self.interval.next_firing }
    }

    /// The interval may last far longer than the last one.
    fn time_between_probes(&self, now: f64) -> f64 {
        self.interval.expected_length.max(now - self.interval.start) / self.probes as f64
    }

    /// Likewise, null moves and wider spacings give it more firings than were asked for.
    fn firings_between_probes(&self, firings: u64) -> u64 {
        (self.events_per_sample.max(firings - self.interval.first_firing) / self.probes).max(1)
    }

    /// Sets the next event probe at random within its stretch of firings. Even spacing could keep step with a process that
    /// goes back and forth.
    fn plan_event_probe(&mut self, stretch_start: u64) {
        let stretch = self.firings_between_probes(stretch_start);
        self.interval.next_firing = stretch_start + derive(self.seed, stretch_start) % stretch;
        self.interval.stretch_end = stretch_start + stretch;
    }

    /// Takes the probes that are due.
    pub fn probe(&mut self, now: Moment, observe: impl FnOnce() -> Vec<f64>) {
        let is_time = now.time >= self.next_time();
        let is_firing = now.firings >= self.next_firing();
        if !is_time && !is_firing {
            return;
        }
        let spacing = self.time_between_probes(now.time);
        let probes_per_time = 1.0 / spacing + now.firing_rate / self.firings_between_probes(now.firings) as f64;
        let by_time = (f64::from(is_time) + f64::from(is_firing)) / probes_per_time;
        let by_events = by_time * now.firing_rate;
        self.interval.by_time += by_time;
        self.interval.by_events += by_events;
        for (sums, value) in self.sums.iter_mut().zip(observe()) {
            sums.by_time += by_time * value;
            sums.by_events += by_events * value;
        }
        if is_time {
            self.interval.next_time = later(now.time, spacing);
        }
        if is_firing {
            self.plan_event_probe(self.interval.stretch_end.max(now.firings + 1));
        }
    }

    /// Ends an interval at a sample with these values, and starts the next. `sample` is its number, if it follows an event.
    pub fn note_sample(&mut self, sample: Option<u64>, now: Moment, values: &[f64]) {
        let is_first = self.sums.is_empty();
        self.sums.resize(values.len(), Sums::default());
        for (observable, (sums, &value)) in self.sums.iter_mut().zip(values).enumerate() {
            let mean = if is_first { value } else { sums.by_time / self.interval.by_time };
            let bias_of_sample = sums.by_events / self.interval.by_events - mean;
            // The mean lags behind a trend, which the sample does not.
            let is_better = bias_of_sample.abs() > (mean - sums.last_mean).abs().max(1e-12 * mean.abs());
            if let Some(sample) = sample.filter(|_| is_better) {
                self.points.push([sample as f64, observable as f64, mean]);
            }
            *sums = Sums { last_mean: mean, ..Sums::default() };
        }
        let expected_length =
            if is_first { self.events_per_sample as f64 / now.firing_rate } else { now.time - self.interval.start };
        self.interval = Interval { start: now.time, first_firing: now.firings, expected_length, ..Interval::default() };
        self.interval.next_time = later(now.time, self.time_between_probes(now.time) / 2.0);
        self.plan_event_probe(now.firings);
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.new_section("time means", |archive| {
            archive.value(&mut self.interval);
            archive.list(&mut self.sums);
            archive.list(&mut self.points);
        });
    }
}
