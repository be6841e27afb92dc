use std::sync::Arc;

use crate::base::random::{derive, derive_named};
use crate::lattice::Cell;
use crate::model::Model;

/// What the lattice holds at time 0.
#[derive(Clone, Debug)]
pub(crate) enum Start {
    /// What the model draws for each site from the run's seed.
    Drawn { run_seed: u64 },
    /// These values, in the global order.
    Given(Arc<[u16]>),
}

impl Start {
    /// A global site's value: the same in every domain that stores it.
    pub fn values<M: Model>(&self, model: &M) -> impl Fn(u32) -> M::Cell {
        let seed = match *self {
            Self::Drawn { run_seed } => derive_named(run_seed, "initial"),
            Self::Given(_) => 0,
        };
        move |global| match self {
            Self::Drawn { .. } => model.initial(derive(seed, u64::from(global))),
            Self::Given(values) => M::Cell::from_stored(values[global as usize]),
        }
    }
}
