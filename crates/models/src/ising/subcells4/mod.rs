//! A slab of spins in subcells of 4×4×4, a word each, for vector instructions to attempt side by side.
//!
//! A plane of subcells is kept as four *quarters*, by the parities of their positions in y and z. A quarter has one
//! colour, and its subcells' neighbours on any one side follow each other in memory, so nothing has to be gathered.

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

use super::{Counts, Ising, Thresholds};
use turn::{Beside, LANES, Scratch, Turn};

pub const SIDE: u32 = 4;

/// By axis: a site's bit moves this far for a step along it, and these are the bits of the subcell's lowest layer.
const STEPS: [u32; 3] = [16, 4, 1];
const LOWEST: [u64; 3] = [0xffff, 0x000f_000f_000f_000f, 0x1111_1111_1111_1111];
/// The lowest bit of a subcell's highest layer along x.
const HIGHEST_X_SHIFT: u32 = (SIDE - 1) * STEPS[0];

/// A quarter's parities in y and in z.
#[derive(Clone, Copy)]
struct Quarter {
    y: usize,
    z: usize,
}

const QUARTERS: [Quarter; 4] =
    [Quarter { y: 0, z: 0 }, Quarter { y: 0, z: 1 }, Quarter { y: 1, z: 0 }, Quarter { y: 1, z: 1 }];

/// Where a site's spin is.
struct Place {
    word: usize,
    bit: u32,
}

/// Where a layer of sites at one x is.
struct Layer {
    plane: usize,
    /// Its lowest bit in each of the plane's words.
    shift: u32,
}

/// Room for [`Shape::line_up`].
#[derive(Clone)]
struct LinedUp {
    along_y: Table<u64>,
    along_z: Table<u64>,
}

/// Where the words are.
#[derive(Clone, Copy)]
struct Shape {
    /// The subcells of a quarter along y and z.
    rows: usize,
    columns: usize,
    /// The words of a quarter, padded to whole vectors.
    stride: usize,
}

impl Shape {
    fn subcells(self) -> usize {
        self.rows * self.columns
    }

    /// Plane 0 is the one beyond the slab's low end.
    fn quarter(self, plane: usize, Quarter { y, z }: Quarter) -> Range<usize> {
        let start = (4 * plane + 2 * y + z) * self.stride;
        start..start + self.stride
    }

    /// The point's x counts from the start of plane 0.
    fn place(self, point: Point) -> Place {
        let [plane, y, z] = point.map(|at| (at / SIDE) as usize);
        let bit = point.into_iter().zip(STEPS).map(|(at, step)| at % SIDE * step).sum();
        let quarter = self.quarter(plane, Quarter { y: y % 2, z: z % 2 });
        Place { word: quarter.start + y / 2 * self.columns + z / 2, bit }
    }

    /// Of a quarter of this parity along y or z, the neighbours on one side are the subcells with the same numbers in
    /// `across`. This lines up those on the other side.
    fn line_up(self, axis: usize, parity: usize, across: &[u64], lined_up: &mut [u64]) {
        let across = &across[..self.subcells()];
        let lined_up = &mut lined_up[..self.subcells()];
        let step = if axis == 1 { self.columns } else { 1 };
        let to = if parity == 0 { step } else { self.subcells() - step };
        let rest = self.subcells() - to;
        lined_up[to..].copy_from_slice(&across[..rest]);
        lined_up[..to].copy_from_slice(&across[rest..]);
        if axis == 2 {
            // Along z each row is a ring of its own.
            let to = if parity == 0 { 0 } else { self.columns - 1 };
            let from = self.columns - 1 - to;
            let rows = lined_up.chunks_exact_mut(self.columns).zip(across.chunks_exact(self.columns));
            for (row, across) in rows {
                row[to] = across[from];
            }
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
    /// For each subcell of a quarter, the [`offset`] of its number on the lattice less that of the first.
    offsets: Table<u64>,
    lined_up: LinedUp,
    scratch: Scratch,
}

impl Subcells4 {
    /// `None` unless the slab is made of whole planes, with an even number of subcells along y and z.
    pub fn new(model: &Ising, owned: Block, initial: &dyn Fn(u32) -> u8) -> Option<Self> {
        let [nx, ny, nz] = owned.size();
        if nx % SIDE != 0 || ny % (2 * SIDE) != 0 || nz % (2 * SIDE) != 0 || !owned.spans(1) || !owned.spans(2) {
            return None;
        }
        let planes = (nx / SIDE) as usize;
        let rows = (ny / (2 * SIDE)) as usize;
        let columns = (nz / (2 * SIDE)) as usize;
        let shape = Shape { rows, columns, stride: (rows * columns).next_multiple_of(LANES) };
        let length = shape.quarter(planes + 2, QUARTERS[0]).start;
        let mut words = table(if model.starts_all_up { u64::MAX } else { 0 }, length);
        if !model.starts_all_up {
            set_initial_spins(&mut words, shape, owned, initial);
        }
        let mut offsets = table(0, shape.stride);
        for (subcell, slot) in offsets.iter_mut().enumerate() {
            // A quarter has every other subcell along y and z, and a row of the lattice has 2 × columns.
            let y = 2 * (subcell / columns);
            let z = 2 * (subcell % columns);
            *slot = offset((y * 2 * columns + z) as u64);
        }
        let patch = Patch::with_ghost_layer(owned, 0);
        let lined_up = LinedUp { along_y: table(0, shape.stride), along_z: table(0, shape.stride) };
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

    /// The slab's outermost layer at one end.
    fn outermost_layer(&self, end: End) -> Layer {
        match end {
            End::Low => Layer { plane: 1, shift: 0 },
            End::High => Layer { plane: self.planes, shift: HIGHEST_X_SHIFT },
        }
    }

    /// The ghost layer beyond one end.
    fn ghost_layer(&self, end: End) -> Layer {
        match end {
            End::Low => Layer { plane: 0, shift: HIGHEST_X_SHIFT },
            End::High => Layer { plane: self.planes + 1, shift: 0 },
        }
    }
}

/// Sets the owned spins and the two ghost layers. All must be down before.
fn set_initial_spins(words: &mut [u64], shape: Shape, owned: Block, initial: &dyn Fn(u32) -> u8) {
    let lattice = owned.lattice();
    let period = lattice.sides()[0];
    let [nx, ny, nz] = owned.size();
    for x in SIDE - 1..=nx + SIDE {
        let global_x = (owned.origin()[0] + x + period - SIDE) % period;
        let first = lattice.index([global_x, 0, 0]);
        for y in 0..ny {
            for z in 0..nz {
                let Place { word, bit } = shape.place([x, y, z]);
                words[word] |= u64::from(initial(first + y * nz + z)) << bit;
            }
        }
    }
}

/// A quarter's neighbours above and below it, along each axis.
fn beside<'a>(
    shape: Shape,
    quarter: Quarter,
    [above, below, across_y, across_z]: [&'a [u64]; 4],
    lined_up: &'a mut LinedUp,
) -> [Beside<'a>; 3] {
    let along = |axis: usize, parity: usize, across: &'a [u64], lined_up: &'a mut [u64]| {
        shape.line_up(axis, parity, across, lined_up);
        if parity == 0 { Beside { above: across, below: lined_up } } else { Beside { above: lined_up, below: across } }
    };
    [
        Beside { above, below },
        along(1, quarter.y, across_y, &mut lined_up.along_y),
        along(2, quarter.z, across_z, &mut lined_up.along_z),
    ]
}

/// A quarter's words, then those that [`beside`] takes. It is an array so that all can be borrowed at once.
fn with_neighbors(shape: Shape, plane: usize, quarter: Quarter) -> [Range<usize>; 5] {
    let own = shape.quarter(plane, quarter);
    let above = shape.quarter(plane + 1, quarter);
    let below = shape.quarter(plane - 1, quarter);
    let across_y = shape.quarter(plane, Quarter { y: 1 - quarter.y, ..quarter });
    let across_z = shape.quarter(plane, Quarter { z: 1 - quarter.z, ..quarter });
    [own, above, below, across_y, across_z]
}

impl SubcellKernel for Subcells4 {
    fn attempt(&mut self, plane: usize, color: u32, keys: &[u64]) -> u64 {
        let shape = self.shape;
        let position = (self.patch.owned().origin()[0] / SIDE) as usize + plane;
        let mut flips = 0;
        for quarter in QUARTERS {
            if (position + quarter.y + quarter.z) % 2 != color as usize {
                continue;
            }
            let ranges = with_neighbors(shape, plane + 1, quarter);
            let [own, above, below, across_y, across_z] =
                self.words.get_disjoint_mut(ranges).expect("quarters do not overlap");
            let first_subcell = position * 4 * shape.subcells() + quarter.y * 2 * shape.columns + quarter.z;
            let turn = Turn {
                subcells: shape.subcells(),
                beside: beside(shape, quarter, [above, below, across_y, across_z], &mut self.lined_up),
                first_offset: offset(first_subcell as u64),
                offsets: &self.offsets,
                keys,
                thresholds: &self.thresholds,
            };
            flips += turn.take(own, &mut self.scratch);
        }
        flips
    }

    /// A word holds the layers of four subcells, one from each quarter.
    fn face(&self, end: End, words: &mut Vec<u64>) {
        let Layer { plane, shift } = self.outermost_layer(end);
        let start = words.len();
        words.resize(start + self.shape.subcells(), 0);
        for (quarter, place) in QUARTERS.into_iter().zip((0..).step_by(STEPS[0] as usize)) {
            let subcells = &self.words[self.shape.quarter(plane, quarter)];
            for (word, subcell) in words[start..].iter_mut().zip(subcells) {
                *word |= (subcell >> shift & LOWEST[0]) << place;
            }
        }
    }

    fn set_beyond(&mut self, end: End, words: &[u64]) {
        let Layer { plane, shift } = self.ghost_layer(end);
        for (quarter, place) in QUARTERS.into_iter().zip((0..).step_by(STEPS[0] as usize)) {
            let subcells = &mut self.words[self.shape.quarter(plane, quarter)];
            for (subcell, word) in subcells.iter_mut().zip(words) {
                *subcell = (word >> place & LOWEST[0]) << shift;
            }
        }
    }

    fn persist(&mut self, plane: usize, archive: &mut Archive) {
        for quarter in QUARTERS {
            archive.slice(&mut self.words[self.shape.quarter(plane + 1, quarter)][..self.shape.subcells()]);
        }
    }
}

/// The up spins of these subcells, and their bonds up each axis that join unlike spins.
#[multiversion(targets("x86_64+avx2+popcnt"))]
fn count(subcells: &[u64], above: [&[u64]; 3]) -> Counts {
    let above = above.map(|above| &above[..subcells.len()]);
    let mut ups = 0;
    let mut unlike = 0;
    for (at, &subcell) in subcells.iter().enumerate() {
        ups += u64::from(subcell.count_ones());
        for axis in 0..3 {
            let next_inside = (subcell & !LOWEST[axis]) >> STEPS[axis];
            let next_outside = (above[axis][at] & LOWEST[axis]) << ((SIDE - 1) * STEPS[axis]);
            unlike += u64::from((subcell ^ (next_inside | next_outside)).count_ones());
        }
    }
    Counts { ups, unlike }
}

impl Observe for Subcells4 {
    fn patch(&self) -> &Patch {
        &self.patch
    }

    fn tally(&self) -> Tally {
        let mut lined_up = self.lined_up.clone();
        let mut total = Counts::default();
        for plane in 1..=self.planes {
            for quarter in QUARTERS {
                let [own, others @ ..] = with_neighbors(self.shape, plane, quarter).map(|range| &self.words[range]);
                let above = beside(self.shape, quarter, others, &mut lined_up).map(|beside| beside.above);
                total += count(&own[..self.shape.subcells()], above);
            }
        }
        total.into_tally()
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        let [nx, ny, nz] = self.patch.owned().size();
        let mut global = self.patch.global(0);
        for x in SIDE..SIDE + nx {
            for y in 0..ny {
                for corner in (0..nz).step_by(SIDE as usize) {
                    let Place { word, bit } = self.shape.place([x, y, corner]);
                    (0..SIDE).for_each(|z| visit(global + z, (self.words[word] >> (bit + z) & 1) as u16));
                    global += SIDE;
                }
            }
        }
    }

    fn value_at(&self, [x, y, z]: Point) -> u16 {
        let Place { word, bit } = self.shape.place([x - self.patch.owned().origin()[0] + SIDE, y, z]);
        (self.words[word] >> bit & 1) as u16
    }
}
