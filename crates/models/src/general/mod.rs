//! The one compiled form of every model that runs on any lattice.
//!
//! Each model type is compiled with each selector and each kind of domain, which decides the build time. These models
//! read many sites for each rate, so a dynamic call for each event costs them little.

mod rounded;

use std::fmt::Debug;
use std::sync::Arc;

use parkmc_core::lattice::{Around, Grid, Lattice, Patch, Site, Stencil, Steps};
use parkmc_core::model::{Class, Model, ModelMemory, ModelProperties, Move, MoveTail, Tally};
use parkmc_core::settings::SettingError;
pub(crate) use rounded::RoundedRates;
use smallvec::SmallVec;

use crate::rules::Seeding;

/// What a site beyond an open edge seems to hold.
pub(crate) const OUTSIDE: u16 = u16::MAX;

/// A patch's cells, with the steps of the model's stencil among them.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub cells: &'a [u16],
    pub steps: &'a Steps,
}

impl<'a> View<'a> {
    #[inline(always)]
    pub fn at(self, site: Site) -> u16 {
        self.cells.get(site as usize).copied().unwrap_or(OUTSIDE)
    }

    #[inline(always)]
    pub fn around(self, site: Site) -> Around<'a> {
        self.steps.around(site)
    }
}

/// The new classes after a move. They are gathered first, so that the selector's code needs no dynamic call for each.
#[derive(Default)]
pub(crate) struct Updates(SmallVec<[(Site, Class); 64]>);

impl Updates {
    #[inline(always)]
    pub fn add(&mut self, site: Site, class: Class) {
        self.0.push((site, class));
    }
}

/// The functions of a [`Model`], in a form that can be called dynamically.
pub(crate) trait LocalRules: Debug + Send + Sync {
    fn initial(&self, bits: u64) -> u16;

    fn class(&self, view: View<'_>, site: Site) -> Class;

    fn choose(&self, view: View<'_>, site: Site, bits: u64, now: f64, tail: &mut MoveTail<u16>) -> Move<u16>;

    fn reclassify(&self, view: View<'_>, before: Move<u16>, further_parts: &[Move<u16>], updates: &mut Updates);

    fn for_each_rate(&self, view: View<'_>, site: Site, visit: &mut dyn FnMut(u16, f64));

    /// See [`Model::rescaled`]. It brings a copy of the model's properties up to date.
    fn rescaled(&self, _factors: &[f64], _time: f64, _properties: &mut ModelProperties) -> Option<Arc<dyn LocalRules>> {
        None
    }

    /// Under a ramp: the rules of one of its windows.
    fn in_window(&self, _window: usize) -> Option<Arc<dyn LocalRules>> {
        None
    }

    fn tally(&self, grid: &Grid<u16>, steps: &Steps) -> Tally;

    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64>;
}

/// A model on any lattice. Only the copy that [`Model::for_patch`] gives can read a grid.
#[derive(Clone, Debug)]
pub struct General {
    rules: Arc<dyn LocalRules>,
    stencil: Arc<Stencil>,
    steps: Option<Arc<Steps>>,
    properties: Arc<ModelProperties>,
    seeding: Option<Arc<Seeding>>,
}

impl General {
    pub(crate) const MEMORY: ModelMemory = ModelMemory { bytes_per_site: 2.0, mobile_share: 1.0 };

    /// The rules read the stencil, and nothing else.
    pub(crate) fn new(rules: impl LocalRules + 'static, stencil: Stencil, mut properties: ModelProperties) -> Self {
        properties.reads = stencil.radius().max(1);
        properties.diagonal = true;
        Self {
            rules: Arc::new(rules),
            stencil: Arc::new(stencil),
            steps: None,
            properties: Arc::new(properties),
            seeding: None,
        }
    }

    pub(crate) fn seeded_by(self, seeding: Option<Arc<Seeding>>) -> Self {
        Self { seeding, ..self }
    }

    #[inline(always)]
    fn view<'a>(&'a self, grid: &'a Grid<u16>) -> View<'a> {
        View { cells: grid.values(), steps: self.steps.as_ref().expect("`for_patch` comes first") }
    }
}

/// A hypercubic lattice may have more sites than a stencil can step among.
pub(crate) fn require_room_for_a_stencil(lattice: Lattice) -> Result<(), SettingError> {
    if lattice.sites() > Stencil::MAX_SITES {
        let cause = format!("this model runs on at most {} sites", Stencil::MAX_SITES);
        return Err(SettingError::new("lattice", cause, "use shorter sides"));
    }
    Ok(())
}

/// The most neighbours that any site has.
pub(crate) fn most_neighbors(lattice: Lattice) -> usize {
    lattice.cell().neighbors().iter().map(Vec::len).max().unwrap_or(0)
}

impl Model for General {
    type Cell = u16;

    const COUNTS_PROCESSES: bool = true;
    const HAS_LONG_MOVES: bool = true;

    fn properties(&self) -> &ModelProperties {
        &self.properties
    }

    fn for_patch(&self, patch: &Patch) -> Self {
        Self { steps: Some(self.stencil.on(patch)), ..self.clone() }
    }

    #[inline]
    fn initial(&self, bits: u64) -> u16 {
        self.rules.initial(bits)
    }

    fn whole_start(&self, run_seed: u64) -> Option<Arc<[u16]>> {
        Some(self.seeding.as_ref()?.draw(run_seed))
    }

    fn enter_window(&mut self, window: usize) {
        if let Some(rules) = self.rules.in_window(window) {
            self.rules = rules;
        }
    }

    fn rescaled(&self, factors: &[f64], time: f64) -> Option<Self> {
        let mut properties = ModelProperties::clone(&self.properties);
        let rules = self.rules.rescaled(factors, time, &mut properties)?;
        Some(Self { rules, properties: Arc::new(properties), ..self.clone() })
    }

    fn for_each_rate(&self, grid: &Grid<u16>, site: Site, visit: &mut dyn FnMut(u16, f64)) {
        self.rules.for_each_rate(self.view(grid), site, visit);
    }

    #[inline(always)]
    fn class(&self, grid: &Grid<u16>, site: Site) -> Class {
        self.rules.class(self.view(grid), site)
    }

    /// The first part of the move.
    fn choose(&self, grid: &Grid<u16>, site: Site, bits: u64) -> Move<u16> {
        self.choose_long(grid, site, bits, 0.0, &mut MoveTail::default())
    }

    #[inline(always)]
    fn choose_long(&self, grid: &Grid<u16>, site: Site, bits: u64, now: f64, tail: &mut MoveTail<u16>) -> Move<u16> {
        self.rules.choose(self.view(grid), site, bits, now, tail)
    }

    fn reclassify(&self, grid: &Grid<u16>, before: Move<u16>, update: impl FnMut(Site, Class)) {
        self.reclassify_long(grid, before, &MoveTail::default(), update);
    }

    #[inline(always)]
    fn reclassify_long(
        &self,
        grid: &Grid<u16>,
        before: Move<u16>,
        tail_before: &MoveTail<u16>,
        mut update: impl FnMut(Site, Class),
    ) {
        let mut updates = Updates::default();
        self.rules.reclassify(self.view(grid), before, &tail_before.parts, &mut updates);
        for &(site, class) in &updates.0 {
            update(site, class);
        }
    }

    fn tally(&self, grid: &Grid<u16>) -> Tally {
        self.rules.tally(grid, self.view(grid).steps)
    }

    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64> {
        self.rules.observe(lattice, sums, clusters)
    }
}
