//! The step of a row of elements, written so that it compiles to vector instructions.

use multiversion::multiversion;
use parkmc_core::base::random::indexed;

/// An exponential variate of mean 1: −ln of a uniform one, to 3·10⁻¹¹. It has no branch and no table, and uses only
/// operations that round alike on every machine.
#[inline(always)]
pub fn variate(bits: u64) -> f64 {
    const ONE: u64 = 1f64.to_bits();
    const SQRT_HALF: u64 = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    const INTEGERS: u64 = 4_503_599_627_370_496f64.to_bits();
    let uniform = 2.0 - f64::from_bits(ONE | bits >> 12);
    // uniform = 2^power · m, with m between √½ and √2.
    let shifted = uniform.to_bits().wrapping_add(ONE - SQRT_HALF);
    let power = f64::from_bits(INTEGERS | shifted >> 52) - (f64::from_bits(INTEGERS) + 1023.0);
    let m = f64::from_bits((shifted & (u64::MAX >> 12)).wrapping_add(SQRT_HALF));
    let s = (m - 1.0) / (m + 1.0);
    let s2 = s * s;
    let s4 = s * s * (s * s);
    // ln m = 2 artanh s = s · series.
    let series =
        (2.0 + s2 * (2.0 / 3.0)) + s4 * ((2.0 / 5.0 + s2 * (2.0 / 7.0)) + s4 * (2.0 / 9.0 + s2 * (2.0 / 11.0)));
    -(power * std::f64::consts::LN_2 + s * series)
}

/// For each element of a row, a time on either side of it along the first axis.
#[derive(Clone, Copy)]
pub struct Beside<'a> {
    pub below: &'a [f64],
    pub above: &'a [f64],
}

/// Writes each element's next time, and returns how many advanced: those no later than both `limits`. The variates are
/// indexed under `key` from `first`.
#[multiversion(targets("x86_64+avx512f+avx512bw+avx512dq+avx512vl", "x86_64+avx2"))]
pub fn advance(next: &mut [f64], times: &[f64], limits: Beside, key: u64, first: u64) -> u64 {
    let length = next.len();
    let times = &times[..length];
    let below = &limits.below[..length];
    let above = &limits.above[..length];
    let mut advanced = 0u64;
    for at in 0..length {
        let free = (times[at] <= below[at]) & (times[at] <= above[at]);
        let increment = variate(indexed(key, first.wrapping_add(at as u64)));
        // The mask leaves the increment or +0, with no branch.
        next[at] = times[at] + f64::from_bits(increment.to_bits() & u64::from(free).wrapping_neg());
        advanced = advanced.wrapping_add(u64::from(free));
    }
    advanced
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variate_is_the_logarithm() {
        for bits in (0..100_000).map(|index| indexed(1, index)).chain([0, u64::MAX]) {
            let uniform = 1.0 - (bits >> 12) as f64 / (1u64 << 52) as f64;
            assert!((variate(bits) + uniform.ln()).abs() < 3e-11 && variate(bits) >= 0.0, "{bits}");
        }
    }
}
