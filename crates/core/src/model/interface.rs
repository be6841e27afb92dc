use std::sync::Arc;

use crate::lattice::{Block, Cell, Grid, Lattice, Patch, Site};
use crate::model::{AttemptKernel, BlockKernel, Class, ModelProperties, Move, MoveTail, SubcellKernel, Tally};

/// The rules of a lattice process, as pure functions of the cells near a site.
pub trait Model: Clone + Send + Sync + 'static {
    /// What a site holds.
    type Cell: Cell;

    /// Whether it has [`ModelProperties::processes`].
    const COUNTS_PROCESSES: bool = false;

    /// Whether it has [`choose_long`](Self::choose_long) and [`reclassify_long`](Self::reclassify_long), which are then
    /// called in place of the short forms. Such a model has no slides.
    const HAS_LONG_MOVES: bool = false;

    /// The model's rates and ranges. Every model must implement this.
    fn properties(&self) -> &ModelProperties {
        #[expect(deprecated, reason = "a model may implement it under its earlier name")]
        self.facts()
    }

    #[doc(hidden)]
    #[deprecated = "renamed to `properties`"]
    fn facts(&self) -> &ModelProperties {
        crate::deprecated::under_new_name(|| self.properties())
    }

    /// The copy of the model that works on the grid of one patch. A model with a [`Stencil`](crate::lattice::Stencil)
    /// finds its steps here.
    #[must_use]
    fn for_patch(&self, _patch: &Patch) -> Self {
        self.clone()
    }

    /// A site's value at time 0, given random bits of its own.
    fn initial(&self, bits: u64) -> Self::Cell;

    /// Every site's value at time 0 in the global order, if the sites cannot draw theirs one by one.
    fn whole_start(&self, _run_seed: u64) -> Option<Arc<[u16]>> {
        None
    }

    /// If it has a [ramp](ModelProperties::ramp): makes the classes those of a window. It starts in the first.
    fn enter_window(&mut self, _window: usize) {}

    /// Is called if runs will start from given values. Its tuned kernels must then ask for each site's, and may not
    /// assume what [`initial`](Self::initial) gives.
    fn expect_any_start(&mut self) {}

    /// The model with a factor on the rates of each [process](super::Process), if it can take them without being compiled
    /// again. Its time 0 is `time` of this one, which matters only under a ramp.
    #[must_use]
    fn rescaled(&self, _factors: &[f64], _time: f64) -> Option<Self> {
        None
    }

    /// Calls `visit` with each process that can start at `site`, and with its rate there. A process may come more than once.
    /// A model that counts processes or has null moves needs this, if an observer is to be told its rates.
    fn for_each_rate(&self, grid: &Grid<Self::Cell>, site: Site, visit: &mut dyn FnMut(u16, f64)) {
        visit(0, self.properties().rates.rate(self.class(grid, site)));
    }

    /// The class of the total rate of the moves that start at `site`.
    fn class(&self, grid: &Grid<Self::Cell>, site: Site) -> Class;

    /// One of the moves that start at `site`, chosen by `bits` in proportion to its rate. The site is not idle.
    fn choose(&self, grid: &Grid<Self::Cell>, site: Site, bits: u64) -> Move<Self::Cell>;

    /// As [`choose`](Self::choose), for a move of any length at time `now`. It returns the first part, and adds the rest to `tail`,
    /// which comes cleared.
    #[inline(always)]
    fn choose_long(
        &self,
        grid: &Grid<Self::Cell>,
        site: Site,
        bits: u64,
        _now: f64,
        tail: &mut MoveTail<Self::Cell>,
    ) -> Move<Self::Cell> {
        let step = self.choose(grid, site, bits);
        tail.process = step.process.into();
        step
    }

    /// A short cut for the commonest move, if that is a *slide*: two sites trade their values, the second takes the
    /// class of the first, the first was not idle and becomes so, the second was idle, and no other class changes.
    /// If [`choose`](Self::choose) would give a slide, it may return the second site and the class.
    #[inline(always)]
    fn slide(&self, _grid: &Grid<Self::Cell>, _site: Site, _bits: u64) -> Option<(Site, Class)> {
        None
    }

    /// What an arrival makes of a cell. Only models with a [uniform rate](super::Rates::uniform) have arrivals.
    fn arrive(&self, cell: Self::Cell) -> Self::Cell {
        cell
    }

    /// After a move is written, calls `update` with the present class of its sites and of every other site whose
    /// class it can have altered. `before` holds what its sites held.
    fn reclassify(&self, grid: &Grid<Self::Cell>, before: Move<Self::Cell>, update: impl FnMut(Site, Class));

    /// As [`reclassify`](Self::reclassify), after all the parts of a move are written.
    #[inline(always)]
    fn reclassify_long(
        &self,
        grid: &Grid<Self::Cell>,
        before: Move<Self::Cell>,
        tail_before: &MoveTail<Self::Cell>,
        mut update: impl FnMut(Site, Class),
    ) {
        self.reclassify(grid, before, &mut update);
        for &part in &tail_before.parts {
            self.reclassify(grid, part, &mut update);
        }
    }

    /// Counts over the grid's owned sites.
    fn tally(&self, grid: &Grid<Self::Cell>) -> Tally;

    /// The observables of a lattice with these summed tallies and this many clusters of two or more sites.
    fn observe(&self, lattice: Lattice, sums: &[u64], clusters: u64) -> Vec<f64>;

    /// A tuned form of random-site attempts on the whole lattice, if the model has one for it. `initial` gives a
    /// global site's value at time 0.
    fn attempt_kernel(
        &self,
        _lattice: Lattice,
        _initial: &dyn Fn(u32) -> Self::Cell,
    ) -> Option<Box<dyn AttemptKernel>> {
        None
    }

    /// The same for a domain, whose sites outside `unwatched` are watched.
    fn block_kernel(
        &self,
        _patch: &Patch,
        _unwatched: &Block,
        _initial: &dyn Fn(u32) -> Self::Cell,
    ) -> Option<Box<dyn BlockKernel>> {
        None
    }

    /// A tuned form of one attempt in each subcell of a slab, if the model has one for subcells of this size.
    fn subcell_kernel(
        &self,
        _slab: Block,
        _subcell: [u32; 3],
        _initial: &dyn Fn(u32) -> Self::Cell,
    ) -> Option<Box<dyn SubcellKernel>> {
        None
    }
}
