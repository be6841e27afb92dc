//! A whole cubic lattice of spins of one bit each, for attempts on sites anywhere.
//!
//! A byte holds 2×4 sites across y and z, and a *strand* is the bytes along x, with a copy of each end beyond the
//! other. So three loads find a site and its six neighbours.

mod batch;
mod below;

use multiversion::multiversion;
use parkmc_core::memory::{Table, table};
use parkmc_core::random::Counted;
use parkmc_core::{Archive, AttemptKernel, Lattice, Observe, Patch, Point, Tally};

use super::{Ising, Thresholds, bricks, tally_of};

/// Where the bytes are.
#[derive(Clone, Copy, Debug)]
struct Shape {
    sides: [u32; 3],
}

impl Shape {
    /// Before the first strand and after the last, so that a load of four bytes may lie either side of any site.
    const PADDING: u32 = 4;

    /// From a byte to the next one along y, and along z.
    #[inline(always)]
    fn strides(self) -> [u32; 2] {
        let [nx, _, nz] = self.sides;
        [(nx + 2) * (nz / 4), nx + 2]
    }

    fn bytes(self) -> usize {
        (self.strides()[0] * (self.sides[1] / 2) + 2 * Self::PADDING) as usize
    }

    #[inline(always)]
    fn byte(self, [x, y, z]: Point) -> usize {
        let [along_y, along_z] = self.strides();
        (Self::PADDING + y / 2 * along_y + z / 4 * along_z + x) as usize
    }

    /// The first site of each strand.
    fn strands(self) -> impl Iterator<Item = Point> {
        let [_, ny, nz] = self.sides;
        (0..ny).step_by(2).flat_map(move |y| (0..nz).step_by(4).map(move |z| [0, y, z]))
    }
}

#[inline(always)]
fn bit(y: u32, z: u32) -> u32 {
    (y & 1) << 2 | z & 3
}

pub struct Strands {
    patch: Patch,
    shape: Shape,
    bytes: Table<u8>,
    thresholds: Thresholds,
}

impl Strands {
    /// `None` unless the lattice is made of whole bricks, the form in which a checkpoint holds it.
    pub fn new(model: &Ising, lattice: Lattice, initial: &dyn Fn(u32) -> u8) -> Option<Self> {
        let shape = Shape { sides: bricks::fitting(lattice.sides())? };
        let bytes = table(u8::MAX, shape.bytes());
        let mut strands = Self { patch: Patch::whole(lattice), shape, bytes, thresholds: model.thresholds() };
        if model.random_start {
            strands
                .fill(|[x, y, z]| (0..8).map(|bit| initial(lattice.index([x, y + bit / 4, z + bit % 4])) << bit).sum());
        }
        Some(strands)
    }

    /// `byte_at` is given the first site of each byte.
    fn fill(&mut self, byte_at: impl Fn(Point) -> u8) {
        let length = self.shape.sides[0] as usize;
        for first @ [_, y, z] in self.shape.strands() {
            let strand = &mut self.bytes[self.shape.byte(first) - 1..][..length + 2];
            strand[1..=length].iter_mut().zip(0..).for_each(|(byte, x)| *byte = byte_at([x, y, z]));
            (strand[0], strand[length + 1]) = (strand[length], strand[1]);
        }
    }

    /// A strand from this site on, with the copy beyond its high end.
    fn strand(&self, first: Point) -> &[u8] {
        &self.bytes[self.shape.byte(first)..][..=self.shape.sides[0] as usize]
    }
}

impl AttemptKernel for Strands {
    fn attempt(&mut self, count: u64, stream: &mut Counted) -> u64 {
        batch::attempt(self.shape, &mut self.bytes, &self.thresholds, count, stream)
    }

    fn persist(&mut self, archive: &mut Archive) {
        let bricks = bricks::Shape { sides: self.shape.sides };
        let place = |[x, y, z]: Point| (bricks.word(x, y, z) as usize, bricks::bit(y, z).trailing_zeros());
        let mut words = vec![0u64; bricks.words()];
        for first @ [_, y, z] in self.shape.strands() {
            for (&byte, x) in self.strand(first).iter().zip(0..self.shape.sides[0]) {
                let (word, shift) = place([x, y, z]);
                words[word] |= (u64::from(byte & 0xf) | u64::from(byte >> 4) << bricks::SIDE) << shift;
            }
        }
        archive.slice(&mut words);
        if archive.is_loading() {
            self.fill(|first| {
                let (word, shift) = place(first);
                (words[word] >> shift) as u8 & 0xf | ((words[word] >> (shift + bricks::SIDE)) as u8) << 4
            });
        }
    }
}

/// The up spins of a strand, and its bonds up each axis that join unlike spins.
#[multiversion(targets("x86_64+avx2+popcnt"))]
fn count(strand: &[u8], above_in_y: &[u8], above_in_z: &[u8]) -> [u64; 2] {
    const LOWEST_Y: u64 = 0x0f0f_0f0f_0f0f_0f0f;
    const LOWEST_Z: u64 = 0x1111_1111_1111_1111;
    let (mut ups, mut unlike) = (0, 0);
    for at in (0..strand.len() - 1).step_by(8) {
        let eight = |bytes: &[u8]| u64::from_le_bytes(*bytes[at..].first_chunk().expect("a side is a multiple of 8"));
        let own = eight(strand);
        let along_y = (own & !LOWEST_Y) >> 4 | (eight(above_in_y) & LOWEST_Y) << 4;
        let along_z = (own & !LOWEST_Z) >> 1 | (eight(above_in_z) & LOWEST_Z) << 3;
        ups += own.count_ones();
        unlike +=
            (own ^ eight(&strand[1..])).count_ones() + (own ^ along_y).count_ones() + (own ^ along_z).count_ones();
    }
    [ups.into(), unlike.into()]
}

impl Observe for Strands {
    fn patch(&self) -> &Patch {
        &self.patch
    }

    fn tally(&self) -> Tally {
        let ([_, ny, nz], mut ups, mut unlike) = (self.shape.sides, 0, 0);
        for first @ [_, y, z] in self.shape.strands() {
            let counts =
                count(self.strand(first), self.strand([0, (y + 2) % ny, z]), self.strand([0, y, (z + 4) % nz]));
            (ups, unlike) = (ups + counts[0], unlike + counts[1]);
        }
        tally_of(ups, unlike)
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        for first @ [_, y, z] in self.shape.strands() {
            for (&byte, x) in self.strand(first).iter().zip(0..self.shape.sides[0]) {
                (0..8).for_each(|bit| {
                    visit(self.patch.lattice().index([x, y + bit / 4, z + bit % 4]), u16::from(byte >> bit & 1))
                });
            }
        }
    }

    fn value_at(&self, point @ [_, y, z]: Point) -> u16 {
        u16::from(self.bytes[self.shape.byte(point)] >> bit(y, z) & 1)
    }
}
