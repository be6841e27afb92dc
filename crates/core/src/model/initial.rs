use crate::base::random::{derive, derive_named};
use crate::lattice::{Grid, Patch};
use crate::model::Model;

/// A global site's value at time 0: the same in every domain that stores it.
pub(crate) fn initial_values<M: Model>(model: &M, run_seed: u64) -> impl Fn(u32) -> M::Cell {
    let seed = derive_named(run_seed, "initial");
    move |global| model.initial(derive(seed, u64::from(global)))
}

pub(crate) fn initial_grid<M: Model>(model: &M, patch: Patch, run_seed: u64) -> Grid<M::Cell> {
    Grid::new(patch, initial_values(model, run_seed))
}
