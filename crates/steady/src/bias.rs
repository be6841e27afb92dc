//! The bias of rescaling, from runs at separations a factor of four apart.
//!
//! A slowed step adds a resistance in proportion to 1/S. So each difference between two rungs is a quarter of the one below,
//! and all those still to come add up to a third of the last. Where three rungs show a slower fall, that is used instead.

use crate::averaged::Averaged;
use crate::series::Summary;
use crate::survey::{Subject, Survey};

/// From one rung's separation to the next.
pub const RATIO: f64 = 4.0;
/// A bias counts as within the precision only if it is so by this many errors.
const ERRORS_OF_MARGIN: f64 = 2.0;
/// A difference is real beyond this many errors. For the many steps' rates, more are needed.
const ERRORS_OF_A_DIFFERENCE: f64 = 3.0;
const ERRORS_OF_A_GROWING_RATE: f64 = 4.5;
/// A rate that grows this much from one rung to the next is still limited by the slowed steps.
const GROWTH: f64 = 2.5;
/// Differences that fall more slowly than this give no estimate to rely on.
const SLOWEST_FALL: f64 = 0.75;

/// Means that differ by this share of the larger need not be steady for that to be clear.
const GROSS_DIFFERENCE: f64 = 0.3;

/// Whether a named mean of one rung is far from that of another.
pub fn differ_grossly(lower: &Survey<'_>, upper: &Survey<'_>) -> bool {
    lower.named.iter().zip(&upper.named).any(|(&lower, &upper)| {
        let larger = lower.mean.abs().max(upper.mean.abs());
        Difference::between(lower, upper).beyond(ERRORS_OF_MARGIN) > GROSS_DIFFERENCE * larger
    })
}

/// In the order in which one observable's overrules another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Within,
    /// The errors are too wide to tell.
    Open,
    /// Only a greater separation can help.
    TooLarge,
}

#[derive(Clone, Copy)]
struct Difference {
    value: f64,
    error: f64,
}

impl Difference {
    fn between(lower: Summary, upper: Summary) -> Self {
        Self { value: upper.mean - lower.mean, error: (lower.error * lower.error + upper.error * upper.error).sqrt() }
    }

    /// Its size, less so many errors.
    fn beyond(self, errors: f64) -> f64 {
        self.value.abs() - errors * self.error
    }
}

/// Two steady rungs, with the one below them if there is one.
pub struct Comparison<'a> {
    pub below: Option<&'a Survey<'a>>,
    pub lower: &'a Survey<'a>,
    pub upper: &'a Survey<'a>,
    /// Whether the bias is wanted for the lower one.
    pub is_of_the_lower: bool,
}

impl Comparison<'_> {
    fn last(&self, quantity: &Averaged) -> Difference {
        Difference::between(self.lower.summary(quantity), self.upper.summary(quantity))
    }

    fn earlier(&self, quantity: &Averaged) -> Option<Difference> {
        self.below.map(|below| Difference::between(below.summary(quantity), self.lower.summary(quantity)))
    }

    /// The ratio of each difference to the one before it.
    fn fall(&self, quantity: &Averaged) -> f64 {
        let Some(below) = self.below else { return 1.0 / RATIO };
        let [lowest, middle, highest] = [below, self.lower, self.upper].map(|survey| survey.summary(quantity));
        let last = Difference::between(middle, highest);
        // Two differences that are each within their errors can add up to one that is not.
        let is_real = |difference: Difference| difference.beyond(ERRORS_OF_A_DIFFERENCE) > 0.0;
        if !is_real(last) && !is_real(Difference::between(lowest, highest)) {
            return 1.0 / RATIO;
        }
        (last.value / (middle.mean - lowest.mean)).abs().clamp(1.0 / RATIO, SLOWEST_FALL)
    }

    /// The bias, over the last difference.
    fn multiplier(&self, quantity: &Averaged) -> f64 {
        let fall = self.fall(quantity);
        let to_come = if self.upper.is_exact() { 0.0 } else { fall / (1.0 - fall) };
        to_come + f64::from(self.is_of_the_lower)
    }

    /// The mean, less that of an exact run.
    pub fn bias(&self, quantity: &Averaged) -> f64 {
        0.0 - self.multiplier(quantity) * self.last(quantity).value
    }

    fn verdict_on(&self, quantity: &Averaged, precision: f64) -> Verdict {
        let reported = if self.is_of_the_lower { self.lower } else { self.upper };
        let allowed = precision * quantity.mean(&reported.total).abs();
        let last = self.last(quantity);
        let multiplier = self.multiplier(quantity);
        // Two rungs can agree by chance, at a turning point, after a large difference.
        let foretold = self.earlier(quantity).map_or(0.0, |earlier| earlier.beyond(ERRORS_OF_MARGIN) / RATIO);
        let is_real = last.beyond(ERRORS_OF_A_DIFFERENCE) > 0.0;
        if foretold / (RATIO - 1.0) > allowed {
            Verdict::TooLarge
        } else if self.fall(quantity) == SLOWEST_FALL {
            if is_real { Verdict::TooLarge } else { Verdict::Open }
        } else if multiplier * last.beyond(-ERRORS_OF_MARGIN) <= allowed {
            Verdict::Within
        } else if is_real && multiplier * last.value.abs() > allowed / 2.0 {
            Verdict::TooLarge
        } else {
            Verdict::Open
        }
    }

    /// Where rare species must meet, a reaction's rate grows in proportion to the separation. However small it still is,
    /// nothing says where that will end.
    fn has_a_growing_rate(&self, subject: &Subject<'_>) -> bool {
        let is_growing = |net: &Averaged| {
            let has_grown = net.mean(&self.upper.total).abs() > GROWTH * net.mean(&self.lower.total).abs();
            has_grown && self.last(net).beyond(ERRORS_OF_A_GROWING_RATE) > 0.0
        };
        let steps = Averaged::of_steps(subject.properties, &self.upper.total, self.upper.has_a_fast_cycle);
        !self.upper.is_exact() && steps.iter().any(|step| is_growing(&step.net))
    }

    pub fn verdict(&self, subject: &Subject<'_>) -> Verdict {
        if self.has_a_growing_rate(subject) {
            return Verdict::TooLarge;
        }
        let verdict_on = |&named: &usize| self.verdict_on(subject.quantity(named), subject.goal.precision);
        subject.goal.named.iter().map(verdict_on).max().unwrap_or(Verdict::Within)
    }
}
