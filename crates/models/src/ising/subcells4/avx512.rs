//! Eight attempts at a time with AVX-512.

use std::arch::x86_64::*;
use std::array;

use bytemuck::cast;

use super::turn::{Inputs, LANES, SITE_BITS, inside};
use crate::ising::Thresholds;

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("avx512vpopcntdq")
}

/// As [`super::turn::decide`], with its tables in registers, which the compiler does not find by itself.
#[target_feature(enable = "avx512f,avx512dq,avx512vpopcntdq,popcnt")]
pub fn decide(subcells: &mut [u64], unpadded: usize, inputs: Inputs<'_>, thresholds: &Thresholds) -> u64 {
    let all = |value: i64| _mm512_set1_epi64(value);
    let halves = cast::<[u64; 16], [__m512i; 2]>;
    // A site's neighbours within its layer of x, by its place there; and in the layers beside, by its layer.
    let in_layer = halves(array::from_fn(|place| inside(1 << place, 1) | inside(1 << place, 2)));
    let in_column: __m512i = cast(array::from_fn::<u64, LANES, _>(|layer| inside(1 << (layer % 4 * 16), 0)));
    let [if_down, if_up] = halves(*thresholds);
    let (draws, _) = inputs.draws.as_chunks::<LANES>();
    let (ones, _) = inputs.ones.as_chunks::<LANES>();
    let (twos, _) = inputs.twos.as_chunks::<LANES>();
    let (subcells, _) = subcells.as_chunks_mut::<LANES>();
    let inputs = draws.iter().zip(ones).zip(twos);
    let mut flips = 0;
    for (at, (subcells, ((&draws, &ones), &twos))) in subcells.iter_mut().zip(inputs).enumerate() {
        let spins: __m512i = cast(*subcells);
        let bits: __m512i = cast(draws);
        let site = _mm512_srli_epi64::<{ 64 - SITE_BITS }>(bits);
        let here = _mm512_sllv_epi64(all(1), site);
        // Bits 4 and 5 of a site's number are its layer, and the lower four its place there.
        let in_lowest_layer = _mm512_permutex2var_epi64(in_layer[0], site, in_layer[1]);
        let along_y_and_z = _mm512_sllv_epi64(in_lowest_layer, _mm512_and_si512(site, all(48)));
        let in_first_column = _mm512_permutexvar_epi64(_mm512_srli_epi64::<62>(bits), in_column);
        let along_x = _mm512_sllv_epi64(in_first_column, _mm512_and_si512(site, all(15)));
        let within = _mm512_or_si512(along_y_and_z, along_x);
        // `within` leaves the site's own bit free for the low digit.
        let counted = _mm512_or_si512(_mm512_and_si512(spins, within), _mm512_and_si512(cast(ones), here));
        let mut class = _mm512_popcnt_epi64(counted);
        class = _mm512_mask_add_epi64(class, _mm512_test_epi64_mask(cast(twos), here), class, all(2));
        class = _mm512_mask_add_epi64(class, _mm512_test_epi64_mask(spins, here), class, all(8));
        let threshold = _mm512_permutex2var_epi64(if_down, class, if_up);
        let mut flipped = _mm512_cmplt_epu64_mask(_mm512_slli_epi64::<SITE_BITS>(bits), threshold);
        if LANES * (at + 1) > unpadded {
            std::hint::cold_path();
            flipped &= (1 << (unpadded % LANES)) - 1;
        }
        *subcells = cast(_mm512_mask_xor_epi64(spins, flipped, spins, here));
        flips += u64::from(flipped.count_ones());
    }
    flips
}
