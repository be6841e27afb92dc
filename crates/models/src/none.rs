//! What stands in for a model where an engine takes none.

use parkmc_core::lattice::{Grid, Lattice, Site};
use parkmc_core::model::{Class, Model, ModelProperties, Move, Rates, Tally};

/// A lattice on which nothing happens.
#[derive(Clone, Debug)]
pub struct Nothing(ModelProperties);

impl Default for Nothing {
    fn default() -> Self {
        Self(ModelProperties::new(Rates::default(), 0, 0, 1.0, &[]))
    }
}

impl Model for Nothing {
    type Cell = u8;

    fn properties(&self) -> &ModelProperties {
        &self.0
    }

    fn initial(&self, _: u64) -> u8 {
        0
    }

    fn class(&self, _: &Grid<u8>, _: Site) -> Class {
        Class::IDLE
    }

    fn choose(&self, _: &Grid<u8>, site: Site, _: u64) -> Move<u8> {
        Move::at(site, 0)
    }

    fn reclassify(&self, _: &Grid<u8>, _: Move<u8>, _: impl FnMut(Site, Class)) {}

    fn tally(&self, _: &Grid<u8>) -> Tally {
        Tally::default()
    }

    fn observe(&self, _: Lattice, _: &[u64], _: u64) -> Vec<f64> {
        Vec::new()
    }
}
