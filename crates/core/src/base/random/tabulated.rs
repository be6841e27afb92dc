//! Poisson counts from tables, for where one is needed every few dozen attempts.

use std::sync::LazyLock;

use super::{Bits, Exponential};

/// A mean is split into leaps, a number of steps, a number of units and a fraction.
const STEP: u64 = 16;
const STEPS_PER_LEAP: u64 = 8;
/// A table has 2 to this power counts. A greater count has a chance below 10⁻¹⁹.
const STEP_TABLE_BITS: u32 = 8;
const UNIT_TABLE_BITS: u32 = 6;

/// One column of Walker's alias method: the chance of keeping its own count, in the high bits, and the other count.
#[derive(Clone, Copy)]
struct Column(u64);

impl Column {
    const ALIAS: u64 = (1 << STEP_TABLE_BITS) - 1;

    fn new(chance_of_keeping: f64, alias: usize) -> Self {
        Self(super::threshold(chance_of_keeping) & !Self::ALIAS | alias as u64)
    }
}

struct AliasTable {
    columns: Vec<Column>,
    bits: u32,
}

impl AliasTable {
    /// The table of a Poisson distribution, by Vose's construction.
    fn new(mean: u64, bits: u32) -> Self {
        let length = 1 << bits;
        let mut heights = vec![libm::exp(-(mean as f64)) * length as f64; length];
        for count in 1..length {
            heights[count] = heights[count - 1] * mean as f64 / count as f64;
        }
        let mut columns: Vec<Column> = (0..length).map(|count| Column::new(1.0, count)).collect();
        let (mut short, mut tall): (Vec<usize>, Vec<usize>) = (0..length).partition(|&count| heights[count] < 1.0);
        // The shortest go first, so that what rounding leaves over at the end is a nearly full column.
        short.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
        let mut filled = 0;
        while let (Some(&count), Some(&donor)) = (short.get(filled), tall.last()) {
            columns[count] = Column::new(heights[count], donor);
            heights[donor] -= 1.0 - heights[count];
            if heights[donor] < 1.0 {
                short.extend(tall.pop());
            }
            filled += 1;
        }
        Self { columns, bits }
    }

    #[inline(always)]
    fn sample(&self, random_bits: u64) -> u64 {
        let count = random_bits >> (64 - self.bits);
        let Column(column) = self.columns[count as usize];
        let is_kept = (random_bits << self.bits) < (column & !Column::ALIAS);
        std::hint::select_unpredictable(is_kept, count, column & Column::ALIAS)
    }
}

struct Tables {
    by_steps: Vec<AliasTable>,
    by_units: Vec<AliasTable>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    by_steps: (0..=STEPS_PER_LEAP).map(|steps| AliasTable::new(steps * STEP, STEP_TABLE_BITS)).collect(),
    by_units: (0..STEP).map(|units| AliasTable::new(units, UNIT_TABLE_BITS)).collect(),
});

/// Poisson counts, as sums of tabulated ones. A count costs about four draws, and one more for each 128 of its mean.
#[derive(Clone, Copy)]
pub struct TabulatedPoisson {
    tables: &'static Tables,
    exponential: Exponential,
}

impl Default for TabulatedPoisson {
    fn default() -> Self {
        Self { tables: &TABLES, exponential: Exponential::default() }
    }
}

impl TabulatedPoisson {
    /// One count of this mean.
    #[inline(always)]
    pub fn sample(self, mean: f64, source: &mut impl Bits) -> u64 {
        let whole = mean as i64;
        let mut count = self.exponential.arrivals_within(mean - whole as f64, source);
        let units = whole as u64 % STEP;
        let steps = whole as u64 / STEP;
        count += self.tables.by_units[units as usize].sample(source.bits());
        count += self.tables.by_steps[(steps % STEPS_PER_LEAP) as usize].sample(source.bits());
        for _ in 0..steps / STEPS_PER_LEAP {
            count += self.tables.by_steps[STEPS_PER_LEAP as usize].sample(source.bits());
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Stream;

    fn chance(count: usize, mean: f64) -> f64 {
        let log_power = if count == 0 { 0.0 } else { count as f64 * libm::log(mean) };
        libm::exp(log_power - mean - libm::lgamma(count as f64 + 1.0))
    }

    #[test]
    fn each_table_holds_its_distribution() {
        let by_steps = TABLES.by_steps.iter().zip((0..).step_by(STEP as usize));
        for (table, mean) in by_steps.chain(TABLES.by_units.iter().zip(0..)) {
            let mut chances = vec![0.0; table.columns.len()];
            for (count, column) in table.columns.iter().enumerate() {
                let keeping = (column.0 & !Column::ALIAS) as f64 / 2f64.powi(64);
                chances[count] += keeping / table.columns.len() as f64;
                chances[(column.0 & Column::ALIAS) as usize] += (1.0 - keeping) / table.columns.len() as f64;
            }
            for (count, found) in chances.into_iter().enumerate() {
                assert!((found - chance(count, f64::from(mean))).abs() < 1e-13, "{count} at a mean of {mean}");
            }
        }
    }

    #[test]
    fn counts_follow_the_distribution() {
        const DRAWS: f64 = 400_000.0;
        let mut stream = Stream::new(1);
        for mean in [0.3, 1.0, 15.9, 63.4, 128.0, 777.7] {
            let mut histogram = vec![0.0; 2000];
            for _ in 0..DRAWS as u32 {
                histogram[TabulatedPoisson::default().sample(mean, &mut stream) as usize] += 1.0;
            }
            for (count, found) in histogram.into_iter().enumerate() {
                let expected = DRAWS * chance(count, mean);
                assert!((found - expected).abs() < 5.0 * expected.sqrt() + 3.0, "{count} at a mean of {mean}");
            }
        }
    }
}
