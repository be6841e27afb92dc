//! The attempts of one quarter's cubes while their neighbours stand still.

use multiversion::multiversion;
use parkmc_core::random::indexed;

use super::{LOWEST, SIDE, STEPS};
use crate::ising::Thresholds;

/// The cubes in a vector. Every slice of a [`Turn`] is padded to whole vectors.
pub const LANES: usize = 8;
/// The first bits of a draw choose the site.
const SITE_BITS: u32 = 6;

pub struct Turn<'a> {
    pub cubes: usize,
    /// The cubes above and below each, by axis.
    pub beside: [[&'a [u64]; 2]; 3],
    /// The sum of these is a cube's number on the lattice.
    pub first_number: u64,
    pub numbers: &'a [u64],
    /// One for each attempt in a cube.
    pub keys: &'a [u64],
    pub thresholds: &'a Thresholds,
}

/// The cubes that go through each stage together. One loop over all stages would wait on its own long chain.
const BATCH: usize = 32 * LANES;

impl Turn<'_> {
    /// Returns the flips.
    pub fn take(&self, own: &mut [u64], scratch: &mut Scratch) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if avx512::is_available() {
            // SAFETY: the processor has the instructions.
            return self.take_by(own, scratch, |cubes, real, inputs| unsafe {
                avx512::decide(cubes, real, inputs, self.thresholds)
            });
        }
        self.take_by(own, scratch, |cubes, real, inputs| decide(cubes, real, inputs, self.thresholds))
    }

    fn take_by(
        &self,
        own: &mut [u64],
        Scratch([draws, ones, twos]): &mut Scratch,
        decide: impl Fn(&mut [u64], usize, [&[u64]; 3]) -> u64,
    ) -> u64 {
        let mut flips = 0;
        for (cubes, start) in own.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
            let draws = &mut draws[..cubes.len()];
            count_outside(&self.beside, start, &mut ones[..cubes.len()], twos);
            for &key in self.keys {
                draw(key, self.first_number, &self.numbers[start..], draws);
                flips += decide(cubes, self.cubes - start, [draws, ones, twos]);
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
    let (length, twos) = (ones.len(), &mut twos[..ones.len()]);
    let side = |axis: usize| (&beside[axis][0][start..][..length], &beside[axis][1][start..][..length]);
    let (x, y, z) = (side(0), side(1), side(2));
    for at in 0..length {
        let along = |axis: usize, (above, below): (&[u64], &[u64])| {
            let across = (SIDE - 1) * STEPS[axis];
            (above[at] & LOWEST[axis]) << across | below[at] >> across & LOWEST[axis]
        };
        let (x, y, z) = (along(0, x), along(1, y), along(2, z));
        (ones[at], twos[at]) = (x ^ y ^ z, x & y | z & (x | y));
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq", "x86_64+avx2"))]
fn draw(key: u64, first_number: u64, numbers: &[u64], draws: &mut [u64]) {
    for (bits, number) in draws.iter_mut().zip(numbers) {
        *bits = indexed(key, first_number.wrapping_add(*number));
    }
}

/// The sites beside some sites of a cube along an axis, within the cube.
#[inline(always)]
const fn inside(sites: u64, axis: usize) -> u64 {
    (sites << STEPS[axis]) & !LOWEST[axis] | (sites & !LOWEST[axis]) >> STEPS[axis]
}

/// Makes one attempt in each cube before the `real`th, and returns the flips.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq", "x86_64+avx2+bmi2+popcnt"))]
fn decide(cubes: &mut [u64], real: usize, inputs: [&[u64]; 3], thresholds: &Thresholds) -> u64 {
    let ([draws, ones, twos], mut flips) = (inputs, 0);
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

#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::*;
    use std::array;

    use bytemuck::cast;

    use super::{LANES, SITE_BITS, Thresholds, inside};

    pub fn is_available() -> bool {
        is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("avx512vpopcntdq")
    }

    /// As [`super::decide`], with its tables in registers, which the compiler does not find by itself.
    #[target_feature(enable = "avx512f,avx512dq,avx512vpopcntdq,popcnt")]
    pub fn decide(cubes: &mut [u64], real: usize, inputs: [&[u64]; 3], thresholds: &Thresholds) -> u64 {
        let (all, halves) = (|value: i64| _mm512_set1_epi64(value), cast::<[u64; 16], [__m512i; 2]>);
        // A site's neighbours within its layer of x, by its place there; and in the layers beside, by its layer.
        let in_layer = halves(array::from_fn(|place| inside(1 << place, 1) | inside(1 << place, 2)));
        let in_column: __m512i = cast(array::from_fn::<u64, LANES, _>(|layer| inside(1 << (layer % 4 * 16), 0)));
        let (thresholds, [draws, ones, twos], mut flips) = (halves(*thresholds), inputs, 0);
        let inputs =
            draws.as_chunks::<LANES>().0.iter().zip(ones.as_chunks::<LANES>().0).zip(twos.as_chunks::<LANES>().0);
        for (at, (cubes, ((&draws, &ones), &twos))) in
            cubes.as_chunks_mut::<LANES>().0.iter_mut().zip(inputs).enumerate()
        {
            let (spins, bits): (__m512i, __m512i) = (cast(*cubes), cast(draws));
            let site = _mm512_srli_epi64::<{ 64 - SITE_BITS }>(bits);
            let here = _mm512_sllv_epi64(all(1), site);
            let within = _mm512_or_si512(
                _mm512_sllv_epi64(
                    _mm512_permutex2var_epi64(in_layer[0], site, in_layer[1]),
                    _mm512_and_si512(site, all(48)),
                ),
                _mm512_sllv_epi64(
                    _mm512_permutexvar_epi64(_mm512_srli_epi64::<62>(bits), in_column),
                    _mm512_and_si512(site, all(15)),
                ),
            );
            // `within` leaves the site's own bit free for the low digit.
            let mut class = _mm512_popcnt_epi64(_mm512_or_si512(
                _mm512_and_si512(spins, within),
                _mm512_and_si512(cast(ones), here),
            ));
            for (word, weight) in [(cast(twos), 2), (spins, 8)] {
                class = _mm512_mask_add_epi64(class, _mm512_test_epi64_mask(word, here), class, all(weight));
            }
            let threshold = _mm512_permutex2var_epi64(thresholds[0], class, thresholds[1]);
            let mut flipped = _mm512_cmplt_epu64_mask(_mm512_slli_epi64::<SITE_BITS>(bits), threshold);
            if LANES * (at + 1) > real {
                std::hint::cold_path();
                flipped &= (1 << (real % LANES)) - 1;
            }
            *cubes = cast(_mm512_mask_xor_epi64(spins, flipped, spins, here));
            flips += u64::from(flipped.count_ones());
        }
        flips
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn this_processor_decides_as_any_would() {
        let words: [[u64; 400]; 9] =
            std::array::from_fn(|row| std::array::from_fn(|at| indexed(row as u64, at as u64)));
        let turn = Turn {
            cubes: 397,
            beside: [0, 2, 4].map(|row| [&words[row][..], &words[row + 1][..]]),
            first_number: 5,
            numbers: &words[6],
            keys: &words[7][..5],
            thresholds: &std::array::from_fn(|class| indexed(9, class as u64)),
        };
        let ([mut ours, mut anyones], mut scratch) = ([words[8]; 2], Scratch::EMPTY);
        let flips = turn
            .take_by(&mut anyones, &mut scratch, |cubes, real, inputs| decide(cubes, real, inputs, turn.thresholds));
        assert_eq!(turn.take(&mut ours, &mut scratch), flips);
        assert!(ours == anyones && flips > 0 && ours[397..] == words[8][397..]);
    }
}
