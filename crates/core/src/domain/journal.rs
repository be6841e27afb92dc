use super::Work;
use super::kernel::Kernel;
use crate::lattice::Site;
use crate::model::{Model, Move};
use crate::select::{Selector, Stamp};

/// Whose event an entry takes back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    /// It started on an owned site.
    Own,
    /// It started on a neighbour's site, and was simulated here too.
    Halo,
    /// A neighbour sent it.
    Incoming,
}

/// How to return to the moment before one firing or incoming event.
struct Entry<C, Mark> {
    stamp: Stamp,
    mark: Mark,
    undos_before: u32,
    // Plain fields, not a `Move`: copying its options and padding stalls the processor.
    sites: [Site; 2],
    values: [C; 2],
    process: u8,
    /// False for a rejected attempt.
    wrote: bool,
    source: Source,
}

/// The moment before a firing or an incoming event.
pub(super) struct Moment<Mark> {
    stamp: Stamp,
    mark: Mark,
    undos_before: u32,
}

/// The log by which a kernel goes back.
pub(super) struct Journal<M: Model, S: Selector> {
    entries: Vec<Entry<M::Cell, S::Mark>>,
    pub undos: Vec<S::Undo>,
}

impl<M: Model, S: Selector> Journal<M, S> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), undos: Vec::new() }
    }

    #[inline(always)]
    pub fn moment(&self, stamp: Stamp, selector: &S) -> Moment<S::Mark> {
        Moment { stamp, mark: selector.mark(), undos_before: self.undos.len() as u32 }
    }

    /// Notes what followed a moment, by the move that takes it back.
    #[inline(always)]
    pub fn note(
        &mut self,
        Moment { stamp, mark, undos_before }: Moment<S::Mark>,
        back: Option<Move<M::Cell>>,
        source: Source,
    ) {
        let Move { origin, other, process } = back.unwrap_or(Move::new(Default::default(), None));
        let other = other.unwrap_or(origin);
        self.entries.push(Entry {
            stamp,
            mark,
            undos_before,
            sites: [origin.0, other.0],
            values: [origin.1, other.1],
            process,
            wrote: back.is_some(),
            source,
        });
    }

    /// Takes back every entry from `from` on; returns the work undone, by [`Source`].
    pub fn rewind(&mut self, kernel: &mut Kernel<M, S>, from: Stamp) -> [Work; 3] {
        let kept = self.entries.partition_point(|entry| entry.stamp < from);
        let mut undone = [Work::default(); 3];
        let Some(first) = self.entries.get(kept) else { return undone };
        for undo in self.undos.drain(first.undos_before as usize..).rev() {
            kernel.selector.undo(undo);
        }
        kernel.selector.restore(first.mark.clone());
        for entry in self.entries.drain(kept..).rev() {
            let work = &mut undone[entry.source as usize];
            if entry.wrote {
                entry.sites.into_iter().zip(entry.values).for_each(|(site, value)| kernel.grid[site] = value);
                kernel.count(entry.process, -i64::from(entry.source == Source::Own));
            }
            *work += Work { events: entry.wrote.into(), rejected: (!entry.wrote).into() };
        }
        undone
    }

    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.undos.clear();
    }
}
