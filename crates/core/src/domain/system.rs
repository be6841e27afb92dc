use std::sync::Arc;

use super::{Attempting, BandDomain, Domain, HaloDomain, Pausable, Trajectory};
use crate::lattice::{Block, Lattice, Patch};
use crate::model::{BlockKernel, ModelProperties, SubcellKernel};
use crate::select::Seeds;

/// A kind of domain that needs a capability of the selector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DomainKind {
    /// A [`BandDomain`].
    Band,
    /// A [`HaloDomain`].
    Halo,
}

/// Where a further stretch of a run starts, and how its rates differ. Start from the default, which changes nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Continuation {
    /// What each site holds, in the global order; see [`Observe::values`](crate::model::Observe::values).
    pub values: Option<Arc<[u16]>>,
    /// How far the run has come. The stretch's own clock starts at 0, and a ramp goes on from here.
    pub time: f64,
    /// For each of the model's [steps](crate::model::Mechanism::steps), what multiplies the rates of both its
    /// directions. Those that are left out keep their rates.
    pub step_factors: Vec<f64>,
}

/// A model with a selector, as engines see them: a maker of domains. A [`SystemBuilder`](super::SystemBuilder) makes one.
pub trait System: Send + Sync {
    /// The model's rates and ranges. Every system must implement this.
    fn properties(&self) -> &ModelProperties {
        #[expect(deprecated, reason = "a system may implement it under its earlier name")]
        self.facts()
    }

    #[doc(hidden)]
    #[deprecated = "renamed to `properties`"]
    fn facts(&self) -> &ModelProperties {
        crate::deprecated::under_new_name(|| self.properties())
    }

    /// See [`Model::observe`](crate::model::Model::observe).
    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64>;

    /// Makes every run start from these values, one for each site in the global order. Returns whether it can.
    fn start_from(&mut self, _values: Arc<[u16]>) -> bool {
        false
    }

    /// Each site's value at time 0 in the global order, if it can tell without making a domain.
    #[doc(hidden)]
    fn start_values(&self, _lattice: Lattice, _run_seed: u64) -> Option<Vec<u16>> {
        None
    }

    /// The system for a further stretch of a run, on any engine. The model is not compiled again. `None` if it cannot
    /// [take the factors](crate::model::Model::rescaled).
    fn continued(&self, _continuation: &Continuation) -> Option<Box<dyn System>> {
        None
    }

    /// The whole lattice at time 0.
    fn trajectory(&self, lattice: Lattice, run_seed: u64) -> Box<dyn Trajectory>;

    /// A domain at time 0 whose work can be taken back. It reports each own event that changes a site outside `unwatched`.
    fn reversible_domain(&self, patch: Patch, unwatched: &Block, seeds: Seeds) -> Box<dyn Pausable> {
        self.domain(patch, unwatched, seeds).into_either_kind()
    }

    /// The same, for work that is never taken back.
    fn irreversible_domain(&self, patch: Patch, unwatched: &Block, seeds: Seeds) -> Box<dyn Attempting> {
        self.domain(patch, unwatched, seeds).into_either_kind()
    }

    /// The earlier form of those two.
    fn domain(&self, patch: Patch, unwatched: &Block, seeds: Seeds) -> Box<dyn Domain>;

    /// Whether it can make domains of a kind. A case whose engine [needs](crate::engine::EngineKind::needing) one is refused
    /// if not.
    fn makes(&self, _kind: DomainKind) -> bool {
        true
    }

    /// A domain at time 0 with a halo that can grow to `widest`, if the selector's draws are keyed by place.
    fn halo_domain(&self, owned: Block, halo: u32, widest: u32, run_seed: u64) -> Option<Box<dyn HaloDomain>>;

    /// A domain at time 0 with a band on keyed clocks, whose halo can grow to `widest`, if the selector
    /// [can redraw](crate::select::Redrawing).
    fn band_domain(&self, _owned: Block, _halo: u32, _widest: u32, _seeds: Seeds) -> Option<Box<dyn BandDomain>> {
        None
    }

    /// Whether the selector makes random-site attempts at the bound on the rates, and keeps no rates.
    fn makes_attempts(&self) -> bool {
        false
    }

    /// See [`Selector::ORDERS_SHORT_WAITS`](crate::select::Selector::ORDERS_SHORT_WAITS).
    fn orders_short_waits(&self) -> bool {
        false
    }

    /// See [`Model::block_kernel`](crate::model::Model::block_kernel).
    fn block_kernel(&self, _patch: &Patch, _unwatched: &Block, _run_seed: u64) -> Option<Box<dyn BlockKernel>> {
        None
    }

    /// See [`Model::subcell_kernel`](crate::model::Model::subcell_kernel).
    fn subcell_kernel(&self, slab: Block, subcell: [u32; 3], run_seed: u64) -> Option<Box<dyn SubcellKernel>>;
}
