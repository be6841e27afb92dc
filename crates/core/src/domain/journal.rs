use super::Work;
use super::kernel::Kernel;
use crate::{Model, Move, Selector, Stamp};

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
pub(super) struct Entry<C, Mark> {
    pub stamp: Stamp,
    pub mark: Mark,
    pub undos_before: u32,
    /// `None` for a rejected attempt.
    pub cells_before: Option<Move<C>>,
    pub source: Source,
}

/// The log by which a kernel goes back.
pub(super) struct Journal<M: Model, S: Selector> {
    pub entries: Vec<Entry<M::Cell, S::Mark>>,
    pub undos: Vec<S::Undo>,
}

impl<M: Model, S: Selector> Journal<M, S> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), undos: Vec::new() }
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
            match entry.cells_before {
                Some(cells) => {
                    kernel.write(cells);
                    kernel.count(cells, -i64::from(entry.source == Source::Own));
                    work.events += 1;
                }
                None => work.rejected += 1,
            }
        }
        undone
    }

    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.undos.clear();
    }
}
