use crate::model::initial_grid;
use crate::{Firing, Grid, Log, Model, Move, Observe, Patch, Point, Selector, Site, Tally, Unlogged};

/// Cells with their model and selector: the one place where an event is picked and executed.
pub(super) struct Kernel<M: Model, S> {
    pub model: M,
    pub grid: Grid<M::Cell>,
    pub selector: S,
}

impl<M: Model, S: Selector> Kernel<M, S> {
    pub fn new(model: &M, patch: Patch, mut selector: S, run_seed: u64) -> Self {
        let grid = initial_grid(model, patch, run_seed);
        if S::KEEPS_RATES {
            let patch = grid.patch();
            patch
                .for_each_site(patch.active(), |site| selector.set(site, model.class(&grid, site), 0.0, &mut Unlogged));
        }
        selector.restart(0.0);
        Self { model: model.clone(), grid, selector }
    }

    /// The move that is due, unless it is rejected.
    #[inline(always)]
    pub fn fire(&mut self, log: &mut impl Log<S::Undo>) -> Option<Move<M::Cell>> {
        let Self { model, grid, selector } = self;
        match selector.fire(|site| model.class(grid, site), log) {
            Firing::Move(site, bits) => Some(model.choose(grid, site, bits)),
            Firing::Arrival(site) => Some(Move { origin: (site, model.arrive(grid[site])), other: None }),
            Firing::Rejected => None,
        }
    }

    /// Writes a move and updates the rates of the active sites; returns the move that takes it back.
    #[inline(always)]
    pub fn execute(
        &mut self,
        step: Move<M::Cell>,
        now: f64,
        is_active: impl Fn(Site) -> bool,
        log: &mut impl Log<S::Undo>,
    ) -> Move<M::Cell> {
        let before = self.write(step);
        if S::KEEPS_RATES {
            let selector = &mut self.selector;
            self.model.reclassify(
                &self.grid,
                before,
                #[inline(always)]
                |site, class| {
                    if is_active(site) {
                        selector.set(site, class, now, log);
                    }
                },
            );
        }
        before
    }

    /// Writes a move's cells alone; returns the move that takes it back.
    #[inline(always)]
    pub fn write(&mut self, step: Move<M::Cell>) -> Move<M::Cell> {
        let mut swap = |(site, value): (Site, M::Cell)| (site, std::mem::replace(&mut self.grid[site], value));
        Move { origin: swap(step.origin), other: step.other.map(swap) }
    }
}

/// Something that keeps its cells in a plain grid, and so is measured by its model.
pub(super) trait OnGrid {
    type Model: Model;

    fn parts(&self) -> (&Self::Model, &Grid<<Self::Model as Model>::Cell>);
}

impl<T: OnGrid> Observe for T {
    fn patch(&self) -> &Patch {
        self.parts().1.patch()
    }

    fn tally(&self) -> Tally {
        let (model, grid) = self.parts();
        model.tally(grid)
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        let (grid, patch) = (self.parts().1, self.patch());
        patch.for_each_site(patch.owned(), |site| visit(patch.global(site), grid[site].into()));
    }

    fn value_at(&self, point: Point) -> u16 {
        self.parts().1[self.patch().site_at(point)].into()
    }
}
