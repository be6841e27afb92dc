//! What is kept of the steady state beside the samples: the second half of the run counts as steady.

use std::f64::consts::TAU;

use parkmc_core::base::Archive;
use parkmc_core::engine::Array;

use crate::step::Beside;

/// Slopes are binned from −`SLOPE_RANGE` to +`SLOPE_RANGE`, with bins centred on its whole numbers and their quarters.
const SLOPE_RANGE: f64 = 4.0;
const SLOPE_BIN: f64 = 0.25;
const SLOPE_BINS: usize = 33;
const LAGS: usize = 9;
const MODES_PER_DECADE: f64 = 8.0;
/// The horizon's shape is recorded at this many of the steady samples at most.
pub const MOST_SHAPES: usize = 200;
/// The elements in the piece of the horizon that is kept as a picture.
pub const PIECE: usize = 200;

/// A complex number of modulus 1.
#[derive(Clone, Copy)]
struct Phase {
    sin: f64,
    cos: f64,
}

impl Phase {
    fn times(self, other: Self) -> Self {
        Self { sin: self.sin * other.cos + self.cos * other.sin, cos: self.cos * other.cos - self.sin * other.sin }
    }
}

/// The bin of a slope, unless it is out of range.
fn slope_bin(slope: f64) -> Option<usize> {
    let bin = ((slope + SLOPE_RANGE) / SLOPE_BIN).round();
    (0.0..SLOPE_BINS as f64).contains(&bin).then_some(bin as usize)
}

/// The slope at a bin's centre.
fn slope_at(bin: usize) -> f64 {
    bin as f64 * SLOPE_BIN - SLOPE_RANGE
}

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

    /// A mode's phase at an element.
    fn phase(&self, mode: u32, element: u32) -> Phase {
        let within_period = u64::from(mode) * u64::from(element) % u64::from(self.length);
        let (sin, cos) = libm::sincos(TAU * within_period as f64 / f64::from(self.length));
        Phase { sin, cos }
    }

    /// Appends the real and the imaginary part of each mode of the slopes, which start at element `first`.
    fn push_transform(&self, first: u32, slopes: &[f64], sums: &mut Vec<f64>) {
        for &mode in &self.modes {
            let step = self.phase(mode, 1);
            let mut phase = self.phase(mode, first);
            let mut real = 0.0;
            let mut imaginary = 0.0;
            for slope in slopes {
                real += slope * phase.cos;
                imaginary += slope * phase.sin;
                phase = phase.times(step);
            }
            sums.extend([real, imaginary]);
        }
    }

    /// The sums over one domain, whose first element is `first`; they add up over domains. In order, they are the
    /// transform, the slope pairs, the slope products and the unpaired slopes.
    pub fn of_domain(&self, first: u32, times: &[f64], beside: Beside<'_>) -> Vec<f64> {
        let slopes: Vec<f64> = times.iter().zip(beside.above).map(|(time, above)| above - time).collect();
        let mut sums = Vec::new();
        // The slopes' transform has no large mean to cancel, and gives the times' own.
        self.push_transform(first, &slopes, &mut sums);

        let mut pairs = vec![0.0; SLOPE_BINS * SLOPE_BINS];
        let mut unpaired = vec![0.0; SLOPE_BINS];
        for ((time, below), &slope_above) in times.iter().zip(beside.below).zip(&slopes) {
            let Some(row) = slope_bin(time - below) else { continue };
            match slope_bin(slope_above) {
                Some(column) => pairs[row * SLOPE_BINS + column] += 1.0,
                None => unpaired[row] += 1.0,
            }
        }
        sums.extend(pairs);

        for lag in 0..LAGS {
            let lagged = &slopes[lag.min(slopes.len())..];
            let products: f64 = slopes.iter().zip(lagged).map(|(a, b)| a * b).sum();
            sums.extend([products, lagged.len() as f64]);
        }
        sums.extend(unpaired);
        sums
    }

    /// Adds one shape, from the sum of all domains' sums.
    pub fn add(&mut self, sums: &[f64]) {
        let (transform, rest) = sums.split_at(2 * self.modes.len());
        self.count += 1;
        let (amplitudes, _) = transform.as_chunks();
        for (power, [real, imaginary]) in self.powers.iter_mut().zip(amplitudes) {
            *power += real * real + imaginary * imaginary;
        }
        let totals = self.slope_pairs.iter_mut().chain(&mut self.slope_products).chain(&mut self.unpaired_slopes);
        for (total, part) in totals.zip(rest) {
            *total += part;
        }
    }

    pub fn persist(&mut self, archive: &mut Archive) {
        archive.value(&mut self.count);
        archive.slice(&mut self.powers);
        archive.slice(&mut self.slope_pairs);
        archive.slice(&mut self.slope_products);
    }

    /// What version 1 of the checkpoints lacks.
    pub fn persist_unpaired(&mut self, archive: &mut Archive) {
        archive.slice(&mut self.unpaired_slopes);
    }

    pub fn arrays(&self) -> Vec<Array> {
        vec![self.structure_factor(), self.pair_density(), self.slope_density(), self.slope_correlation()]
    }

    /// The elements of all recorded shapes.
    fn elements(&self) -> f64 {
        self.count as f64 * f64::from(self.length)
    }

    fn structure_factor(&self) -> Array {
        let mut points = Vec::new();
        for (&mode, power) in self.modes.iter().zip(&self.powers) {
            let k = TAU * f64::from(mode) / f64::from(self.length);
            // Taking slopes multiplied each mode's power by this.
            let gain = (2.0 * libm::sin(k / 2.0)).powi(2);
            points.push([k, 0.0, power / self.elements() / gain]);
        }
        Array { name: "structure_factor", points }
    }

    fn pair_density(&self) -> Array {
        let mut points = Vec::new();
        for (at, count) in self.slope_pairs.iter().enumerate() {
            let density = count / self.elements() / SLOPE_BIN.powi(2);
            points.push([slope_at(at / SLOPE_BINS), slope_at(at % SLOPE_BINS), density]);
        }
        Array { name: "slope_pairs", points }
    }

    fn slope_density(&self) -> Array {
        let mut points = Vec::new();
        for (bin, row) in self.slope_pairs.chunks(SLOPE_BINS).enumerate() {
            let count = row.iter().sum::<f64>() + self.unpaired_slopes[bin];
            points.push([slope_at(bin), 0.0, count / self.elements() / SLOPE_BIN]);
        }
        Array { name: "slope_distribution", points }
    }

    fn slope_correlation(&self) -> Array {
        let (by_lag, _) = self.slope_products.as_chunks();
        let [squares, slopes] = by_lag[0];
        let variance = squares / slopes;
        let mut points = Vec::new();
        for (lag, [products, count]) in by_lag.iter().enumerate() {
            points.push([lag as f64, 0.0, products / count.max(1.0) / variance]);
        }
        Array { name: "slope_correlation", points }
    }
}

/// The equal bins of a histogram.
struct Bins {
    start: f64,
    width: f64,
    count: u32,
}

/// The density of the values, against (value − `centre`)/`unit`.
fn density(values: &[f64], bins: Bins, centre: f64, unit: f64) -> Vec<[f64; 3]> {
    let mut points = Vec::new();
    for bin in 0..bins.count {
        let low = bins.start + f64::from(bin) * bins.width;
        let count = values.iter().filter(|value| (low..low + bins.width).contains(value)).count();
        let middle = low + bins.width / 2.0;
        let share = count as f64 / values.len() as f64;
        points.push([(middle - centre) / unit, 0.0, share * unit / bins.width]);
    }
    points
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn utilization_distribution(free: &[f64]) -> Array {
    let centre = mean(free);
    let squares: Vec<f64> = free.iter().map(|count| (count - centre).powi(2)).collect();
    let deviation = mean(&squares).sqrt();
    // Counts are whole numbers, so each bin must hold equally many of those.
    let width = (deviation / 3.0).ceil();
    let bins = Bins { start: (centre - 10.5 * width).round() + 0.5, width, count: 21 };
    Array { name: "utilization_distribution", points: density(free, bins, centre, deviation) }
}

fn width_distribution(widths: &[f64]) -> Array {
    let mean_width = mean(widths);
    let bins = Bins { start: 0.0, width: mean_width / 8.0, count: 32 };
    Array { name: "width_distribution", points: density(widths, bins, 0.0, mean_width) }
}

/// The distributions of the steady samples' free elements, in standard deviations, and of their w²/⟨w²⟩.
pub fn distributions(free: &[f64], widths: &[f64]) -> Vec<Array> {
    let mut arrays = vec![utilization_distribution(free), width_distribution(widths)];
    // One whose unit is 0 is not defined.
    arrays.retain(|array| array.points.as_flattened().iter().all(|value| value.is_finite()));
    arrays
}
