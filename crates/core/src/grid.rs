use std::ops::{Index, IndexMut};

use crate::{Patch, Site};

/// What a site holds: a height, a spin or a species.
pub trait Cell: Copy + Default + Eq + Into<u16> + Send + Sync + 'static {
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
    cells: Vec<C>,
}

impl<C: Cell> Grid<C> {
    /// A grid filled from each site's global number.
    pub fn new(patch: Patch, mut value_at: impl FnMut(u32) -> C) -> Self {
        let cells = (0..patch.sites() as Site).map(|site| value_at(patch.global(site))).collect();
        Self { patch, cells }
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
