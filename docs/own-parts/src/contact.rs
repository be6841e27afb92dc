//! `contact`: Harris's contact process. An infected site recovers at rate 1. A healthy one is infected at λ times the
//! share of its neighbours that are infected.

use parkmc::lattice::{Clusters, Grid, Lattice, Site};
use parkmc::model::{Class, Model, ModelEntry, ModelKind, ModelProperties, Move, Observable, Rates, Tally};
use parkmc::settings::{Key, Kind, Label, SettingError, Settings, Shape};

const HEALTHY: u8 = 0;
const INFECTED: u8 = 1;

const INFECTION: Key =
    Key::new("infection", Shape::NOT_NEGATIVE, "over the rate of recovery").labelled(Label::new("infection rate", "λ"));

/// The share of the sites that are infected.
pub const DENSITY: Observable = Observable::new("density", Label::new("infected share", "ρ"));

/// The model.
#[derive(Clone)]
pub struct Contact {
    recovering: Class,
    /// A healthy site's class, by its number of infected neighbours.
    catching: Vec<Class>,
    dimensions: usize,
    properties: ModelProperties,
}

impl ModelEntry for Contact {
    const KIND: ModelKind =
        ModelKind::new(Kind::new("contact", "an infection that spreads to neighbours", &[INFECTION]))
            .observing(&[DENSITY]);
    type Model = Self;

    fn build(settings: &Settings, lattice: Lattice) -> Result<Self, SettingError> {
        let dimensions = lattice.dimensions();
        let per_neighbor = settings.number(INFECTION.name) / (2 * dimensions) as f64;
        let mut rates = Rates::default();
        let recovering = rates.class_of(1.0);
        let catching = (0..=2 * dimensions).map(|infected| rates.class_of(per_neighbor * infected as f64)).collect();
        // A rate reads the nearest neighbours, and a move changes only its own site.
        let reads = 1;
        let writes = 0;
        let fastest_rate = rates.bound();
        let properties = ModelProperties::new(rates, reads, writes, fastest_rate, &[DENSITY.name]);
        Ok(Self { recovering, catching, dimensions, properties })
    }
}

impl Contact {
    fn neighbors(&self, grid: &Grid<u8>, site: Site) -> impl Iterator<Item = Site> {
        (0..self.dimensions).flat_map(move |axis| grid.patch().beside(site, axis))
    }
}

impl Model for Contact {
    type Cell = u8;

    fn properties(&self) -> &ModelProperties {
        &self.properties
    }

    fn initial(&self, _bits: u64) -> u8 {
        INFECTED
    }

    fn class(&self, grid: &Grid<u8>, site: Site) -> Class {
        if grid[site] == INFECTED {
            return self.recovering;
        }
        let infected = self.neighbors(grid, site).filter(|&neighbor| grid[neighbor] == INFECTED).count();
        self.catching[infected]
    }

    fn choose(&self, grid: &Grid<u8>, site: Site, _bits: u64) -> Move<u8> {
        Move::at(site, if grid[site] == INFECTED { HEALTHY } else { INFECTED })
    }

    fn reclassify(&self, grid: &Grid<u8>, before: Move<u8>, mut update: impl FnMut(Site, Class)) {
        let site = before.origin_site();
        update(site, self.class(grid, site));
        for neighbor in self.neighbors(grid, site) {
            update(neighbor, self.class(grid, neighbor));
        }
    }

    fn tally(&self, grid: &Grid<u8>) -> Tally {
        let mut infected = 0;
        grid.patch().for_each_site(grid.patch().owned(), |site| infected += u64::from(grid[site] == INFECTED));
        Tally::new(vec![infected], Clusters::default())
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], _clusters: u64) -> Vec<f64> {
        let infected = sums[0];
        vec![infected as f64 / f64::from(lattice.sites())]
    }
}
