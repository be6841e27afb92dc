//! The next-reaction method (Gibson and Bruck, J. Phys. Chem. A 104, 1876, 2000), with draws keyed by place.
//!
//! Each site that is not idle has a firing time, and the earliest fires. That time is drawn from a hash of the seed,
//! the global site and the time at which the site last fired or changed its rate; the choice of move, from a hash of
//! the firing time. Arrivals have such a clock for each fixed tile of the lattice. Ties go to the lower global site.
//!
//! No draw depends on what happened elsewhere, so the trajectory is one function of the seed, whoever computes which
//! part of it.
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
//! let mut selector = parkmc_selector_next_reaction::selector(&patch, &rates, Seeds { run: 1, domain: 0 });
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

mod arrivals;
mod entry;
mod queue;
mod tournament;

pub use entry::Entry;
use parkmc_core::base::Archive;
use parkmc_core::base::random::{Bits, Exponential, derive_named};
use parkmc_core::lattice::{Patch, Site};
use parkmc_core::model::{Class, Rates};
use parkmc_core::select::{FineTime, Firing, Log, Races, Redrawing, Seeds, Selector, SiteClocks, Stamp, later};
use parkmc_core::settings::Kind;

use arrivals::{Arrival, Arrivals};
use queue::{Clock, Queue};

/// The selector's name; it has no keys.
pub const KIND: Kind =
    Kind::new("next-reaction", "a clock per site in a priority queue, its draws keyed by place; O(log active)", &[]);

/// The selector for a patch. Only the run's seed counts, not the domain's number.
pub fn selector(patch: &Patch, rates: &Rates, seeds: Seeds) -> NextReaction {
    selector_of(patch, rates, seeds)
}

fn selector_of<const FINE: bool>(patch: &Patch, rates: &Rates, seeds: Seeds) -> NextReaction<FINE> {
    NextReaction {
        patch: patch.clone(),
        rates: rates.clone(),
        mean_waits: rates.by_class().iter().map(|rate| 1.0 / rate).collect(),
        wait_seed: derive_named(seeds.run, "wait"),
        move_seed: derive_named(seeds.run, "move"),
        exponential: Exponential::default(),
        queue: Queue::new(patch.sites(), rates.by_class().len()),
        arrivals: Arrivals::new(patch.active(), rates.uniform(), derive_named(seeds.run, "arrival")),
        fraction: 0,
        may_halt: false,
        has_halted: false,
    }
}

/// Keyed clocks for the active sites of a patch. If it is `FINE` it [orders short waits](Selector::ORDERS_SHORT_WAITS),
/// which takes about 15% more instructions, and otherwise gives the same bits.
#[derive(Clone, Debug)]
pub struct NextReaction<const FINE: bool = false> {
    patch: Patch,
    rates: Rates,
    mean_waits: Vec<f64>,
    wait_seed: u64,
    move_seed: u64,
    exponential: Exponential,
    queue: Queue<FINE>,
    arrivals: Arrivals,
    /// That of the present time.
    fraction: u32,
    may_halt: bool,
    has_halted: bool,
}

/// The clock that a site or a tile had.
#[derive(Clone, Copy, Debug)]
pub struct Undo {
    time: f64,
    place: u32,
    part: Part,
}

#[derive(Clone, Copy, Debug)]
enum Part {
    Site(Class),
    Tile,
    /// The fraction of a site's time, in place of the time. It is noted before the rest, and so undone after it.
    Fraction,
}

impl<const FINE: bool> NextReaction<FINE> {
    #[inline(always)]
    fn stop_clock(&mut self, site: Site, log: &mut impl Log<Undo>) {
        let Clock { class, due } = self.queue.remove(site);
        if due.fraction != 0 {
            log.note(Undo { time: due.fraction.into(), place: site, part: Part::Fraction });
        }
        log.note(Undo { time: due.time, place: site, part: Part::Site(class) });
    }

    #[inline(always)]
    fn start_clock(&mut self, site: Site, class: Class, now: FineTime) {
        let global = self.patch.global(site);
        let hazard = self.exponential.sample(&mut now.draws(self.wait_seed, global));
        let mean_wait = self.mean_waits[class.index()];
        // `min` also catches 0 × ∞, from a rate so small that its inverse overflows.
        let wait = (hazard * mean_wait).min(f64::MAX);
        if FINE && now.is_needed_for(mean_wait) {
            return self.start_fast_clock(site, class, now, wait);
        }
        self.queue.insert(site, global, Clock { class, due: FineTime::new(later(now.time, wait)) });
    }

    #[cold]
    fn start_fast_clock(&mut self, site: Site, class: Class, now: FineTime, wait: f64) {
        let mean_wait = self.mean_waits[class.index()];
        // A halo may be wrong, so only a site's owner halts for it.
        if self.may_halt && now.cannot_resolve(mean_wait) && self.patch.owned().contains(self.patch.point(site)) {
            self.has_halted = true;
        }
        let due = now.after(wait, mean_wait);
        self.queue.insert(site, self.patch.global(site), Clock { class, due });
    }

    #[cold]
    fn add_fraction(&mut self, site: Site, fraction: u32) {
        let (class, due) = self.site_clock(site);
        self.set_site_clock(site, class, FineTime { fraction, ..due });
    }
}

impl<const FINE: bool> Selector for NextReaction<FINE> {
    type Mark = ();
    type Undo = Undo;

    const CAN_REDRAW: bool = true;
    const ORDERS_SHORT_WAITS: bool = FINE;
    const HAS_SITE_CLOCKS: bool = true;

    #[inline(always)]
    fn note_fraction(&mut self, fraction: u32) {
        if FINE {
            self.fraction = fraction;
        }
    }

    #[inline(always)]
    fn halt_at_unresolved_waits(&mut self, _: Races) {
        self.may_halt = FINE;
    }

    #[inline(always)]
    fn has_halted(&self) -> bool {
        FINE && self.has_halted
    }

    fn resume_at(&mut self, time: f64) {
        self.has_halted = false;
        loop {
            self.queue.settle();
            let first = self.queue.first();
            if self.queue.due_of(first).rounded_up() > time {
                return;
            }
            let site = self.queue.site_of(first);
            let class = self.queue.remove(site).class;
            self.start_clock(site, class, FineTime::new(time));
        }
    }

    #[inline(always)]
    fn set(&mut self, site: Site, class: Class, now: f64, log: &mut impl Log<Undo>) {
        if self.queue.class(site) == class {
            return;
        }
        self.stop_clock(site, log);
        if class != Class::IDLE {
            self.start_clock(site, class, FineTime { time: now, fraction: if FINE { self.fraction } else { 0 } });
        }
    }

    #[inline(always)]
    fn restart(&mut self, _: f64) {
        self.queue.settle();
    }

    #[inline]
    fn carry_on(&mut self, _: f64) {
        self.queue.settle();
    }

    fn redraw(&mut self, now: f64) {
        self.redraw_from(now);
    }

    #[inline(always)]
    fn due(&self) -> Stamp {
        if self.has_halted() {
            return Stamp::NEVER;
        }
        self.queue.stamp_of(self.queue.first()).min(self.arrivals.due())
    }

    #[inline(always)]
    fn fire(&mut self, _: impl FnOnce(Site) -> Class, log: &mut impl Log<Undo>) -> Firing {
        let first = self.queue.first();
        let stamp = self.queue.stamp_of(first);
        if self.arrivals.due() < stamp {
            self.note_fraction(0);
            let Arrival { tile, time, point } = self.arrivals.fire();
            log.note(Undo { time, place: tile, part: Part::Tile });
            return point.map_or(Firing::Rejected, |point| Firing::Arrival(self.patch.site_at(point)));
        }
        // The site is left idle, so the `set` that follows draws afresh even if its class is as it was.
        let site = self.queue.site_of(first);
        self.stop_clock(site, log);
        let now = self.queue.due_of(first);
        self.note_fraction(now.fraction);
        let bits = now.draws(self.move_seed, first.place()).bits();
        Firing::Move(site, bits)
    }

    #[inline(always)]
    fn anticipate(&self) -> Option<Site> {
        Some(self.queue.anticipate(&self.patch))
    }

    fn firing_rate(&self) -> f64 {
        let by_class = self.queue.populations().iter().zip(self.rates.by_class());
        by_class.fold(self.arrivals.rate(), |total, (&sites, rate)| total + f64::from(sites) * rate)
    }

    #[inline(always)]
    fn mark(&self) {}

    #[inline]
    fn undo(&mut self, Undo { time, place, part }: Undo) {
        match part {
            Part::Site(class) => self.set_site_clock(place, class, FineTime::new(time)),
            Part::Tile => self.arrivals.set_clock(place, time),
            Part::Fraction => self.add_fraction(place, time as u32),
        }
    }

    fn restore(&mut self, (): ()) {
        // The event that it halted after was its last, and so is undone.
        self.has_halted = false;
        self.queue.settle();
    }

    fn persist(&mut self, archive: &mut Archive, _: &dyn Fn(Site) -> Class) {
        let mut clocks: Vec<[u64; 2]> = Vec::new();
        let mut fractions: Vec<[u32; 2]> = Vec::new();
        for site in self.queue.sites() {
            let Clock { class, due } = self.queue.clock(site);
            let site_and_class = u64::from(site) << 16 | u64::from(class.0);
            clocks.push([site_and_class, due.time.to_bits()]);
            if due.fraction != 0 {
                fractions.push([site, due.fraction]);
            }
        }
        // The order of the leaves depends on the history, which a checkpoint must not.
        clocks.sort_unstable();
        archive.list(&mut clocks);
        if archive.version() >= 4 {
            archive.list(&mut fractions);
        }
        if archive.is_loading() {
            for [site_and_class, time_bits] in clocks {
                let site = (site_and_class >> 16) as Site;
                let class = Class(site_and_class as u16);
                self.set_site_clock(site, class, FineTime::new(f64::from_bits(time_bits)));
            }
            for [site, fraction] in fractions {
                self.add_fraction(site, fraction);
            }
        }
        self.queue.settle();
        self.arrivals.persist(archive);
    }

    fn clock(&self, site: Site) -> (Class, f64) {
        let (class, due) = self.site_clock(site);
        (class, due.time)
    }

    fn set_clock(&mut self, site: Site, class: Class, time: f64) {
        self.set_site_clock(site, class, FineTime::new(time));
    }

    fn fine_clock(&self, site: Site) -> (Class, FineTime) {
        self.site_clock(site)
    }

    fn set_fine_clock(&mut self, site: Site, class: Class, due: FineTime) {
        self.set_site_clock(site, class, due);
    }
}

impl<const FINE: bool> Redrawing for NextReaction<FINE> {
    fn redraw_from(&mut self, now: f64) {
        // Draws are keyed by time, and an event at `now` has used that key. A fast clock must not lose a whole rounding.
        let for_slow_clocks = FineTime::new(now.next_up());
        let for_fast_clocks = FineTime { time: now, fraction: 1 };
        self.queue.settle();
        let sites: Vec<Site> = self.queue.sites().collect();
        for site in sites {
            let class = self.queue.remove(site).class;
            let is_fast = FINE && for_fast_clocks.is_needed_for(self.mean_waits[class.index()]);
            self.start_clock(site, class, if is_fast { for_fast_clocks } else { for_slow_clocks });
        }
        self.arrivals.redraw(now.next_up());
        self.has_halted = false;
    }
}

impl<const FINE: bool> SiteClocks for NextReaction<FINE> {
    #[inline]
    fn site_clock(&self, site: Site) -> (Class, FineTime) {
        let Clock { class, due } = self.queue.clock(site);
        (class, due)
    }

    #[inline]
    fn set_site_clock(&mut self, site: Site, class: Class, due: FineTime) {
        self.queue.remove(site);
        if class != Class::IDLE {
            self.queue.insert(site, self.patch.global(site), Clock { class, due });
        }
    }
}
