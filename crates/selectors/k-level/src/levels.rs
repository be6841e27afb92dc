use parkmc_core::base::memory::{Table, table};
use parkmc_core::base::random::Bits;
use parkmc_core::model::replace_rate;
use parkmc_core::select::Picker;
use parkmc_core::select::sums::{scan, sum};

/// Rates under a fixed number of levels of partial sums.
#[derive(Clone, Debug)]
pub struct KLevel {
    bin: usize,
    /// The rates, then the sums of their bins, and so on to the lone total. All but that are whole bins long.
    levels: Vec<Table<f64>>,
    /// Bins of rates that have changed. They are summed afresh, which cannot drift, and once for all the changes of
    /// an event, which lie close together.
    stale: Vec<u32>,
}

impl KLevel {
    /// `items` items of rate zero, searched in `levels` steps.
    pub fn new(items: usize, levels: u32) -> Self {
        assert!(levels > 0, "there must be at least one level");
        let reaches_all = |bin: &usize| bin.checked_pow(levels).is_none_or(|reach| reach >= items);
        let bin = (1..=items).find(reaches_all).unwrap_or(1);
        let mut entries = items.max(1);
        let mut sums = Vec::new();
        for _ in 0..levels {
            sums.push(table(0.0, entries.next_multiple_of(bin)));
            entries = entries.div_ceil(bin);
        }
        sums.push(table(0.0, 1));
        Self { bin, levels: sums, stale: Vec::new() }
    }

    /// The number of entries in a bin: ⌈M^(1/K)⌉.
    pub fn bin(&self) -> usize {
        self.bin
    }

    fn resum(&mut self) {
        for level in 1..self.levels.len() {
            self.stale.dedup();
            for stale in &mut self.stale {
                let index = *stale as usize;
                self.levels[level][index] = sum(&self.levels[level - 1][index * self.bin..][..self.bin]);
                *stale /= self.bin as u32;
            }
        }
        self.stale.clear();
    }
}

impl Picker for KLevel {
    type Rate = f64;
    type Undo = (u32, f64);

    #[inline]
    fn set(&mut self, item: u32, rate: f64) -> Option<(u32, f64)> {
        let before = replace_rate(&mut self.levels[0][item as usize], rate)?;
        let bin = item / self.bin as u32;
        if !self.stale.contains(&bin) {
            // More than one event's worth: somebody is filling the table.
            if self.stale.len() == 16 {
                self.resum();
            }
            self.stale.push(bin);
        }
        Some((item, before))
    }

    fn undo(&mut self, (item, rate): (u32, f64)) {
        self.set(item, rate);
    }

    fn total(&mut self) -> f64 {
        self.resum();
        self.levels[self.levels.len() - 1][0]
    }

    #[inline]
    fn find(&self, mut target: f64, _: &mut impl Bits) -> u32 {
        let mut index = 0;
        for level in self.levels.iter().rev().skip(1) {
            let bin = &level[index * self.bin..][..self.bin];
            let (within, rest) = scan(bin.iter().copied(), target);
            target = rest;
            index = index * self.bin + within;
        }
        index as u32
    }
}
