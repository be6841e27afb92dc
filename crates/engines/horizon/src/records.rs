//! What is kept of the steady state beside the samples: the second half of the run counts as steady.

use std::f64::consts::TAU;

use parkmc_core::base::Archive;
use parkmc_core::engine::Array;

/// Slopes are binned from −`SLOPE_RANGE` to +`SLOPE_RANGE`, with bins centred on its whole numbers and their quarters.
const SLOPE_RANGE: f64 = 4.0;
const SLOPE_BIN: f64 = 0.25;
const SLOPE_BINS: usize = 33;
const LAGS: usize = 9;
const MODES_PER_DECADE: f64 = 8.0;
/// The horizon's shape is recorded at this many of the steady samples at most.
pub const MOST_SHAPES: usize = 200;
pub const PIECE: usize = 200;

/// Sums over the recorded shapes of a ring.
#[derive(Debug)]
pub struct Shapes {
    length: u32,
    modes: Vec<u32>,
    count: u64,
    powers: Vec<f64>,
    /// By the slopes below and above an element.
    slope_pairs: Vec<f64>,
    /// Of the slope times the one 0, 1, 2 … elements on, within a domain, and how many such products there were.
    slope_products: Vec<f64>,
    /// By the slope below an element, where the one above is out of range. The pairs alone would miss these.
    unpaired_slopes: Vec<f64>,
}

impl Shapes {
    pub fn new(length: u32) -> Self {
        let spaced = (0..).map(|step| libm::exp10(f64::from(step) / MODES_PER_DECADE).round() as u32);
        let mut modes: Vec<u32> = spaced.take_while(|&mode| mode <= length / 2).collect();
        modes.dedup();
        Self {
            length,
            count: 0,
            powers: vec![0.0; modes.len()],
            modes,
            slope_pairs: vec![0.0; SLOPE_BINS * SLOPE_BINS],
            slope_products: vec![0.0; 2 * LAGS],
            unpaired_slopes: vec![0.0; SLOPE_BINS],
        }
    }

    /// The sums over one domain, whose first element is `first`; they add up over domains.
    pub fn of_domain(&self, first: u32, times: &[f64], [below, above]: [&[f64]; 2]) -> Vec<f64> {
        let (slopes, mut sums): (Vec<f64>, _) =
            (times.iter().zip(above).map(|(time, above)| above - time).collect(), Vec::new());
        // The slopes' transform has no large mean to cancel, and gives the times' own.
        for &mode in &self.modes {
            let phase = |element: u32| {
                libm::sincos(
                    TAU * (u64::from(mode) * u64::from(element) % u64::from(self.length)) as f64
                        / f64::from(self.length),
                )
            };
            let turn = phase(1);
            let mut at = phase(first);
            let mut sum = [0.0; 2];
            for slope in &slopes {
                sum = [sum[0] + slope * at.1, sum[1] + slope * at.0];
                at = (at.0 * turn.1 + at.1 * turn.0, at.1 * turn.1 - at.0 * turn.0);
            }
            sums.extend(sum);
        }
        let bin = |slope: f64| {
            Some(((slope + SLOPE_RANGE) / SLOPE_BIN).round()).filter(|bin| (0.0..SLOPE_BINS as f64).contains(bin))
        };
        let mut pairs = vec![0.0; SLOPE_BINS * SLOPE_BINS];
        let mut unpaired = vec![0.0; SLOPE_BINS];
        for ((time, below), &slope) in times.iter().zip(below).zip(&slopes) {
            match (bin(time - below), bin(slope)) {
                (Some(row), Some(column)) => pairs[row as usize * SLOPE_BINS + column as usize] += 1.0,
                (Some(row), None) => unpaired[row as usize] += 1.0,
                (None, _) => {}
            }
        }
        sums.extend(pairs);
        for later in (0..LAGS).map(|lag| &slopes[lag.min(slopes.len())..]) {
            sums.extend([slopes.iter().zip(later).map(|(a, b)| a * b).sum::<f64>(), later.len() as f64]);
        }
        sums.extend(unpaired);
        sums
    }

    /// Adds one shape, from the sum of all domains' sums.
    pub fn add(&mut self, sums: &[f64]) {
        let (transform, rest) = sums.split_at(2 * self.modes.len());
        self.count += 1;
        self.powers
            .iter_mut()
            .zip(transform.chunks(2))
            .for_each(|(power, parts)| *power += parts[0] * parts[0] + parts[1] * parts[1]);
        let counts = self.slope_pairs.iter_mut().chain(&mut self.slope_products).chain(&mut self.unpaired_slopes);
        counts.zip(rest).for_each(|(sum, part)| *sum += part);
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.count);
        [&mut self.powers, &mut self.slope_pairs, &mut self.slope_products]
            .into_iter()
            .for_each(|sums| archive.slice(sums));
    }

    /// What version 1 of the checkpoints lacks.
    pub fn persist_unpaired(&mut self, archive: &mut Archive) {
        archive.slice(&mut self.unpaired_slopes);
    }

    pub fn arrays(&self) -> Vec<Array> {
        let elements = self.count as f64 * f64::from(self.length);
        let slope_at = |bin: usize| bin as f64 * SLOPE_BIN - SLOPE_RANGE;
        let factor = |(&mode, power): (&u32, &f64)| {
            let k = TAU * f64::from(mode) / f64::from(self.length);
            [k, 0.0, power / elements / (2.0 * libm::sin(k / 2.0)).powi(2)]
        };
        let pair = |(at, count): (usize, &f64)| {
            [slope_at(at / SLOPE_BINS), slope_at(at % SLOPE_BINS), count / elements / SLOPE_BIN.powi(2)]
        };
        let slope = |(bin, row): (usize, &[f64])| {
            [slope_at(bin), 0.0, (row.iter().sum::<f64>() + self.unpaired_slopes[bin]) / elements / SLOPE_BIN]
        };
        let variance = self.slope_products[0] / self.slope_products[1];
        let correlation = |(lag, sums): (usize, &[f64])| [lag as f64, 0.0, sums[0] / sums[1].max(1.0) / variance];
        vec![
            Array { name: "structure_factor", points: self.modes.iter().zip(&self.powers).map(factor).collect() },
            Array { name: "slope_pairs", points: self.slope_pairs.iter().enumerate().map(pair).collect() },
            Array {
                name: "slope_distribution",
                points: self.slope_pairs.chunks(SLOPE_BINS).enumerate().map(slope).collect(),
            },
            Array {
                name: "slope_correlation",
                points: self.slope_products.chunks(2).enumerate().map(correlation).collect(),
            },
        ]
    }
}

/// The density of the values in `bins` of this `width` from `start` on, against (value − `centre`)/`unit`.
fn density(values: &[f64], (start, width, bins): (f64, f64, u32), centre: f64, unit: f64) -> Vec<[f64; 3]> {
    let point = |bin: u32| {
        let low = start + f64::from(bin) * width;
        let count = values.iter().filter(|value| (low..low + width).contains(value)).count();
        [(low + width / 2.0 - centre) / unit, 0.0, count as f64 / values.len() as f64 * unit / width]
    };
    (0..bins).map(point).collect()
}

/// The distributions of the steady samples' free elements, in standard deviations, and of their w²/⟨w²⟩.
pub fn distributions(free: &[f64], widths: &[f64]) -> Vec<Array> {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let centre = mean(free);
    let width = mean(widths);
    let deviation = mean(&free.iter().map(|count| (count - centre).powi(2)).collect::<Vec<_>>()).sqrt();
    // Counts are whole numbers, so each bin must hold equally many of those.
    let bin = (deviation / 3.0).ceil();
    let arrays = [
        ("utilization_distribution", density(free, ((centre - 10.5 * bin).round() + 0.5, bin, 21), centre, deviation)),
        ("width_distribution", density(widths, (0.0, width / 8.0, 32), 0.0, width)),
    ];
    let defined = arrays.into_iter().filter(|(_, points)| points.as_flattened().iter().all(|value| value.is_finite()));
    defined.map(|(name, points)| Array { name, points }).collect()
}
