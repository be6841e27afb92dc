use super::journaled::Journaled;
use super::{Domain, Trajectory, whole};
use crate::{Block, Facts, Lattice, Model, Patch, Rates, Seeds, Selector};

/// A model with a selector, as engines see them: a maker of domains. Build one with [`system`].
pub trait System: Send + Sync {
    /// The model's rates and ranges.
    fn facts(&self) -> &Facts;

    /// See [`Model::observe`].
    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64>;

    /// The whole lattice at time 0.
    fn trajectory(&self, lattice: Lattice, run_seed: u64) -> Box<dyn Trajectory>;

    /// A domain at time 0, which reports each own event that changes a site outside `unwatched`.
    fn domain(&self, patch: Patch, unwatched: &Block, seeds: Seeds) -> Box<dyn Domain>;
}

/// Compiles the inner loop for `model` and the selectors that `selector` makes.
pub fn system<M: Model, S: Selector>(
    model: M,
    selector: impl Fn(&Patch, &Rates, Seeds) -> S + Send + Sync + 'static,
) -> Box<dyn System> {
    Box::new(Pairing { model, selector: Box::new(selector) })
}

type MakeSelector<S> = dyn Fn(&Patch, &Rates, Seeds) -> S + Send + Sync;

struct Pairing<M, S> {
    model: M,
    selector: Box<MakeSelector<S>>,
}

impl<M: Model, S: Selector> System for Pairing<M, S> {
    fn facts(&self) -> &Facts {
        self.model.facts()
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64> {
        self.model.observe(lattice, sums, clusters)
    }

    fn trajectory(&self, lattice: Lattice, run_seed: u64) -> Box<dyn Trajectory> {
        let patch = Patch::whole(lattice);
        let selector = (self.selector)(&patch, &self.facts().rates, Seeds { run: run_seed, domain: 0 });
        whole::trajectory(&self.model, patch, selector, run_seed)
    }

    fn domain(&self, patch: Patch, unwatched: &Block, seeds: Seeds) -> Box<dyn Domain> {
        let selector = (self.selector)(&patch, &self.facts().rates, seeds);
        Box::new(Journaled::new(&self.model, patch, unwatched, selector, seeds.run))
    }
}
