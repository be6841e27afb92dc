//! A run that follows its sample times, with its fast steps slowed.

use std::ops::Range;

use parkmc_core::base::{Archive, RunError};
use parkmc_core::comm::Transport;
use parkmc_core::engine::{Array, Job, Outcome, Progress, Spacing, Stepper, TIME_MEANS, drive};
use parkmc_core::model::Observe;
use parkmc_results::steady::Rate;

use crate::averaged::Averaged;
use crate::findings::{keep, keep_steps};
use crate::resting::Resting;
use crate::stretches::{Bounds, Chain, Runner};
use crate::sums::Sums;
use crate::{InStretches, RESCALING_GAIN, SEPARATION};

/// The least at which a search for a steady state can end.
const DEFAULT_SEPARATION: f64 = 160.0;
/// Between two samples, the slow chemistry is taken to have at least so many events for each site. Equilibria then keep up
/// with the samples, also before a reaction sets in.
const LEAST_SLOW_EVENTS_PER_SITE: f64 = 0.1;

struct Transient<'a> {
    runner: Runner<'a>,
    carried: Range<usize>,
    is_first_worker: bool,
    chain: Chain,
    total: Sums,
    since_the_last_sample: Sums,
    /// See [`Averaged::of_a_sample`].
    sample: Vec<Option<Averaged>>,
    samples_taken: u64,
    /// The `[sample, observable, value]` of each frequency as it would be without the factors, and of each mean over time.
    frequencies: Vec<[f64; 3]>,
    time_means: Vec<[f64; 3]>,
    resting: Resting<'a>,
}

pub fn run(engine: &InStretches, job: &Job<'_>, link: &mut dyn Transport) -> Result<Outcome, RunError> {
    let runner = Runner { engine, job };
    let properties = job.system.properties();
    let separation = engine.rescaling.as_ref().and_then(|rescaling| rescaling.separation);
    let chain = runner.chain(separation.unwrap_or(DEFAULT_SEPARATION));
    let total = Sums::zero(properties);
    drive(job, link, |link| Transient {
        runner,
        carried: runner.carried(link),
        is_first_worker: link.worker() == 0,
        resting: Resting::new(job, &chain, &total),
        chain,
        since_the_last_sample: total.clone(),
        total,
        sample: Averaged::of_a_sample(properties),
        samples_taken: 0,
        frequencies: Vec::new(),
        time_means: Vec::new(),
    })
}

impl Transient<'_> {
    /// The time between the samples on either side of a time.
    fn interval_at(&self, now: f64) -> f64 {
        let Job { sample_times, limits, .. } = self.runner.job;
        if let Some(Spacing::Time(spacing)) = limits.spacing {
            return spacing;
        }
        let (earlier, later) = sample_times.split_at(sample_times.partition_point(|&time| time <= now));
        later[0] - earlier.last().unwrap_or(&0.0)
    }

    fn rest(&mut self) {
        self.resting = Resting::new(self.runner.job, &self.chain, &self.total);
    }
}

impl Stepper for Transient<'_> {
    fn advance(&mut self, link: &mut dyn Transport, now: f64, until: f64) -> Result<Progress, RunError> {
        self.advance_at_most(link, now, until, u64::MAX)
    }

    fn advance_at_most(
        &mut self,
        link: &mut dyn Transport,
        now: f64,
        until: f64,
        most_events: u64,
    ) -> Result<Progress, RunError> {
        let job = self.runner.job;
        let bounds = Bounds { length: until - now, events: most_events, deadline: None };
        let Some(mut stretch) = self.runner.run(link, &self.chain, now, bounds)? else {
            return Ok(Progress { time: now, events: 0 });
        };
        // A run with a spacing ends at its last event, unless a ramp may yet wake it.
        if stretch.is_frozen && (job.limits.spacing.is_none() || job.system.properties().ramp.is_some()) {
            stretch.length = bounds.length;
        }
        let time = if stretch.length == bounds.length { until } else { (now + stretch.length).min(until) };
        let events = if self.is_first_worker { stretch.events } else { 0 };
        let share_of_interval = stretch.length / self.interval_at(now);
        let least_slow_events = LEAST_SLOW_EVENTS_PER_SITE * f64::from(job.lattice.sites()) * share_of_interval;
        let sums = self.runner.conclude(&mut self.chain, stretch, least_slow_events);
        self.total.add(&sums);
        self.since_the_last_sample.add(&sums);
        self.rest();
        Ok(Progress { time, events })
    }

    fn firings_of_last_step(&self) -> u64 {
        u64::MAX
    }

    /// Each stretch takes the ramp up where the last has left it.
    fn follow_ramp(&mut self, _: f64) -> Result<(), RunError> {
        Ok(())
    }

    fn parts(&self) -> Vec<&dyn Observe> {
        if self.is_first_worker { vec![&self.resting] } else { Vec::new() }
    }

    fn observe(&mut self, _: &mut dyn Transport, _: u64) -> Result<Vec<f64>, RunError> {
        let sums = std::mem::replace(&mut self.since_the_last_sample, Sums::zero(self.runner.job.system.properties()));
        let is_sampled_by_events = matches!(self.runner.job.limits.spacing, Some(Spacing::Events(_)));
        let follows_an_event = is_sampled_by_events && sums.probed_time > 0.0 && !self.chain.is_frozen();
        for (observable, quantity) in self.sample.iter().enumerate() {
            let Some(quantity) = quantity else { continue };
            let point = [self.samples_taken as f64, observable as f64, quantity.mean(&sums)];
            match quantity {
                Averaged::FullRate(_) => self.frequencies.push(point),
                Averaged::State(_) if follows_an_event => self.time_means.push(point),
                _ => {}
            }
        }
        self.samples_taken += 1;
        Ok(Vec::new())
    }

    fn finish(&mut self, _: &mut dyn Transport, outcome: &mut Outcome) -> Result<(), RunError> {
        if !self.is_first_worker {
            return Ok(());
        }
        for &[sample, observable, frequency] in &self.frequencies {
            outcome.samples[sample as usize * self.sample.len() + observable as usize] = frequency;
        }
        keep(outcome, Array { name: TIME_MEANS, points: std::mem::take(&mut self.time_means) });
        let steps = Averaged::of_steps(self.runner.job.system.properties(), &self.total, self.chain.has_a_fast_cycle());
        keep_steps(outcome, &steps, |quantity| Rate { mean: quantity.mean(&self.total), error: f64::NAN });
        outcome.count(SEPARATION, self.chain.separation());
        outcome.count(RESCALING_GAIN, self.total.gain());
        Ok(())
    }

    fn carried(&self) -> Range<usize> {
        self.carried.clone()
    }

    fn persist_shared(&mut self, archive: &mut Archive) {
        archive.new_section("rescaled transient", |archive| {
            self.chain.persist(archive);
            self.total.persist(archive);
            self.since_the_last_sample.persist(archive);
            archive.value(&mut self.samples_taken);
            archive.list(&mut self.frequencies);
            archive.list(&mut self.time_means);
        });
    }

    fn persist_domain(&mut self, _: usize, _: &mut Archive) {}

    fn resume(&mut self, _: &mut dyn Transport) -> Result<(), RunError> {
        self.rest();
        Ok(())
    }
}
