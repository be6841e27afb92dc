//! Comparing a batch's draws with their thresholds.

use super::batch::LANES;
use crate::ising::Thresholds;

/// A bit for each lane whose bits are below its class's threshold.
#[inline(always)]
pub fn below(bits: &[u64; LANES], classes: &[u32; LANES], thresholds: &Thresholds) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx512f") {
        // SAFETY: the processor has the instructions.
        return unsafe { with_avx512(bits, classes, thresholds) };
    } else if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has the instructions.
        return unsafe { with_avx2(bits, classes, thresholds) };
    }
    one_by_one(bits, classes, thresholds)
}

#[inline(always)]
fn one_by_one(bits: &[u64; LANES], classes: &[u32; LANES], thresholds: &Thresholds) -> u64 {
    (0..LANES).fold(0, |mask, lane| mask | u64::from(bits[lane] < thresholds[classes[lane] as usize % 16]) << lane)
}

/// Keeps the thresholds in registers, which the compiler does not find by itself.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
#[inline]
fn with_avx512(bits: &[u64; LANES], classes: &[u32; LANES], thresholds: &Thresholds) -> u64 {
    use std::arch::x86_64::{__m512i, _mm512_cmplt_epu64_mask, _mm512_cvtepu32_epi64, _mm512_permutex2var_epi64};

    use bytemuck::cast;

    let [if_down, if_up]: [__m512i; 2] = cast(*thresholds);
    let mut masks = [0; LANES / 8];
    let (bits, _) = bits.as_chunks::<8>();
    let (classes, _) = classes.as_chunks::<8>();
    for ((mask, &bits), &classes) in masks.iter_mut().zip(bits).zip(classes) {
        let classes = _mm512_cvtepu32_epi64(cast(classes));
        let thresholds = _mm512_permutex2var_epi64(if_down, classes, if_up);
        *mask = _mm512_cmplt_epu64_mask(cast(bits), thresholds);
    }
    u64::from_le_bytes(masks)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[inline]
fn with_avx2(bits: &[u64; LANES], classes: &[u32; LANES], thresholds: &Thresholds) -> u64 {
    use std::arch::x86_64::*;

    use bytemuck::cast;

    use crate::ising::avx2::{Leading, high_halves};

    let leading = Leading::new(thresholds, 31);
    let mut masks = [0; LANES / 8];
    for ((mask, &draws), &ups) in masks.iter_mut().zip(bits.as_chunks::<8>().0).zip(classes.as_chunks::<8>().0) {
        let [first, second]: [__m256i; 2] = cast(draws);
        let in_lane_order = _mm256_permute4x64_epi64::<0b11_01_10_00>(high_halves(first, second));
        let draws = _mm256_srli_epi32::<1>(in_lane_order);
        let ups: __m256i = cast(ups);
        // A class has its spin in bit 3.
        let spins = _mm256_slli_epi32::<28>(ups);
        let Some(accepted) = leading.accepts(draws, ups, spins) else {
            std::hint::cold_path();
            return one_by_one(bits, classes, thresholds);
        };
        *mask = _mm256_movemask_ps(cast(accepted)) as u8;
    }
    u64::from_le_bytes(masks)
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use std::array::from_fn;

    use parkmc_core::base::random::indexed;

    use super::*;

    #[test]
    fn every_instruction_set_judges_alike() {
        let thresholds: Thresholds = from_fn(|class| indexed(0, class as u64));
        for batch in 0..2 * LANES {
            let classes = from_fn(|lane| indexed(1 + batch as u64, lane as u64) as u32 % 16);
            let mut bits = from_fn(|lane| indexed(!batch as u64, lane as u64));
            if let Some(near) = bits.get_mut(batch) {
                *near = thresholds[classes[batch] as usize] - batch as u64 % 2;
            }
            let expected = one_by_one(&bits, &classes, &thresholds);
            assert_eq!(below(&bits, &classes, &thresholds), expected);
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the processor has the instructions.
                assert_eq!(unsafe { with_avx2(&bits, &classes, &thresholds) }, expected);
            }
        }
    }
}
