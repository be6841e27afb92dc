use std::sync::LazyLock;

use super::{Bits, unit};

const LAYERS: usize = 256;
/// Where the tail starts, and the area of each layer, for 256 layers under e⁻ˣ (Marsaglia and Tsang, 2000).
const TAIL: f64 = 7.697_117_470_131_05;
const LAYER_AREA: f64 = 3.949_659_822_581_557e-3;

#[derive(Debug)]
struct Ziggurat {
    widths: [f64; LAYERS + 1],
    heights: [f64; LAYERS + 1],
}

static ZIGGURAT: LazyLock<Ziggurat> = LazyLock::new(|| {
    let mut widths = [0.0; LAYERS + 1];
    widths[0] = LAYER_AREA / libm::exp(-TAIL);
    widths[1] = TAIL;
    for layer in 1..LAYERS - 1 {
        widths[layer + 1] = -libm::log(LAYER_AREA / widths[layer] + libm::exp(-widths[layer]));
    }
    Ziggurat { widths, heights: widths.map(|width| libm::exp(-width)) }
});

/// Exponential variates of mean 1, by the ziggurat method: 98% cost one draw and one multiplication.
#[derive(Clone, Copy, Debug)]
pub struct Exponential(&'static Ziggurat);

impl Default for Exponential {
    fn default() -> Self {
        Self(&ZIGGURAT)
    }
}

impl Exponential {
    /// One variate.
    #[inline(always)]
    pub fn sample(self, source: &mut impl Bits) -> f64 {
        loop {
            let bits = source.bits();
            let layer = bits as usize % LAYERS;
            let x = unit(bits) * self.0.widths[layer];
            if x < self.0.widths[layer + 1] {
                return x;
            }
            if let Some(x) = self.beyond_the_rectangle(layer, x, source.uniform()) {
                return x;
            }
        }
    }

    /// The arrivals of a unit-rate process within a time, at the cost of a variate each.
    #[inline(always)]
    pub(super) fn arrivals_within(self, mut time: f64, source: &mut impl Bits) -> u64 {
        let mut count = 0;
        loop {
            time -= self.sample(source);
            if time < 0.0 {
                return count;
            }
            count += 1;
        }
    }

    #[cold]
    fn beyond_the_rectangle(self, layer: usize, x: f64, uniform: f64) -> Option<f64> {
        if layer == 0 {
            return Some(TAIL - libm::log(1.0 - uniform));
        }
        let low = self.0.heights[layer];
        let high = self.0.heights[layer + 1];
        (low + uniform * (high - low) < libm::exp(-x)).then_some(x)
    }
}

/// A normal variate, by Marsaglia's polar method.
fn normal(source: &mut impl Bits) -> f64 {
    loop {
        let x = 2.0 * source.uniform() - 1.0;
        let y = 2.0 * source.uniform() - 1.0;
        let square = x * x + y * y;
        if square > 0.0 && square < 1.0 {
            return x * (-2.0 * libm::log(square) / square).sqrt();
        }
    }
}

/// A Gamma variate of scale 1 and this `shape` ≥ 1, by Marsaglia and Tsang's method.
pub fn gamma(shape: f64, source: &mut impl Bits) -> f64 {
    assert!(shape >= 1.0, "the shape of a Gamma variate must be at least 1, not {shape}");
    let centre = shape - 1.0 / 3.0;
    loop {
        let x = normal(source);
        let root = 1.0 + x / (9.0 * centre).sqrt();
        let cube = root * root * root;
        if cube > 0.0 && libm::log(1.0 - source.uniform()) < 0.5 * x * x + centre * (1.0 - cube + libm::log(cube)) {
            return centre * cube;
        }
    }
}

/// A Poisson count of this mean: the arrivals of a unit-rate process up to time `mean`.
pub fn poisson(mut mean: f64, source: &mut impl Bits) -> u64 {
    let mut count = 0;
    // The time of the nth arrival is a Gamma variate. Leap by 40 standard deviations fewer than are expected: the
    // chance of passing the end is below 10⁻³⁰⁰, and the cost is the same for any mean.
    while mean > 2000.0 {
        let leap = (mean - 40.0 * mean.sqrt()).floor();
        mean -= gamma(leap, source);
        count += leap as u64;
    }
    count + Exponential::default().arrivals_within(mean, source)
}

/// How many of so many trials succeed, each with this `chance`.
pub fn binomial(mut trials: u64, mut chance: f64, source: &mut impl Bits) -> u64 {
    let mut count = 0;
    // The middle one of many uniform variates is a Beta variate, and settles all those on one side of it.
    while trials > 64 {
        let rank = trials / 2 + 1;
        let rest = trials - trials / 2;
        let below = gamma(rank as f64, source);
        let above = gamma(rest as f64, source);
        let middle = below / (below + above);
        if middle < chance {
            count += rank;
            trials = rest - 1;
            chance = (chance - middle) / (1.0 - middle);
        } else {
            trials = rank - 1;
            chance /= middle;
        }
    }
    count + (0..trials).filter(|_| source.uniform() < chance).count() as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Stream;

    #[test]
    fn binomial_counts_have_their_mean_and_variance() {
        const DRAWS: u32 = 100_000;
        let mut stream = Stream::new(1);
        for (trials, chance) in [(7, 0.3), (65, 0.9), (1000, 0.01), (1 << 40, 0.4)] {
            let mean = trials as f64 * chance;
            let variance = trials as f64 * chance * (1.0 - chance);
            let scores = (0..DRAWS).map(|_| (binomial(trials, chance, &mut stream) as f64 - mean) / variance.sqrt());
            let mut sum = 0.0;
            let mut squares = 0.0;
            for score in scores {
                sum += score;
                squares += score * score;
            }
            let root = f64::from(DRAWS).sqrt();
            assert!(sum.abs() < 5.0 * root && (squares - f64::from(DRAWS)).abs() < 7.5 * root, "{trials}, {chance}");
        }
    }
}
