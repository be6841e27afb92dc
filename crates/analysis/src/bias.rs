//! The difference between a parallel engine's mean and the serial one, and what can be said of it.

use parkmc_results::Run;

use crate::Verdict;
use crate::stats::{self, Mean};

/// Whether the runs share their seeds, replica by replica.
pub(crate) fn are_paired(parallel: &[Run], serial: &[Run]) -> bool {
    parallel.iter().zip(serial).all(|(ours, theirs)| ours.seed == theirs.seed)
}

/// The mean of `parallel` minus that of `serial`, each with one value for each replica. Runs that share their seeds
/// are not independent, and are compared pair by pair.
pub(crate) fn difference(parallel: (&[Run], &[f64]), serial: (&[Run], &[f64])) -> Mean {
    if are_paired(parallel.0, serial.0) {
        return Mean::of(&parallel.1.iter().zip(serial.1).map(|(ours, theirs)| ours - theirs).collect::<Vec<_>>());
    }
    Mean::of(parallel.1).minus(Mean::of(serial.1))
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
        let (size, half_width) = (difference.value.abs(), difference.error * difference.critical(1.0 - confidence));
        let verdict = if size + half_width <= margin {
            Verdict::Equivalent
        } else if size - half_width > margin {
            Verdict::Biased
        } else {
            Verdict::Undecided
        };
        let gap = (size - margin).abs();
        let replica_factor =
            (verdict == Verdict::Undecided).then(|| replica_factor(difference, gap, confidence)).flatten();
        Self {
            difference,
            interval: [difference.value - half_width, difference.value + half_width],
            verdict,
            replica_factor,
        }
    }
}

/// More replicas shrink the error, and Student's t with it.
fn replica_factor(difference: Mean, gap: f64, confidence: f64) -> Option<f64> {
    let needed = |factor: f64| {
        let critical = Mean { freedom: difference.freedom * factor, ..difference }.critical(1.0 - confidence);
        ((critical + stats::normal_quantile(0.8)) * difference.error / gap).powi(2)
    };
    let mut factor = Some(needed(f64::INFINITY)).filter(|factor| factor.is_finite())?.max(1.0);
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
