//! A model with a ramp, during one of its windows. Classes bound the rates, and a move is chosen by the rates of the moment.

use std::sync::Arc;

use parkmc_core::base::random::unit;
use parkmc_core::lattice::{Grid, Lattice, Site, Steps};
use parkmc_core::model::{Class, ModelProperties, Move, MoveTail, Tally};

use super::forest::Slot;
use super::{Affected, Candidate, Candidates, Match, Patterns};
use crate::general::{LocalRules, Updates, View};

#[derive(Debug)]
pub struct InWindow {
    pub(super) patterns: Arc<Patterns>,
    pub window: usize,
}

impl InWindow {
    /// A bound on the site's total rate in the window. Given a time, `found` gets each placement with its rate then.
    fn bound(&self, view: View<'_>, site: Site, now: Option<f64>, mut found: impl FnMut(u32, f64)) -> f64 {
        let patterns = &*self.patterns;
        let ramped = patterns.ramped.as_ref().expect("a window belongs to a ramp");
        let around = view.around(site);
        let species_at = |slot: Slot| view.at(around.nth(slot as usize));
        let tree = &patterns.trees[around.site_in_cell() * patterns.species + usize::from(view.at(site))];
        let mut total = 0.0;
        patterns.forest.for_each_match(tree, &species_at, &mut |Match { placement: number, .. }| {
            let placement = &patterns.placements[number as usize];
            let nth = usize::from(placement.process);
            let process = &patterns.processes[nth];
            let height = placement.rate.barrier(process, &patterns.terms, &species_at);
            let in_place = |rate: f64| placement.rate.among_its_neighbors(rate, process, &species_at);
            total += in_place(ramped.bound(nth, height, self.window));
            if let Some(now) = now {
                found(number, in_place(ramped.rate(process, height, now)));
            }
        });
        total
    }
}

impl LocalRules for InWindow {
    fn initial(&self, bits: u64) -> u16 {
        self.patterns.initial(bits)
    }

    fn class(&self, view: View<'_>, site: Site) -> Class {
        self.patterns.rounded.class(self.bound(view, site, None, |_, _| ()))
    }

    fn choose(&self, view: View<'_>, site: Site, bits: u64, now: f64, tail: &mut MoveTail<u16>) -> Move<u16> {
        let mut candidates = Candidates::new();
        let mut passed = 0.0;
        let bound = self.bound(view, site, Some(now), |placement, rate| {
            passed += rate;
            candidates.push(Candidate { placement, passed });
        });
        self.patterns.move_of(view, site, &candidates, unit(bits) * self.patterns.rounded.round_up(bound), tail)
    }

    fn reclassify(&self, view: View<'_>, before: Move<u16>, further_parts: &[Move<u16>], updates: &mut Updates) {
        let mut affected = Affected::new();
        self.patterns.add_affected(view, before, further_parts, &mut affected);
        for site in affected {
            updates.add(site, self.class(view, site));
        }
    }

    /// At the start of its window.
    fn for_each_rate(&self, view: View<'_>, site: Site, visit: &mut dyn FnMut(u16, f64)) {
        let ramp = &self.patterns.ramped.as_ref().expect("a window belongs to a ramp").ramp;
        let start = self.window.checked_sub(1).map_or(0.0, |earlier| ramp.end_of(earlier));
        let placements = &self.patterns.placements;
        self.bound(view, site, Some(start), |placement, rate| visit(placements[placement as usize].process, rate));
    }

    fn rescaled(&self, factors: &[f64], time: f64, properties: &mut ModelProperties) -> Option<Arc<dyn LocalRules>> {
        let patterns = Arc::new(self.patterns.with_factors(factors, time, properties)?);
        Some(Arc::new(Self { patterns, window: 0 }))
    }

    fn in_window(&self, window: usize) -> Option<Arc<dyn LocalRules>> {
        (window != self.window).then(|| Arc::new(Self { patterns: Arc::clone(&self.patterns), window }) as _)
    }

    fn tally(&self, grid: &Grid<u16>, steps: &Steps) -> Tally {
        self.patterns.tally(grid, steps)
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64> {
        self.patterns.observe(lattice, sums, clusters)
    }
}
