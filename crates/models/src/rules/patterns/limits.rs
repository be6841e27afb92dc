//! How large a model may be before it is refused, so that compiling it ends soon and fits in the memory.

use parkmc_core::lattice::Lattice;
use parkmc_core::settings::SettingError;

/// A limit for a whole cell. A cell of many sites, such as a lattice that is listed site by site, has more room.
#[derive(Clone, Copy)]
pub struct Limit {
    least: usize,
    per_site: usize,
}

/// The ways that all patterns lie, and that any one does.
pub const EMBEDDINGS: Limit = Limit { least: 500_000, per_site: 2000 };
pub const EMBEDDINGS_OF_ONE: Limit = Limit { least: 500_000, per_site: 200 };
/// The sites that the searches for them may try.
pub const TRIES: Limit = Limit { least: 20_000_000, per_site: 80_000 };
/// The sites of all ways that the clusters lie.
pub const MEMBERS: Limit = Limit { least: 500_000, per_site: 500 };
/// The clusters that all placements together may have to be compared with.
pub const TERMS: Limit = Limit { least: 20_000_000, per_site: 80_000 };
/// The sites times the states that they can have.
pub const TREES: Limit = Limit { least: 5_000_000, per_site: 500 };

impl Limit {
    pub fn on(self, lattice: Lattice) -> usize {
        self.least.max(self.per_site.saturating_mul(lattice.sites_per_cell() as usize))
    }
}

pub fn too_large(key: &str, excess: &str, cure: &str) -> SettingError {
    SettingError::new(key, format!("the model is too large to compile: {excess}"), cure)
}

/// The cure for a cluster that lies in too many ways. One of many sites often stands for a count of neighbours.
pub const FEWER_CLUSTERS: &str =
    "use fewer clusters, or ones with more bonds; an energy for each number of neighbours goes in `coordination`";
