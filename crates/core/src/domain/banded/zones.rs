use crate::domain::seam::SeamZone;
use crate::lattice::{Patch, Site, Window};
use crate::model::ModelProperties;

/// Where a site stands, for a halo of some width.
pub struct Zones {
    pub owned: Window,
    /// The owned sites that run on the selector.
    pub interior: Window,
    /// The owned sites and the halo. Those beyond are frozen.
    pub simulated: Window,
    /// The owned sites that no neighbour stores.
    pub private: Window,
    /// A move that starts here changes only private sites, and only rates of the interior.
    pub deep: Window,
    pub seam: SeamZone,
}

impl Zones {
    pub fn new(patch: &Patch, properties: &ModelProperties, halo: u32) -> Self {
        let owned = patch.owned();
        let private = owned.shrunk(halo + properties.ghost_width());
        Self {
            owned: patch.window(owned),
            interior: patch.window(&owned.shrunk(halo)),
            simulated: patch.window(&owned.grown(halo)),
            private: patch.window(&private),
            deep: patch.window(&private.shrunk(properties.writes)),
            seam: SeamZone::new(patch, properties),
        }
    }

    #[inline(always)]
    pub fn in_band(&self, site: Site) -> bool {
        self.simulated.contains(site) & !self.interior.contains(site)
    }
}
