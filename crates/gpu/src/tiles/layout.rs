//! Cutting a lattice into tiles that a team can hold.

use parkmc_core::lattice::Lattice;
use parkmc_core::settings::SettingError;

use crate::stencil::Stencil;

/// A team keeps the clocks of 32 rows of 32 sites.
const MOST_SITES: u32 = 1024;
/// With the halo. They and the clocks fit in the 16 KiB that every device gives a workgroup.
const MOST_STORED_SITES: u32 = 2560;

/// What the tiles are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tiles {
    Domains,
    /// A domain has two along each axis that is cut.
    Sublattices,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub lattice: Lattice,
    /// Along each axis. Their widths differ by at most one cell.
    pub counts: [u32; 2],
    /// The stencil's.
    radii: [u32; 2],
    pub tiles: Tiles,
}

impl Layout {
    /// With these domains along each axis, or else with the fewest tiles.
    pub fn new(
        lattice: Lattice,
        stencil: &Stencil,
        tiles: Tiles,
        domains: Option<[u32; 3]>,
    ) -> Result<Self, SettingError> {
        let whole = Self { lattice, counts: [1; 2], radii: [stencil.radius(0), stencil.radius(1)], tiles };
        let Some([x, y, _]) = domains else {
            return whole.with_fewest_tiles().ok_or_else(|| {
                let cause = format!("the lattice cannot be cut into tiles of at most {MOST_SITES} sites for a GPU");
                SettingError::new("lattice", cause, "use a smaller cell or shorter bonds, or `device: cpu`")
            });
        };
        let per_domain = if tiles == Tiles::Sublattices { 2 } else { 1 };
        let layout =
            Self { counts: [x, y].map(|count| if count > 1 { count.saturating_mul(per_domain) } else { 1 }), ..whole };
        let name = if tiles == Tiles::Sublattices { "sublattice" } else { "domain" };
        if let Some(axis) = (0..2).find(|&axis| !layout.is_wide_enough(axis)) {
            let least = layout.least_width(axis);
            let cause =
                format!("on a GPU a {name} must be {least} {} wide along axis {}", lattice.unit_of_length(), axis + 1);
            return Err(SettingError::new("engine.domains", cause, "use fewer, or leave the key out"));
        }
        if !layout.fits() {
            let cause = format!(
                "on a GPU a {name} has at most {MOST_SITES} sites, and {MOST_STORED_SITES} with its halo; these have {} and {}",
                layout.sites_per_tile(),
                layout.stored_sites()
            );
            return Err(SettingError::new("engine.domains", cause, "use more, or leave the key out"));
        }
        Ok(layout)
    }

    /// Of those, the one with the least halo.
    fn with_fewest_tiles(self) -> Option<Self> {
        if self.tiles == Tiles::Domains && self.fits() {
            return Some(self);
        }
        let most_cells = MOST_SITES / self.lattice.sites_per_cell();
        let with_width = |width: u32| {
            let counts = [self.count_for(0, width), self.count_for(1, most_cells / width)];
            Self { counts, ..self }
        };
        let all = (1..=most_cells).map(with_width);
        let valid = all.filter(|layout| layout.is_wide_enough(0) && layout.is_wide_enough(1) && layout.fits());
        valid.min_by_key(|layout| layout.tile_count() * u64::from(layout.stored_sites()))
    }

    /// The fewest tiles of at most this width. An odd number would need a third colour.
    fn count_for(self, axis: usize, width: u32) -> u32 {
        let cells = self.lattice.cells()[axis];
        let count = cells.div_ceil(width);
        let has_room_for_two_domains = cells >= 4 * self.least_width(axis);
        match self.tiles {
            Tiles::Sublattices if count > 1 || has_room_for_two_domains => count.next_multiple_of(2).max(4),
            Tiles::Domains if count > 1 => count.next_multiple_of(2),
            _ => 1,
        }
    }

    /// Like sublattices must not touch each other's halos. A domain's move must not reach the halos on both its sides.
    fn least_width(self, axis: usize) -> u32 {
        (self.radii[axis] * if self.tiles == Tiles::Sublattices { 2 } else { 3 }).max(1)
    }

    fn is_wide_enough(self, axis: usize) -> bool {
        self.counts[axis] == 1 || self.lattice.cells()[axis] / self.counts[axis] >= self.least_width(axis)
    }

    fn fits(self) -> bool {
        self.sites_per_tile() <= MOST_SITES && self.stored_sites() <= MOST_STORED_SITES
    }

    /// The cells of the largest tile.
    pub fn largest(self) -> [u32; 2] {
        [0, 1].map(|axis| self.lattice.cells()[axis].div_ceil(self.counts[axis]))
    }

    /// Whether a tile is its own neighbour along an axis.
    pub fn wraps(self, axis: usize) -> bool {
        self.counts[axis] == 1 && (axis >= self.lattice.dimensions() || self.lattice.cell().is_periodic(axis))
    }

    pub fn halo(self) -> [u32; 2] {
        [0, 1].map(|axis| if self.wraps(axis) { 0 } else { self.radii[axis] })
    }

    pub fn sites_per_tile(self) -> u32 {
        let [x, y] = self.largest();
        x * y * self.lattice.sites_per_cell()
    }

    fn stored_sites(self) -> u32 {
        let [x, y] = [0, 1].map(|axis| self.largest()[axis] + 2 * self.halo()[axis]);
        x.saturating_mul(y).saturating_mul(self.lattice.sites_per_cell())
    }

    pub fn tile_count(self) -> u64 {
        u64::from(self.counts[0]) * u64::from(self.counts[1])
    }

    /// Along each axis.
    pub fn domain_counts(self) -> [u32; 2] {
        self.counts.map(|count| if self.tiles == Tiles::Sublattices { count.div_ceil(2) } else { count })
    }

    pub fn domains(self) -> u32 {
        self.domain_counts().iter().product()
    }

    /// Whether a relaxation has no neighbours to agree with.
    pub fn is_a_lone_domain(self) -> bool {
        self.tiles == Tiles::Domains && self.domains() == 1
    }
}
