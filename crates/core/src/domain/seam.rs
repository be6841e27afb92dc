use crate::lattice::{Patch, Site, Window};
use crate::model::ModelProperties;

/// The sites on both sides of a domain's boundary that the other side's rates read. Neighbours compare their events there.
pub(super) struct SeamZone {
    /// The sites that an owned rate reads.
    pub read: Window,
    /// The owned sites that no neighbour's own rate reads.
    unshared: Window,
}

impl SeamZone {
    pub fn new(patch: &Patch, properties: &ModelProperties) -> Self {
        let owned = patch.owned();
        Self {
            read: patch.window(&owned.grown(properties.ghost_width())),
            unshared: patch.window(&owned.shrunk(properties.ghost_width())),
        }
    }

    /// Whether the other side reads a site that an event changed. It is an own event or one of the halo.
    #[inline(always)]
    pub fn has_event(&self, is_own: bool, origin: Site, other: Site) -> bool {
        if is_own {
            !(self.unshared.contains(origin) && self.unshared.contains(other))
        } else {
            self.read.contains(origin) || self.read.contains(other)
        }
    }
}
