//! Random-site attempts on spins of one bit each: 128³ of them fit in a core's second-level cache.

use parkmc_core::random::{Bits, Stream, split};
use parkmc_core::{AttemptKernel, Attempts, Lattice, Observe, Patch, Point, Tally};

use super::{Ising, tally_of};

/// Rows along the lattice's last axis, each padded with zeros to whole words. Neighbouring rows hold a site's
/// neighbours at the same bit.
pub(super) struct PackedSpins {
    patch: Patch,
    words: Vec<u32>,
    row_sites: u32,
    row_words: usize,
    /// For each axis but the last, and each coordinate on it.
    rows: Vec<Vec<RowOffsets>>,
    /// By 8 × spin + the number of neighbours that are up.
    thresholds: [u64; 16],
}

/// In words: one axis's part of a row's position, and the wrapping steps from there to the rows beside it.
#[derive(Clone, Copy, Default)]
struct RowOffsets {
    here: u32,
    steps: [u32; 2],
}

/// An attempt whose random bits are spent: where it is, and what is left to hold against the threshold.
#[derive(Clone, Copy)]
struct Attempt<const ACROSS: usize> {
    row: u32,
    steps: [[u32; 2]; ACROSS],
    along: u32,
    bits: u64,
}

impl PackedSpins {
    pub fn new(model: &Ising, lattice: Lattice, initial: &dyn Fn(u32) -> u8) -> Self {
        let (sides, last) = (lattice.sides(), lattice.dimensions() - 1);
        let (row_sites, row_words) = (sides[last], sides[last].div_ceil(32));
        let offsets = |axis: usize| {
            let (side, stride) = (sides[axis], row_words * sides[axis + 1..last].iter().product::<u32>());
            let at = |here: u32| {
                let steps = [(here + 1) % side, here.checked_sub(1).unwrap_or(side - 1)];
                RowOffsets { here: here * stride, steps: steps.map(|to| (to * stride).wrapping_sub(here * stride)) }
            };
            (0..side).map(at).collect()
        };
        let mut words = vec![0; (lattice.sites() / row_sites) as usize * row_words as usize];
        for (row, words) in words.chunks_mut(row_words as usize).enumerate() {
            for along in 0..row_sites {
                words[along as usize / 32] |= u32::from(initial(row as u32 * row_sites + along)) << (along % 32);
            }
        }
        let attempts = Attempts::new(&model.facts.rates);
        Self {
            patch: Patch::whole(lattice),
            words,
            row_sites,
            row_words: row_words as usize,
            rows: (0..last).map(offsets).collect(),
            thresholds: std::array::from_fn(|index| attempts.threshold(model.classes[index / 8][index % 8])),
        }
    }

    /// `ACROSS` is the number of axes other than the last.
    fn attempt_in<const ACROSS: usize>(&mut self, count: u64, stream: &mut Stream) -> u64 {
        let rows: [&[RowOffsets]; ACROSS] = std::array::from_fn(|axis| &self.rows[axis][..]);
        let (words, row_sites) = (&mut self.words[..], self.row_sites);
        let mut local_stream = stream.clone();
        let mut flips = 0;
        for _ in 0..count {
            let attempt = Attempt::draw(&rows, row_sites, local_stream.bits());
            flips += u64::from(attempt.make(words, row_sites, &self.thresholds));
        }
        *stream = local_stream;
        flips
    }

    fn spin(&self, global: u32) -> u16 {
        let (row, along) = (global / self.row_sites, global % self.row_sites);
        bit(&self.words[row as usize * self.row_words..], along) as u16
    }
}

#[inline(always)]
fn bit(row: &[u32], along: u32) -> u32 {
    row[along as usize / 32] >> (along % 32) & 1
}

impl<const ACROSS: usize> Attempt<ACROSS> {
    #[inline(always)]
    fn draw(rows: &[&[RowOffsets]; ACROSS], row_sites: u32, mut bits: u64) -> Self {
        let (mut row, mut steps) = (0, [[0; 2]; ACROSS]);
        for (offsets, steps) in rows.iter().zip(&mut steps) {
            let coordinate;
            (coordinate, bits) = split(bits, offsets.len() as u32);
            row += offsets[coordinate as usize].here;
            *steps = offsets[coordinate as usize].steps;
        }
        let (along, bits) = split(bits, row_sites);
        Self { row, steps, along, bits }
    }

    /// Whether the spin flipped. No branch depends on the spins or the threshold.
    #[inline(always)]
    fn make(self, words: &mut [u32], row_sites: u32, thresholds: &[u64; 16]) -> bool {
        let (at, shift) = (self.row + self.along / 32, self.along % 32);
        let word = |index: u32| u64::from(words[index as usize]);
        let (own, mask) = (word(at), 1u64 << shift);
        let across: u64 = self.steps.as_flattened().iter().map(|&step| word(at.wrapping_add(step)) & mask).sum();
        let after = if self.along + 1 == row_sites { 0 } else { self.along + 1 };
        let before = if self.along == 0 { row_sites } else { self.along } - 1;
        let in_row = |along: u32| word(self.row + along / 32) >> (along % 32) & 1;
        let index = ((across + 8 * (own & mask)) >> shift) + in_row(after) + in_row(before);
        let flipped = self.bits < thresholds[index as usize % 16];
        words[at as usize] = own as u32 ^ u32::from(flipped) << shift;
        flipped
    }
}

impl AttemptKernel for PackedSpins {
    fn attempt(&mut self, count: u64, stream: &mut Stream) -> u64 {
        match self.rows.len() {
            0 => self.attempt_in::<0>(count, stream),
            1 => self.attempt_in::<1>(count, stream),
            _ => self.attempt_in::<2>(count, stream),
        }
    }
}

impl Observe for PackedSpins {
    fn patch(&self) -> &Patch {
        &self.patch
    }

    fn tally(&self) -> Tally {
        let differences =
            |a: &[u32], b: &[u32]| a.iter().zip(b).map(|(a, b)| u64::from((a ^ b).count_ones())).sum::<u64>();
        let mut unlike = 0;
        for (number, row) in self.words.chunks(self.row_words).enumerate() {
            // Against the row shifted down by one bit. Its last site then meets the padding, and should meet the first.
            for (index, word) in row.iter().enumerate() {
                let shifted = word >> 1 | row.get(index + 1).map_or(0, |next| next << 31);
                unlike += u64::from((word ^ shifted).count_ones());
            }
            let (first, last) = (bit(row, 0), bit(row, self.row_sites - 1));
            unlike = unlike - u64::from(last) + u64::from(first ^ last);
            let mut coordinates = number;
            for offsets in self.rows.iter().rev() {
                let next =
                    ((number * self.row_words) as u32).wrapping_add(offsets[coordinates % offsets.len()].steps[0]);
                unlike += differences(row, &self.words[next as usize..]);
                coordinates /= offsets.len();
            }
        }
        tally_of(self.words.iter().map(|word| u64::from(word.count_ones())).sum(), unlike)
    }

    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16)) {
        for (number, row) in self.words.chunks(self.row_words).enumerate() {
            (0..self.row_sites).for_each(|along| visit(number as u32 * self.row_sites + along, bit(row, along) as u16));
        }
    }

    fn value_at(&self, point: Point) -> u16 {
        self.spin(self.patch.lattice().index(point))
    }
}
