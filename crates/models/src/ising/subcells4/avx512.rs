//! Eight attempts at a time with AVX-512.

use std::arch::x86_64::*;
use std::array;

use bytemuck::cast;

use super::turn::{LANES, SITE_BITS, inside};
use crate::ising::Thresholds;

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("popcnt")
        && is_x86_feature_detected!("avx512vpopcntdq")
}

/// As [`super::turn::decide`], with its tables in registers, which the compiler does not find by itself.
#[target_feature(enable = "avx512f,avx512dq,avx512vpopcntdq,popcnt")]
pub fn decide(cubes: &mut [u64], real: usize, inputs: [&[u64]; 3], thresholds: &Thresholds) -> u64 {
    let (all, halves) = (|value: i64| _mm512_set1_epi64(value), cast::<[u64; 16], [__m512i; 2]>);
    // A site's neighbours within its layer of x, by its place there; and in the layers beside, by its layer.
    let in_layer = halves(array::from_fn(|place| inside(1 << place, 1) | inside(1 << place, 2)));
    let in_column: __m512i = cast(array::from_fn::<u64, LANES, _>(|layer| inside(1 << (layer % 4 * 16), 0)));
    let thresholds = halves(*thresholds);
    let [draws, ones, twos] = inputs;
    let mut flips = 0;
    let inputs = draws.as_chunks::<LANES>().0.iter().zip(ones.as_chunks::<LANES>().0).zip(twos.as_chunks::<LANES>().0);
    for (at, (cubes, ((&draws, &ones), &twos))) in cubes.as_chunks_mut::<LANES>().0.iter_mut().zip(inputs).enumerate() {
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
        let mut class =
            _mm512_popcnt_epi64(_mm512_or_si512(_mm512_and_si512(spins, within), _mm512_and_si512(cast(ones), here)));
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
