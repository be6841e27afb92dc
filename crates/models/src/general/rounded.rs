//! Classes for a model whose sites can have too many different total rates to list.
//!
//! A total is rounded up to a number with four significant bits, so by under an eighth. The excess is the rate of a null
//! move. Each true move keeps its own rate, so the dynamics are exact.

use std::ops::RangeInclusive;

use parkmc_core::model::{Class, Rates};

/// The bits of a float that rounding removes.
const DROPPED_BITS: u32 = f64::MANTISSA_DIGITS - 4;
/// Any slower total is rounded up to this.
const LEAST_RATE: f64 = 1e-100;

#[derive(Clone, Copy, Debug)]
pub struct RoundedRates {
    /// The kept bits of the slowest class, and of the fastest.
    slowest: u64,
    fastest: u64,
}

/// Positive floats sort as their bits do, and a carry runs on into the exponent.
#[inline(always)]
fn kept_bits(rate: f64) -> u64 {
    rate.to_bits().div_ceil(1 << DROPPED_BITS)
}

impl RoundedRates {
    /// The classes for totals in a range. They are added to `rates`, which must have none yet.
    pub fn new(totals: RangeInclusive<f64>, rates: &mut Rates) -> Self {
        let fastest = kept_bits(totals.end().max(LEAST_RATE));
        let slowest = kept_bits(totals.start().max(LEAST_RATE)).min(fastest);
        for bits in slowest..=fastest {
            rates.class_of(f64::from_bits(bits << DROPPED_BITS));
        }
        Self { slowest, fastest }
    }

    #[inline(always)]
    pub fn class(self, total: f64) -> Class {
        if total == 0.0 {
            return Class::IDLE;
        }
        Class((self.bits_within_range(total) - self.slowest + 1) as u16)
    }

    /// The rate of the total's class.
    #[inline(always)]
    pub fn round_up(self, total: f64) -> f64 {
        f64::from_bits(self.bits_within_range(total) << DROPPED_BITS)
    }

    /// A sum in another order can pass the end of the range by a rounding.
    #[inline(always)]
    fn bits_within_range(self, total: f64) -> u64 {
        kept_bits(total).max(self.slowest).min(self.fastest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_is_at_least_its_total_and_under_an_eighth_more() {
        let mut rates = Rates::default();
        let rounded = RoundedRates::new(1e-20..=1e20, &mut rates);
        for step in -2000..=2000 {
            let total = 10f64.powf(f64::from(step) / 100.0).min(1e20);
            let rate = rates.rate(rounded.class(total));
            assert_eq!(rate, rounded.round_up(total));
            assert!(total <= rate && rate < 1.125 * total, "{total} became {rate}");
        }
        assert_eq!(rounded.round_up(13.0), 13.0);
        assert_eq!(rounded.class(0.0), Class::IDLE);
    }
}
