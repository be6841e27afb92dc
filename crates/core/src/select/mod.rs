//! Which site fires next, and when.
//!
//! A [`Selector`] is told each site's rate class, and answers with a time and a [`Firing`]. Most selectors are the
//! direct method: one clock at the total rate, and a table that picks a site in proportion to its rate. For those,
//! write only the table, as a [`Picker`], and wrap it in [`Direct`]:
//!
//! ```
//! use parkmc_core::base::random::Bits;
//! use parkmc_core::lattice::{Lattice, Patch};
//! use parkmc_core::model::Rates;
//! use parkmc_core::select::{Direct, Firing, Picker, Seeds, Selector, Unlogged, sums};
//!
//! struct Scan(Vec<f64>);
//!
//! #[derive(Clone, Copy)]
//! struct Before {
//!     item: u32,
//!     rate: f64,
//! }
//!
//! impl Picker for Scan {
//!     type Rate = f64;
//!     type Undo = Before;
//!
//!     fn set(&mut self, item: u32, rate: f64) -> Option<Before> {
//!         let before = std::mem::replace(&mut self.0[item as usize], rate);
//!         (before != rate).then_some(Before { item, rate: before })
//!     }
//!
//!     fn undo(&mut self, before: Before) {
//!         self.0[before.item as usize] = before.rate;
//!     }
//!
//!     fn total(&mut self) -> f64 {
//!         sums::sum(&self.0)
//!     }
//!
//!     fn find(&self, target: f64, _: &mut impl Bits) -> u32 {
//!         let (item, _) = sums::scan(self.0.iter().copied(), target);
//!         item as u32
//!     }
//! }
//!
//! let patch = Patch::whole(Lattice::new(&[8])?);
//! let mut rates = Rates::default();
//! let mobile = rates.class_of(2.0);
//! let mut selector = Direct::new(Scan(vec![0.0; 8]), &patch, &rates, Seeds { run: 1, domain: 0 });
//! selector.set(5, mobile, 0.0, &mut Unlogged);
//! selector.restart(0.0);
//! assert!(matches!(selector.fire(|_| mobile, &mut Unlogged), Firing::Move(5, _)));
//! # Ok::<(), parkmc_core::settings::SettingError>(())
//! ```
//!
//! Every change can be undone through a [`Log`], which is how exact parallel engines roll back. A [`Stamp`] puts the
//! events of all domains in one order.

mod attempts;
mod direct;
mod fine_time;
mod selector;
mod stamp;
pub mod sums;

pub use attempts::Attempts;
pub use direct::{Direct, PickRate, Picker};
pub use fine_time::FineTime;
pub use selector::{Draws, Firing, Log, Races, Redrawing, Seeds, Selector, SiteClocks, Unlogged};
pub use stamp::{Stamp, later};
