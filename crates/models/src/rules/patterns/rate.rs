//! The rate of one placement of a process.

use std::ops::RangeInclusive;

use super::energy::{EnergyTerms, Surroundings};
use super::forest::Slot;
use crate::rules::barrier::EnergyChange;
use crate::rules::description::Process;

/// All that a placement's rate depends on, beside its pattern.
#[derive(Clone, Debug)]
pub struct Rate {
    /// How often the placement counts.
    weight: f64,
    surroundings: Surroundings,
    /// Its barrier on an empty lattice, and the process's rate with that. They save the exponential on a dilute lattice,
    /// and wherever the barrier is at its floor.
    lone_height: f64,
    lone_rate: f64,
    /// The neighbours of the pattern's first site, if the process has factors for them.
    neighbors: Box<[Slot]>,
    /// Bounds on the change of energy, and on its rate before the weight. Each rescaling needs them.
    energies: RangeInclusive<f64>,
    unweighted: RangeInclusive<f64>,
}

fn over_its_barrier(process: &Process, change: EnergyChange) -> f64 {
    process.rate * process.barrier.map_or(1.0, |barrier| barrier.factor(change))
}

impl Rate {
    pub fn new(
        process: &Process,
        weight: u64,
        surroundings: Surroundings,
        neighbors: Box<[Slot]>,
        terms: &EnergyTerms,
    ) -> Self {
        let lone = surroundings.lone().unwrap_or(0.0);
        let lone_rate = over_its_barrier(process, EnergyChange { actual: lone, lone });
        let lone_height = process.barrier.map_or(0.0, |barrier| barrier.height(EnergyChange { actual: lone, lone }));
        let energies = terms.range(&surroundings);
        let rate = Self {
            weight: weight as f64,
            surroundings,
            lone_height,
            lone_rate,
            neighbors,
            energies,
            unweighted: 0.0..=0.0,
        };
        Self { unweighted: rate.range_before_the_weight(process), ..rate }
    }

    pub fn lone_rate(&self) -> f64 {
        self.lone_rate
    }

    pub fn multiply(&mut self, factor: f64) {
        self.weight *= factor;
    }

    /// Its value, if that depends on nothing.
    pub fn fixed(&self, process: &Process) -> Option<f64> {
        let is_fixed =
            self.neighbors.is_empty() && process.by_neighbor_count.is_empty() && self.surroundings.is_fixed();
        is_fixed.then(|| self.most_with_a_lone_barrier(process))
    }

    /// Its greatest value, if its barrier stayed as on an empty lattice.
    pub fn most_with_a_lone_barrier(&self, process: &Process) -> f64 {
        self.most_given(self.lone_rate, process)
    }

    /// Its greatest value, if it is `rate` before the factors for neighbours.
    pub fn most_given(&self, rate: f64, process: &Process) -> f64 {
        let greatest_factor = process.per_neighbor.iter().copied().fold(1.0, f64::max);
        let most =
            self.neighbors.iter().fold(rate, |rate, _| rate * greatest_factor) * process.range_of_count_factors().end();
        self.weight * most.min(process.most)
    }

    /// What its [unweighted](Self::unweighted) value is multiplied by. If it is fixed, that is all of it.
    pub fn weight(&self, process: &Process) -> f64 {
        self.fixed(process).unwrap_or(self.weight)
    }

    #[inline(always)]
    pub fn unweighted(&self, process: &Process, terms: &EnergyTerms, species_at: &impl Fn(Slot) -> u16) -> f64 {
        let height = self.barrier(process, terms, species_at);
        let rate = match &process.barrier {
            Some(barrier) if height != self.lone_height => process.rate * barrier.factor_over(height),
            _ => self.lone_rate,
        };
        self.crowded(rate, process, species_at)
    }

    #[inline(always)]
    pub fn barrier(&self, process: &Process, terms: &EnergyTerms, species_at: &impl Fn(Slot) -> u16) -> f64 {
        let Some(barrier) = &process.barrier else { return 0.0 };
        barrier.height(terms.change(&self.surroundings, species_at))
    }

    pub fn lowest_barrier(&self, process: &Process) -> f64 {
        let Some(barrier) = process.barrier else { return 0.0 };
        let height = |lone| barrier.height(EnergyChange { actual: *self.energies.start(), lone });
        self.lone_energies().map(height).into_iter().fold(f64::INFINITY, f64::min)
    }

    fn lone_energies(&self) -> [f64; 2] {
        self.surroundings.lone().map_or([*self.energies.start(), *self.energies.end()], |lone| [lone; 2])
    }

    /// Its value, if it is `rate` before the factors for neighbours.
    #[inline(always)]
    pub fn among_its_neighbors(&self, rate: f64, process: &Process, species_at: &impl Fn(Slot) -> u16) -> f64 {
        self.weight * self.crowded(rate, process, species_at)
    }

    #[inline(always)]
    fn crowded(&self, mut rate: f64, process: &Process, species_at: &impl Fn(Slot) -> u16) -> f64 {
        for &neighbor in &self.neighbors {
            rate *= process.per_neighbor.get(usize::from(species_at(neighbor))).copied().unwrap_or(1.0);
        }
        for by_count in &process.by_neighbor_count {
            let count = self.neighbors.iter().filter(|&&neighbor| species_at(neighbor) == by_count.species).count();
            rate *= by_count.factors[count];
        }
        rate.min(process.most)
    }

    /// Bounds on its values that are above zero.
    pub fn range(&self) -> RangeInclusive<f64> {
        self.weight * self.unweighted.start()..=self.weight * self.unweighted.end()
    }

    fn range_before_the_weight(&self, process: &Process) -> RangeInclusive<f64> {
        let energies = &self.energies;
        let lone_energies = self.lone_energies();
        let rates_at = |actual: f64| lone_energies.map(|lone| over_its_barrier(process, EnergyChange { actual, lone }));
        let mut least = rates_at(*energies.end()).into_iter().fold(f64::INFINITY, f64::min);
        let mut most = rates_at(*energies.start()).into_iter().fold(0.0, f64::max);
        let factors = || process.per_neighbor.iter().copied().filter(|&factor| factor > 0.0);
        for _ in &self.neighbors {
            least *= factors().fold(1.0, f64::min);
            most *= factors().fold(1.0, f64::max);
        }
        let by_count = process.range_of_count_factors();
        least *= by_count.start();
        most *= by_count.end();
        least.min(process.most)..=most.min(process.most)
    }
}
