//! The attempts of one quarter's subcells while their neighbours stand still.

use multiversion::multiversion;
use parkmc_core::base::random::mix;

use super::{LOWEST, SIDE, STEPS};
use crate::ising::Thresholds;

/// The subcells in a vector. Every slice of a [`Turn`] is padded to whole vectors.
pub const LANES: usize = 8;
/// The first bits of a draw choose the site.
pub const SITE_BITS: u32 = 6;

/// The neighbours of each subcell along one axis.
#[derive(Clone, Copy)]
pub struct Beside<'a> {
    pub above: &'a [u64],
    pub below: &'a [u64],
}

/// What one attempt in each of some subcells needs, with a word for each subcell.
#[derive(Clone, Copy)]
pub struct Inputs<'a> {
    pub draws: &'a [u64],
    /// For each site, the low binary digit of the number of its up neighbours in other subcells.
    pub ones: &'a [u64],
    /// The high digit.
    pub twos: &'a [u64],
}

pub struct Turn<'a> {
    pub subcells: usize,
    /// The subcells above and below each, by axis.
    pub beside: [Beside<'a>; 3],
    /// The sum of these is the [`offset`](parkmc_core::base::random::offset) of a subcell's number on the lattice.
    pub first_offset: u64,
    pub offsets: &'a [u64],
    /// One for each attempt in a subcell.
    pub keys: &'a [u64],
    pub thresholds: &'a Thresholds,
}

/// The subcells that go through each stage together. One loop over all stages would wait on its own long
/// run of dependent instructions.
const BATCH: usize = 32 * LANES;

type Decider = unsafe fn(&mut [u64], usize, Inputs<'_>, &Thresholds) -> u64;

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
    pub fn take(&self, own: &mut [u64], scratch: &mut Scratch) -> u64 {
        let Scratch { draws, ones, twos } = scratch;
        let decide = deciders().next().expect("any processor runs the last");
        let mut flips = 0;
        for (subcells, start) in own.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
            let draws = &mut draws[..subcells.len()];
            count_outside(&self.beside, start, &mut ones[..subcells.len()], twos);
            for &key in self.keys {
                draw(key.wrapping_add(self.first_offset), &self.offsets[start..], draws);
                let inputs = Inputs { draws, ones, twos };
                // SAFETY: the processor has the instructions of all `deciders`.
                flips += unsafe { decide(subcells, self.subcells - start, inputs, self.thresholds) };
            }
        }
        flips
    }
}

/// Room for the [`Inputs`] of a batch.
#[repr(C, align(64))]
pub struct Scratch {
    draws: [u64; BATCH],
    ones: [u64; BATCH],
    twos: [u64; BATCH],
}

impl Scratch {
    pub const EMPTY: Self = Self { draws: [0; BATCH], ones: [0; BATCH], twos: [0; BATCH] };
}

/// Works out [`Inputs::ones`] and [`Inputs::twos`] for the subcells from `start` on.
#[multiversion(targets("x86_64+avx512f+avx512dq", "x86_64+avx2"))]
fn count_outside(beside: &[Beside; 3], start: usize, ones: &mut [u64], twos: &mut [u64]) {
    let length = ones.len();
    let twos = &mut twos[..ones.len()];
    // Slices of one known length spare the loop its bounds checks.
    let side = |axis: usize| Beside {
        above: &beside[axis].above[start..][..length],
        below: &beside[axis].below[start..][..length],
    };
    let x = side(0);
    let y = side(1);
    let z = side(2);
    for at in 0..length {
        let along = |axis: usize, Beside { above, below }: Beside| {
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

/// The sites beside some sites of a subcell along an axis, within the subcell.
#[inline(always)]
pub const fn inside(sites: u64, axis: usize) -> u64 {
    (sites << STEPS[axis]) & !LOWEST[axis] | (sites & !LOWEST[axis]) >> STEPS[axis]
}

/// Makes one attempt in each of the first `unpadded` subcells, and returns the flips.
pub fn decide(subcells: &mut [u64], unpadded: usize, inputs: Inputs<'_>, thresholds: &Thresholds) -> u64 {
    let Inputs { draws, ones, twos } = inputs;
    let mut flips = 0;
    for (((subcell, bits), ones), twos) in subcells.iter_mut().take(unpadded).zip(draws).zip(ones).zip(twos) {
        let site = bits >> (64 - SITE_BITS);
        let within = inside(1 << site, 0) | inside(1 << site, 1) | inside(1 << site, 2);
        let ups = u64::from((*subcell & within).count_ones()) + (ones >> site & 1) + 2 * (twos >> site & 1);
        let spin = *subcell >> site & 1;
        let threshold = thresholds[(8 * spin + ups) as usize % 16];
        let flipped = u64::from(bits << SITE_BITS < threshold);
        *subcell ^= flipped << site;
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
        thresholds[3] = 0;
        thresholds[11] = u64::MAX;
        // No site has more than three neighbours in other subcells, or fewer than three in its own.
        let outside = |axis: usize| LOWEST[axis] | LOWEST[axis] << ((SIDE - 1) * STEPS[axis]);
        let x = spins.map(|word| mix(word) & outside(0));
        let y = ones.map(|word| mix(word) & outside(1));
        let z = twos.map(|word| mix(word) & outside(2));
        let ones: [u64; 400] = from_fn(|at| x[at] ^ y[at] ^ z[at]);
        let twos: [u64; 400] = from_fn(|at| x[at] & y[at] | z[at] & (x[at] | y[at]));
        // These draws differ from a threshold in their last bits only.
        for (at, bits) in draws.iter_mut().enumerate().take(200) {
            let near = (thresholds[at % 16] >> SITE_BITS).wrapping_add(*bits % 3).wrapping_sub(1);
            *bits = *bits & !(u64::MAX >> SITE_BITS) | near & u64::MAX >> SITE_BITS;
        }
        let inputs = Inputs { draws: &draws, ones: &ones, twos: &twos };
        let mut expected = spins;
        let flips = decide(&mut expected, 397, inputs, &thresholds);
        assert!(flips > 0 && expected[397..] == spins[397..]);
        for decide in deciders() {
            let mut found = spins;
            // SAFETY: the processor has the instructions of all `deciders`.
            assert_eq!(unsafe { decide(&mut found, 397, inputs, &thresholds) }, flips);
            assert_eq!(found, expected);
        }
    }
}
