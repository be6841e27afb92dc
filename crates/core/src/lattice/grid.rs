use std::ops::{Index, IndexMut};

use crate::base::Archive;
use crate::base::memory::{Table, table};
use crate::lattice::{Patch, Site};

/// What a site holds: a height, a spin or a species.
pub trait Cell: bytemuck::Pod + Default + Eq + Into<u16> + Send + Sync + 'static {
    /// The inverse of `into`.
    fn from_stored(value: u16) -> Self;
}

impl Cell for u8 {
    #[inline(always)]
    fn from_stored(value: u16) -> Self {
        value as u8
    }
}

impl Cell for u16 {
    #[inline(always)]
    fn from_stored(value: u16) -> Self {
        value
    }
}

/// A value for each site of a patch.
#[derive(Clone, Debug)]
pub struct Grid<C> {
    patch: Patch,
    cells: Table<C>,
}

impl<C: Cell> Grid<C> {
    /// A grid filled from each site's global number.
    pub fn new(patch: Patch, mut value_at: impl FnMut(u32) -> C) -> Self {
        let mut cells = table(C::default(), patch.sites());
        for (cell, site) in cells.iter_mut().zip(0..) {
            *cell = value_at(patch.global(site));
        }
        Self { patch, cells }
    }

    /// Fetches what a move from this site will read.
    #[inline(always)]
    pub(crate) fn prefetch_near(&self, site: Site) {
        self.patch.prefetch_near(&self.cells, site, 2);
    }

    pub(crate) fn persist(&mut self, archive: &mut Archive) {
        archive.slice(&mut self.cells);
    }

    /// The value at a site; `None` for a number that no site has, as beyond an open edge.
    #[inline(always)]
    pub fn get(&self, site: Site) -> Option<C> {
        self.cells.get(site as usize).copied()
    }

    /// The values, by site.
    #[inline(always)]
    pub fn values(&self) -> &[C] {
        &self.cells
    }

    /// The sites and their numbering.
    #[inline(always)]
    pub fn patch(&self) -> &Patch {
        &self.patch
    }
}

impl<C> Index<Site> for Grid<C> {
    type Output = C;

    #[inline(always)]
    fn index(&self, site: Site) -> &C {
        &self.cells[site as usize]
    }
}

impl<C> IndexMut<Site> for Grid<C> {
    #[inline(always)]
    fn index_mut(&mut self, site: Site) -> &mut C {
        &mut self.cells[site as usize]
    }
}
