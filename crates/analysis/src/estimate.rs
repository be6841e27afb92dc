use parkmc_core::base::random::{Bits, Stream};

use crate::stats;

/// Resamples behind each error. They leave the error itself uncertain by 5%.
const DRAWS: usize = 200;

/// A value with its standard error, which follows it through any formula, fit or extremum.
///
/// It carries what the value would have been in each of a fixed set of bootstrap resamples of the replicas. Values
/// from the same replicas share their resamples, so correlations (between times, or between cases on the same keyed
/// draws) are kept.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    value: f64,
    error: f64,
    /// Empty if the value is the same in all.
    draws: Vec<f64>,
}

impl Estimate {
    /// A value with no error.
    pub fn exact(value: f64) -> Self {
        Self { value, error: 0.0, draws: Vec::new() }
    }

    /// A value with what it is in each resample.
    pub(crate) fn drawn(value: f64, error: f64, draw: impl Fn(usize) -> f64) -> Self {
        Self { value, error, draws: (0..DRAWS).map(draw).collect() }
    }

    /// The value.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Its standard error; NaN if that is unknown, as it is from one replica.
    pub fn error(&self) -> f64 {
        self.error
    }

    fn draw(&self, draw: usize) -> f64 {
        self.draws.get(draw).copied().unwrap_or(self.value)
    }

    /// A function of several estimates.
    pub fn combine(parts: &[&Self], mut function: impl FnMut(&[f64]) -> f64) -> Self {
        Self::combine_many(parts, |values| vec![function(values)]).remove(0)
    }

    /// Several functions of several estimates, computed together.
    pub fn combine_many(parts: &[&Self], mut functions: impl FnMut(&[f64]) -> Vec<f64>) -> Vec<Self> {
        let mut inputs: Vec<f64> = parts.iter().map(|part| part.value).collect();
        let mut outputs: Vec<Self> = functions(&inputs).into_iter().map(Self::exact).collect();
        if parts.iter().any(|part| !part.draws.is_empty()) {
            for draw in 0..DRAWS {
                for (input, part) in inputs.iter_mut().zip(parts) {
                    *input = part.draw(draw);
                }
                for (output, value) in outputs.iter_mut().zip(functions(&inputs)) {
                    output.draws.push(value);
                }
            }
        }
        let unknown = parts.iter().any(|part| part.error.is_nan());
        for output in &mut outputs {
            output.error = if unknown { f64::NAN } else { spread(&output.draws) };
        }
        outputs
    }

    /// The estimate with an error of at least `least`. What is added is independent of all else under another `seed`.
    pub(crate) fn widened(mut self, least: f64, seed: u64) -> Self {
        let known = spread(&self.draws);
        if least > known {
            let added = (least.powi(2) - known.powi(2)).sqrt();
            let mut stream = Stream::new(seed);
            let mut noise = || if stream.below(2) == 0 { added } else { -added };
            self.draws = (0..DRAWS).map(|draw| self.draw(draw) + noise()).collect();
            self.error = least;
        }
        self
    }
}

/// The standard deviation of the draws that gave a value; NaN if a tenth gave none.
fn spread(draws: &[f64]) -> f64 {
    if draws.is_empty() {
        return 0.0;
    }
    let finite: Vec<f64> = draws.iter().copied().filter(|draw| draw.is_finite()).collect();
    if 10 * finite.len() < 9 * draws.len() {
        return f64::NAN;
    }
    // Rounding in the mean would give equal draws a small spread.
    if finite.iter().all(|&draw| draw == finite[0]) {
        return 0.0;
    }
    stats::variance(&finite).sqrt()
}

/// The bootstrap resamples of one case's replicas.
#[derive(Clone, Debug)]
pub(crate) struct Resamples {
    /// For each resample, the replicas that it takes.
    picks: Vec<Vec<u32>>,
}

impl Resamples {
    /// Each takes one replica fewer than there are, which makes the variance of a mean unbiased.
    pub fn new(replicas: usize, seed: u64) -> Self {
        let mut stream = Stream::new(seed);
        let mut picks = Vec::with_capacity(DRAWS);
        for _ in 0..DRAWS {
            picks.push((1..replicas).map(|_| stream.below(replicas as u32)).collect());
        }
        Self { picks }
    }

    /// A statistic of one value for each replica.
    pub fn estimate(&self, values: &[f64], statistic: fn(&[f64]) -> f64) -> Estimate {
        let mut estimate = Estimate { value: statistic(values), error: f64::NAN, draws: Vec::new() };
        let replicas = self.picks[0].len() + 1;
        if values.len() > 1 && values.len() == replicas {
            for picks in &self.picks {
                let resampled: Vec<f64> = picks.iter().map(|&pick| values[pick as usize]).collect();
                estimate.draws.push(statistic(&resampled));
            }
            estimate.error = spread(&estimate.draws);
        }
        estimate
    }

    /// Their mean, whose standard error needs no resampling.
    pub fn mean(&self, values: &[f64]) -> Estimate {
        if values.len() > 1 && values.iter().all(|&value| value == values[0]) {
            return Estimate::exact(values[0]);
        }
        Estimate { error: stats::Mean::of(values).error, ..self.estimate(values, stats::mean) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn errors_add_in_quadrature_unless_the_replicas_are_shared() {
        let values: Vec<f64> = (0..50).map(|replica| f64::from(replica % 7)).collect();
        let first = Resamples::new(50, 1).mean(&values);
        let second = Resamples::new(50, 2).mean(&values);
        let difference = |a, b| Estimate::combine(&[a, b], |pair| pair[0] - pair[1]).error();
        assert_eq!(difference(&first, &first), 0.0);
        assert!((difference(&first, &second) / first.error() / 2f64.sqrt() - 1.0).abs() < 0.15);
    }

    #[test]
    fn one_replica_leaves_the_error_unknown() {
        let lone = Resamples::new(1, 1).mean(&[2.0]);
        assert!(Estimate::combine(&[&lone, &Estimate::exact(1.0)], |pair| pair[0] + pair[1]).error().is_nan());
    }
}
