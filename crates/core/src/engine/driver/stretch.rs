//! One stretch of a longer run, on any engine. It takes no samples, and every worker learns all that it found.

use super::limited::{MOST_EVENTS_PER_STEP, Standing};
use super::probes::{Expected, Probes, affordable};
use super::{Driver, PollSchedule, Stepper};
use crate::base::RunError;
use crate::engine::recorder::Totals;

/// Of each kind. A probe cuts a parallel engine's cycle short, so that gets few.
const MOST_PROBES_BETWEEN_EVENTS: u64 = 32;
const MOST_PROBES_BETWEEN_CYCLES: u64 = 4;

/// What makes a job a stretch. That ends after some events, or at the job's last sample time.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct StretchGoal {
    pub events: u64,
    /// About the time that they will take, if that is known.
    pub expected_length: Option<f64>,
}

#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Stretch {
    /// In simulated time. It ends at the last event if the lattice has frozen.
    pub length: f64,
    /// Without null moves.
    pub events: u64,
    /// The events of each process.
    pub counts: Vec<u64>,
    /// The time that its probes stand for.
    pub probed_time: f64,
    /// The integral of each of the model's own observables over that time.
    pub integrals: Vec<f64>,
    /// What each site holds at the end, in the global order.
    pub values: Vec<u16>,
    pub is_frozen: bool,
}

impl<P: Stepper> Driver<'_, '_, P> {
    pub(super) fn run_stretch(&mut self, goal: StretchGoal) -> Result<Stretch, RunError> {
        let properties = self.job.system.properties();
        let mut stretch = Stretch { integrals: vec![0.0; properties.observables.len()], ..Stretch::default() };
        let mut probes = self.first_probes(goal);
        let mut polls = PollSchedule::new();
        let mut mobile_at = None;
        let end = self.job.end_time();
        while self.now < end && self.course.events < goal.events && !stretch.is_frozen {
            if let Some(weight) = probes.take(self.moment()) {
                self.probe(weight, &mut stretch)?;
            }
            let most_events = (goal.events - self.course.events).min(MOST_EVENTS_PER_STEP);
            let most_events = most_events.min(probes.next_firing - self.events);
            let standing = self.step(probes.next_time.min(end), most_events, &mut mobile_at)?;
            stretch.is_frozen = standing == Standing::Frozen;
            if polls.count_step(self.stepper.firings_of_last_step()) {
                self.poll(&mut polls)?;
            }
        }
        stretch.length = if stretch.is_frozen { self.course.last_event_time } else { self.now };
        stretch.events = self.course.events;
        let Totals { sums, .. } = Totals::of(self.link, &self.stepper.parts(), self.events)?;
        stretch.counts = sums[sums.len() - properties.process_counts()..][..properties.processes.len()].to_vec();
        stretch.values = self.all_values()?;
        self.share_integrals(&mut stretch.integrals)?;
        Ok(stretch)
    }

    fn first_probes(&self, goal: StretchGoal) -> Probes {
        let sites = self.job.lattice.sites();
        let rate = self.stepper.rate_between_events();
        let most = if rate.is_some() { MOST_PROBES_BETWEEN_EVENTS } else { MOST_PROBES_BETWEEN_CYCLES };
        let greatest_rate = self.job.system.properties().rates.bound() * f64::from(sites);
        let length = goal.expected_length.unwrap_or(goal.events as f64 / rate.unwrap_or(greatest_rate));
        let probes = affordable(goal.events, sites, most);
        let expected = Expected { length: length.min(self.job.end_time()), events: goal.events, probes };
        Probes::new(self.moment(), expected, self.job.seed)
    }

    fn probe(&mut self, weight: f64, stretch: &mut Stretch) -> Result<(), RunError> {
        let Totals { sums, clusters, .. } = Totals::of(self.link, &self.stepper.parts(), self.events)?;
        stretch.probed_time += weight;
        // Only this worker knows the clusters.
        if self.link.worker() == 0 {
            let of_the_model = &sums[..sums.len() - self.job.system.properties().process_counts()];
            let values = self.job.system.observe(self.job.lattice, of_the_model, clusters);
            stretch.integrals.iter_mut().zip(values).for_each(|(integral, value)| *integral += weight * value);
        }
        Ok(())
    }

    /// The other workers add zeros, so the sum is a broadcast.
    fn share_integrals(&mut self, integrals: &mut [f64]) -> Result<(), RunError> {
        self.link.all_reduce(bytemuck::cast_slice_mut(integrals), &mut [], &mut Vec::new())
    }

    /// Likewise, each worker has zeros for the sites of the others.
    fn all_values(&mut self) -> Result<Vec<u16>, RunError> {
        let sites = self.job.lattice.sites() as usize;
        let mut words = vec![0u64; sites.div_ceil(4)];
        let values: &mut [u16] = bytemuck::cast_slice_mut(&mut words);
        for part in self.stepper.parts() {
            part.for_each_owned(&mut |site, value| values[site as usize] = value);
        }
        self.link.all_reduce(&mut words, &mut [], &mut Vec::new())?;
        Ok(bytemuck::cast_slice(&words)[..sites].to_vec())
    }
}
