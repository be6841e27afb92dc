//! Compiling a model with a selector.

use std::sync::Arc;

use super::banded::Banded;
use super::ghost_layered::GhostLayered;
use super::haloed::{BySiteClocks, ClockAccess, Haloed};
use super::{BandDomain, Continuation, Domain, DomainKind, HaloDomain, System, Trajectory, whole};
use crate::base::random::derive_named;
use crate::deprecated::domain::AsDomain;
use crate::lattice::{Block, Lattice, Patch};
use crate::model::{BlockKernel, Model, ModelProperties, Rates, Start, SubcellKernel};
use crate::select::{Redrawing, Seeds, Selector, SiteClocks};

type MakeSelector<S> = dyn Fn(&Patch, &Rates, Seeds) -> S + Send + Sync;

/// It is optional, so that a kind of domain is compiled only with the selectors that can run it.
type MakeDomain<M, S, D> = dyn Fn(&M, Patch, u32, S, &Start) -> Box<D> + Send + Sync;

/// A model with a selector, from which [`build`](Self::build) makes a [`System`].
///
/// Any selector runs the whole lattice, and domains with a ghost layer. The other kinds of domain each need a capability.
pub struct SystemBuilder<M, S> {
    model: M,
    selector: Arc<MakeSelector<S>>,
    bands: Option<Arc<MakeDomain<M, S, dyn BandDomain>>>,
    halos: Option<Arc<MakeDomain<M, S, dyn HaloDomain>>>,
}

impl<M: Model, S: Selector> SystemBuilder<M, S> {
    /// For `model` and the selectors that `selector` makes.
    pub fn new(model: M, selector: impl Fn(&Patch, &Rates, Seeds) -> S + Send + Sync + 'static) -> Self {
        Self { model, selector: Arc::new(selector), bands: None, halos: None }
    }

    /// The system will also make [`BandDomain`]s.
    #[must_use]
    pub fn with_band_domains(self) -> Self
    where
        S: Redrawing,
    {
        self.redrawing_by(S::redraw_from)
    }

    /// The system will also make [`HaloDomain`]s. The selector's draws must be keyed by site.
    #[must_use]
    pub fn with_halo_domains(self) -> Self
    where
        S: SiteClocks,
    {
        self.with_clocks::<BySiteClocks>()
    }

    /// Compiles the inner loops.
    pub fn build(self) -> Box<dyn System> {
        Box::new(Pairing { parts: self, given_start: None })
    }

    pub(crate) fn redrawing_by(self, redraw: fn(&mut S, f64)) -> Self {
        let make = move |model: &M, patch, halo, selector, start: &Start| -> Box<dyn BandDomain> {
            Box::new(Banded::new(model, patch, halo, selector, redraw, start))
        };
        Self { bands: Some(Arc::new(make)), ..self }
    }

    pub(crate) fn with_clocks<Clocks: ClockAccess<S>>(self) -> Self {
        let make = |model: &M, patch, halo, selector, start: &Start| -> Box<dyn HaloDomain> {
            Box::new(Haloed::<M, S, Clocks>::new(model, patch, halo, selector, start))
        };
        Self { halos: Some(Arc::new(make)), ..self }
    }
}

struct Pairing<M, S> {
    parts: SystemBuilder<M, S>,
    given_start: Option<Arc<[u16]>>,
}

impl<M: Model, S: Selector> Pairing<M, S> {
    fn model(&self) -> &M {
        &self.parts.model
    }

    fn start(&self, run_seed: u64) -> Start {
        let values = self.given_start.clone().or_else(|| self.model().whole_start(run_seed));
        values.map_or(Start::Drawn { run_seed }, Start::Given)
    }

    fn selector_for(&self, patch: &Patch, seeds: Seeds) -> S {
        (self.parts.selector)(patch, &self.properties().rates, seeds)
    }
}

impl<M: Model, S: Selector> System for Pairing<M, S> {
    fn properties(&self) -> &ModelProperties {
        self.model().properties()
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64> {
        self.model().observe(lattice, sums, clusters)
    }

    fn start_from(&mut self, values: Arc<[u16]>) -> bool {
        self.parts.model.expect_any_start();
        self.given_start = Some(values);
        true
    }

    fn start_values(&self, lattice: Lattice, run_seed: u64) -> Option<Vec<u16>> {
        let start = self.start(run_seed);
        Some((0..lattice.sites()).map(start.values(self.model())).map(Into::into).collect())
    }

    fn continued(&self, continuation: &Continuation) -> Option<Box<dyn System>> {
        let factors = self.properties().mechanism().by_process(&continuation.step_factors);
        let is_unchanged = self.properties().ramp.is_none() && factors.iter().all(|&factor| factor == 1.0);
        let model =
            if is_unchanged { self.model().clone() } else { self.model().rescaled(&factors, continuation.time)? };
        let SystemBuilder { selector, bands, halos, .. } = &self.parts;
        let parts = SystemBuilder { model, selector: Arc::clone(selector), bands: bands.clone(), halos: halos.clone() };
        let mut continued = Self { parts, given_start: self.given_start.clone() };
        if let Some(values) = &continuation.values {
            continued.start_from(Arc::clone(values));
        }
        Some(Box::new(continued))
    }

    fn trajectory(&self, lattice: Lattice, run_seed: u64) -> Box<dyn Trajectory> {
        let patch = Patch::whole(lattice);
        let selector = self.selector_for(&patch, Seeds { run: run_seed, domain: 0 });
        whole::trajectory(self.model(), patch, selector, &self.start(run_seed))
    }

    fn domain(&self, patch: Patch, unwatched: &Block, seeds: Seeds) -> Box<dyn Domain> {
        let selector = self.selector_for(&patch, seeds);
        let domain = GhostLayered::new(self.model(), patch, unwatched, selector, &self.start(seeds.run));
        Box::new(AsDomain(Box::new(domain)))
    }

    fn makes(&self, kind: DomainKind) -> bool {
        match kind {
            DomainKind::Band => self.parts.bands.is_some(),
            DomainKind::Halo => self.parts.halos.is_some(),
        }
    }

    fn halo_domain(&self, owned: Block, halo: u32, widest: u32, run_seed: u64) -> Option<Box<dyn HaloDomain>> {
        let make = self.parts.halos.as_ref()?;
        let active = owned.grown(widest);
        let stored = owned.grown(widest + self.properties().ghost_width());
        let patch = Patch::new(owned, active, stored);
        let selector = self.selector_for(&patch, Seeds { run: run_seed, domain: 0 });
        Some(make(self.model(), patch, halo, selector, &self.start(run_seed)))
    }

    fn band_domain(&self, owned: Block, halo: u32, widest: u32, seeds: Seeds) -> Option<Box<dyn BandDomain>> {
        let make = self.parts.bands.as_ref()?;
        let patch = Patch::with_ghost_layer(owned, widest + self.properties().ghost_width());
        // A keyed selector would otherwise share its draws with the serial run that this one is compared with.
        let selector = self.selector_for(&patch, Seeds { run: derive_named(seeds.run, "interior"), ..seeds });
        Some(make(self.model(), patch, halo, selector, &self.start(seeds.run)))
    }

    fn makes_attempts(&self) -> bool {
        !S::KEEPS_RATES
    }

    fn orders_short_waits(&self) -> bool {
        S::ORDERS_SHORT_WAITS
    }

    fn block_kernel(&self, patch: &Patch, unwatched: &Block, run_seed: u64) -> Option<Box<dyn BlockKernel>> {
        self.model().block_kernel(patch, unwatched, &self.start(run_seed).values(self.model()))
    }

    fn subcell_kernel(&self, slab: Block, subcell: [u32; 3], run_seed: u64) -> Option<Box<dyn SubcellKernel>> {
        self.model().subcell_kernel(slab, subcell, &self.start(run_seed).values(self.model()))
    }
}
