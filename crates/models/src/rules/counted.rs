//! Tabulated rules on any lattice.

use parkmc_core::base::random::{mix, split};
use parkmc_core::lattice::{Clusters, Grid, Lattice, Site, Stencil, Steps};
use parkmc_core::model::{Class, Move, MoveTail, Rates, Tally};

use super::coverage::Coverages;
use super::description::{Description, InitialSpecies};
use super::tables::{Tables, plain_placements};
use crate::Built;
use crate::general::{General, LocalRules, View};

/// The sites that [`Counted::reclassify`] gathers before it works out their classes.
const SITES_AT_ONCE: usize = 32;

#[derive(Debug)]
struct Counted {
    tables: Tables,
    initial: InitialSpecies,
    coverages: Coverages,
}

pub fn compile(description: &Description, lattice: Lattice) -> Built<General> {
    let mut rates = Rates::default();
    let tables = Tables::new(description, lattice, &mut rates)?;
    let stencil = Stencil::of_neighbors(lattice);
    let has_pairs = description.processes.iter().any(|process| process.changes.len() > 1);
    let mut properties = super::properties(description, lattice, rates, if has_pairs { stencil.radius() } else { 0 });
    properties.placements = plain_placements(description, lattice);
    let initial = InitialSpecies::new(&description.shares);
    let coverages = Coverages::new(description.species.len(), lattice);
    Ok(General::new(Counted { tables, initial, coverages }, stencil, properties))
}

impl Counted {
    #[inline(always)]
    fn key(&self, view: View<'_>, site: Site) -> usize {
        let own = view.at(site);
        let digits = view.around(site).all().map(|other| self.tables.digit(own, view.at(other)));
        self.tables.key(own, digits.sum())
    }

    #[inline(always)]
    fn class_of(&self, view: View<'_>, site: Site) -> Class {
        self.tables.classes[self.key(view, site)]
    }

    /// Updates a site that held `old`, and those of its neighbours whose keys have changed.
    #[inline(always)]
    fn reclassify_round(&self, view: View<'_>, site: Site, old: u16, update: &mut dyn FnMut(Site, Class)) {
        let new = view.at(site);
        let mut changed = [site; SITES_AT_ONCE];
        let mut count = 0;
        let mut own_digits = 0;
        // Each is written, and kept only if its key has changed, so that no branch depends on the lattice.
        for other in view.around(site).all() {
            let species = view.at(other);
            own_digits += self.tables.digit(new, species);
            changed[count % SITES_AT_ONCE] = other;
            count += usize::from(self.tables.digit(species, old) != self.tables.digit(species, new));
            if count == SITES_AT_ONCE {
                self.update_all(view, &changed, update);
                count = 0;
            }
        }
        update(site, self.tables.classes[self.tables.key(new, own_digits)]);
        self.update_all(view, &changed[..count], update);
    }

    #[inline(always)]
    fn update_all(&self, view: View<'_>, sites: &[Site], update: &mut dyn FnMut(Site, Class)) {
        for &site in sites {
            update(site, self.class_of(view, site));
        }
    }
}

/// One of the site's neighbours that hold a species, each as likely as another.
#[inline(always)]
fn random_neighbor(view: View<'_>, site: Site, species: u16, bits: u64) -> Site {
    let around = view.around(site);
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

impl LocalRules for Counted {
    fn initial(&self, bits: u64) -> u16 {
        self.initial.draw(bits)
    }

    fn class(&self, view: View<'_>, site: Site) -> Class {
        self.class_of(view, site)
    }

    fn choose(&self, view: View<'_>, site: Site, bits: u64, tail: &mut MoveTail<u16>) -> Move<u16> {
        let choice = self.tables.choice(self.key(view, site), bits);
        tail.process = choice.process.into();
        let step = Move::at(site, choice.after.into());
        let Some(second) = choice.second else { return step };
        // The bits have chosen the process and are no longer uniform, so they are mixed again.
        step.and(random_neighbor(view, site, second.before.into(), mix(bits)), second.after.into())
    }

    fn reclassify(&self, view: View<'_>, before: Move<u16>, _: &[Move<u16>], update: &mut dyn FnMut(Site, Class)) {
        for (site, old) in before.writes() {
            self.reclassify_round(view, site, old, update);
        }
    }

    fn tally(&self, grid: &Grid<u16>, steps: &Steps) -> Tally {
        Tally::new(self.coverages.count(grid, steps), Clusters::default())
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], _: u64) -> Vec<f64> {
        self.coverages.observe(lattice, sums)
    }
}
