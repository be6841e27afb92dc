//! The adsorbates of each species per site: of all sites, and of those of each type.

use parkmc_core::lattice::{Grid, Lattice, Steps};
use parkmc_core::model::{Bounds, ModelProperties};

/// The observable of a model with clusters: their energy per site.
pub const ENERGY: &str = "energy";

#[derive(Clone, Debug)]
pub struct Coverages {
    species: usize,
    /// By state: the species that it counts for. An adsorbate counts on the site of its first dentate.
    counted_as: Vec<Option<u16>>,
    /// By site of the cell.
    site_types: Vec<usize>,
    /// By type: the sites of one cell.
    sites_by_type: Vec<u32>,
}

/// The energy per site of a lattice with these coverages, where a species has the same energy everywhere.
pub fn energy_of(coverages: &[f64], species_energies: &[f64]) -> f64 {
    // Adding 0 turns −0 into 0.
    coverages.iter().zip(species_energies).map(|(coverage, energy)| coverage * energy).sum::<f64>() + 0.0
}

impl Coverages {
    pub fn new(species: usize, counted_as: Vec<Option<u16>>, lattice: Lattice) -> Self {
        let site_types: Vec<usize> = lattice.cell().sites().iter().map(|site| site.site_type).collect();
        let mut sites_by_type = vec![0; lattice.cell().site_types().len()];
        site_types.iter().for_each(|&site_type| sites_by_type[site_type] += 1);
        Self { species, counted_as, site_types, sites_by_type }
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

    fn types(&self) -> usize {
        self.sites_by_type.len()
    }

    /// How many counts it has.
    pub fn counts(&self) -> usize {
        self.species * self.types()
    }

    /// The adsorbates on owned sites by species, then by type.
    pub fn count(&self, grid: &Grid<u16>, steps: &Steps) -> Vec<u64> {
        let types = self.types();
        let mut counts = vec![0; self.counts()];
        grid.patch().for_each_site(grid.patch().owned(), |site| {
            let site_type = if types > 1 { self.site_types[steps.around(site).site_in_cell()] } else { 0 };
            if let Some(species) = self.counted_as[usize::from(grid[site])] {
                counts[usize::from(species) * types + site_type] += 1;
            }
        });
        counts
    }

    pub fn observe(&self, lattice: Lattice, counts: &[u64]) -> Vec<f64> {
        let by_species = || counts.chunks(self.types());
        let overall = |by_type: &[u64]| by_type.iter().sum::<u64>() as f64 / f64::from(lattice.sites());
        let mut coverages: Vec<f64> = by_species().map(overall).collect();
        if self.types() > 1 {
            let cells = lattice.sites() / lattice.sites_per_cell();
            let share = |(&count, &sites): (&u64, &u32)| count as f64 / f64::from(cells * sites);
            for by_type in by_species() {
                coverages.extend(by_type.iter().zip(&self.sites_by_type).map(share));
            }
        }
        coverages
    }
}
