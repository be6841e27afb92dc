use parkmc_core::base::memory::{Table, table};
use parkmc_core::base::random::Bits;
use parkmc_core::model::replace_rate;
use parkmc_core::select::Picker;
use parkmc_core::select::sums::{scan, sum_of_eight};
use wide::f64x8;

const BIN: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
struct Line([f64; BIN]);

/// Rates under levels of sums in bins of one cache line.
#[derive(Clone, Debug)]
pub struct CacheLines {
    /// The rates, then the sums of their lines, and so on to a single line.
    levels: Vec<Table<Line>>,
    total: f64,
}

impl CacheLines {
    /// `items` items of rate zero.
    pub fn new(items: usize) -> Self {
        let mut lines = items.max(1).div_ceil(BIN);
        let mut levels = vec![table(Line::default(), lines)];
        while lines > 1 {
            lines = lines.div_ceil(BIN);
            levels.push(table(Line::default(), lines));
        }
        Self { levels, total: 0.0 }
    }
}

impl Line {
    /// As [`scan`], with one vector comparison in place of its branches.
    #[inline(always)]
    fn search(&self, target: f64) -> (usize, f64) {
        let mut passed = [0.0; BIN + 1];
        for (index, weight) in self.0.iter().enumerate() {
            passed[index + 1] = passed[index] + weight;
        }
        let [_, ends @ ..] = passed;
        let beyond_target = f64x8::from_array(ends).simd_gt(f64x8::splat(target)).to_bitmask();
        match beyond_target.trailing_zeros() as usize {
            index @ 0..BIN => (index, target - passed[index]),
            _ => scan(self.0.into_iter(), target),
        }
    }
}

impl Picker for CacheLines {
    type Rate = f64;
    type Undo = (u32, f64);

    #[inline]
    fn set(&mut self, item: u32, rate: f64) -> Option<(u32, f64)> {
        let mut index = item as usize;
        let mut before = self.levels[0][index / BIN].0[index % BIN];
        let before = replace_rate(&mut before, rate)?;
        let mut sum = rate;
        for level in &mut self.levels {
            let line = &mut level[index / BIN].0;
            let lane = index % BIN;
            // The siblings are read before the store, and their sums are ready when `sum` is. The order of additions
            // is that of `sum_of_eight` for every lane, so a sum depends on the rates and not on which changed last.
            let sibling = |flip: usize| line[lane ^ flip];
            let single = sibling(4);
            let pair = sibling(2) + sibling(6);
            let quartet = (sibling(1) + sibling(5)) + (sibling(3) + sibling(7));
            line[lane] = sum;
            sum = ((sum + single) + pair) + quartet;
            debug_assert_eq!(sum, sum_of_eight(line));
            index /= BIN;
        }
        self.total = sum;
        Some((item, before))
    }

    fn undo(&mut self, (item, rate): (u32, f64)) {
        self.set(item, rate);
    }

    #[inline]
    fn total(&mut self) -> f64 {
        self.total
    }

    #[inline]
    fn find(&self, mut target: f64, _: &mut impl Bits) -> u32 {
        let mut index = 0;
        for level in self.levels.iter().rev() {
            let (within, rest) = level[index].search(target);
            target = rest;
            index = index * BIN + within;
        }
        index as u32
    }
}
