//! Selection by attempts: a uniformly chosen site, accepted with its rate over a fixed bound.
//!
//! It keeps nothing per site and has nothing to update, so it is the fastest selector where a fair share of attempts
//! succeed, as in a hot or critical Ising model. Where few do, as in growth, it is by far the slowest.
//!
//! ```
//! use parkmc_core::lattice::{Lattice, Patch};
//! use parkmc_core::model::{Class, Rates};
//! use parkmc_core::select::{Firing, Seeds, Selector, Unlogged};
//!
//! // Of three sites, only the last can fire.
//! let mut rates = Rates::default();
//! let classes = [Class::IDLE, Class::IDLE, rates.class_of(3.0)];
//! let patch = Patch::whole(Lattice::new(&[3]).unwrap());
//! let mut selector = parkmc_selector_rejection::selector(&patch, &rates, Seeds { run: 1, domain: 0 });
//! let mut now = 0.0;
//! let mut moves = 0;
//! while now < 100.0 {
//!     selector.set(2, classes[2], now, &mut Unlogged);
//!     selector.restart(now);
//!     now = selector.due().time();
//!     let firing = selector.fire(|site| classes[site as usize], &mut Unlogged);
//!     moves += u32::from(matches!(firing, Firing::Move(2, _)));
//! }
//! assert!((240..360).contains(&moves));
//! ```

mod entry;

pub use entry::Entry;
use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Counted, Exponential, poisson};
use parkmc_core::lattice::{Patch, Site};
use parkmc_core::model::{Class, Rates};
use parkmc_core::select::{Attempts, Firing, Log, Redrawing, Seeds, Selector, Stamp, later};
use parkmc_core::settings::Kind;

/// The selector's name; it has no keys.
pub const KIND: Kind = Kind::new("rejection", "a uniform site, accepted with rate/bound; O(1)/acceptance", &[]);

/// The selector for a patch.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> Rejection {
    Rejection {
        patch: patch.clone(),
        attempts: Attempts::new(rates),
        attempt_rate: rates.bound() * f64::from(patch.active().sites()),
        domain: seeds.domain as u64,
        exponential: Exponential::default(),
        stream: Counted { key: seeds.stream().bits(), next: 0 },
        due: f64::INFINITY,
    }
}

/// Attempts on the active sites of a patch.
#[derive(Clone, Debug)]
pub struct Rejection {
    patch: Patch,
    attempts: Attempts,
    attempt_rate: f64,
    domain: u64,
    exponential: Exponential,
    stream: Counted,
    due: f64,
}

impl Redrawing for Rejection {
    fn redraw_from(&mut self, now: f64) {
        self.restart(now);
    }
}

impl Selector for Rejection {
    type Mark = (Counted, f64);
    type Undo = ();

    const KEEPS_RATES: bool = false;
    const CAN_REDRAW: bool = true;

    #[inline(always)]
    fn set(&mut self, _: Site, _: Class, _: f64, _: &mut impl Log<()>) {}

    #[inline(always)]
    fn restart(&mut self, now: f64) {
        if self.attempt_rate > 0.0 {
            let wait = self.exponential.sample(&mut self.stream) / self.attempt_rate;
            self.due = later(now, wait);
        }
    }

    fn carry_on(&mut self, _: f64) {}

    fn redraw(&mut self, now: f64) {
        self.redraw_from(now);
    }

    #[inline(always)]
    fn due(&self) -> Stamp {
        Stamp::new(self.due, self.domain)
    }

    #[inline(always)]
    fn fire(&mut self, class_at: impl FnOnce(Site) -> Class, _: &mut impl Log<()>) -> Firing {
        let (site, bits) = self.patch.random_active_site(self.stream.bits());
        self.attempts.decide(site, class_at(site), bits)
    }

    fn firing_rate(&self) -> f64 {
        self.attempt_rate
    }

    #[inline(always)]
    fn mark(&self) -> (Counted, f64) {
        (self.stream, self.due)
    }

    fn undo(&mut self, (): ()) {}

    fn restore(&mut self, (stream, due): (Counted, f64)) {
        self.stream = stream;
        self.due = due;
    }

    fn persist(&mut self, archive: &mut Archive, _: &dyn Fn(Site) -> Class) {
        archive.value(&mut self.stream.next);
        archive.value(&mut self.due);
    }

    fn attempts_within(&mut self, duration: f64) -> Option<(u64, &mut Counted)> {
        let attempts = poisson(self.attempt_rate * duration, &mut self.stream);
        Some((attempts, &mut self.stream))
    }
}
