//! `bins`: the sites' rates in bins of 16. A pick scans the bins' sums, and then one bin.

use parkmc::base::random::Bits;
use parkmc::domain::{SelectorEntry, SelectorKind, System, SystemBuilder};
use parkmc::lattice::Patch;
use parkmc::model::{Model, Rates, replace_rate};
use parkmc::select::sums::{scan, sum};
use parkmc::select::{Direct, Picker, Seeds};
use parkmc::settings::{Kind, Settings};

const BIN: usize = 16;

/// The table of rates.
pub struct Bins {
    rates: Vec<f64>,
    sums: Vec<f64>,
}

/// A site's rate before a change.
#[derive(Clone, Copy)]
pub struct Before {
    site: u32,
    rate: f64,
}

/// The selector for a patch. [`Direct`] adds the clock.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> Direct<Bins> {
    let bins = patch.sites().div_ceil(BIN);
    Direct::new(Bins { rates: vec![0.0; bins * BIN], sums: vec![0.0; bins] }, patch, rates, seeds)
}

impl SelectorEntry for Bins {
    const KIND: SelectorKind = SelectorKind::new(Kind::new("bins", "rates in bins of 16", &[]));

    fn system<M: Model>(model: M, _: &Settings) -> Box<dyn System> {
        SystemBuilder::new(model, selector).with_band_domains().build()
    }
}

impl Bins {
    fn bin(&self, bin: usize) -> &[f64] {
        &self.rates[bin * BIN..][..BIN]
    }

    /// Adding the difference instead would let rounding errors build up, and an undo would not restore the sum.
    fn sum_again(&mut self, site: u32) {
        let bin = site as usize / BIN;
        self.sums[bin] = sum(self.bin(bin));
    }
}

impl Picker for Bins {
    type Rate = f64;
    type Undo = Before;

    fn set(&mut self, site: u32, rate: f64) -> Option<Before> {
        let before = replace_rate(&mut self.rates[site as usize], rate)?;
        self.sum_again(site);
        Some(Before { site, rate: before })
    }

    fn undo(&mut self, before: Before) {
        self.set(before.site, before.rate);
    }

    fn total(&mut self) -> f64 {
        sum(&self.sums)
    }

    fn find(&self, target: f64, _: &mut impl Bits) -> u32 {
        let (bin, rest) = scan(self.sums.iter().copied(), target);
        let (within, _) = scan(self.bin(bin).iter().copied(), rest);
        (bin * BIN + within) as u32
    }
}
