//! Summing and searching runs of weights, for selectors.

/// The index of the weight that `target` falls in, and how far into it. If rounding has left the target beyond the
/// last weight, it is the last one above zero; a weight of zero is never the answer unless all are.
#[inline(always)]
pub fn scan(weights: impl Iterator<Item = f64> + Clone, target: f64) -> (usize, f64) {
    let mut passed = 0.0;
    for (index, weight) in weights.clone().enumerate() {
        if target < passed + weight {
            return (index, target - passed);
        }
        passed += weight;
    }
    last_above_zero(weights)
}

#[cold]
fn last_above_zero(weights: impl Iterator<Item = f64>) -> (usize, f64) {
    weights.enumerate().filter(|&(_, weight)| weight > 0.0).last().unwrap_or_default()
}

/// The sum of the weights, in a fixed order that vector instructions can follow.
#[inline]
pub fn sum(weights: &[f64]) -> f64 {
    let (groups, rest) = weights.as_chunks::<8>();
    let rest = rest.iter().fold(0.0, |sum, weight| sum + weight);
    if groups.is_empty() {
        return rest;
    }
    let lanes = groups.iter().fold([0.0; 8], |lanes, group| std::array::from_fn(|lane| lanes[lane] + group[lane]));
    sum_of_eight(&lanes) + rest
}

/// The sum of eight weights, three additions deep.
#[inline(always)]
pub fn sum_of_eight([a, b, c, d, e, f, g, h]: &[f64; 8]) -> f64 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}
