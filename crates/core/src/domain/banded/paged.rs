use crate::base::memory::prefetch;
use crate::lattice::Site;

const PAGE_SITES: usize = 64;

/// A number for each site, 0 at first. Only the pages that are written take memory, so a table for a thin band of a
/// large patch stays small.
pub struct PagedTable {
    /// Where each page starts in `values`. Those never written share the first, which stays all zeros.
    page_starts: Vec<u32>,
    values: Vec<u32>,
}

impl PagedTable {
    pub fn new(sites: usize) -> Self {
        Self { page_starts: vec![0; sites.div_ceil(PAGE_SITES)], values: vec![0; PAGE_SITES] }
    }

    #[inline(always)]
    pub fn get(&self, site: Site) -> u32 {
        let start = self.page_starts[site as usize / PAGE_SITES];
        self.values[start as usize + site as usize % PAGE_SITES]
    }

    /// Fetches a site's number. A site outside the table is harmless.
    #[inline(always)]
    pub fn prefetch(&self, site: Site) {
        if let Some(start) = self.page_starts.get(site as usize / PAGE_SITES) {
            prefetch(&self.values, start + site % PAGE_SITES as u32);
        }
    }

    #[inline(always)]
    pub fn set(&mut self, site: Site, value: u32) {
        let start = &mut self.page_starts[site as usize / PAGE_SITES];
        if *start == 0 {
            *start = self.values.len().try_into().expect("a band has under 2³² sites");
            self.values.resize(self.values.len() + PAGE_SITES, 0);
        }
        self.values[*start as usize + site as usize % PAGE_SITES] = value;
    }
}
