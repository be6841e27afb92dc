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
    /// It is a further part of the entry before it.
    Continued,
}

/// How to return to the moment before one firing or incoming event.
struct Entry<C> {
    stamp: Stamp,
    undos_before: u32,
    // Plain fields, not a `Move`: copying its options and padding stalls the processor.
    origin: Site,
    other: Site,
    origin_value: C,
    other_value: C,
    process: u16,
    /// False for a rejected attempt.
    wrote: bool,
    source: Source,
}

/// The moment before a firing or an incoming event.
pub(super) struct Moment {
    stamp: Stamp,
    undos_before: u32,
}

/// The work that a rewind took back, by [`Source`].
#[derive(Default)]
pub(super) struct Undone {
    pub own: Work,
    pub halo: Work,
    pub incoming: Work,
}

/// The log by which a kernel goes back.
pub(super) struct Journal<M: Model, S: Selector> {
    entries: Vec<Entry<M::Cell>>,
    /// One for each entry. Kept apart, each is copied once, straight from the selector.
    marks: Vec<S::Mark>,
    pub undos: Vec<S::Undo>,
}

impl<M: Model, S: Selector> Journal<M, S> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), marks: Vec::new(), undos: Vec::new() }
    }

    /// A [`Self::note`] must follow.
    #[inline(always)]
    pub fn moment(&mut self, stamp: Stamp, selector: &S) -> Moment {
        self.marks.extend(std::iter::once_with(|| selector.mark()));
        Moment { stamp, undos_before: self.undos.len() as u32 }
    }

    /// Notes what followed a moment, by the move in the kernel's hand, which takes it back.
    #[inline(always)]
    pub fn note(&mut self, moment: Moment, back: Option<Move<M::Cell>>, source: Source, kernel: &Kernel<M, S>) {
        let stamp = moment.stamp;
        let process = back.map_or(0, |back| kernel.process_of(back));
        self.push(moment, back, process, source);
        if back.is_some() {
            for &part in kernel.further_parts() {
                let moment = self.moment(stamp, &kernel.selector);
                self.push(moment, Some(part), process, Source::Continued);
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, moment: Moment, back: Option<Move<M::Cell>>, process: u16, source: Source) {
        let Moment { stamp, undos_before } = moment;
        // A rejected attempt gets a placeholder, which is never written back.
        let step = back.unwrap_or(Move::at(0, M::Cell::default()));
        let (origin, origin_value) = step.origin;
        let (other, other_value) = step.other.unwrap_or(step.origin);
        self.entries.push(Entry {
            stamp,
            undos_before,
            origin,
            other,
            origin_value,
            other_value,
            process,
            wrote: back.is_some(),
            source,
        });
    }

    #[inline]
    fn entries_before(&self, stamp: Stamp) -> usize {
        self.entries.partition_point(|entry| entry.stamp < stamp)
    }

    pub fn entries(&self) -> u64 {
        self.entries.len() as u64
    }

    /// The stamp of the latest entry.
    pub fn last_stamp(&self) -> Option<Stamp> {
        self.entries.last().map(|entry| entry.stamp)
    }

    pub fn entries_from(&self, stamp: Stamp) -> usize {
        self.entries.len() - self.entries_before(stamp)
    }

    /// Frees the entries before `stamp` if they are at least half, since the others must be moved. Returns whether it did.
    pub fn free_before(&mut self, stamp: Stamp) -> bool {
        let freed = self.entries_before(stamp);
        if 2 * freed < self.entries.len() {
            return false;
        }
        let freed_undos = self.entries.get(freed).map_or(self.undos.len() as u32, |first| first.undos_before);
        self.undos.drain(..freed_undos as usize);
        self.entries.drain(..freed);
        self.marks.drain(..freed);
        for entry in &mut self.entries {
            entry.undos_before -= freed_undos;
        }
        true
    }

    /// Takes back every entry from `from` on.
    pub fn rewind(&mut self, kernel: &mut Kernel<M, S>, from: Stamp) -> Undone {
        let kept = self.entries_before(from);
        let Some(first) = self.entries.get(kept) else { return Undone::default() };
        for undo in self.undos.drain(first.undos_before as usize..).rev() {
            kernel.selector.undo(undo);
        }
        kernel.selector.restore(self.marks[kept].clone());
        self.marks.truncate(kept);
        // An index needs no branch on the source, or on whether the entry wrote.
        let mut counts = [[0; 2]; 4];
        for entry in self.entries.drain(kept..).rev() {
            if entry.wrote {
                kernel.grid[entry.origin] = entry.origin_value;
                kernel.grid[entry.other] = entry.other_value;
                kernel.count(entry.process, -i64::from(entry.source == Source::Own));
            }
            counts[entry.source as usize][usize::from(entry.wrote)] += 1;
        }
        let work_of = |source: Source| {
            let [rejected, events] = counts[source as usize];
            Work { events, rejected }
        };
        Undone { own: work_of(Source::Own), halo: work_of(Source::Halo), incoming: work_of(Source::Incoming) }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.entries.clear();
        self.marks.clear();
        self.undos.clear();
    }
}
