//! Tabulated rules on a chain, a square lattice or a cubic one.

use std::sync::Arc;

use parkmc_core::base::random::{mix, split};
use parkmc_core::lattice::{Clusters, Grid, Lattice, Site};
use parkmc_core::model::{Class, Model, ModelEntry, ModelKind, ModelProperties, Move, Tally};
use parkmc_core::settings::{SettingError, Settings};

use super::coverage::energy_of;
use super::description::InitialSpecies;
use super::read;
use super::seeding::Seeding;
use super::states::SiteStates;
use super::steps::{Periodic, SiteList, Steps, WithinSquare};
use super::tables::{MOST_SPECIES, Tables};
use super::tabulate::{Tabulated, can_tabulate, tabulate, tabulated_energies};
use crate::Built;

/// A model whose processes are one site or a pair of neighbours, on a hypercubic lattice.
#[derive(Clone, Debug)]
pub struct Rules {
    dimensions: usize,
    tables: Arc<Tables<MOST_SPECIES>>,
    species: usize,
    initial: InitialSpecies,
    seeding: Option<Arc<Seeding>>,
    species_energies: Option<Vec<f64>>,
    properties: ModelProperties,
}

impl ModelEntry for Rules {
    const KIND: ModelKind = super::KIND;
    type Model = Self;

    fn suits(settings: &Settings, lattice: Lattice) -> bool {
        lattice.is_hypercubic() && rules(settings, lattice).is_ok()
    }

    fn build(settings: &Settings, lattice: Lattice) -> Built<Self> {
        rules(settings, lattice)
    }
}

/// Compiles the rules. The reach and the bound on the rates follow from them.
pub fn rules(settings: &Settings, lattice: Lattice) -> Built<Rules> {
    let description = read::description(settings, lattice)?;
    if !lattice.is_hypercubic() || !can_tabulate(&description, lattice) {
        let cause = "`Rules` tabulates only sites and pairs of a few species, on a hypercubic lattice";
        return Err(SettingError::new("model.processes", cause, "build the model with `AnyLatticeEntry`"));
    }
    let Tabulated { tables, properties } = tabulate(&description, lattice)?;
    Ok(Rules {
        dimensions: lattice.dimensions(),
        tables: Arc::new(tables),
        species: description.species.len(),
        initial: InitialSpecies::new(&description.shares),
        seeding: Seeding::new(&description, lattice, &mut SiteStates::new(description.species.len(), lattice))?,
        species_energies: tabulated_energies(&description),
        properties,
    })
}

impl Rules {
    #[inline(always)]
    fn periodic<'a>(&self, grid: &'a Grid<u8>) -> Periodic<'a> {
        Periodic { patch: grid.patch(), dimensions: self.dimensions }
    }

    /// If the lattice is square, and nothing that a move from this site reads lies across an edge.
    #[inline(always)]
    fn within_square(&self, grid: &Grid<u8>, site: Site) -> Option<WithinSquare> {
        // To the second site, to its neighbour, and to that one's.
        const STEPS: u32 = 3;
        let patch = grid.patch();
        let has_room = self.dimensions == 2 && patch.has_room(site, 0, STEPS) & patch.has_room(site, 1, STEPS);
        has_room.then_some(WithinSquare { row: patch.stride(0) })
    }

    #[inline(always)]
    fn digit(&self, own: u8, other: u8) -> u32 {
        self.tables.digit(own.into(), other.into())
    }

    #[inline(always)]
    fn key(&self, cells: &[u8], site: Site, steps: impl Steps) -> usize {
        let own = cells[site as usize];
        let mut digits = 0;
        steps.for_each_neighbor(
            site,
            #[inline(always)]
            |other| digits += self.digit(own, cells[other as usize]),
        );
        self.tables.key(own.into(), digits)
    }

    #[inline(always)]
    fn choose_by(&self, cells: &[u8], site: Site, bits: u64, steps: impl Steps) -> Move<u8> {
        let choice = self.tables.choice(self.key(cells, site, steps), bits);
        let mut step = Move::at(site, choice.after);
        step.process = choice.process;
        let Some(second) = choice.second else { return step };
        let mut fitting = SiteList::default();
        steps.for_each_neighbor(
            site,
            #[inline(always)]
            |other| fitting.push_if(cells[other as usize] == second.before, other),
        );
        let fitting = fitting.as_slice();
        // The bits have chosen the process and are no longer uniform, so they are mixed again.
        let (chosen, _) = split(mix(bits), fitting.len() as u32);
        step.and(fitting[chosen as usize], second.after)
    }

    /// Whether the key of a site that holds `own` changes as a neighbour goes from `old` to `new`.
    #[inline(always)]
    fn key_changes(&self, own: u8, old: u8, new: u8) -> bool {
        self.digit(own, old) != self.digit(own, new)
    }

    #[inline(always)]
    fn reclassify_by(&self, cells: &[u8], before: Move<u8>, steps: impl Steps, mut update: impl FnMut(Site, Class)) {
        let (origin, origin_was) = before.origin;
        let origin_is = cells[origin as usize];
        let mut sites = SiteList::default();
        sites.push_if(true, origin);
        steps.for_each_neighbor(
            origin,
            #[inline(always)]
            |other| {
                sites.push_if(self.key_changes(cells[other as usize], origin_was, origin_is), other);
            },
        );
        if let Some((second, was)) = before.other {
            let is = cells[second as usize];
            sites.push_if(true, second);
            steps.for_each_neighbor(
                second,
                #[inline(always)]
                |other| {
                    sites.push_if(self.key_changes(cells[other as usize], was, is) & (other != origin), other);
                },
            );
        }
        let classes = &self.tables.classes[..];
        for &site in sites.as_slice() {
            update(site, classes[self.key(cells, site, steps)]);
        }
    }
}

impl Model for Rules {
    type Cell = u8;

    const COUNTS_PROCESSES: bool = true;

    fn properties(&self) -> &ModelProperties {
        &self.properties
    }

    #[inline]
    fn initial(&self, bits: u64) -> u8 {
        self.initial.draw(bits) as u8
    }

    fn whole_start(&self, run_seed: u64) -> Option<Arc<[u16]>> {
        Some(self.seeding.as_ref()?.draw(run_seed))
    }

    #[inline(always)]
    fn class(&self, grid: &Grid<u8>, site: Site) -> Class {
        self.tables.classes[self.key(grid.values(), site, self.periodic(grid))]
    }

    #[inline(always)]
    fn choose(&self, grid: &Grid<u8>, site: Site, bits: u64) -> Move<u8> {
        match self.within_square(grid, site) {
            Some(steps) => self.choose_by(grid.values(), site, bits, steps),
            None => self.choose_by(grid.values(), site, bits, self.periodic(grid)),
        }
    }

    #[inline(always)]
    fn reclassify(&self, grid: &Grid<u8>, before: Move<u8>, update: impl FnMut(Site, Class)) {
        match self.within_square(grid, before.origin_site()) {
            Some(steps) => self.reclassify_by(grid.values(), before, steps, update),
            None => self.reclassify_by(grid.values(), before, self.periodic(grid), update),
        }
    }

    fn for_each_rate(&self, grid: &Grid<u8>, site: Site, visit: &mut dyn FnMut(u16, f64)) {
        self.tables.for_each_rate(self.key(grid.values(), site, self.periodic(grid)), visit);
    }

    fn rescaled(&self, factors: &[f64], _: f64) -> Option<Self> {
        let mut rescaled = self.clone();
        rescaled.tables = Arc::new(self.tables.rescaled(factors, &mut rescaled.properties)?);
        Some(rescaled)
    }

    fn tally(&self, grid: &Grid<u8>) -> Tally {
        let mut counts = vec![0; self.species];
        grid.patch().for_each_site(grid.patch().owned(), |site| counts[usize::from(grid[site])] += 1);
        Tally::new(counts, Clusters::default())
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], _: u64) -> Vec<f64> {
        let mut values: Vec<f64> = sums.iter().map(|&count| count as f64 / f64::from(lattice.sites())).collect();
        values.extend(self.species_energies.as_ref().map(|energies| energy_of(&values, energies)));
        values
    }
}
