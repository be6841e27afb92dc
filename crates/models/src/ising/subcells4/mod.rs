//! A slab of spins in subcells of 4×4×4, a word each, for vector instructions to attempt side by side.
//!
//! A plane of cubes is kept as four *quarters*, by the parities of their positions in y and z. A quarter has one
//! colour, and its cubes' neighbours on any one side follow each other in memory, so nothing has to be gathered.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod turn;

use std::ops::Range;

use multiversion::multiversion;
use parkmc_core::base::Archive;
use parkmc_core::base::memory::{Table, table};
use parkmc_core::base::random::offset;
use parkmc_core::lattice::{Block, End, Patch, Point};
use parkmc_core::model::{Observe, SubcellKernel, Tally};

use super::{Ising, Thresholds, tally_of};
use turn::{LANES, Scratch, Turn};

pub const SIDE: u32 = 4;

/// By axis: a site's bit moves this far for a step along it, and these are the bits of the cube's lowest layer.
const STEPS: [u32; 3] = [16, 4, 1];
const LOWEST: [u64; 3] = [0xffff, 0x000f_000f_000f_000f, 0x1111_1111_1111_1111];

/// A quarter's parities in y and in z.
type Quarter = [usize; 2];
const QUARTERS: [Quarter; 4] = [[0, 0], [0, 1], [1, 0], [1, 1]];

/// Where the words are.
#[derive(Clone, Copy)]
struct Shape {
    /// The cubes of a quarter along y and z.
    rows: usize,
    columns: usize,
    /// The words of a quarter, padded to whole vectors.
    stride: usize,
}

impl Shape {
    fn cubes(self) -> usize {
        self.rows * self.columns
    }

    /// Plane 0 is the one beyond the slab's low end.
    fn quarter(self, plane: usize, [y, z]: Quarter) -> Range<usize> {
        let start = (4 * plane + 2 * y + z) * self.stride;
        start..start + self.stride
    }

    /// The word and the bit of a site, whose x counts from the start of plane 0.
    fn place(self, point: Point) -> (usize, u32) {
        let [plane, y, z] = point.map(|at| (at / SIDE) as usize);
        let bit = point.into_iter().zip(STEPS).map(|(at, step)| at % SIDE * step).sum();
        (self.quarter(plane, [y % 2, z % 2]).start + y / 2 * self.columns + z / 2, bit)
    }

    /// Of a quarter of this parity along y or z, the neighbours on one side are the cubes with the same numbers in
    /// `across`. This lines up those on the other side.
    fn line_up(self, axis: usize, parity: usize, across: &[u64], lined_up: &mut [u64]) {
        let across = &across[..self.cubes()];
        let lined_up = &mut lined_up[..self.cubes()];
        let step = if axis == 1 { self.columns } else { 1 };
        let [to, rest] = if parity == 0 { [step, self.cubes() - step] } else { [self.cubes() - step, step] };
        lined_up[to..].copy_from_slice(&across[..rest]);
        lined_up[..to].copy_from_slice(&across[rest..]);
        if axis == 2 {
            // Along z each row is a ring of its own.
            let [to, from] = if parity == 0 { [0, self.columns - 1] } else { [self.columns - 1, 0] };
            let rows = lined_up.chunks_exact_mut(self.columns).zip(across.chunks_exact(self.columns));
            rows.for_each(|(row, across)| row[to] = across[from]);
        }
    }
}

pub struct Subcells4 {
    patch: Patch,
    shape: Shape,
    /// The owned planes, between one from each neighbouring slab.
    planes: usize,
    words: Table<u64>,
    thresholds: Thresholds,
    /// For each cube of a quarter, the [`offset`] of its number on the lattice less that of the first.
    offsets: Table<u64>,
    /// For y and z; see [`Shape::line_up`].
    lined_up: [Table<u64>; 2],
    scratch: Scratch,
}

impl Subcells4 {
    /// `None` unless the slab is made of whole planes, with an even number of cubes along y and z.
    pub fn new(model: &Ising, owned: Block, initial: &dyn Fn(u32) -> u8) -> Option<Self> {
        let lattice = owned.lattice();
        let [nx, ny, nz] = owned.size();
        if nx % SIDE != 0 || ny % (2 * SIDE) != 0 || nz % (2 * SIDE) != 0 || !owned.spans(1) || !owned.spans(2) {
            return None;
        }
        let [planes, rows, columns] = [nx / SIDE, ny / (2 * SIDE), nz / (2 * SIDE)].map(|count| count as usize);
        let shape = Shape { rows, columns, stride: (rows * columns).next_multiple_of(LANES) };
        let mut words = table(if model.random_start { 0 } else { u64::MAX }, shape.quarter(planes + 2, [0, 0]).start);
        for x in (SIDE - 1..=nx + SIDE).filter(|_| model.random_start) {
            let first = lattice.index([(owned.origin()[0] + x + lattice.sides()[0] - SIDE) % lattice.sides()[0], 0, 0]);
            for (y, z) in (0..ny).flat_map(|y| (0..nz).map(move |z| (y, z))) {
                let (word, bit) = shape.place([x, y, z]);
                words[word] |= u64::from(initial(first + y * nz + z)) << bit;
            }
        }
        let mut offsets = table(0, shape.stride);
        for (cube, slot) in offsets.iter_mut().enumerate() {
            *slot = offset((cube / columns * 4 * columns + cube % columns * 2) as u64);
        }
        let patch = Patch::with_ghost_layer(owned, 0);
        let lined_up = [(); 2].map(|()| table(0, shape.stride));
        Some(Self {
            patch,
            shape,
            planes,
            words,
            thresholds: model.thresholds(),
            offsets,
            lined_up,
            scratch: Scratch::EMPTY,
        })
    }

    /// The stored plane at one end of the slab, or the one beyond it, and where a cube keeps the layer that faces
    /// the other of the two.
    fn layer(&self, end: End, beyond: bool) -> (usize, u32) {
        let highest = (SIDE - 1) * STEPS[0];
        match (end, beyond) {
            (End::Low, true) => (0, highest),
            (End::Low, false) => (1, 0),
            (End::High, false) => (self.planes, highest),
            (End::High, true) => (self.planes + 1, 0),
        }
    }
}

/// A quarter's neighbours above and below it, along each axis.
fn beside<'a>(
    shape: Shape,
    quarter: Quarter,
    [above, below, across_y, across_z]: [&'a [u64]; 4],
    [lined_up_y, lined_up_z]: &'a mut [Table<u64>; 2],
) -> [[&'a [u64]; 2]; 3] {
    let along = |axis: usize, across: &'a [u64], lined_up: &'a mut [u64]| {
        shape.line_up(axis, quarter[axis - 1], across, lined_up);
        if quarter[axis - 1] == 0 { [across, &*lined_up] } else { [&*lined_up, across] }
    };
    [[above, below], along(1, across_y, lined_up_y), along(2, across_z, lined_up_z)]
}

/// A quarter's words, then those that [`beside`] takes.
fn with_neighbors(shape: Shape, plane: usize, [y, z]: Quarter) -> [Range<usize>; 5] {
    [(plane, [y, z]), (plane + 1, [y, z]), (plane - 1, [y, z]), (plane, [1 - y, z]), (plane, [y, 1 - z])]
        .map(|(plane, quarter)| shape.quarter(plane, quarter))
}

impl SubcellKernel for Subcells4 {
    fn attempt(&mut self, plane: usize, color: u32, keys: &[u64]) -> u64 {
        let shape = self.shape;
        let position = (self.patch.owned().origin()[0] / SIDE) as usize + plane;
        let mut flips = 0;
        for [y, z] in QUARTERS.into_iter().filter(|[y, z]| (position + y + z) % 2 == color as usize) {
            let [own, above, below, across_y, across_z] =
                self.words.get_disjoint_mut(with_neighbors(shape, plane + 1, [y, z])).expect("quarters do not overlap");
            let turn = Turn {
                cubes: shape.cubes(),
                beside: beside(shape, [y, z], [above, below, across_y, across_z], &mut self.lined_up),
                first_offset: offset((position * 4 * shape.cubes() + y * 2 * shape.columns + z) as u64),
                offsets: &self.offsets,
                keys,
                thresholds: &self.thresholds,
            };
            flips += turn.take(own, &mut self.scratch);
        }
        flips
    }

    /// A word holds the layers of four cubes, one from each quarter.
    fn face(&self, end: End, words: &mut Vec<u64>) {
        let (plane, shift) = self.layer(end, false);
        let start = words.len();
        words.resize(start + self.shape.cubes(), 0);
        for (quarter, place) in QUARTERS.into_iter().zip((0..).step_by(STEPS[0] as usize)) {
            let cubes = words[start..].iter_mut().zip(&self.words[self.shape.quarter(plane, quarter)]);
            cubes.for_each(|(word, cube)| *word |= (cube >> shift & LOWEST[0]) << place);
        }
    }

    fn set_beyond(&mut self, end: End, words: &[u64]) {
        let (plane, shift) = self.layer(end, true);
        for (quarter, place) in QUARTERS.into_iter().zip((0..).step_by(STEPS[0] as usize)) {
            let cubes = self.words[self.shape.quarter(plane, quarter)].iter_mut().zip(words);
            cubes.for_each(|(cube, word)| *cube = (word >> place & LOWEST[0]) << shift);
        }
    }

    fn persist(&mut self, plane: usize, archive: &mut Archive) {
        for quarter in QUARTERS {
            archive.slice(&mut self.words[self.shape.quarter(plane + 1, quarter)][..self.shape.cubes()]);
        }
    }
}

/// The up spins of these cubes, and their bonds up each axis that join unlike spins.
#[multiversion(targets("x86_64+avx2+popcnt"))]
fn count(cubes: &[u64], above: [&[u64]; 3]) -> [u64; 2] {
    let above = above.map(|above| &above[..cubes.len()]);
    let mut ups = 0;
    let mut unlike = 0;
    for (at, &cube) in cubes.iter().enumerate() {
        ups += u64::from(cube.count_ones());
        for axis in 0..3 {
            let next =
                (cube & !LOWEST[axis]) >> STEPS[axis] | (above[axis][at] & LOWEST[axis]) << ((SIDE - 1) * STEPS[axis]);
            unlike += u64::from((cube ^ next).count_ones());
        }
    }
    [ups, unlike]
}

impl Observe for Subcells4 {
    fn patch(&self) -> &Patch {
        &self.patch
    }

    fn tally(&self) -> Tally {
        let mut lined_up = self.lined_up.clone();
        let mut ups = 0;
        let mut unlike = 0;
        for (plane, quarter) in (1..=self.planes).flat_map(|plane| QUARTERS.map(|quarter| (plane, quarter))) {
            let [own, others @ ..] = with_neighbors(self.shape, plane, quarter).map(|range| &self.words[range]);
            let above = beside(self.shape, quarter, others, &mut lined_up).map(|[above, _]| above);
            let counts = count(&own[..self.shape.cubes()], above);
            ups += counts[0];
            unlike += counts[1];
        }
        tally_of(ups, unlike)
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        let [nx, ny, nz] = self.patch.owned().size();
        let mut global = self.patch.global(0);
        for (x, y) in (SIDE..SIDE + nx).flat_map(|x| (0..ny).map(move |y| (x, y))) {
            for corner in (0..nz).step_by(SIDE as usize) {
                let (word, bit) = self.shape.place([x, y, corner]);
                (0..SIDE).for_each(|z| visit(global + z, (self.words[word] >> (bit + z) & 1) as u16));
                global += SIDE;
            }
        }
    }

    fn value_at(&self, [x, y, z]: Point) -> u16 {
        let (word, bit) = self.shape.place([x - self.patch.owned().origin()[0] + SIDE, y, z]);
        (self.words[word] >> bit & 1) as u16
    }
}
