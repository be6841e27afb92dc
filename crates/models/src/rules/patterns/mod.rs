//! Rules of any kind, matched pattern by pattern.
//!
//! Each way that a process lies in a cell is a *placement*, which starts at one of the sites that it changes. A site's
//! rate is the sum over those of its placements that match, and a decision tree finds them. After an event only the
//! sites that read a changed site, and care for what it held or holds, are worked out again.
//!
//! Here a *species* is a site's [state](super::states), which also tells the dentates of an adsorbate apart.

mod bounds;
mod centered;
mod clusters;
mod compile;
mod coordination;
mod embed;
mod energy;
mod forest;
mod in_window;
mod laid_out;
mod limits;
mod memo;
mod placements;
mod ramped;
mod rate;
mod slots;
#[cfg(test)]
mod tests;
mod warnings;

use std::sync::Arc;

use bounds::RateBounds;
use clusters::TotalEnergy;
pub use compile::compile;
use energy::EnergyTerms;
use forest::{Forest, Slot, Tree};
use in_window::InWindow;
use memo::{Edition, Found, Memo, Readings};
use parkmc_core::base::random::unit;
use parkmc_core::lattice::{Around, Clusters, Grid, Lattice, Site, Steps};
use parkmc_core::model::{Class, ModelProperties, Move, MoveTail, Rates, Tally};
use ramped::Ramped;
use rate::Rate;
use slots::Readers;
use smallvec::SmallVec;

use super::coverage::Coverages;
use super::description::{InitialSpecies, Process};
use crate::general::{LocalRules, RoundedRates, Updates, View};

/// What rescaling leaves as it is, its copies share.
#[derive(Clone, Debug)]
struct Patterns {
    processes: Arc<[Process]>,
    placements: Vec<Placement>,
    /// By placement; see [`Rate::weight`].
    weights: Vec<f64>,
    forest: Arc<Forest<Match>>,
    /// By site of the cell, then by species.
    trees: Arc<[Tree]>,
    species: usize,
    terms: Arc<EnergyTerms>,
    readers: Arc<Readers>,
    readings: Arc<Readings>,
    edition: Edition,
    rounded: RoundedRates,
    initial: InitialSpecies,
    coverages: Coverages,
    total_energy: Arc<TotalEnergy>,
    ramped: Option<Ramped>,
}

#[derive(Clone, Debug)]
struct Placement {
    process: u16,
    origin_after: u16,
    other_writes: Box<[Write]>,
    rate: Rate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Write {
    slot: Slot,
    species: u16,
}

/// A placement as a tree holds it.
#[derive(Clone, Copy, Debug)]
struct Match {
    placement: u32,
    is_fixed: bool,
}

/// A placement that matches, with the sum of the rates up to and including its own.
struct Candidate {
    placement: u32,
    passed: f64,
}

type Candidates = SmallVec<[Candidate; 32]>;
type Affected = SmallVec<[Site; 128]>;

impl Patterns {
    /// Calls `found` with each placement that matches at a site, and with its rate.
    #[inline(always)]
    fn for_each_match(&self, view: View<'_>, site: Site, mut visit: impl FnMut(u32, f64)) {
        self.for_each_match_around(view, view.around(site), |found| visit(found.placement, self.rate_of(found)));
    }

    #[inline(always)]
    fn rate_of(&self, found: Found) -> f64 {
        self.weights[found.placement as usize] * found.unweighted
    }

    #[inline(always)]
    fn tree_of(&self, view: View<'_>, around: Around<'_>) -> usize {
        around.site_in_cell() * self.species + usize::from(view.at(around.center()))
    }

    #[inline(always)]
    fn for_each_match_around(&self, view: View<'_>, around: Around<'_>, mut visit: impl FnMut(Found)) {
        let species_at = |slot: Slot| view.at(around.nth(slot as usize));
        let tree = &self.trees[self.tree_of(view, around)];
        self.forest.for_each_match(tree, &species_at, &mut |Match { placement, is_fixed }| {
            let unweighted = if is_fixed { 1.0 } else { self.varying_rate(placement, &species_at) };
            visit(Found { placement, unweighted });
        });
    }

    #[inline(always)]
    fn class_around(&self, view: View<'_>, around: Around<'_>) -> Class {
        let mut total = 0.0;
        self.for_each_match_around(view, around, |found| total += self.rate_of(found));
        self.rounded.class(total)
    }

    #[inline(always)]
    fn remembered_class(&self, view: View<'_>, site: Site, memo: &mut Memo) -> Class {
        let around = view.around(site);
        let reading = self.readings.by_tree[self.tree_of(view, around)].as_ref();
        let Some(reading) = reading.filter(|_| memo.is_awake()) else {
            return self.class_around(view, around);
        };
        let find = |all: &mut Vec<Found>| self.for_each_match_around(view, around, |found| all.push(found));
        let classify = |all: &[Found]| self.rounded.class(all.iter().map(|&found| self.rate_of(found)).sum());
        memo.class(self.readings.hash(reading, view, around), self.edition, find, classify)
    }

    /// As [`Self::for_each_match_around`]. The site was classified when its surroundings last changed, so the memo is
    /// likely to have them.
    #[inline(always)]
    fn for_each_remembered_match(&self, view: View<'_>, around: Around<'_>, memo: &Memo, visit: impl FnMut(Found)) {
        let reading = self.readings.by_tree[self.tree_of(view, around)].as_ref();
        match reading.and_then(|reading| memo.matches(self.readings.hash(reading, view, around))) {
            Some(matches) => matches.iter().copied().for_each(visit),
            None => self.for_each_match_around(view, around, visit),
        }
    }

    #[inline(never)]
    fn varying_rate(&self, placement: u32, species_at: &impl Fn(Slot) -> u16) -> f64 {
        let placement = &self.placements[placement as usize];
        placement.rate.unweighted(&self.processes[usize::from(placement.process)], &self.terms, species_at)
    }

    /// The move of the candidate that `target` falls in, or else a null move.
    #[inline(always)]
    fn move_of(
        &self,
        view: View<'_>,
        site: Site,
        candidates: &[Candidate],
        target: f64,
        tail: &mut MoveTail<u16>,
    ) -> Move<u16> {
        let Some(chosen) = candidates.iter().find(|candidate| target < candidate.passed) else {
            tail.process = self.processes.len() as u16;
            return Move::at(site, view.at(site));
        };
        let placement = &self.placements[chosen.placement as usize];
        tail.process = placement.process;
        let around = view.around(site);
        let mut writes = placement.other_writes.iter().map(|write| (around.nth(write.slot as usize), write.species));
        let first_part = Move::new((site, placement.origin_after), writes.next());
        writes.for_each(|(site, species)| tail.push(site, species));
        first_part
    }

    /// See [`LocalRules::rescaled`].
    fn with_factors(&self, factors: &[f64], time: f64, properties: &mut ModelProperties) -> Option<Self> {
        let mut rescaled = self.clone();
        for (placement, weight) in rescaled.placements.iter_mut().zip(&mut rescaled.weights) {
            let factor = factors[usize::from(placement.process)];
            placement.rate.multiply(factor);
            *weight *= factor;
        }
        if let Some(ramped) = &mut rescaled.ramped {
            ramped.go_on_from(time);
        }
        let Self { processes, placements, forest, trees, ramped, .. } = &rescaled;
        let bounds = RateBounds { processes, placements, forest, trees };
        properties.rates = Rates::default();
        let rounded = bounds.round_rates(ramped.as_ref(), &mut properties.rates).ok()?;
        bounds.declare_pace(ramped.as_ref(), properties);
        properties.declare_mechanism(properties.mechanism().rescaled(factors));
        Some(Self { rounded, edition: Edition::new(), ..rescaled })
    }

    /// The sites whose rates a move can have changed.
    #[inline(always)]
    fn add_affected(&self, view: View<'_>, before: Move<u16>, further_parts: &[Move<u16>], affected: &mut Affected) {
        // A bit for each site so far spares most searches of the list.
        let mut seen = 0u64;
        for (site, old) in before.writes().chain(further_parts.iter().flat_map(Move::writes)) {
            // One site's readers are all different, so a new one can only be among those of the earlier sites.
            let earlier = affected.len();
            let seen_earlier = seen;
            let mut add = |other: Site| {
                let bit = 1 << (other.wrapping_mul(0x9e37_79b9) >> 26);
                if seen_earlier & bit == 0 || !affected[..earlier].contains(&other) {
                    affected.push(other);
                }
                seen |= bit;
            };
            add(site);
            if view.at(site) != old {
                self.readers.for_each_affected(view, site, old, add);
            }
        }
    }
}

impl LocalRules for Patterns {
    fn initial(&self, bits: u64) -> u16 {
        self.initial.draw(bits)
    }

    #[inline]
    fn class(&self, view: View<'_>, site: Site) -> Class {
        self.class_around(view, view.around(site))
    }

    fn choose(&self, view: View<'_>, site: Site, bits: u64, _: f64, tail: &mut MoveTail<u16>) -> Move<u16> {
        let mut candidates = Candidates::new();
        let mut passed = 0.0;
        let add_candidate = |found: Found| {
            passed += self.rate_of(found);
            candidates.push(Candidate { placement: found.placement, passed });
        };
        Memo::with(|memo| self.for_each_remembered_match(view, view.around(site), memo, add_candidate));
        self.move_of(view, site, &candidates, unit(bits) * self.rounded.round_up(passed), tail)
    }

    fn reclassify(&self, view: View<'_>, before: Move<u16>, further_parts: &[Move<u16>], updates: &mut Updates) {
        let mut affected = Affected::new();
        self.add_affected(view, before, further_parts, &mut affected);
        Memo::with(|memo| {
            for &site in &affected {
                updates.add(site, self.remembered_class(view, site, memo));
            }
        });
    }

    fn for_each_rate(&self, view: View<'_>, site: Site, visit: &mut dyn FnMut(u16, f64)) {
        self.for_each_match(view, site, |placement, rate| visit(self.placements[placement as usize].process, rate));
    }

    fn rescaled(&self, factors: &[f64], time: f64, properties: &mut ModelProperties) -> Option<Arc<dyn LocalRules>> {
        Some(Arc::new(self.with_factors(factors, time, properties)?))
    }

    fn tally(&self, grid: &Grid<u16>, steps: &Steps) -> Tally {
        let mut sums = self.coverages.count(grid, steps);
        sums.extend(self.total_energy.count(grid, steps));
        sums.extend(self.terms.coordination.count(grid, steps));
        Tally::new(sums, Clusters::default())
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], _: u64) -> Vec<f64> {
        let (by_species, by_cluster) = sums.split_at(self.coverages.counts());
        let mut values = self.coverages.observe(lattice, by_species);
        let energy = self.total_energy.of_counts(by_cluster, self.terms.coordination.energies());
        values.extend(energy.map(|energy| energy / f64::from(lattice.sites())));
        values
    }
}
