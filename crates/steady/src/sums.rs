//! What some stretches have found, in a form that adds up.

use parkmc_core::base::Archive;
use parkmc_core::engine::Stretch;
use parkmc_core::model::ModelProperties;

use crate::Factors;

#[derive(Clone, Debug, Default)]
pub struct Sums {
    /// The time, times the sites.
    pub exposure: f64,
    pub events: f64,
    /// See [`Stretch::probed_time`].
    pub probed_time: f64,
    pub integrals: Vec<f64>,
    /// The events of each process, and what they would have been without its factor.
    pub counts: Vec<f64>,
    pub full_counts: Vec<f64>,
}

fn add_each(sums: &mut [f64], terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}

impl Sums {
    pub fn zero(properties: &ModelProperties) -> Self {
        let counts = vec![0.0; properties.processes.len()];
        Self {
            integrals: vec![0.0; properties.observables.len()],
            full_counts: counts.clone(),
            counts,
            ..Self::default()
        }
    }

    /// Those of a stretch that ran on these factors.
    pub fn of(stretch: &Stretch, factors: &Factors, sites: u32) -> Self {
        let counts: Vec<f64> = stretch.counts.iter().map(|&count| count as f64).collect();
        Self {
            exposure: f64::from(sites) * stretch.length,
            events: stretch.events as f64,
            probed_time: stretch.probed_time,
            integrals: stretch.integrals.clone(),
            full_counts: counts
                .iter()
                .enumerate()
                .map(|(process, count)| count / factors.of_process(process))
                .collect(),
            counts,
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.exposure += other.exposure;
        self.events += other.events;
        self.probed_time += other.probed_time;
        add_each(&mut self.integrals, &other.integrals);
        add_each(&mut self.counts, &other.counts);
        add_each(&mut self.full_counts, &other.full_counts);
    }

    pub fn total(properties: &ModelProperties, parts: &[Self]) -> Self {
        let mut total = Self::zero(properties);
        parts.iter().for_each(|part| total.add(part));
        total
    }

    /// The events that an exact run would have had, for each of these.
    pub fn gain(&self) -> f64 {
        if self.counts == self.full_counts { 1.0 } else { self.full_counts.iter().sum::<f64>() / self.events }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.exposure);
        archive.value(&mut self.events);
        archive.value(&mut self.probed_time);
        archive.list(&mut self.integrals);
        archive.list(&mut self.counts);
        archive.list(&mut self.full_counts);
    }
}
