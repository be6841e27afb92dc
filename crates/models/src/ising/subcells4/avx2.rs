//! Eight attempts at a time with AVX2, in lanes of 32 bits.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::turn::{self, Inputs, LANES, SITE_BITS};
use crate::ising::Thresholds;
use crate::ising::avx2::{Leading, high_halves, low_halves};

/// In 32 bits that start at a site, its neighbours above it along x, y and z; in 32 that end at it, those below.
const ABOVE: [u32; 3] = [1 << 16, 1 << 4, 1 << 1];
const BELOW: [u32; 3] = [1 << (31 - 16), 1 << (31 - 4), 1 << (31 - 1)];

/// As [`turn::decide`], which takes over where the leading bits of a draw do not settle an attempt.
#[target_feature(enable = "avx2")]
pub fn decide(subcells: &mut [u64], unpadded: usize, inputs: Inputs<'_>, thresholds: &Thresholds) -> u64 {
    let all = |value: u32| _mm256_set1_epi32(value as i32);
    let zero = _mm256_setzero_si256();
    let whole = unpadded.min(subcells.len()) / LANES * LANES;
    let (subcells, rest) = subcells.split_at_mut(whole);
    let Inputs { draws, ones, twos } = inputs;
    let rest_inputs = Inputs { draws: &draws[whole..], ones: &ones[whole..], twos: &twos[whole..] };
    let mut flips = turn::decide(rest, unpadded - whole, rest_inputs, thresholds);
    let leading = Leading::new(thresholds, 32 - SITE_BITS);
    let mut counted = zero;
    let (draws, _) = draws.as_chunks::<LANES>();
    let (ones, _) = ones.as_chunks::<LANES>();
    let (twos, _) = twos.as_chunks::<LANES>();
    let (subcells, _) = subcells.as_chunks_mut::<LANES>();
    for (((subcells, draws), ones), twos) in subcells.iter_mut().zip(draws).zip(ones).zip(twos) {
        // Eight words fill two vectors. Shifted to the site, 32 bits of each are enough, and those fill one.
        let spins: [__m256i; 2] = cast(*subcells);
        let bits: [__m256i; 2] = cast(*draws);
        let sites = [
            _mm256_srli_epi64::<{ 64 - SITE_BITS as i32 }>(bits[0]),
            _mm256_srli_epi64::<{ 64 - SITE_BITS as i32 }>(bits[1]),
        ];
        let from_site = |words: [u64; LANES]| {
            let words: [__m256i; 2] = cast(words);
            low_halves(_mm256_srlv_epi64(words[0], sites[0]), _mm256_srlv_epi64(words[1], sites[1]))
        };
        let to_top =
            |half: usize| _mm256_sllv_epi64(spins[half], _mm256_xor_si256(sites[half], _mm256_set1_epi64x(63)));
        let to_site = high_halves(to_top(0), to_top(1));
        let bits = high_halves(bits[0], bits[1]);
        let outside = _mm256_add_epi32(
            _mm256_and_si256(from_site(*ones), all(1)),
            _mm256_and_si256(_mm256_slli_epi32::<1>(from_site(*twos)), all(2)),
        );
        let ups = _mm256_add_epi32(ups_inside(from_site(*subcells), to_site, bits), outside);
        let bits_after_site = _mm256_and_si256(bits, all(u32::MAX >> SITE_BITS));
        let Some(flipped) = leading.accepts(bits_after_site, ups, to_site) else {
            std::hint::cold_path();
            flips += turn::decide(subcells, LANES, Inputs { draws, ones, twos }, thresholds);
            continue;
        };
        let flipped = _mm256_srli_epi32::<31>(flipped);
        counted = _mm256_add_epi32(counted, flipped);
        *subcells = cast([
            _mm256_xor_si256(spins[0], _mm256_sllv_epi64(_mm256_unpacklo_epi32(flipped, zero), sites[0])),
            _mm256_xor_si256(spins[1], _mm256_sllv_epi64(_mm256_unpackhi_epi32(flipped, zero), sites[1])),
        ]);
    }
    flips + u64::from(cast::<_, [u32; LANES]>(counted).iter().sum::<u32>())
}

/// The up neighbours within its subcell of the site that `bits` begin with.
#[target_feature(enable = "avx2")]
#[inline]
fn ups_inside(from_site: __m256i, to_site: __m256i, bits: __m256i) -> __m256i {
    let all = |value: u32| _mm256_set1_epi32(value as i32);
    // The shifts have lost what lies beyond the subcell along x. Along y and z it is masked, by the site's place.
    let within = |axis: usize, place| {
        let by_place = [!BELOW[axis], u32::MAX, u32::MAX, !ABOVE[axis]];
        _mm256_castps_si256(_mm256_permutevar_ps(cast([by_place; 2]), place))
    };
    let near = _mm256_or_si256(
        _mm256_and_si256(from_site, all(ABOVE[0] | ABOVE[1] | ABOVE[2])),
        _mm256_and_si256(to_site, all(BELOW[0] | BELOW[1] | BELOW[2])),
    );
    let within_y = within(1, _mm256_srli_epi32::<28>(bits));
    let within_z = within(2, _mm256_srli_epi32::<26>(bits));
    let near = _mm256_and_si256(near, _mm256_and_si256(within_y, within_z));
    // No two of the six bits meet when each byte is folded in half.
    let nibbles = _mm256_and_si256(_mm256_or_si256(near, _mm256_srli_epi32::<4>(near)), all(0x0f0f_0f0f));
    let counts = _mm256_shuffle_epi8(cast([[0u8, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]; 2]), nibbles);
    // The product sums the four bytes in the highest.
    _mm256_srli_epi32::<24>(_mm256_mullo_epi32(counts, all(0x0101_0101)))
}
