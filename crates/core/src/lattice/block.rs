use std::array;

use super::{Lattice, Point};
use crate::base::random::split;

/// A box of sites, which may wrap round the lattice's periodic edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    lattice: Lattice,
    origin: Point,
    size: [u32; 3],
}

/// One end of a slab's first axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Towards the origin.
    Low,
    /// Away from it.
    High,
}

/// `(a + b) mod side` for `a < side` and `b <= side`, without overflow.
#[inline]
pub(super) fn wrap_add(a: u32, b: u32, side: u32) -> u32 {
    if a >= side - b { a - (side - b) } else { a + b }
}

impl Block {
    /// The box of this size whose lowest corner is `origin`.
    pub fn new(lattice: Lattice, origin: Point, size: [u32; 3]) -> Self {
        let sides = lattice.sides();
        assert!((0..3).all(|axis| origin[axis] < sides[axis] && size[axis] <= sides[axis]), "block outside lattice");
        Self { lattice, origin, size }
    }

    /// Every site of the lattice.
    pub fn whole(lattice: Lattice) -> Self {
        Self::new(lattice, [0; 3], lattice.sides())
    }

    /// The lattice that the block lies in.
    #[inline]
    pub fn lattice(&self) -> Lattice {
        self.lattice
    }

    /// The lowest corner.
    #[inline]
    pub fn origin(&self) -> Point {
        self.origin
    }

    /// The extent along each axis.
    #[inline]
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// The cells along each axis, if it is made of whole ones.
    #[inline]
    pub fn cells(&self) -> [u32; 3] {
        array::from_fn(|axis| self.size[axis] / self.lattice.cell_length(axis))
    }

    /// The number of sites.
    #[inline]
    pub fn sites(&self) -> u32 {
        self.size.iter().product()
    }

    /// Whether the block closes on itself along this axis, and so has no edge there.
    #[inline]
    pub fn spans(&self, axis: usize) -> bool {
        self.size[axis] == self.lattice.sides()[axis]
    }

    /// The block with `layers` more cells on each edge. One that meets itself spans the axis, so no site is in it twice.
    pub fn grown(&self, layers: u32) -> Self {
        let mut grown = *self;
        for (axis, side) in self.lattice.sides().into_iter().enumerate() {
            let layers = layers.saturating_mul(self.lattice.cell_length(axis));
            if u64::from(self.size[axis]) + 2 * u64::from(layers) >= u64::from(side) {
                grown.origin[axis] = 0;
                grown.size[axis] = side;
            } else {
                grown.origin[axis] = wrap_add(self.origin[axis], side - layers, side);
                grown.size[axis] += 2 * layers;
            }
        }
        grown
    }

    /// The block with `layers` fewer cells on each edge; it may be empty.
    pub fn shrunk(&self, layers: u32) -> Self {
        let mut shrunk = *self;
        for (axis, side) in self.lattice.sides().into_iter().enumerate() {
            if self.spans(axis) {
                continue;
            }
            let layers = layers.saturating_mul(self.lattice.cell_length(axis));
            shrunk.origin[axis] = wrap_add(self.origin[axis], layers.min(side), side);
            shrunk.size[axis] = self.size[axis].saturating_sub(layers.saturating_mul(2));
        }
        shrunk
    }

    /// A block with no sites.
    pub fn emptied(&self) -> Self {
        Self { size: [0; 3], ..*self }
    }

    /// How far `point` lies from the origin, going up each axis.
    #[inline]
    pub fn offset_of(&self, point: Point) -> Point {
        let sides = self.lattice.sides();
        array::from_fn(|axis| wrap_add(point[axis], sides[axis] - self.origin[axis], sides[axis]))
    }

    /// The point at `offset` from the origin.
    #[inline]
    pub fn point_at(&self, offset: Point) -> Point {
        let sides = self.lattice.sides();
        array::from_fn(|axis| wrap_add(self.origin[axis], offset[axis], sides[axis]))
    }

    /// Whether the point is in the block.
    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        let offset = self.offset_of(point);
        (offset[0] < self.size[0]) & (offset[1] < self.size[1]) & (offset[2] < self.size[2])
    }

    /// Calls `visit` with blocks that together are this one less a block inside it.
    pub fn for_each_layer_outside(&self, inner: &Self, mut visit: impl FnMut(&Self)) {
        if inner.sites() == 0 {
            return visit(self);
        }
        let mut rest = *self;
        for (axis, side) in self.lattice.sides().into_iter().enumerate() {
            // A block that spans the axis may start in the middle of the inner one.
            let below = if self.spans(axis) { 0 } else { rest.offset_of(inner.origin)[axis] };
            let kept = inner.size[axis];
            let above = rest.size[axis] - below - kept;
            let lower = rest.with_extent(axis, rest.origin[axis], below);
            let upper = rest.with_extent(axis, wrap_add(inner.origin[axis], kept, side), above);
            for layer in [lower, upper] {
                if layer.sites() > 0 {
                    visit(&layer);
                }
            }
            rest = rest.with_extent(axis, inner.origin[axis], kept);
        }
    }

    /// The block with another start and length along one axis.
    fn with_extent(mut self, axis: usize, start: u32, length: u32) -> Self {
        self.origin[axis] = start;
        self.size[axis] = length;
        self
    }

    /// A uniformly chosen point, and what is left of the random bits.
    #[inline(always)]
    pub fn random_point(&self, mut bits: u64) -> (Point, u64) {
        let offset = array::from_fn(|axis| {
            let (step, bits_left) = split(bits, self.size[axis]);
            bits = bits_left;
            step
        });
        (self.point_at(offset), bits)
    }

    /// Those that overlap the block, of the tiles of this size that cover the lattice from its origin. The last along
    /// an axis may be narrower.
    pub fn tiles(&self, size: [u32; 3]) -> Vec<Self> {
        let sides = self.lattice.sides();
        let [xs, ys, zs]: [Vec<u32>; 3] = array::from_fn(|axis| {
            let coordinates = (0..self.size[axis]).map(|step| wrap_add(self.origin[axis], step, sides[axis]));
            let mut starts: Vec<u32> = coordinates.map(|coordinate| coordinate / size[axis] * size[axis]).collect();
            starts.sort_unstable();
            starts.dedup();
            starts
        });
        let mut tiles = Vec::new();
        for &x in &xs {
            for &y in &ys {
                for &z in &zs {
                    let origin = [x, y, z];
                    let fitting = array::from_fn(|axis| size[axis].min(sides[axis] - origin[axis]));
                    tiles.push(Self::new(self.lattice, origin, fitting));
                }
            }
        }
        tiles
    }

    /// The points, last axis fastest.
    pub fn points(&self) -> impl Iterator<Item = Point> + use<> {
        let block = *self;
        let [nx, ny, nz] = self.size;
        (0..nx).flat_map(move |x| (0..ny).flat_map(move |y| (0..nz).map(move |z| block.point_at([x, y, z]))))
    }
}
