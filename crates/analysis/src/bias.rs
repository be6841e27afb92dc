//! The difference between a parallel engine's mean and the serial one, and what can be said of it.

use std::ops::Range;

use parkmc_results::{Results, Run};

use crate::stats::{self, Mean};
use crate::{Quantity, Verdict};

/// Welch's degrees of freedom hold far out in the tails only if both sides have as many replicas, and at least these.
const FEWEST_FOR_WELCH: usize = 8;

/// Whether the runs share their seeds, replica by replica.
pub(crate) fn are_paired(parallel: &[Run], serial: &[Run]) -> bool {
    parallel.iter().zip(serial).all(|(ours, theirs)| ours.seed == theirs.seed)
}

/// One case's runs, with a quantity's value in each.
pub(crate) struct Replicas<'a> {
    pub runs: &'a [Run],
    pub values: Vec<f64>,
    /// Given for a steady state, whose runs know their own errors.
    steady_mean: Option<Mean>,
}

impl<'a> Replicas<'a> {
    /// Each value is a mean over these samples.
    pub fn of(quantity: &Quantity, results: &'a Results, case: usize, samples: Range<usize>) -> Self {
        let steady_mean =
            results.manifest().cases[case].is_steady().then(|| quantity.mean(results, case, samples.clone()));
        Self { runs: results.runs_of(case), values: quantity.per_replica(results, case, samples), steady_mean }
    }
}

/// The mean of `parallel` minus that of `serial`. Runs that share their seeds are not independent, and are compared
/// pair by pair.
pub(crate) fn difference(parallel: &Replicas<'_>, serial: &Replicas<'_>) -> Mean {
    if let (Some(ours), Some(theirs)) = (parallel.steady_mean, serial.steady_mean) {
        return ours.minus(theirs);
    }
    if are_paired(parallel.runs, serial.runs) {
        let pairs = parallel.values.iter().zip(&serial.values);
        let differences: Vec<f64> = pairs.map(|(ours, theirs)| ours - theirs).collect();
        return Mean::of(&differences);
    }
    independent_difference(&parallel.values, &serial.values)
}

/// The difference of two independent samples' means. Where Welch's degrees of freedom would raise false alarms, it has
/// those of the smaller sample, which are safe at any spreads (Hsu).
fn independent_difference(ours: &[f64], theirs: &[f64]) -> Mean {
    let welch = Mean::of(ours).minus(Mean::of(theirs));
    if ours.len() == theirs.len() && ours.len() >= FEWEST_FOR_WELCH {
        return welch;
    }
    Mean { freedom: ours.len().min(theirs.len()) as f64 - 1.0, ..welch }
}

/// The confidence that each of so many intervals needs, for all to hold at once with this one. Bonferroni's rule allows
/// for any dependence, such as a shared reference or shared draws.
pub fn confidence_of_each(confidence: f64, intervals: usize) -> f64 {
    1.0 - (1.0 - confidence) / intervals.max(1) as f64
}

/// The confidence that the nth look at growing samples needs, counted from 1, for all looks to hold with this one.
pub fn confidence_of_look(confidence: f64, look: u32) -> f64 {
    // These shares add up to 1 over any number of looks.
    let share = 1.0 / (f64::from(look) * f64::from(look + 1));
    1.0 - (1.0 - confidence) * share
}

/// A bias judged against a margin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bias {
    /// Parallel minus serial.
    pub difference: Mean,
    /// Its confidence interval.
    pub interval: [f64; 2],
    /// *Equivalent* if the interval lies within ± the margin, *biased* if wholly beyond it, else *undecided*.
    pub verdict: Verdict,
    /// If it is undecided: by what factor the replicas must grow to decide it four times in five, were the
    /// difference found the true one.
    pub replica_factor: Option<f64>,
}

impl Bias {
    /// Judges a difference with this `confidence`, such as 0.95.
    pub fn judge(difference: Mean, margin: f64, confidence: f64) -> Self {
        let size = difference.value.abs();
        let half_width = difference.error * difference.critical(1.0 - confidence);
        let verdict = if size + half_width <= margin {
            Verdict::Equivalent
        } else if size - half_width > margin {
            Verdict::Biased
        } else {
            Verdict::Undecided
        };
        let gap = (size - margin).abs();
        let replica_factor =
            if verdict == Verdict::Undecided { replica_factor(difference, gap, confidence) } else { None };
        Self {
            difference,
            interval: [difference.value - half_width, difference.value + half_width],
            verdict,
            replica_factor,
        }
    }
}

/// The bias of one observable in one case.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ObservableBias {
    /// The observable, or the formula.
    pub observable: String,
    /// Its bias, judged at the level that the whole check needs.
    pub bias: Bias,
    /// Its mean in the serial case.
    pub serial_mean: f64,
    /// In the observable's own units.
    pub margin: f64,
    /// σ_b, from the spreads of single runs.
    pub spread: f64,
    /// If it is undecided: about the replicas that would decide it.
    pub replicas_needed: Option<f64>,
}

impl ObservableBias {
    /// By how many standard errors it lies beyond the margin; negative within it.
    fn excess(&self) -> f64 {
        let Mean { value, error, .. } = self.bias.difference;
        let excess = (value.abs() - self.margin) / error;
        if excess.is_nan() { f64::NEG_INFINITY } else { excess }
    }
}

/// Of one case's biases, the one that decides its verdict. One biased observable makes a case biased, and it takes all to
/// make it equivalent. So that is the one furthest beyond its margin, or nearest to it.
pub fn deciding(biases: &[ObservableBias]) -> Option<&ObservableBias> {
    let by_severity = |a: &&ObservableBias, b: &&ObservableBias| {
        severity(a.bias.verdict).cmp(&severity(b.bias.verdict)).then(a.excess().total_cmp(&b.excess()))
    };
    // Of equal ones, the first.
    biases.iter().rev().max_by(by_severity)
}

/// It rises from *equivalent* to *biased*.
pub(crate) fn severity(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Equivalent => 0,
        Verdict::Biased => 2,
        _ => 1,
    }
}

/// More replicas shrink the error, and Student's t with it.
fn replica_factor(difference: Mean, gap: f64, confidence: f64) -> Option<f64> {
    let needed = |factor: f64| {
        let critical = Mean { freedom: difference.freedom * factor, ..difference }.critical(1.0 - confidence);
        ((critical + stats::normal_quantile(0.8)) * difference.error / gap).powi(2)
    };
    // The normal law asks for the fewest, so the search starts there.
    let least = needed(f64::INFINITY);
    if !least.is_finite() {
        return None;
    }
    let mut factor = least.max(1.0);
    while needed(factor) > 1.01 * factor {
        factor *= 1.02;
    }
    Some(factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_decides() {
        let verdict = |value, error| Bias::judge(Mean { value, error, freedom: 1e6 }, 1.0, 0.95).verdict;
        assert_eq!(verdict(0.5, 0.25), Verdict::Equivalent);
        assert_eq!(verdict(0.5, 0.26), Verdict::Undecided);
        assert_eq!(verdict(-1.5, 0.25), Verdict::Biased);
        assert_eq!(verdict(-1.5, 0.26), Verdict::Undecided);
        assert_eq!(verdict(0.0, f64::NAN), Verdict::Undecided);
    }

    #[test]
    fn the_replicas_asked_for_do_decide() {
        let found = Mean { value: 0.5, error: 1.0, freedom: 1e6 };
        let factor = Bias::judge(found, 1.0, 0.95).replica_factor.unwrap();
        assert_eq!(Bias::judge(Mean { error: factor.sqrt().recip(), ..found }, 1.0, 0.95).verdict, Verdict::Equivalent);
        assert!((factor - (2.0 * (1.960 + 0.842f64)).powi(2)).abs() < 0.05);
        // From two replicas t is 12.7, but it is 2.04 at the 32 times as many that are needed.
        let from_two = Bias::judge(Mean { freedom: 1.0, ..found }, 1.0, 0.95).replica_factor.unwrap();
        assert!((32.0..34.0).contains(&from_two), "{from_two}");
    }
}
