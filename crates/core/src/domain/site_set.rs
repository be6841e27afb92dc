use crate::{Block, Patch, Site};

/// The sites of a patch that lie in a block, a bit each.
#[derive(Clone, Debug)]
pub(super) struct SiteSet(Vec<u64>);

impl SiteSet {
    pub fn new(patch: &Patch, block: &Block) -> Self {
        let mut words = vec![0; patch.sites().div_ceil(64)];
        patch.for_each_site(block, |site| words[site as usize / 64] |= 1 << (site % 64));
        Self(words)
    }

    #[inline(always)]
    pub fn contains(&self, site: Site) -> bool {
        self.0[site as usize / 64] >> (site % 64) & 1 != 0
    }
}
