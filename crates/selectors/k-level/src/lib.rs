//! Selection from levels of partial sums (Blue, Beichl and Sullivan, NISTIR 5489, 1994).
//!
//! [`KLevel`] has K levels with bins of ⌈M^(1/K)⌉; K = 2 is Maksym's binning. [`CacheLines`] has as many levels as
//! bins of eight need, so that each level costs one cache line and no unpredictable branch.
//!
//! ```
//! use parkmc_core::base::random::Stream;
//! use parkmc_core::select::Picker;
//! use parkmc_selector_k_level::CacheLines;
//!
//! let mut rates = CacheLines::new(3);
//! let mut stream = Stream::new(1);
//! rates.set(0, 1.0);
//! rates.set(2, 3.0);
//! let twos = (0..1000).filter(|_| rates.pick(&mut stream) == Some(2)).count();
//! assert!((700..800).contains(&twos));
//! ```

mod cache_lines;
mod entry;
mod levels;

pub use cache_lines::CacheLines;
pub use levels::KLevel;

pub use entry::Entry;
use parkmc_core::lattice::Patch;
use parkmc_core::model::Rates;
use parkmc_core::select::{Direct, Seeds};
use parkmc_core::settings::{Key, Kind, Label, Settings, Shape};

/// The selector's name and keys.
pub const KIND: Kind = Kind::new(
    "k-level",
    "K levels of partial sums; O(K M^(1/K))",
    &[Key::new("levels", Shape::Whole { least: 1, most: 32 }, "K; left out, bins are one cache line")
        .optional()
        .labelled(Label::new("levels", "K"))],
);

/// The K that the settings ask for, if any.
pub fn levels_in(settings: &Settings) -> Option<u32> {
    settings.optional_number("levels").map(|levels| levels as u32)
}

/// What makes the selector with K `levels` for a patch.
pub fn selector_with(levels: u32) -> impl Fn(&Patch, &Rates, Seeds) -> Direct<KLevel> {
    move |patch, rates, seeds| Direct::new(KLevel::new(patch.sites(), levels), patch, rates, seeds)
}

/// The selector with bins of a cache line for a patch.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> Direct<CacheLines> {
    Direct::new(CacheLines::new(patch.sites()), patch, rates, seeds)
}
