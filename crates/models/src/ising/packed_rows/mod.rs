//! A cubic lattice of spins of one bit each, or a domain of one, for attempts on sites anywhere.
//!
//! A byte holds 2×4 sites across y and z, and a *packed row* is the bytes along x, with a copy of each end beyond the
//! other. So three loads find a site and its six neighbours.

mod batch;
mod below;
mod domain;
mod observe;

pub use domain::PackedDomain;
use parkmc_core::base::Archive;
use parkmc_core::base::memory::{Table, table};
use parkmc_core::base::random::Counted;
use parkmc_core::lattice::{Block, Lattice, Patch, Point};
use parkmc_core::model::AttemptKernel;

use super::{Ising, Thresholds, subcells8};
use batch::{Batch, Series};

/// Where the bytes are.
#[derive(Clone, Copy, Debug)]
struct Shape {
    sides: [u32; 3],
    /// The shortest side along which the lattice's period is that of the packed bytes, if there is one.
    shortest_period: Option<u32>,
}

/// From a byte to the next one along an axis. Along x it is 1.
#[derive(Clone, Copy)]
struct Strides {
    along_y: u32,
    along_z: u32,
}

impl Shape {
    /// Before the first row and after the last, so that a load of eight bytes may lie either side of any site.
    const PADDING: u32 = 12;

    /// The least shape of whole bytes that holds a block.
    fn holding(block: &Block) -> Self {
        let [nx, ny, nz] = block.size();
        let periods = (0..3).filter(|&axis| block.spans(axis)).map(|axis| block.size()[axis]);
        Self { sides: [nx, ny.next_multiple_of(2), nz.next_multiple_of(4)], shortest_period: periods.min() }
    }

    #[inline(always)]
    fn strides(self) -> Strides {
        let [nx, _, nz] = self.sides;
        Strides { along_y: (nx + 2) * (nz / 4), along_z: nx + 2 }
    }

    fn bytes(self) -> usize {
        (self.strides().along_y * (self.sides[1] / 2) + 2 * Self::PADDING) as usize
    }

    #[inline(always)]
    fn byte(self, [x, y, z]: Point) -> usize {
        let Strides { along_y, along_z } = self.strides();
        (Self::PADDING + y / 2 * along_y + z / 4 * along_z + x) as usize
    }

    /// Renews the copy of the byte at `at`, whose coordinate is `x`, if that is an end of its row.
    #[inline(always)]
    fn copy_end(self, bytes: &mut [u8], at: usize, x: u32) {
        let length = self.sides[0];
        // One comparison finds both ends, since 0 wraps round.
        if x.wrapping_sub(1) >= length - 2 {
            let copy = if x == 0 { at + length as usize } else { at - length as usize };
            bytes[copy] = bytes[at];
        }
    }

    /// The first site of each row.
    fn rows(self) -> impl Iterator<Item = Point> {
        let [_, ny, nz] = self.sides;
        (0..ny).step_by(2).flat_map(move |y| (0..nz).step_by(4).map(move |z| [0, y, z]))
    }
}

/// A site's bit in its byte.
#[inline(always)]
fn bit(y: u32, z: u32) -> u32 {
    (y & 1) << 2 | z & 3
}

/// The site of a bit of the byte whose first site is given.
fn site_of_bit([x, y, z]: Point, bit: u32) -> Point {
    [x, y + bit / 4, z + bit % 4]
}

/// The stored sites of a patch, by their offsets from its origin.
pub struct PackedRows {
    patch: Patch,
    shape: Shape,
    bytes: Table<u8>,
    thresholds: Thresholds,
}

impl PackedRows {
    /// `None` unless the lattice is made of whole subcells of 8×8×8, the form in which a checkpoint holds it.
    pub fn new(model: &Ising, lattice: Lattice, initial: &dyn Fn(u32) -> u8) -> Option<Self> {
        subcells8::fitting(lattice.sides())?;
        Some(Self::of(model, Patch::whole(lattice), Shape::holding(&Block::whole(lattice)), initial))
    }

    fn of(model: &Ising, patch: Patch, shape: Shape, initial: &dyn Fn(u32) -> u8) -> Self {
        let stored = *patch.stored();
        let mut packed = Self { patch, shape, bytes: table(u8::MAX, shape.bytes()), thresholds: model.thresholds() };
        if !model.starts_all_up {
            let is_stored = |site: Point| site[1] < stored.size()[1] && site[2] < stored.size()[2];
            let spin = |site| if is_stored(site) { initial(stored.lattice().index(stored.point_at(site))) } else { 0 };
            packed.fill(|first| (0..8).map(|bit| spin(site_of_bit(first, bit)) << bit).sum());
        }
        packed
    }

    #[inline(always)]
    fn spin(&self, site @ [_, y, z]: Point) -> u8 {
        self.bytes[self.shape.byte(site)] >> bit(y, z) & 1
    }

    /// `byte_at` is given the first site of each byte.
    fn fill(&mut self, byte_at: impl Fn(Point) -> u8) {
        let length = self.shape.sides[0] as usize;
        for first @ [_, y, z] in self.shape.rows() {
            let row = &mut self.bytes[self.shape.byte(first) - 1..][..length + 2];
            for (byte, x) in row[1..=length].iter_mut().zip(0..) {
                *byte = byte_at([x, y, z]);
            }
            row[0] = row[length];
            row[length + 1] = row[1];
        }
    }

    /// A row from this site on, with the copy beyond its high end.
    fn row(&self, first: Point) -> &[u8] {
        &self.bytes[self.shape.byte(first)..][..=self.shape.sides[0] as usize]
    }

    /// The spins as the words of subcells. There the two halves of a byte, which differ in y, lie a byte apart.
    fn to_subcells(&self, layout: subcells8::Shape) -> Vec<u64> {
        let mut words = vec![0u64; layout.words()];
        for first @ [_, y, z] in self.shape.rows() {
            let shift = subcells8::bit(y, z).trailing_zeros();
            for (&byte, x) in self.row(first).iter().zip(0..self.shape.sides[0]) {
                let lower_y = u64::from(byte & 0xf);
                let upper_y = u64::from(byte >> 4);
                words[layout.word(x, y, z) as usize] |= (lower_y | upper_y << subcells8::SIDE) << shift;
            }
        }
        words
    }

    /// The inverse of [`Self::to_subcells`].
    fn fill_from_subcells(&mut self, layout: subcells8::Shape, words: &[u64]) {
        self.fill(|[x, y, z]| {
            let word = words[layout.word(x, y, z) as usize];
            let shift = subcells8::bit(y, z).trailing_zeros();
            let lower_y = (word >> shift) as u8 & 0xf;
            let upper_y = (word >> (shift + subcells8::SIDE)) as u8;
            lower_y | upper_y << 4
        });
    }
}

/// Attempts anywhere on a whole lattice.
struct WholeSeries {
    sides: [u32; 3],
    stream: Counted,
}

impl Series for WholeSeries {
    #[inline(always)]
    fn draw(&mut self, batch: &mut Batch, first: u64) {
        batch.draw_counted(self.sides, self.stream, first);
    }
}

impl AttemptKernel for PackedRows {
    fn attempt(&mut self, count: u64, stream: &mut Counted) -> u64 {
        let mut series = WholeSeries { sides: self.shape.sides, stream: *stream };
        stream.next += count;
        // SAFETY: the series draws among the shape's own sides.
        unsafe { batch::attempt(self.shape, &mut self.bytes, &self.thresholds, count, &mut series) }
    }

    fn persist(&mut self, archive: &mut Archive) {
        let layout = subcells8::Shape { sides: self.shape.sides };
        let mut words = self.to_subcells(layout);
        archive.slice(&mut words);
        if archive.is_loading() {
            self.fill_from_subcells(layout, &words);
        }
    }
}
