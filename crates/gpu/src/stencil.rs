//! The steps from each site of a cell to its neighbours.

use parkmc_core::lattice::SiteOffset;
use parkmc_core::model::local::{Center, SEEN_OUTSIDE, Values};

use crate::engine::{GpuEngine, Shape};
use crate::table::Choices;

/// In place of a site of the cell, where a site has fewer neighbours than others.
const NO_SITE: i32 = -1;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stencil {
    /// By site of the cell.
    pub offsets: Vec<Vec<SiteOffset>>,
}

impl Stencil {
    /// The most that any site has, and at least one.
    pub fn neighbors(&self) -> usize {
        self.offsets.iter().map(Vec::len).fold(1, usize::max)
    }

    /// The most cells that a step goes along an axis.
    pub fn radius(&self, axis: usize) -> u32 {
        self.offsets.iter().flatten().map(|offset| offset.cells[axis].unsigned_abs()).fold(0, u32::max)
    }

    /// By site of the cell, then by *slot*: the cells along each axis, and the site there. Slot 0 is the site itself.
    pub fn steps(&self) -> Vec<[i32; 4]> {
        let slots = 1 + self.neighbors();
        let mut steps = Vec::new();
        for (offsets, site) in self.offsets.iter().zip(0..) {
            steps.push([0, 0, 0, site]);
            steps.extend(offsets.iter().map(|&SiteOffset { cells: [x, y, z], site }| [x, y, z, site.into()]));
            steps.resize(steps.len().next_multiple_of(slots), [0, 0, 0, NO_SITE]);
        }
        steps
    }
}

/// A site with its neighbours, on the host.
pub struct Surroundings {
    center: Center,
    seen: Vec<u16>,
}

/// The global number of each of a site's neighbours; `None` beyond an open edge.
pub fn neighbors_of(site: u32, shape: &Shape) -> impl Iterator<Item = Option<u32>> {
    let lattice = shape.lattice;
    let here = lattice.offset_of(lattice.point(site));
    let steps = shape.stencil.offsets[usize::from(here.site)].iter();
    steps.map(move |&step| lattice.point_at(here.then(step)).map(|point| lattice.index(point)))
}

impl Surroundings {
    pub fn of(site: u32, values: &[u16], shape: &Shape) -> Self {
        let has_heights = shape.values == Values::Heights;
        let own = values[site as usize];
        let seen_at = |neighbor: u32| {
            let value = values[neighbor as usize];
            if has_heights { own.saturating_sub(value).min(2) } else { value }
        };
        let site_in_cell = (site % shape.lattice.sites_per_cell()) as u16;
        Self {
            center: Center { site_in_cell, own: if has_heights { own.min(1) } else { own } },
            seen: neighbors_of(site, shape).map(|neighbor| neighbor.map_or(SEEN_OUTSIDE, seen_at)).collect(),
        }
    }

    pub fn choices(&self, engine: &GpuEngine) -> Choices {
        Choices::of(engine.model.moves(self.center, &self.seen))
    }
}
