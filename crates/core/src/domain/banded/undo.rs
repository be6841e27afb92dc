//! The log by which a cycle is cut short. Nothing is ever replayed, so it holds cells and no selector's state.

use crate::domain::kernel::Kernel;
use crate::lattice::{Cell, Site};
use crate::model::{Model, Move, MoveTail};
use crate::select::{Selector, Stamp};

/// What an event's sites held before it. One that changed a single site names it twice.
#[derive(Clone, Copy)]
struct Entry<C> {
    time: f64,
    origin: Site,
    other: Site,
    origin_value: C,
    other_value: C,
    process: u16,
    /// How many further parts it has.
    further_parts: u8,
}

/// The rest of what is known of an event in or near the band. The deep ones, which are nearly all, need none of it.
#[derive(Clone, Copy)]
struct Stamped {
    /// Its place among all entries.
    place: usize,
    /// The place of its first further part.
    first_part: usize,
    tie_break: u64,
    is_own: bool,
}

/// An event that is to be taken back.
pub struct Undo<C> {
    pub back: Move<C>,
    pub process: u16,
    pub is_own: bool,
    pub is_deep: bool,
}

#[derive(Default)]
pub struct UndoLog<C> {
    entries: Vec<Entry<C>>,
    /// The further parts of long moves, in the order of their entries.
    parts: Vec<Move<C>>,
    stamped: Vec<Stamped>,
    halo_events: usize,
}

impl<C: Cell> UndoLog<C> {
    #[inline(always)]
    pub fn events(&self) -> usize {
        self.entries.len()
    }

    pub fn halo_events(&self) -> usize {
        self.halo_events
    }

    /// Notes a deep event, by the move in the kernel's hand, which takes it back.
    #[inline(always)]
    pub fn note(&mut self, time: f64, back: Move<C>, kernel: &Kernel<impl Model<Cell = C>, impl Selector>) {
        let (origin, origin_value) = back.origin;
        let (other, other_value) = back.other.unwrap_or(back.origin);
        let process = kernel.process_of(back);
        let further_parts = kernel.further_parts().len() as u8;
        self.entries.push(Entry { time, origin, other, origin_value, other_value, process, further_parts });
        if further_parts > 0 {
            self.parts.extend_from_slice(kernel.further_parts());
        }
    }

    /// Notes any event.
    #[inline]
    pub fn note_stamped(
        &mut self,
        stamp: Stamp,
        back: Move<C>,
        is_own: bool,
        kernel: &Kernel<impl Model<Cell = C>, impl Selector>,
    ) {
        self.stamped.push(Stamped {
            place: self.entries.len(),
            first_part: self.parts.len(),
            tie_break: stamp.tie_break(),
            is_own,
        });
        self.halo_events += usize::from(!is_own);
        self.note(stamp.time(), back, kernel);
    }

    fn last_stamped(&self) -> Option<Stamped> {
        self.stamped.last().copied().filter(|entry| entry.place + 1 == self.entries.len())
    }

    /// The stamp of the latest event.
    pub fn last_stamp(&self) -> Option<Stamp> {
        let tie_break = self.last_stamped().map_or(0, |entry| entry.tie_break);
        self.entries.last().map(|entry| Stamp::new(entry.time, tie_break))
    }

    /// Removes the latest event if it does not stand: it comes after the cut, or at the cut in the halo. Its further
    /// parts go to `tail`.
    #[inline]
    pub fn pop_beyond(&mut self, cut: Stamp, tail: &mut MoveTail<C>) -> Option<Undo<C>> {
        let stamp = self.last_stamp()?;
        let stamped = self.last_stamped();
        let is_own = stamped.is_none_or(|entry| entry.is_own);
        if stamp < cut || (stamp == cut && is_own) {
            return None;
        }
        if stamped.is_some() {
            self.stamped.pop();
        }
        self.halo_events -= usize::from(!is_own);
        let entry = self.entries.pop()?;
        let other = (entry.other != entry.origin).then_some((entry.other, entry.other_value));
        let back = Move::new((entry.origin, entry.origin_value), other);
        tail.clear();
        if entry.further_parts > 0 {
            tail.parts.extend(self.parts.drain(self.parts.len() - usize::from(entry.further_parts)..));
        }
        Some(Undo { back, process: entry.process, is_own, is_deep: stamped.is_none() })
    }

    /// Calls `visit` with each site that a stamped event wrote and with what it held before, in the order of the events.
    #[inline(always)]
    pub fn for_each_stamped_write(&self, mut visit: impl FnMut(Site, C)) {
        for stamped in &self.stamped {
            let entry = &self.entries[stamped.place];
            visit(entry.origin, entry.origin_value);
            visit(entry.other, entry.other_value);
            for nth in 0..usize::from(entry.further_parts) {
                self.parts[stamped.first_part + nth].writes().for_each(|(site, before)| visit(site, before));
            }
        }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.parts.clear();
        self.stamped.clear();
        self.halo_events = 0;
    }
}
