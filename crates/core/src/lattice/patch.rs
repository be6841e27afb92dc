use std::array;

use super::block::wrap_add;
use super::sides::{index_in, point_in};
use super::{Block, Lattice, Point};
use crate::base::memory::prefetch;
use crate::base::random::split;

/// A site's number within one [`Patch`]. On a whole lattice it is the number in the global order.
pub type Site = u32;

/// The sites that one domain stores, and their numbering.
///
/// Three blocks matter: *owned* sites are the domain's share of the lattice, *active* ones are those where its
/// selector starts events, and *stored* ones include both and the ghost layer that they read and write. Steps wrap
/// within the stored block. That is the lattice's own periodicity on an axis that the block spans; on other axes it
/// only joins one ghost layer to the other, where no rate is ever used.
#[derive(Clone, Debug)]
pub struct Patch {
    owned: Block,
    active: Block,
    stored: Block,
    axes: [Axis; 3],
    active_start: Point,
    /// The global number of site 0, where local and global numbers rise together.
    contiguous_from: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Axis {
    stride: u32,
    /// The stride times the side.
    span: u32,
    /// ⌈2⁶⁴ / span⌉, which turns a remainder into two multiplications.
    reciprocal: u64,
}

/// Tells by arithmetic alone whether a patch's site lies in a block.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    axes: [Axis; 3],
    /// Along each axis, times its stride.
    starts: [u32; 3],
    lengths: [u32; 3],
    /// The axes beyond this many are not cut.
    cut_axes: usize,
}

impl Axis {
    /// The site's coordinate times the stride, plus the later axes' part of its number.
    #[inline(always)]
    fn along(&self, site: Site, axis: usize) -> u32 {
        if axis == 0 {
            return site;
        }
        // The remainder by `span`, without a division.
        let fraction = self.reciprocal.wrapping_mul(u64::from(site));
        let (remainder, _) = split(fraction, self.span);
        remainder
    }
}

impl Window {
    /// Whether the site is in the block.
    #[inline(always)]
    pub fn contains(&self, site: Site) -> bool {
        let within = |axis: usize| {
            let along = self.axes[axis].along(site, axis);
            let start = self.starts[axis];
            let wrap = if along < start { self.axes[axis].span } else { 0 };
            let offset = along.wrapping_sub(start).wrapping_add(wrap);
            offset < self.lengths[axis]
        };
        if self.cut_axes <= 1 { within(0) } else { within(0) & within(1) & (self.cut_axes == 2 || within(2)) }
    }
}

impl Patch {
    /// A patch from its three blocks.
    pub fn new(owned: Block, active: Block, stored: Block) -> Self {
        let [nx, ny, nz] = stored.size();
        let axis = |stride: u32, side: u32| {
            let span = stride * side;
            Axis { stride, span, reciprocal: (u64::MAX / u64::from(span)).wrapping_add(1) }
        };
        let contiguous = (1..3).all(|axis| stored.spans(axis) && stored.origin()[axis] == 0);
        Self {
            owned,
            active,
            stored,
            axes: [axis(ny * nz, nx), axis(nz, ny), axis(1, nz)],
            active_start: stored.offset_of(active.origin()),
            contiguous_from: contiguous.then(|| stored.lattice().index(stored.origin())),
        }
    }

    /// A domain that is active on the sites that it owns, with `ghost_width` layers round them.
    pub fn with_ghost_layer(owned: Block, ghost_width: u32) -> Self {
        Self::new(owned, owned, owned.grown(ghost_width))
    }

    /// The whole lattice.
    pub fn whole(lattice: Lattice) -> Self {
        Self::with_ghost_layer(Block::whole(lattice), 0)
    }

    /// The lattice that the patch is part of.
    #[inline]
    pub fn lattice(&self) -> Lattice {
        self.stored.lattice()
    }

    /// The domain's share of the lattice.
    #[inline]
    pub fn owned(&self) -> &Block {
        &self.owned
    }

    /// The sites where the selector starts events.
    #[inline]
    pub fn active(&self) -> &Block {
        &self.active
    }

    /// Every site that has a [`Site`] number.
    #[inline]
    pub fn stored(&self) -> &Block {
        &self.stored
    }

    /// The number of stored sites.
    #[inline]
    pub fn sites(&self) -> usize {
        self.axes[0].span as usize
    }

    /// The sites one step up and one step down an axis.
    #[inline(always)]
    pub fn beside(&self, site: Site, axis: usize) -> [Site; 2] {
        let Axis { stride, span, .. } = self.axes[axis];
        let along = self.axes[axis].along(site, axis);
        let across = span - stride;
        let up = if along >= across { site.wrapping_sub(across) } else { site.wrapping_add(stride) };
        let down = if along < stride { site.wrapping_add(across) } else { site.wrapping_sub(stride) };
        [up, down]
    }

    /// How far apart the numbers of two sites are that follow each other along an axis.
    #[inline(always)]
    pub fn stride(&self, axis: usize) -> u32 {
        self.axes[axis].stride
    }

    /// Whether so many steps either way along an axis can be taken by its [stride](Self::stride) alone, with no wrap.
    #[inline(always)]
    pub fn has_room(&self, site: Site, axis: usize, steps: u32) -> bool {
        let Axis { stride, span, .. } = self.axes[axis];
        let along = self.axes[axis].along(site, axis);
        let margin = u64::from(steps) * u64::from(stride);
        (u64::from(along) >= margin) & (u64::from(along) + margin < u64::from(span))
    }

    /// Whether it is too large for the fastest caches, so that [`Self::prefetch_near`] pays.
    #[inline(always)]
    pub fn is_large(&self) -> bool {
        self.sites() > 1 << 14
    }

    /// Fetches a table's entries for a site and those up to `distance` from it along each axis. The periodic edges are
    /// ignored, and the last axis comes with the cache line.
    #[inline(always)]
    pub fn prefetch_near<T>(&self, table: &[T], site: Site, distance: u32) {
        prefetch(table, site);
        let along = |stride: u32| {
            for step in 1..distance + 1 {
                prefetch(table, site.wrapping_add(step.wrapping_mul(stride)));
                prefetch(table, site.wrapping_sub(step.wrapping_mul(stride)));
            }
        };
        along(self.axes[0].stride);
        if self.axes[1].stride > 1 {
            along(self.axes[1].stride);
        }
    }

    /// The test for the sites of a stored block.
    pub fn window(&self, block: &Block) -> Window {
        let start = self.stored.offset_of(block.origin());
        let size = block.size();
        let scaled = |values: [u32; 3]| {
            array::from_fn(|axis| if block.sites() == 0 { 0 } else { values[axis] * self.axes[axis].stride })
        };
        let cut_axes = (0..3).rposition(|axis| size[axis] < self.stored.size()[axis]).map_or(0, |last| last + 1);
        Window { axes: self.axes, starts: scaled(start), lengths: scaled(size), cut_axes }
    }

    /// The site at a stored point.
    #[inline]
    pub fn site_at(&self, point: Point) -> Site {
        debug_assert!(self.stored.contains(point));
        index_in(self.stored.size(), self.stored.offset_of(point))
    }

    /// The site's coordinates on the lattice.
    #[inline]
    pub fn point(&self, site: Site) -> Point {
        self.stored.point_at(point_in(self.stored.size(), site))
    }

    /// The site's number in the global order.
    #[inline]
    pub fn global(&self, site: Site) -> u32 {
        match self.contiguous_from {
            Some(first) => wrap_add(site, first, self.lattice().sites()),
            None => self.lattice().index(self.point(site)),
        }
    }

    /// The site with this global number, if it is stored.
    #[inline]
    pub fn local(&self, global: u32) -> Option<Site> {
        if let Some(first) = self.contiguous_from {
            let sites = self.lattice().sites();
            let site = wrap_add(global, sites - first, sites);
            return (site < self.axes[0].span).then_some(site);
        }
        let point = self.lattice().point(global);
        self.stored.contains(point).then(|| self.site_at(point))
    }

    /// A uniformly chosen active site, and what is left of the random bits.
    #[inline(always)]
    pub fn random_active_site(&self, bits: u64) -> (Site, u64) {
        self.random_site_from(self.active_start, self.active.size(), bits)
    }

    /// A uniformly chosen site of a stored block, and what is left of the random bits.
    #[inline(always)]
    pub fn random_site_in(&self, block: &Block, bits: u64) -> (Site, u64) {
        self.random_site_from(self.stored.offset_of(block.origin()), block.size(), bits)
    }

    #[inline(always)]
    fn random_site_from(&self, start: Point, size: [u32; 3], mut bits: u64) -> (Site, u64) {
        let sides = self.stored.size();
        let offset = array::from_fn(|axis| {
            let (step, bits_left) = split(bits, size[axis]);
            bits = bits_left;
            wrap_add(start[axis], step, sides[axis])
        });
        (index_in(sides, offset), bits)
    }

    /// Calls `visit` with each site of a stored block, in the block's own order.
    #[inline]
    pub fn for_each_site(&self, block: &Block, mut visit: impl FnMut(Site)) {
        // Shift the lattice's last axis to the innermost loop, whatever its dimension.
        let shift = 3 - self.lattice().dimensions();
        let shifted = |mut by_axis: [u32; 3]| {
            by_axis.rotate_right(shift);
            by_axis
        };
        let start = shifted(self.stored.offset_of(block.origin()));
        let size = shifted(block.size());
        let sides = shifted(self.stored.size());
        let before_wrap = size[2].min(sides[2] - start[2]);
        for x in 0..size[0] {
            for y in 0..size[1] {
                let row = index_in(sides, [wrap_add(start[0], x, sides[0]), wrap_add(start[1], y, sides[1]), 0]);
                let first = row + start[2];
                let up_to_the_edge = first..first + before_wrap;
                let wrapped = row..row + size[2] - before_wrap;
                for run in [up_to_the_edge, wrapped] {
                    run.for_each(&mut visit);
                }
            }
        }
    }
}
