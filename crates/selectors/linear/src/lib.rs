//! Selection by scanning every rate: O(M) a pick. It is the plainest method, and the fastest only for a few items.
//!
//! ```
//! use parkmc_core::base::random::Stream;
//! use parkmc_core::select::Picker;
//! use parkmc_selector_linear::Linear;
//!
//! let mut rates = Linear::new(3);
//! let mut stream = Stream::new(1);
//! rates.set(0, 1.0);
//! rates.set(2, 3.0);
//! let twos = (0..1000).filter(|_| rates.pick(&mut stream) == Some(2)).count();
//! assert!((700..800).contains(&twos));
//! ```

mod entry;

pub use entry::Entry;
use parkmc_core::base::random::Bits;
use parkmc_core::lattice::Patch;
use parkmc_core::model::{Rates, replace_rate};
use parkmc_core::select::sums::{scan, sum};
use parkmc_core::select::{Direct, Picker, Seeds};
use parkmc_core::settings::Kind;

/// The selector's name; it has no keys.
pub const KIND: Kind = Kind::new("linear", "a scan of all rates; O(M)", &[]);

/// The selector for a patch.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> Direct<Linear> {
    Direct::new(Linear::new(patch.sites()), patch, rates, seeds)
}

/// A plain array of rates.
#[derive(Clone, Debug)]
pub struct Linear {
    rates: Vec<f64>,
    /// Summed afresh after a change: a running total would drift.
    total: Option<f64>,
}

impl Linear {
    /// `items` items of rate zero.
    pub fn new(items: usize) -> Self {
        Self { rates: vec![0.0; items], total: None }
    }
}

impl Picker for Linear {
    type Rate = f64;
    type Undo = (u32, f64);

    #[inline]
    fn set(&mut self, item: u32, rate: f64) -> Option<(u32, f64)> {
        let before = replace_rate(&mut self.rates[item as usize], rate)?;
        self.total = None;
        Some((item, before))
    }

    fn undo(&mut self, (item, rate): (u32, f64)) {
        self.set(item, rate);
    }

    fn total(&mut self) -> f64 {
        *self.total.get_or_insert_with(|| sum(&self.rates))
    }

    #[inline]
    fn find(&self, target: f64, _: &mut impl Bits) -> u32 {
        let (item, _) = scan(self.rates.iter().copied(), target);
        item as u32
    }
}
