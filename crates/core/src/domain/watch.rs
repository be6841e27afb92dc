//! From what a kernel has done to what an observer is told.

use super::kernel::Kernel;
use super::step_rates::RateTotals;
use super::{ObservedEvent, Observer, SiteChange};
use crate::lattice::{Grid, Site};
use crate::model::{Direction, Mechanism, Model, Move};
use crate::select::{Firing, Selector};

pub(super) struct Watch<'a> {
    mechanism: &'a Mechanism,
    observer: &'a mut dyn Observer,
    totals: Option<RateTotals<'a>>,
    /// The sites whose classes the last event has set.
    pub touched: Vec<Site>,
    changes: Vec<SiteChange>,
}

impl<'a> Watch<'a> {
    /// For a kernel that holds the whole lattice.
    pub fn new<M: Model, S>(
        mechanism: &'a Mechanism,
        observer: &'a mut dyn Observer,
        kernel: &Kernel<M, S>,
        now: f64,
    ) -> Self {
        let properties = kernel.model.properties();
        let sites = kernel.grid.patch().sites();
        let keeps_rates = observer.wants_rates() && properties.ramp.is_none();
        let totals = keeps_rates.then(|| RateTotals::new(mechanism, sites, properties.rates.uniform()));
        let touched = if keeps_rates { (0..sites as Site).collect() } else { Vec::new() };
        let mut watch = Self { mechanism, observer, totals, touched, changes: Vec::new() };
        watch.tell_rates(&kernel.model, &kernel.grid, now);
        watch
    }

    #[inline(never)]
    fn tell_rates<M: Model>(&mut self, model: &M, grid: &Grid<M::Cell>, now: f64) {
        let Some(totals) = &mut self.totals else { return };
        for &site in &self.touched {
            totals.renew(site, |visit| model.for_each_rate(grid, site, visit));
        }
        self.observer.rates(now, totals.by_step());
    }

    /// `back` is the move in the kernel's hand, which would take the firing back.
    #[inline(always)]
    pub fn tell<M: Model, S: Selector>(
        &mut self,
        kernel: &Kernel<M, S>,
        firing: Firing,
        back: Move<M::Cell>,
        now: f64,
    ) {
        let properties = kernel.model.properties();
        let process = kernel.process_of(back);
        let direction = match firing {
            Firing::Arrival(_) => {
                Direction { step: self.mechanism.arrival().expect("it has arrivals"), is_reverse: false }
            }
            _ if properties.has_null_moves && process == properties.null_process() => return,
            _ if properties.processes.is_empty() => self.mechanism.direction_of(0),
            _ => self.mechanism.direction_of(process),
        };
        self.tell_event(&kernel.grid, direction, back, kernel.further_parts(), now);
        if self.totals.is_some() {
            self.tell_rates(&kernel.model, &kernel.grid, now);
        }
    }

    #[inline(never)]
    fn tell_event<C: crate::lattice::Cell>(
        &mut self,
        grid: &Grid<C>,
        direction: Direction,
        back: Move<C>,
        further: &[Move<C>],
        time: f64,
    ) {
        self.changes.clear();
        for (site, before) in back.writes().chain(further.iter().flat_map(Move::writes)) {
            self.changes.push(SiteChange { site, before: before.into(), after: grid[site].into() });
        }
        let Direction { step, is_reverse } = direction;
        self.observer.event(&ObservedEvent { time, step, is_reverse, changes: &self.changes });
    }
}
