//! A user's own model: species on a lattice, with one- and two-site processes and lateral interactions.

mod parameters;
mod parse;
mod tables;

use std::sync::Arc;

use parkmc_core::base::random::{mix, split, threshold};
use parkmc_core::lattice::{Clusters, Grid, Lattice, Site};
use parkmc_core::model::{
    Bounds, Class, Model, ModelEntry, ModelKind, ModelProperties, Move, PictureLabels, Rates, Tally,
};
use parkmc_core::settings::{Key, Kind, Names, Settings, Shape};

use crate::Built;
use parse::MOST_SPECIES;
use tables::Tables;

/// The keys of [`rules`].
pub const RULES: Kind = Kind::new(
    "rules",
    "your own species and processes, on a chain, a square lattice or a cubic one",
    &[
        Key::new("species", Shape::Data("a list of names"), "what a site can hold; the first fills the lattice")
            .holding(Names::All),
        Key::new(
            "parameters",
            Shape::Data("a mapping of names to numbers or formulas"),
            "for use in rates; sweep one as model.parameters.NAME",
        )
        .optional(),
        Key::new(
            "initial",
            Shape::Data("a mapping of species to shares"),
            "placed at random; the first species takes the rest",
        )
        .optional(),
        Key::new(
            "processes",
            Shape::Data("a list of {name, from, to, rate, per_neighbor, at_most}"),
            "each changes one site, or each ordered pair of nearest neighbours",
        )
        .holding(Names::Under(&["name", "from", "to"])),
    ],
);

/// The model.
#[derive(Clone, Debug)]
pub struct Rules {
    dimensions: usize,
    tables: Arc<Tables>,
    /// By species: the random bits up to which a site starts as it or an earlier one.
    initial: Vec<u64>,
    properties: ModelProperties,
}

impl ModelEntry for Rules {
    const KIND: ModelKind = ModelKind::new(RULES)
        .with_picture(PictureLabels { subject: "lattice", values: "species, in the order written" });
    type Model = Self;

    fn build(settings: &Settings, lattice: Lattice) -> Built<Self> {
        rules(settings, lattice)
    }
}

/// Compiles the rules. The reach and the bound on the rates follow from them.
pub fn rules(settings: &Settings, lattice: Lattice) -> Built<Rules> {
    let description = parse::read(settings)?;
    let mut rates = Rates::default();
    let dimensions = lattice.dimensions();
    let tables = Tables::new(&description, 2 * dimensions as u32, &mut rates)?;
    let has_pairs = description.processes.iter().any(|process| process.second.is_some());
    let fastest_rate = if rates.bound() > 0.0 { rates.bound() } else { 1.0 };
    let mut properties = ModelProperties::new(rates, 1, u32::from(has_pairs), fastest_rate, &[]);
    properties.observables = description.species.iter().map(|name| format!("coverage.{name}")).collect();
    properties.bounds = properties.observables.iter().map(|name| Bounds::new(name, 0.0..=1.0)).collect();
    properties.processes = description.processes.iter().map(|process| process.name.clone()).collect();
    properties.parameters = description.parameters.clone();
    let mut passed = 0.0;
    let mut initial = Vec::new();
    for share in &description.shares {
        passed += share;
        initial.push(threshold(passed));
    }
    Ok(Rules { dimensions, tables: Arc::new(tables), initial, properties })
}

impl Rules {
    /// The site's neighbours, in the first 2 × dimensions places.
    #[inline(always)]
    fn around(&self, grid: &Grid<u8>, site: Site) -> [Site; 6] {
        let mut sites = [site; 6];
        for axis in (0..3).filter(|&axis| axis < self.dimensions) {
            let [up, down] = grid.patch().beside(site, axis);
            sites[2 * axis] = up;
            sites[2 * axis + 1] = down;
        }
        sites
    }

    /// One of the site's neighbours that hold a species, each as likely as another.
    #[inline(always)]
    fn random_neighbor(&self, grid: &Grid<u8>, site: Site, species: u8, bits: u64) -> Site {
        let mut fitting = [site; 7];
        let mut count = 0;
        // Each is written, and kept only if it fits, so that no branch depends on the lattice.
        for &other in &self.around(grid, site)[..2 * self.dimensions] {
            fitting[count] = other;
            count += usize::from(grid[other] == species);
        }
        let (chosen, _) = split(bits, count as u32);
        fitting[chosen as usize]
    }

    #[inline(always)]
    fn digit(&self, own: u8, other: u8) -> u32 {
        self.tables.digits[usize::from(own) % MOST_SPECIES][usize::from(other) % MOST_SPECIES]
    }

    #[inline(always)]
    fn key(&self, grid: &Grid<u8>, site: Site) -> usize {
        let own = grid[site];
        let mut key = 0;
        for axis in (0..3).filter(|&axis| axis < self.dimensions) {
            let [up, down] = grid.patch().beside(site, axis);
            key += self.digit(own, grid[up]) + self.digit(own, grid[down]);
        }
        (self.tables.starts[usize::from(own) % MOST_SPECIES] + key) as usize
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
        self.initial.iter().position(|&threshold| bits < threshold).unwrap_or(0) as u8
    }

    #[inline(always)]
    fn class(&self, grid: &Grid<u8>, site: Site) -> Class {
        self.tables.classes[self.key(grid, site)]
    }

    #[inline(always)]
    fn choose(&self, grid: &Grid<u8>, site: Site, bits: u64) -> Move<u8> {
        let first_choice = self.tables.first_choices[self.key(grid, site)];
        let choices = &self.tables.choices[first_choice as usize..];
        let choice = choices.iter().find(|choice| bits <= choice.threshold).expect("the last choice takes all bits");
        let mut step = Move::at(site, choice.after);
        step.process = choice.process;
        let Some(second) = choice.second else { return step };
        // The bits have chosen the process and are no longer uniform, so they are mixed again.
        let other = self.random_neighbor(grid, site, second.before, mix(bits));
        step.and(other, second.after)
    }

    #[inline(always)]
    fn reclassify(&self, grid: &Grid<u8>, before: Move<u8>, mut update: impl FnMut(Site, Class)) {
        let mut sites = [before.origin_site(); 15];
        let mut count = 0;
        for (site, old) in [before.origin].into_iter().chain(before.other) {
            sites[count] = site;
            count += 1;
            for &other in &self.around(grid, site)[..2 * self.dimensions] {
                // A neighbour is kept only if its key has changed.
                sites[count] = other;
                count += usize::from(self.digit(grid[other], old) != self.digit(grid[other], grid[site]));
            }
        }
        for &site in &sites[..count] {
            update(site, self.class(grid, site));
        }
    }

    fn tally(&self, grid: &Grid<u8>) -> Tally {
        let mut counts = vec![0; self.initial.len()];
        grid.patch().for_each_site(grid.patch().owned(), |site| counts[usize::from(grid[site])] += 1);
        Tally::new(counts, Clusters::default())
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], _: u64) -> Vec<f64> {
        sums.iter().map(|&count| count as f64 / f64::from(lattice.sites())).collect()
    }
}
