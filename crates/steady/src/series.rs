//! One quantity in the batches of a run: where its transient ends, its mean, and an error that allows for correlation.

use parkmc_results::steady::BLOCKS;

use crate::averaged::Averaged;
use crate::sums::Sums;

/// Means that differ by less than this share are equal but for rounding.
const ROUNDING: f64 = 1e-10;
const LEAST_SHARE_OF_VARIANCE: f64 = 0.25;
/// The two halves of a steady series differ by less than so many errors.
const MOST_ERRORS_BETWEEN_HALVES: f64 = 3.5;

/// A batch's part in a mean, which is the sum of the amounts over that of the weights.
#[derive(Clone, Copy, Debug)]
struct Part {
    amount: f64,
    weight: f64,
}

#[derive(Clone, Debug)]
pub struct Series(Vec<Part>);

#[derive(Clone, Copy, Debug)]
pub struct Summary {
    pub mean: f64,
    /// NaN from fewer than two batches.
    pub error: f64,
    /// The independent values that it is worth. It is infinite if the series is constant.
    pub independent: f64,
}

fn mean(parts: &[Part]) -> f64 {
    let amount: f64 = parts.iter().map(|part| part.amount).sum();
    if amount == 0.0 { 0.0 } else { amount / parts.iter().map(|part| part.weight).sum::<f64>() }
}

/// What each batch adds to the error of the mean.
fn residuals(parts: &[Part]) -> Vec<f64> {
    let mean = mean(parts);
    let weight: f64 = parts.iter().map(|part| part.weight).sum();
    let residual = |part: &Part| {
        let excess = part.amount - mean * part.weight;
        if excess.abs() <= ROUNDING * part.amount.abs() { 0.0 } else { excess / weight }
    };
    parts.iter().map(residual).collect()
}

fn sum_of_squares(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(|value| value * value).sum()
}

/// The covariances are added up in pairs of lags, until a pair is no longer positive: Geyer's initial positive sequence.
fn summary(parts: &[Part]) -> Summary {
    let mean = mean(parts);
    let count = parts.len();
    if count < 2 {
        return Summary { mean, error: f64::NAN, independent: 0.0 };
    }
    let residuals = residuals(parts);
    let covariance = |lag: usize| residuals.iter().zip(&residuals[lag..]).map(|(a, b)| a * b).sum::<f64>();
    let uncorrelated = covariance(0);
    if uncorrelated == 0.0 {
        return Summary { mean, error: 0.0, independent: f64::INFINITY };
    }
    let pairs: Vec<f64> = (0..count / 2)
        .map(|pair| covariance(2 * pair) + covariance(2 * pair + 1))
        .take_while(|&sum| sum > 0.0)
        .collect();
    // What a surface takes up in one batch it gives back in the next. That lessens the error, as far as it is beyond doubt.
    let sure_correlation = covariance(1) / uncorrelated + 2.0 / (count as f64).sqrt();
    let least_variance = uncorrelated * (1.0 + 2.0 * sure_correlation).clamp(LEAST_SHARE_OF_VARIANCE, 1.0);
    let variance = (2.0 * pairs.iter().sum::<f64>() - uncorrelated).max(least_variance);
    // Each lag takes a degree of freedom. That makes the variance too small, and Student's t larger, by like shares.
    let lags = (4 * pairs.len().max(1) - 1).min(count / 2);
    let error = variance.sqrt() * count as f64 / (count - lags) as f64;
    let weight: f64 = parts.iter().map(|part| part.weight).sum();
    let equal_batches = 1.0 / sum_of_squares(parts.iter().map(|part| part.weight / weight));
    // A rare event is known only as well as the batches that have one.
    let with_amounts = parts.iter().filter(|part| part.amount != 0.0).count() as f64;
    Summary { mean, error, independent: (equal_batches * (uncorrelated / variance).min(1.0)).min(with_amounts) }
}

impl Series {
    pub fn of(quantity: &Averaged, batches: &[Sums]) -> Self {
        let part = |sums: &Sums| Part { amount: quantity.numerator(sums), weight: quantity.denominator(sums) };
        Self(batches.iter().map(part).collect())
    }

    pub fn summary(&self) -> Summary {
        summary(&self.0)
    }

    /// The batches to drop, at most half: those that leave the least marginal standard error.
    pub fn transient(&self) -> usize {
        let marginal = |&dropped: &usize| sum_of_squares(residuals(&self.0[dropped..]));
        (0..=self.0.len() / 2).min_by(|a, b| marginal(a).total_cmp(&marginal(b))).unwrap_or(0)
    }

    pub fn halves_differ(&self) -> bool {
        let (first, second) = self.0.split_at(self.0.len() / 2);
        let [first, second] = [first, second].map(summary);
        let error = sum_of_squares([first.error, second.error]).sqrt().max(ROUNDING * first.mean.abs());
        (first.mean - second.mean).abs() > MOST_ERRORS_BETWEEN_HALVES * error
    }

    /// How far it has moved if it has only ever risen, or only ever fallen, from one of so many parts to the next. Else 0.
    pub fn one_way_change(&self, parts: usize) -> f64 {
        let chunks = self.0.chunks(self.0.len().div_ceil(parts).max(1));
        let means: Vec<f64> = chunks.filter(|chunk| chunk.iter().any(|part| part.weight > 0.0)).map(mean).collect();
        let [first, .., last] = means[..] else { return 0.0 };
        let direction = (last - first).signum();
        let goes_on = |pair: &[f64]| direction * (pair[1] - pair[0]) >= -ROUNDING * pair[0].abs();
        if means.windows(2).all(goes_on) { (last - first).abs() } else { 0.0 }
    }

    /// The residuals of equal blocks, scaled so that their squares add up to that of the error.
    pub fn deviations(&self, error: f64) -> [f64; BLOCKS] {
        let mut blocks = [0.0; BLOCKS];
        for (nth, residual) in residuals(&self.0).into_iter().enumerate() {
            blocks[nth * BLOCKS / self.0.len()] += residual;
        }
        let size = sum_of_squares(blocks).sqrt();
        if size > 0.0 {
            return blocks.map(|block| block * error / size);
        }
        blocks[0] = error;
        blocks
    }
}

#[cfg(test)]
mod tests {
    use parkmc_core::base::random::{derive, unit};

    use super::*;

    fn of_values(values: impl Iterator<Item = f64>) -> Series {
        Series(values.map(|amount| Part { amount, weight: 1.0 }).collect())
    }

    /// Each value keeps a share of the last. The mean is 0.
    fn correlated(seed: u64, share: f64) -> impl Iterator<Item = f64> {
        let next = move |last: &mut f64, nth| {
            *last = share * *last + unit(derive(seed, nth)) - 0.5;
            Some(*last)
        };
        (0..).scan(0.0, next).skip(50)
    }

    #[test]
    fn two_errors_hold_the_mean_of_correlated_batches() {
        for share in [0.0, 0.6] {
            let summaries = (0..1000).map(|seed| of_values(correlated(seed, share).take(96)).summary());
            let held = summaries.filter(|found| found.mean.abs() < 2.0 * found.error).count();
            assert!((930..990).contains(&held), "{held} of 1000 at {share}");
        }
    }

    #[test]
    fn a_transient_is_dropped_and_a_trend_is_seen() {
        let decaying = correlated(1, 0.0).zip(0..100).map(|(noise, nth)| noise + 20.0 * 0.7f64.powi(nth));
        assert!((8..25).contains(&of_values(decaying).transient()));
        let rising = of_values(correlated(1, 0.0).zip(0..100).map(|(noise, nth)| noise + 0.05 * f64::from(nth)));
        assert!(rising.one_way_change(4) > 3.0 && rising.summary().independent < 6.0);
    }
}
