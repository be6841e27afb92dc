//! Judging eight attempts at a time with AVX2, which has no quick way to look up eight thresholds of 64 bits.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::Thresholds;

/// The leading bits of the thresholds, for spins down and up.
pub struct Leading {
    if_down: __m256,
    if_up: __m256,
}

impl Leading {
    /// Keeps fewer than 32 `bits`, since comparisons are signed.
    pub fn new(thresholds: &Thresholds, bits: u32) -> Self {
        let leading = thresholds.map(|threshold| (threshold >> (64 - bits)) as u32);
        let [if_down, if_up]: [__m256; 2] = cast(leading);
        Self { if_down, if_up }
    }

    /// All ones in the lanes whose draws are below their thresholds, or `None` if later bits must decide one.
    /// A lane's spin is the highest bit of `spins`, and its up neighbours are the lowest three of `ups`.
    #[target_feature(enable = "avx2")]
    #[inline]
    pub fn accepts(&self, draws: __m256i, ups: __m256i, spins: __m256i) -> Option<__m256i> {
        let down = _mm256_permutevar8x32_ps(self.if_down, ups);
        let up = _mm256_permutevar8x32_ps(self.if_up, ups);
        let thresholds = _mm256_castps_si256(_mm256_blendv_ps(down, up, _mm256_castsi256_ps(spins)));
        let ties = _mm256_movemask_epi8(_mm256_cmpeq_epi32(thresholds, draws));
        (ties == 0).then(|| _mm256_cmpgt_epi32(thresholds, draws))
    }
}

/// The low halves of eight words, in the order 0, 1, 4, 5, 2, 3, 6, 7.
#[target_feature(enable = "avx2")]
#[inline]
pub fn low_halves(first: __m256i, second: __m256i) -> __m256i {
    cast(_mm256_shuffle_ps::<0b10_00_10_00>(cast(first), cast(second)))
}

/// Their high halves, in the same order.
#[target_feature(enable = "avx2")]
#[inline]
pub fn high_halves(first: __m256i, second: __m256i) -> __m256i {
    cast(_mm256_shuffle_ps::<0b11_01_11_01>(cast(first), cast(second)))
}
