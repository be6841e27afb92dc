//! Means of independent values, and their differences.

use statrs::distribution::{ContinuousCDF, FisherSnedecor, Normal, StudentsT};

/// The arithmetic mean; NaN of nothing.
pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The unbiased variance; NaN of fewer than two values.
pub fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    if values.len() < 2 { f64::NAN } else { squares / (values.len() - 1) as f64 }
}

/// How many times the variance of `ours` is that of `theirs`, if a ratio so high has under this `chance` for normal
/// values of equal variance.
pub fn excess_variance(ours: &[f64], theirs: &[f64], chance: f64) -> Option<f64> {
    let ratio = variance(ours) / variance(theirs);
    if !ratio.is_finite() {
        return None;
    }
    let law = FisherSnedecor::new(ours.len() as f64 - 1.0, theirs.len() as f64 - 1.0).ok()?;
    (law.sf(ratio) < chance).then_some(ratio)
}

/// The middle value; NaN of nothing.
pub fn median(values: &[f64]) -> f64 {
    if values.is_empty() {
        return f64::NAN;
    }
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let lower = sorted[(sorted.len() - 1) / 2];
    let upper = sorted[sorted.len() / 2];
    lower.midpoint(upper)
}

/// The value that a standard normal variate stays below with this probability.
pub fn normal_quantile(probability: f64) -> f64 {
    Normal::standard().inverse_cdf(probability)
}

/// A mean, or a difference of means, with Student's t as the law of its error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mean {
    /// The value.
    pub value: f64,
    /// Its standard error; NaN if there is one value only.
    pub error: f64,
    /// The degrees of freedom of that error.
    pub freedom: f64,
}

impl Mean {
    /// The mean of independent values.
    pub fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        Self { value: mean(values), error: (variance(values) / count).sqrt(), freedom: count - 1.0 }
    }

    /// A value that is known exactly.
    pub fn exact(value: f64) -> Self {
        Self { value, error: 0.0, freedom: f64::INFINITY }
    }

    /// The difference from an independent mean, with Welch and Satterthwaite's degrees of freedom.
    pub fn minus(self, other: Self) -> Self {
        let ours = self.error.powi(2);
        let theirs = other.error.powi(2);
        let freedom = (ours + theirs).powi(2) / (ours.powi(2) / self.freedom + theirs.powi(2) / other.freedom);
        // Two errors of zero give 0/0.
        let freedom = if freedom.is_nan() { self.freedom.min(other.freedom) } else { freedom };
        Self { value: self.value - other.value, error: (ours + theirs).sqrt(), freedom }
    }

    /// How many standard errors the value strays beyond, either way, with probability `chance`.
    pub fn critical(self, chance: f64) -> f64 {
        match StudentsT::new(0.0, 1.0, self.freedom) {
            // The library's t loses its accuracy long after it has become the normal law.
            _ if self.freedom > 1e5 => normal_quantile(1.0 - chance / 2.0),
            Ok(law) => law.inverse_cdf(1.0 - chance / 2.0),
            Err(_) => f64::NAN,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn welch_matches_a_worked_example() {
        let difference = Mean::of(&[1.0, 2.0, 3.0, 4.0]).minus(Mean::of(&[2.0, 4.0, 6.0]));
        // Variances of the means: 5/12 and 4/3.
        assert_eq!(difference.value, -1.5);
        assert!((difference.error - 1.75f64.sqrt()).abs() < 1e-12);
        assert!((difference.freedom - 3.0625 / (25.0 / 432.0 + 8.0 / 9.0)).abs() < 1e-12);
    }

    #[test]
    fn a_variance_is_in_excess_beyond_the_tables_value_of_f() {
        // With 4 and 4 degrees of freedom, F exceeds 6.39 one time in 20.
        let values = [-2.0, -1.0, 0.0, 1.0, 2.0];
        let excess = |ratio: f64| excess_variance(&values.map(|value| value * ratio.sqrt()), &values, 0.05);
        assert_eq!(excess(6.3), None);
        assert!((excess(6.5).unwrap() - 6.5).abs() < 1e-12);
        assert_eq!(excess_variance(&values, &[1.0, 1.0], 0.05), None);
    }

    #[test]
    fn critical_values_are_those_of_the_tables() {
        let critical = |freedom, chance| Mean { value: 0.0, error: 1.0, freedom }.critical(chance);
        assert!((critical(10.0, 0.05) - 2.228).abs() < 1e-3);
        assert!((critical(5.0, 0.001) - 6.869).abs() < 1e-3);
        assert!((critical(9e4, 0.001) - 3.291).abs() < 1e-3);
        assert!((critical(f64::INFINITY, 0.05) - 1.960).abs() < 1e-3);
    }
}
