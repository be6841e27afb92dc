//! A slab of spins in subcells of 8×8×8. Each is one cache line: a word for each x, a byte of it for each y.

mod batch;

use parkmc_core::base::Archive;
use parkmc_core::base::memory::{Table, table};
use parkmc_core::lattice::{Block, End, Patch, Point};
use parkmc_core::model::{Observe, SubcellKernel, Tally};

use super::{Counts, Ising, Thresholds};
use batch::Plane;
pub use batch::{Shape, bit};

pub const SIDE: u32 = 8;
/// The stored x of the first owned site: a plane of subcells lies beyond each end of the slab.
const MARGIN: u32 = SIDE;

/// The sides, if they are whole numbers of subcells that can be counted in 16 bits.
pub fn fitting(sides: [u32; 3]) -> Option<[u32; 3]> {
    sides.iter().all(|side| side % SIDE == 0 && side / SIDE <= 0xffff).then_some(sides)
}

pub struct Subcells8 {
    patch: Patch,
    shape: Shape,
    words: Table<u64>,
    thresholds: Thresholds,
    /// A plane's subcells, by the parity of y + z.
    by_parity: [Vec<u32>; 2],
}

impl Subcells8 {
    /// `None` unless the block is made of whole subcells and spans the last two axes.
    pub fn new(model: &Ising, owned: Block, initial: &dyn Fn(u32) -> u8) -> Option<Self> {
        let [nx, ny, nz] = fitting(owned.size()).filter(|_| owned.spans(1) && owned.spans(2))?;
        let shape = Shape { sides: [nx + 2 * MARGIN, ny, nz] };
        let mut by_parity = [Vec::new(), Vec::new()];
        for y in 0..ny / SIDE {
            for z in 0..nz / SIDE {
                by_parity[(y + z) as usize % 2].push(y << 16 | z);
            }
        }
        let mut subcells = Self {
            patch: Patch::with_ghost_layer(owned, 0),
            words: table(if model.starts_all_up { u64::MAX } else { 0 }, shape.words()),
            thresholds: model.thresholds(),
            by_parity,
            shape,
        };
        if !model.starts_all_up {
            subcells.set_initial_spins(owned, initial);
        }
        Some(subcells)
    }

    /// All spins must be down before.
    fn set_initial_spins(&mut self, owned: Block, initial: &dyn Fn(u32) -> u8) {
        let lattice = owned.lattice();
        let period = lattice.sides()[0];
        let [nx, ny, nz] = self.shape.sides;
        for x in 0..nx {
            let global_x = (owned.origin()[0] + x + period - MARGIN) % period;
            let first = lattice.index([global_x, 0, 0]);
            for y in 0..ny {
                for z in 0..nz {
                    let spin = initial(first + y * nz + z);
                    self.words[self.shape.word(x, y, z) as usize] |= bit(y, z) * u64::from(spin);
                }
            }
        }
    }

    /// The counts of the subcell whose lowest site is given.
    #[inline]
    fn count_subcell(&self, [lowest_x, y, z]: Point) -> Counts {
        const LOWEST_Z: u64 = 0x0101_0101_0101_0101;
        let [nx, ny, nz] = self.shape.sides;
        let next = |at: u32, step: u32, side: u32| if at + step == side { 0 } else { at + step };
        let mut counts = Counts::default();
        for x in lowest_x..lowest_x + SIDE {
            let own = self.word(x, y, z);
            let along_x = self.word(next(x, 1, nx), y, z);
            let along_y = own >> 8 | self.word(x, next(y, SIDE, ny), z) << 56;
            let along_z = (own & !LOWEST_Z) >> 1 | (self.word(x, y, next(z, SIDE, nz)) & LOWEST_Z) << 7;
            counts.ups += u64::from(own.count_ones());
            for neighbors in [along_x, along_y, along_z] {
                counts.unlike += u64::from((own ^ neighbors).count_ones());
            }
        }
        counts
    }

    fn word(&self, x: u32, y: u32, z: u32) -> u64 {
        self.words[self.shape.word(x, y, z) as usize]
    }

    /// The words of the layer of sites at a stored x.
    fn layer(&self, x: u32) -> impl Iterator<Item = usize> + use<> {
        let [_, ny, nz] = self.shape.sides;
        let first = self.shape.word(x, 0, 0) as usize;
        let subcells = ny / SIDE * (nz / SIDE);
        (first..).step_by(SIDE as usize).take(subcells as usize)
    }
}

impl SubcellKernel for Subcells8 {
    fn attempt(&mut self, plane: usize, color: u32, keys: &[u64]) -> u64 {
        let [_, ny, nz] = self.shape.sides;
        let position = self.patch.owned().origin()[0] / SIDE + plane as u32;
        let subcells = &self.by_parity[(position + color) as usize % 2];
        let plane = Plane { x: MARGIN + SIDE * plane as u32, first_subcell: position * (ny / SIDE) * (nz / SIDE) };
        batch::in_each_subcell(self.shape, &mut self.words, &self.thresholds, plane, subcells, keys)
    }

    fn face(&self, end: End, words: &mut Vec<u64>) {
        let x = if end == End::Low { MARGIN } else { self.shape.sides[0] - MARGIN - 1 };
        words.extend(self.layer(x).map(|at| self.words[at]));
    }

    fn set_beyond(&mut self, end: End, words: &[u64]) {
        let x = if end == End::Low { MARGIN - 1 } else { self.shape.sides[0] - MARGIN };
        for (at, &word) in self.layer(x).zip(words) {
            self.words[at] = word;
        }
    }

    fn persist(&mut self, plane: usize, archive: &mut Archive) {
        let start = |plane: usize| self.shape.word(MARGIN + SIDE * plane as u32, 0, 0) as usize;
        let range = start(plane)..start(plane + 1);
        archive.slice(&mut self.words[range]);
    }
}

impl Observe for Subcells8 {
    fn patch(&self) -> &Patch {
        &self.patch
    }

    fn tally(&self) -> Tally {
        let [nx, ny, nz] = self.shape.sides;
        let mut total = Counts::default();
        for x in (MARGIN..nx - MARGIN).step_by(SIDE as usize) {
            for y in (0..ny).step_by(SIDE as usize) {
                for z in (0..nz).step_by(SIDE as usize) {
                    total += self.count_subcell([x, y, z]);
                }
            }
        }
        total.into_tally()
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        let [nx, ny, nz] = self.shape.sides;
        let mut global = self.patch.global(0);
        for x in MARGIN..nx - MARGIN {
            for y in 0..ny {
                for corner in (0..nz).step_by(SIDE as usize) {
                    let row = self.word(x, y, corner) >> (SIDE * (y % SIDE));
                    (0..SIDE).for_each(|z| visit(global + z, (row >> z & 1) as u16));
                    global += SIDE;
                }
            }
        }
    }

    fn value_at(&self, [x, y, z]: Point) -> u16 {
        u16::from(self.word(x - self.patch.owned().origin()[0] + MARGIN, y, z) & bit(y, z) != 0)
    }
}
