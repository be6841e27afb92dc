//! Tabulated rules on any lattice.

use parkmc_core::base::random::{mix, split};
use parkmc_core::lattice::{Around, Clusters, Grid, Lattice, Site, Stencil, Steps};
use parkmc_core::model::{Class, Move, MoveTail, Tally};

use super::coverage::{Coverages, energy_of};
use super::description::{Description, InitialSpecies};
use super::seeding::Seeding;
use super::states::SiteStates;
use super::tables::{Tables, WITH_OUTSIDE};
use super::tabulate::{Tabulated, tabulate, tabulated_energies};
use crate::Built;
use crate::general::{General, LocalRules, Updates, View, most_neighbors};
use parkmc_core::model::ModelProperties;
use std::sync::Arc;

/// There is room for all the neighbours of a pair, unless their number is [`ANY`].
const SITES_AT_ONCE: usize = 32;

/// In place of the number of neighbours, where that differs between sites or is not a common one.
const ANY: usize = 0;

/// With `NEIGHBORS` known, the loops over them are unrolled.
#[derive(Debug)]
struct Counted<const NEIGHBORS: usize> {
    tables: Tables<WITH_OUTSIDE>,
    initial: InitialSpecies,
    coverages: Coverages,
    species_energies: Option<Vec<f64>>,
}

pub fn compile(description: &Description, lattice: Lattice) -> Built<General> {
    let most = most_neighbors(lattice);
    let is_regular = lattice.cell().neighbors().iter().all(|neighbors| neighbors.len() == most);
    match most {
        3 if is_regular => compile_for::<3>(description, lattice),
        4 if is_regular => compile_for::<4>(description, lattice),
        6 if is_regular => compile_for::<6>(description, lattice),
        8 if is_regular => compile_for::<8>(description, lattice),
        12 if is_regular => compile_for::<12>(description, lattice),
        _ => compile_for::<ANY>(description, lattice),
    }
}

fn compile_for<const NEIGHBORS: usize>(description: &Description, lattice: Lattice) -> Built<General> {
    let Tabulated { tables, properties } = tabulate(description, lattice)?;
    let stencil = Stencil::of_neighbors(lattice);

    let initial = InitialSpecies::new(&description.shares);
    let mut states = SiteStates::new(description.species.len(), lattice);
    let seeding = Seeding::new(description, lattice, &mut states)?;
    let coverages = Coverages::new(description.species.len(), states.first_dentates(), lattice);
    let rules = Counted::<NEIGHBORS> { tables, initial, coverages, species_energies: tabulated_energies(description) };
    Ok(General::new(rules, stencil, properties).seeded_by(seeding))
}

impl<const NEIGHBORS: usize> Counted<NEIGHBORS> {
    #[inline(always)]
    fn neighbors(view: View<'_>, site: Site) -> Around<'_> {
        if NEIGHBORS == ANY { view.around(site) } else { view.around(site).first(NEIGHBORS) }
    }

    #[inline(always)]
    fn key(&self, view: View<'_>, around: Around<'_>) -> usize {
        let own = view.at(around.center());
        let digits = around.all().map(|other| self.tables.digit(own, view.at(other)));
        self.tables.key(own, digits.sum())
    }

    #[inline(always)]
    fn class_of(&self, view: View<'_>, site: Site) -> Class {
        self.tables.classes[self.key(view, Self::neighbors(view, site))]
    }

    /// Updates a site that held `old`, and adds those of its neighbours whose keys have changed to `waiting`.
    #[inline(always)]
    fn reclassify_round(
        &self,
        view: View<'_>,
        (site, old): (Site, u16),
        partner: Site,
        waiting: &mut Waiting,
        updates: &mut Updates,
    ) {
        let new = view.at(site);
        let mut own_digits = 0;
        // Each is written, and kept only if its key has changed, so that no branch depends on the lattice.
        for other in Self::neighbors(view, site).all() {
            let species = view.at(other);
            own_digits += self.tables.digit(new, species);
            let has_changed = self.tables.digit(species, old) != self.tables.digit(species, new);
            waiting.sites[waiting.count % SITES_AT_ONCE] = other;
            waiting.count += usize::from(has_changed & (other != partner));
            if NEIGHBORS == ANY && waiting.count == SITES_AT_ONCE {
                self.update_all(view, waiting, updates);
            }
        }
        updates.add(site, self.tables.classes[self.tables.key(new, own_digits)]);
    }

    #[inline(always)]
    fn update_all(&self, view: View<'_>, waiting: &mut Waiting, updates: &mut Updates) {
        for &site in &waiting.sites[..std::mem::take(&mut waiting.count)] {
            updates.add(site, self.class_of(view, site));
        }
    }
}

/// Sites whose classes are to be worked out.
#[derive(Default)]
struct Waiting {
    sites: [Site; SITES_AT_ONCE],
    count: usize,
}

/// One of the site's neighbours that hold a species, each as likely as another.
#[inline(always)]
fn random_neighbor(view: View<'_>, around: Around<'_>, species: u16, bits: u64) -> Site {
    let fitting = around.all().filter(|&other| view.at(other) == species).count();
    let (chosen, _) = split(bits, fitting as u32);
    // It comes after as many neighbours as there are with no more than `chosen` fitting ones up to them.
    let mut passed = 0;
    let mut nth = 0;
    for other in around.all() {
        passed += u32::from(view.at(other) == species);
        nth += usize::from(passed <= chosen);
    }
    around.nth(nth)
}

impl<const NEIGHBORS: usize> LocalRules for Counted<NEIGHBORS> {
    fn initial(&self, bits: u64) -> u16 {
        self.initial.draw(bits)
    }

    fn class(&self, view: View<'_>, site: Site) -> Class {
        self.class_of(view, site)
    }

    fn choose(&self, view: View<'_>, site: Site, bits: u64, _: f64, tail: &mut MoveTail<u16>) -> Move<u16> {
        let around = Self::neighbors(view, site);
        let choice = self.tables.choice(self.key(view, around), bits);
        tail.process = choice.process.into();
        let step = Move::at(site, choice.after.into());
        let Some(second) = choice.second else { return step };
        // The bits have chosen the process and are no longer uniform, so they are mixed again.
        step.and(random_neighbor(view, around, second.before.into(), mix(bits)), second.after.into())
    }

    fn reclassify(&self, view: View<'_>, before: Move<u16>, _: &[Move<u16>], updates: &mut Updates) {
        let mut waiting = Waiting::default();
        self.reclassify_round(view, before.origin, before.other_site(), &mut waiting, updates);
        if let Some(other) = before.other {
            self.reclassify_round(view, other, before.origin_site(), &mut waiting, updates);
        }
        self.update_all(view, &mut waiting, updates);
    }

    fn for_each_rate(&self, view: View<'_>, site: Site, visit: &mut dyn FnMut(u16, f64)) {
        self.tables.for_each_rate(self.key(view, Self::neighbors(view, site)), visit);
    }

    fn rescaled(&self, factors: &[f64], _: f64, properties: &mut ModelProperties) -> Option<Arc<dyn LocalRules>> {
        Some(Arc::new(Self {
            tables: self.tables.rescaled(factors, properties)?,
            initial: self.initial.clone(),
            coverages: self.coverages.clone(),
            species_energies: self.species_energies.clone(),
        }))
    }

    fn tally(&self, grid: &Grid<u16>, steps: &Steps) -> Tally {
        Tally::new(self.coverages.count(grid, steps), Clusters::default())
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], _: u64) -> Vec<f64> {
        let mut values = self.coverages.observe(lattice, sums);
        values.extend(self.species_energies.as_ref().map(|energies| energy_of(&values, energies)));
        values
    }
}
