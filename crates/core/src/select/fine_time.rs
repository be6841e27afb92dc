//! Times that tell apart events which come within a rounding of each other.

use super::{Stamp, later};
use crate::base::random::Keyed;

/// Once a rate times the time exceeds this, a mean wait is only some thousands of roundings long.
const FAST: f64 = (1u64 << 40) as f64;
/// A longer wait, in roundings, ends on a whole one. That leaves the fraction's digits to the shortest waits.
const LONGEST_FINE_WAIT: f64 = 4096.0;
/// A mean wait must span this many steps of the fraction. Two waits then seldom end on the same step.
const LEAST_STEPS_PER_WAIT: f64 = 4096.0;
/// A fraction under 1 takes 30 bits as an `f32`. They lead a stamp's tie-break.
const PLACE_BITS: u32 = 34;
const PLACE_MASK: u64 = (1 << PLACE_BITS) - 1;

/// Below 2⁻¹¹⁰ an `f32` soon runs out of range. Its codes there hold the leading bits of an `f64` instead.
const LEAST_F32_CODE: u32 = (127 - 110) << 23;
const DROPPED_F64_BITS: u32 = 35;

/// The code of a fraction. Codes sort as their fractions do.
fn code_of(fraction: f64) -> u32 {
    let code = (fraction as f32).to_bits();
    if code >= LEAST_F32_CODE { code } else { (fraction.to_bits() >> DROPPED_F64_BITS) as u32 }
}

#[inline(always)]
fn fraction_of(code: u32) -> f64 {
    if code >= LEAST_F32_CODE {
        f32::from_bits(code).into()
    } else {
        f64::from_bits(u64::from(code) << DROPPED_F64_BITS)
    }
}

/// A time, and a fraction of the gap from it to the next `f64`.
///
/// A process at a rate of 10²⁰ follows its cause within a rounding of the time. The fraction still lets it race others
/// by its true wait. It is zero for all slower events.
///
/// An event with a fraction can start a far faster process still, whose wait is *unresolved*: the fraction has no digits
/// left for it. The whole lattice then halts after that event, and goes on from the next `f64`, where the fraction is
/// zero. Each clock that was due in between is drawn again from there. Waits have no memory, so every race keeps its odds,
/// through any number of tiers of rates, and the time gains less than a rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FineTime {
    /// The time, rounded down.
    pub time: f64,
    /// The fraction, in a code that sorts as it does: the bits of an `f32`, unless it is under 2⁻¹¹⁰.
    pub fraction: u32,
}

impl FineTime {
    /// A time with no fraction.
    #[inline(always)]
    pub const fn new(time: f64) -> Self {
        Self { time, fraction: 0 }
    }

    /// Whether the waits of a process with this mean wait need the fraction by now.
    #[inline(always)]
    pub fn is_needed_for(self, mean_wait: f64) -> bool {
        self.time > FAST * mean_wait
    }

    /// As [`Self::is_needed_for`], given the rate in place of the mean wait.
    #[inline(always)]
    pub(crate) fn is_needed_at_rate(self, rate: f64) -> bool {
        self.time * rate > FAST
    }

    /// Whether waits of this mean, begun at this time, would be unresolved.
    #[doc(hidden)]
    #[cold]
    pub fn cannot_resolve(self, mean_wait: f64) -> bool {
        let step = fraction_of(self.fraction + 1) - fraction_of(self.fraction);
        self.fraction != 0 && mean_wait / self.gap() < LEAST_STEPS_PER_WAIT * step
    }

    /// The end of a wait whose mean is `mean_wait`. It is never the time itself.
    #[inline(always)]
    pub fn after(self, wait: f64, mean_wait: f64) -> Self {
        if self.is_needed_for(mean_wait) { self.after_a_short(wait) } else { Self::new(later(self.time, wait)) }
    }

    /// As [`Self::after`], given the rate in place of the mean wait.
    #[inline(always)]
    pub fn after_at_rate(self, wait: f64, rate: f64) -> Self {
        if self.is_needed_at_rate(rate) { self.after_a_short(wait) } else { Self::new(later(self.time, wait)) }
    }

    #[cold]
    fn after_a_short(self, wait: f64) -> Self {
        let gap = self.gap();
        let roundings = fraction_of(self.fraction) + wait / gap;
        if roundings > LONGEST_FINE_WAIT {
            return Self::new(self.time + wait);
        }
        let whole = roundings.floor();
        let time = self.time + whole * gap;
        let mut fraction = code_of(roundings - whole);
        if time == self.time {
            fraction = fraction.max(self.fraction + 1);
        }
        if fraction < 1f32.to_bits() { Self { time, fraction } } else { Self::new(time.next_up()) }
    }

    fn gap(self) -> f64 {
        self.time.next_up() - self.time
    }

    /// The wait from `now` to this time, which a clock at this rate has set.
    #[inline(always)]
    pub fn since(self, now: Self, rate: f64) -> f64 {
        let whole = self.time - now.time;
        if now.time * rate <= FAST && self.fraction == 0 {
            return whole;
        }
        let part = |moment: Self| fraction_of(moment.fraction) * moment.gap();
        (whole + part(self) - part(now)).max(0.0)
    }

    /// The earliest `f64` that is not before it.
    #[inline(always)]
    pub fn rounded_up(self) -> f64 {
        if self.fraction == 0 { self.time } else { self.time.next_up() }
    }

    /// The stamp of an event at this time. Among equal times the lower `place` comes first; it must be under 2³⁴.
    #[inline(always)]
    pub fn stamp(self, place: u64) -> Stamp {
        Stamp::new(self.time, u64::from(self.fraction) << PLACE_BITS | place)
    }

    /// The draws of a place at this time.
    #[inline(always)]
    pub fn draws(self, seed: u64, place: u32) -> Keyed {
        Keyed::new(seed ^ u64::from(self.fraction).wrapping_mul(0xa076_1d64_78bd_642f), place, self.time)
    }
}

impl Stamp {
    /// The time that [`FineTime::stamp`] was given.
    #[inline(always)]
    pub fn fine_time(self) -> FineTime {
        FineTime { time: self.time(), fraction: (self.tie_break() >> PLACE_BITS) as u32 }
    }

    /// The place that [`FineTime::stamp`] was given.
    #[inline(always)]
    pub fn place(self) -> u64 {
        self.tie_break() & PLACE_MASK
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waits_within_a_rounding_add_up_and_sort() {
        let start = FineTime::new(1000.0);
        let after = |now: FineTime, wait: f64| now.after(wait, 1e-20);
        let two_steps = after(after(start, 1e-20), 2e-20);
        assert!(after(start, 2.9e-20).stamp(9) < two_steps.stamp(0));
        assert!(two_steps.stamp(9) < after(start, 3.1e-20).stamp(0));
        assert!((two_steps.since(start, 1e20) / 3e-20 - 1.0).abs() < 1e-6);
        assert!(after(two_steps, 0.0).stamp(0) > two_steps.stamp(9));
        assert_eq!(after(start, 1.5 * start.gap()), FineTime { time: 1000f64.next_up(), fraction: 0.5f32.to_bits() });
        assert_eq!(two_steps.after(0.25, 1.0), FineTime::new(1000.25));
    }

    #[test]
    fn waits_of_any_size_keep_their_order_from_a_whole_time() {
        let start = FineTime::new(1000.0);
        let waits = std::iter::successors(Some(1e-300), |wait| Some(wait * 1.001)).take_while(|&wait| wait < 1e-13);
        let ends: Vec<Stamp> = waits.map(|wait| start.after(wait, wait).stamp(0)).collect();
        assert!(ends.is_sorted_by(|earlier, later| earlier < later));
    }

    #[test]
    fn a_far_faster_tier_is_unresolved_only_after_a_fast_event() {
        let start = FineTime::new(1000.0);
        assert!(!start.cannot_resolve(1e-200));
        for mean_wait in [1e-20, 1e-200] {
            let fast_event = start.after(mean_wait, mean_wait);
            assert!(!fast_event.cannot_resolve(mean_wait / 10.0));
            assert!(fast_event.cannot_resolve(mean_wait / 1e4));
        }
    }
}
