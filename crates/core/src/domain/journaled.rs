use super::kernel::{Kernel, OnGrid};
use super::site_set::SiteSet;
use super::{Domain, Event, Work};
use crate::{Block, Cell, Grid, Model, Move, Patch, Selector, Site, Stamp};

/// A [`Domain`] that undoes by log.
pub(super) struct Journaled<M: Model, S: Selector> {
    kernel: Kernel<M, S>,
    active: SiteSet,
    unwatched: SiteSet,
    entries: Vec<Entry<M::Cell, S::Mark>>,
    undos: Vec<S::Undo>,
    reports: Vec<Event>,
    pending: Work,
    incoming_applied: usize,
}

/// How to return to the moment before one firing or incoming event.
struct Entry<C, Mark> {
    stamp: Stamp,
    mark: Mark,
    undos_before: usize,
    /// `None` for a rejected attempt.
    cells_before: Option<Move<C>>,
    incoming: bool,
}

impl<M: Model, S: Selector> Journaled<M, S> {
    pub fn new(model: &M, patch: Patch, unwatched: &Block, selector: S, run_seed: u64) -> Self {
        Self {
            active: SiteSet::new(&patch, patch.active()),
            unwatched: SiteSet::new(&patch, unwatched),
            kernel: Kernel::new(model, patch, selector, run_seed),
            entries: Vec::new(),
            undos: Vec::new(),
            reports: Vec::new(),
            pending: Work::default(),
            incoming_applied: 0,
        }
    }

    #[inline(always)]
    fn fire(&mut self, stamp: Stamp) {
        let (mark, undos_before) = (self.kernel.selector.mark(), self.undos.len());
        let mut cells_before = None;
        if let Some(step) = self.kernel.fire(&mut self.undos) {
            let active = &self.active;
            cells_before = Some(self.kernel.execute(step, stamp.time(), |site| active.contains(site), &mut self.undos));
            self.pending.events += 1;
            let (origin, other) = (step.origin.0, step.other.unwrap_or(step.origin).0);
            if !(self.unwatched.contains(origin) && self.unwatched.contains(other)) {
                self.report(stamp, step);
            }
        } else {
            self.pending.rejected += 1;
        }
        self.entries.push(Entry { stamp, mark, undos_before, cells_before, incoming: false });
        self.kernel.selector.restart(stamp.time());
    }

    fn report(&mut self, stamp: Stamp, step: Move<M::Cell>) {
        let patch = self.kernel.grid.patch();
        let global = |(site, value): (Site, M::Cell)| (patch.global(site), u32::from(value.into()));
        let (origin, other) = (global(step.origin), step.other.map_or((Event::NO_SITE, 0), global));
        self.reports.push(Event { stamp, sites: [origin.0, other.0], values: [origin.1, other.1] });
    }

    #[inline(never)]
    fn apply(&mut self, event: &Event) {
        let (mark, undos_before, now) = (self.kernel.selector.mark(), self.undos.len(), event.stamp.time());
        let patch = self.kernel.grid.patch();
        let mut stored =
            event.writes().filter_map(|(site, value)| Some((patch.local(site)?, Cell::from_stored(value))));
        let step = stored.next().map(|origin| Move { origin, other: stored.next() });
        let active = &self.active;
        let cells_before =
            step.map(|step| self.kernel.execute(step, now, |site| active.contains(site), &mut self.undos));
        self.kernel.selector.carry_on(now);
        self.entries.push(Entry { stamp: event.stamp, mark, undos_before, cells_before, incoming: true });
        self.incoming_applied += 1;
    }
}

impl<M: Model, S: Selector> Domain for Journaled<M, S> {
    fn advance(&mut self, until: f64, incoming: &[Event]) -> Work {
        let (before, end) = (self.pending, Stamp::new(until, u64::MAX));
        loop {
            let next = incoming.get(self.incoming_applied).filter(|event| event.stamp < end);
            let limit = next.map_or(end, Event::stamp);
            loop {
                let due = self.kernel.selector.due();
                if due >= limit {
                    break;
                }
                self.fire(due);
            }
            match next {
                Some(event) => self.apply(event),
                None => break,
            }
        }
        Work { events: self.pending.events - before.events, rejected: self.pending.rejected - before.rejected }
    }

    fn reports(&self) -> &[Event] {
        &self.reports
    }

    fn rewind(&mut self, from: Stamp) -> Work {
        let kept = self.entries.partition_point(|entry| entry.stamp < from);
        let mut undone = Work::default();
        let Some(first) = self.entries.get(kept) else { return undone };
        for undo in self.undos.drain(first.undos_before..).rev() {
            self.kernel.selector.undo(undo);
        }
        self.kernel.selector.restore(first.mark.clone());
        for entry in self.entries.drain(kept..).rev() {
            if let Some(cells) = entry.cells_before {
                self.kernel.write(cells);
            }
            match (entry.incoming, entry.cells_before) {
                (true, _) => self.incoming_applied -= 1,
                (false, Some(_)) => undone.events += 1,
                (false, None) => undone.rejected += 1,
            }
        }
        self.reports.truncate(self.reports.partition_point(|event| event.stamp < from));
        self.pending.events -= undone.events;
        self.pending.rejected -= undone.rejected;
        undone
    }

    fn pending(&self) -> Work {
        self.pending
    }

    fn commit(&mut self) {
        self.entries.clear();
        self.undos.clear();
        self.reports.clear();
        self.pending = Work::default();
        self.incoming_applied = 0;
    }

    fn firing_rate(&self) -> f64 {
        self.kernel.selector.firing_rate()
    }
}

impl<M: Model, S: Selector> OnGrid for Journaled<M, S> {
    type Model = M;

    fn parts(&self) -> (&M, &Grid<M::Cell>) {
        (&self.kernel.model, &self.kernel.grid)
    }
}
