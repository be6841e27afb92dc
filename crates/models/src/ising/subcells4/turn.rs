//! The attempts of one quarter's cubes while their neighbours stand still.

use multiversion::multiversion;
use parkmc_core::base::random::mix;

use super::{LOWEST, SIDE, STEPS};
use crate::ising::Thresholds;

/// The cubes in a vector. Every slice of a [`Turn`] is padded to whole vectors.
pub const LANES: usize = 8;
/// The first bits of a draw choose the site.
pub const SITE_BITS: u32 = 6;

pub struct Turn<'a> {
    pub cubes: usize,
    /// The cubes above and below each, by axis.
    pub beside: [[&'a [u64]; 2]; 3],
    /// The sum of these is the [`offset`](parkmc_core::base::random::offset) of a cube's number on the lattice.
    pub first_offset: u64,
    pub offsets: &'a [u64],
    /// One for each attempt in a cube.
    pub keys: &'a [u64],
    pub thresholds: &'a Thresholds,
}

/// The cubes that go through each stage together. One loop over all stages would wait on its own long chain.
const BATCH: usize = 32 * LANES;

type Decider = unsafe fn(&mut [u64], usize, [&[u64]; 3], &Thresholds) -> u64;

/// The versions of [`decide`] that this processor can run, the fastest first.
fn deciders() -> impl Iterator<Item = Decider> {
    let versions: [(bool, Decider); _] = [
        #[cfg(target_arch = "x86_64")]
        (super::avx512::is_available(), super::avx512::decide),
        #[cfg(target_arch = "x86_64")]
        (is_x86_feature_detected!("avx2"), super::avx2::decide),
        (true, decide),
    ];
    versions.into_iter().filter_map(|(runs, version)| runs.then_some(version))
}

impl Turn<'_> {
    /// Returns the flips.
    pub fn take(&self, own: &mut [u64], Scratch([draws, ones, twos]): &mut Scratch) -> u64 {
        let decide = deciders().next().expect("any processor runs the last");
        let mut flips = 0;
        for (cubes, start) in own.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
            let draws = &mut draws[..cubes.len()];
            count_outside(&self.beside, start, &mut ones[..cubes.len()], twos);
            for &key in self.keys {
                draw(key.wrapping_add(self.first_offset), &self.offsets[start..], draws);
                // SAFETY: the processor has the instructions of all `deciders`.
                flips += unsafe { decide(cubes, self.cubes - start, [draws, ones, twos], self.thresholds) };
            }
        }
        flips
    }
}

/// Room for a batch.
#[repr(align(64))]
pub struct Scratch([[u64; BATCH]; 3]);

impl Scratch {
    pub const EMPTY: Self = Self([[0; BATCH]; 3]);
}

/// For each site of the cubes from `start` on, the two binary digits of the number of its up neighbours in other cubes.
#[multiversion(targets("x86_64+avx512f+avx512dq", "x86_64+avx2"))]
fn count_outside(beside: &[[&[u64]; 2]; 3], start: usize, ones: &mut [u64], twos: &mut [u64]) {
    let length = ones.len();
    let twos = &mut twos[..ones.len()];
    let side = |axis: usize| (&beside[axis][0][start..][..length], &beside[axis][1][start..][..length]);
    let x = side(0);
    let y = side(1);
    let z = side(2);
    for at in 0..length {
        let along = |axis: usize, (above, below): (&[u64], &[u64])| {
            let across = (SIDE - 1) * STEPS[axis];
            (above[at] & LOWEST[axis]) << across | below[at] >> across & LOWEST[axis]
        };
        let x = along(0, x);
        let y = along(1, y);
        let z = along(2, z);
        ones[at] = x ^ y ^ z;
        twos[at] = x & y | z & (x | y);
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq", "x86_64+avx2"))]
fn draw(key: u64, offsets: &[u64], draws: &mut [u64]) {
    for (bits, offset) in draws.iter_mut().zip(offsets) {
        *bits = mix(key.wrapping_add(*offset));
    }
}

/// The sites beside some sites of a cube along an axis, within the cube.
#[inline(always)]
pub const fn inside(sites: u64, axis: usize) -> u64 {
    (sites << STEPS[axis]) & !LOWEST[axis] | (sites & !LOWEST[axis]) >> STEPS[axis]
}

/// Makes one attempt in each cube before the `real`th, and returns the flips.
pub fn decide(cubes: &mut [u64], real: usize, inputs: [&[u64]; 3], thresholds: &Thresholds) -> u64 {
    let [draws, ones, twos] = inputs;
    let mut flips = 0;
    for (((cube, bits), ones), twos) in cubes.iter_mut().take(real).zip(draws).zip(ones).zip(twos) {
        let site = bits >> (64 - SITE_BITS);
        let within = inside(1 << site, 0) | inside(1 << site, 1) | inside(1 << site, 2);
        let ups = u64::from((*cube & within).count_ones()) + (ones >> site & 1) + 2 * (twos >> site & 1);
        let flipped = u64::from(bits << SITE_BITS < thresholds[(8 * (*cube >> site & 1) + ups) as usize % 16]);
        *cube ^= flipped << site;
        flips += flipped;
    }
    flips
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use parkmc_core::base::random::indexed;

    use super::*;

    #[test]
    fn every_instruction_set_decides_alike() {
        let [spins, ones, twos, mut draws]: [[u64; 400]; 4] =
            from_fn(|row| from_fn(|at| indexed(row as u64, at as u64)));
        let mut thresholds: Thresholds = from_fn(|class| indexed(9, class as u64));
        (thresholds[3], thresholds[11]) = (0, u64::MAX);
        // No site has more than three neighbours in other cubes, or fewer than three in its own.
        let outside = |axis: usize| LOWEST[axis] | LOWEST[axis] << ((SIDE - 1) * STEPS[axis]);
        let [x, y, z] = [(0, spins), (1, ones), (2, twos)].map(|(axis, row)| row.map(|word| mix(word) & outside(axis)));
        let ones: [u64; 400] = from_fn(|at| x[at] ^ y[at] ^ z[at]);
        let twos: [u64; 400] = from_fn(|at| x[at] & y[at] | z[at] & (x[at] | y[at]));
        // These draws differ from a threshold in their last bits only.
        for (at, bits) in draws.iter_mut().enumerate().take(200) {
            let near = (thresholds[at % 16] >> SITE_BITS).wrapping_add(*bits % 3).wrapping_sub(1);
            *bits = *bits & !(u64::MAX >> SITE_BITS) | near & u64::MAX >> SITE_BITS;
        }
        let mut expected = spins;
        let flips = decide(&mut expected, 397, [&draws, &ones, &twos], &thresholds);
        assert!(flips > 0 && expected[397..] == spins[397..]);
        for decide in deciders() {
            let mut found = spins;
            // SAFETY: the processor has the instructions of all `deciders`.
            assert_eq!(unsafe { decide(&mut found, 397, [&draws, &ones, &twos], &thresholds) }, flips);
            assert_eq!(found, expected);
        }
    }
}
