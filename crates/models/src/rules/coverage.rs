//! The share of the sites that each species has: of all sites, and of those of each type.

use parkmc_core::lattice::{Grid, Lattice, Steps};
use parkmc_core::model::{Bounds, ModelProperties};

#[derive(Debug)]
pub struct Coverages {
    species: usize,
    /// By site of the cell.
    site_types: Vec<usize>,
    types: usize,
}

impl Coverages {
    pub fn new(species: usize, lattice: Lattice) -> Self {
        let site_types = lattice.cell().sites().iter().map(|site| site.site_type).collect();
        Self { species, site_types, types: lattice.cell().site_types().len() }
    }

    /// Adds the names of what [`Self::observe`] gives.
    pub fn declare(species: &[String], lattice: Lattice, properties: &mut ModelProperties) {
        let mut names: Vec<String> = species.iter().map(|name| format!("coverage.{name}")).collect();
        if let site_types @ [_, _, ..] = lattice.cell().site_types() {
            for name in species {
                names.extend(site_types.iter().map(|site_type| format!("coverage.{name}.{site_type}")));
            }
        }
        properties.bounds.extend(names.iter().map(|name| Bounds::new(name, 0.0..=1.0)));
        properties.observables.extend(names);
    }

    /// How many counts it has.
    pub fn counts(&self) -> usize {
        self.species * self.types
    }

    /// The owned sites by species, then by type.
    pub fn count(&self, grid: &Grid<u16>, steps: &Steps) -> Vec<u64> {
        let mut counts = vec![0; self.counts()];
        grid.patch().for_each_site(grid.patch().owned(), |site| {
            let site_type = if self.types > 1 { self.site_types[steps.around(site).site_in_cell()] } else { 0 };
            counts[usize::from(grid[site]) * self.types + site_type] += 1;
        });
        counts
    }

    pub fn observe(&self, lattice: Lattice, counts: &[u64]) -> Vec<f64> {
        let by_species = || counts.chunks(self.types);
        let overall = |by_type: &[u64]| by_type.iter().sum::<u64>() as f64 / f64::from(lattice.sites());
        let mut coverages: Vec<f64> = by_species().map(overall).collect();
        if self.types > 1 {
            let sites_of = |site_type: usize| by_species().map(|by_type| by_type[site_type]).sum::<u64>() as f64;
            let sites: Vec<f64> = (0..self.types).map(sites_of).collect();
            for by_type in by_species() {
                coverages.extend(by_type.iter().zip(&sites).map(|(&count, sites)| count as f64 / sites));
            }
        }
        coverages
    }
}
