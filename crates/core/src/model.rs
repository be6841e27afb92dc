use crate::clusters::Clusters;
use crate::random::{derive, derive_named};
use crate::{AttemptKernel, Block, BlockKernel, Cell, Class, Grid, Lattice, Patch, Rates, Site, SubcellKernel};

/// What engines may know of a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Facts {
    /// The rates that a site can have.
    pub rates: Rates,
    /// How far from a site its rate reads, along each axis.
    pub reads: u32,
    /// How far from a site its moves write, along each axis. Engines take it to be at most `reads`.
    pub writes: u32,
    /// Whether sites that differ on two axes can interact. If not, only those in line along an axis do.
    pub diagonal: bool,
    /// The names of the processes whose events are counted, by [`Move::process`].
    pub processes: Vec<String>,
    /// The rate that a cycle length φ is measured against: D for growth, 1 for Ising.
    pub fastest_rate: f64,
    /// The names of the values that [`Model::observe`] returns.
    pub observables: Vec<String>,
    /// The latest time that the cells can represent.
    pub latest_time: f64,
    /// The user's own parameters.
    pub parameters: Vec<Parameter>,
}

/// A parameter that the user has named.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its dotted key in a workflow.
    pub key: String,
    /// Its value.
    pub value: f64,
    /// Whether it is written as a formula.
    pub is_derived: bool,
    /// Whether any rate or share depends on it.
    pub has_effect: bool,
}

impl Parameter {
    /// A parameter that is written as a number, and has an effect.
    pub fn new(key: String, value: f64) -> Self {
        Self { key, value, is_derived: false, has_effect: true }
    }
}

impl Facts {
    /// Facts of a model that may run for any time.
    pub fn new(rates: Rates, reads: u32, writes: u32, fastest_rate: f64, observables: &[&str]) -> Self {
        let observables = observables.iter().map(|&name| name.to_owned()).collect();
        Self {
            rates,
            reads,
            writes,
            diagonal: writes > 0 || reads > 1,
            processes: Vec::new(),
            fastest_rate,
            observables,
            latest_time: f64::INFINITY,
            parameters: Vec::new(),
        }
    }

    /// The layers round a domain that its sites read or write.
    pub fn rim(&self) -> u32 {
        self.reads.max(self.writes)
    }

    /// How far apart two sites can be and one's move still change the other's rate.
    pub fn reach(&self) -> u32 {
        self.reads + self.writes
    }
}

/// The new contents of the site where an event starts, and of the one other site that it may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move<C> {
    /// The site where the event starts.
    pub origin: (Site, C),
    /// A different site within [`Facts::writes`] of it.
    pub other: Option<(Site, C)>,
    /// Which of [`Facts::processes`] it belongs to, if the model has any.
    pub process: u8,
}

impl<C> Move<C> {
    /// A move of a model that counts no processes.
    #[inline(always)]
    pub fn new(origin: (Site, C), other: Option<(Site, C)>) -> Self {
        Self { origin, other, process: 0 }
    }
}

/// Whole-number counts over some sites. They add exactly, so observables do not depend on the decomposition.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tally {
    /// Sums over the sites, in an order of the model's choosing.
    pub sums: Vec<u64>,
    /// The clusters among the sites.
    pub clusters: Clusters,
}

impl Tally {
    /// A tally of these sums and clusters.
    pub fn new(sums: Vec<u64>, clusters: Clusters) -> Self {
        Self { sums, clusters }
    }
}

/// The rules of a lattice process, as pure functions of the cells near a site.
pub trait Model: Clone + Send + Sync + 'static {
    /// What a site holds.
    type Cell: Cell;

    /// Whether it has [`Facts::processes`].
    const COUNTS_PROCESSES: bool = false;

    /// The model's rates and ranges.
    fn facts(&self) -> &Facts;

    /// A site's value at time 0, given random bits of its own.
    fn initial(&self, bits: u64) -> Self::Cell;

    /// The class of the total rate of the moves that start at `site`.
    fn class(&self, grid: &Grid<Self::Cell>, site: Site) -> Class;

    /// One of the moves that start at `site`, chosen by `bits` in proportion to its rate. The site is not idle.
    fn choose(&self, grid: &Grid<Self::Cell>, site: Site, bits: u64) -> Move<Self::Cell>;

    /// A short cut for the commonest move, if that is a *slide*: two sites trade their values, the second takes the
    /// class of the first, the first was not idle and becomes so, the second was idle, and no other class changes.
    /// If [`choose`](Self::choose) would give a slide, it may return the second site and the class.
    #[inline(always)]
    fn slide(&self, _grid: &Grid<Self::Cell>, _site: Site, _bits: u64) -> Option<(Site, Class)> {
        None
    }

    /// What an arrival makes of a cell. Only models with a [uniform rate](Rates::uniform) have arrivals.
    fn arrive(&self, cell: Self::Cell) -> Self::Cell {
        cell
    }

    /// After a move is written, calls `update` with the present class of its sites and of every other site whose
    /// class it can have altered. `before` holds what its sites held.
    fn reclassify(&self, grid: &Grid<Self::Cell>, before: Move<Self::Cell>, update: impl FnMut(Site, Class));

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

/// A global site's value at time 0: the same in every domain that stores it.
pub(crate) fn initial_values<M: Model>(model: &M, run_seed: u64) -> impl Fn(u32) -> M::Cell {
    let seed = derive_named(run_seed, "initial");
    move |global| model.initial(derive(seed, u64::from(global)))
}

pub(crate) fn initial_grid<M: Model>(model: &M, patch: Patch, run_seed: u64) -> Grid<M::Cell> {
    Grid::new(patch, initial_values(model, run_seed))
}
