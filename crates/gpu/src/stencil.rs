//! The steps from each site of a cell to its neighbours.

use parkmc_core::lattice::SiteOffset;
use parkmc_core::model::local::{Center, SEEN_OUTSIDE, Values};

use crate::engine::{GpuEngine, Shape};
use crate::table::Choices;

/// The cells along each axis, and the site of the cell there.
pub type Step = [i32; 4];

/// Where a site has fewer neighbours than others.
const NO_STEP: Step = [0, 0, 0, -1];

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

    /// By site of the cell, then by *slot*. Slot 0 is the site itself.
    pub fn steps(&self) -> Vec<Step> {
        (0..self.offsets.len()).flat_map(|site| self.slots_of(site)).collect()
    }

    fn slots_of(&self, site: usize) -> Vec<Step> {
        let mut steps = vec![[0, 0, 0, site as i32]];
        steps.extend(self.offsets[site].iter().map(|&offset| step(offset)));
        steps.resize(1 + self.neighbors(), NO_STEP);
        steps
    }

    /// By site of the cell, equally many steps to all whose rates a move of that site can change: its slots, and then the
    /// other neighbours of its neighbours.
    pub fn affected(&self) -> Vec<Vec<Step>> {
        let affected_by = |site: usize| {
            let mut steps = self.slots_of(site);
            for &first in &self.offsets[site] {
                for &second in &self.offsets[usize::from(first.site)] {
                    let both = step(first.then(second));
                    if !steps.contains(&both) {
                        steps.push(both);
                    }
                }
            }
            steps
        };
        let mut affected: Vec<Vec<Step>> = (0..self.offsets.len()).map(affected_by).collect();
        let longest = affected.iter().map(Vec::len).fold(0, usize::max);
        affected.iter_mut().for_each(|steps| steps.resize(longest, NO_STEP));
        affected
    }
}

fn step(SiteOffset { cells: [x, y, z], site }: SiteOffset) -> Step {
    [x, y, z, site.into()]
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
