use crate::base::Archive;
use crate::base::random::{Bits, Exponential, Stream};
use crate::lattice::{Patch, Site};
use crate::model::{Class, Rates};
use crate::select::{FineTime, Firing, Log, Races, Redrawing, Seeds, Selector, Stamp, later};

/// How a [`Picker`] takes a rate: as a number, or as its class.
pub trait PickRate: Copy {
    /// The form for this class.
    fn of(class: Class, rates: &Rates) -> Self;
}

impl PickRate for f64 {
    #[inline(always)]
    fn of(class: Class, rates: &Rates) -> Self {
        rates.rate(class)
    }
}

impl PickRate for Class {
    #[inline(always)]
    fn of(class: Class, _: &Rates) -> Self {
        class
    }
}

/// A table of rates that picks item i with probability rᵢ/R. [`Direct`] makes a [`Selector`] of it.
///
/// Every item starts at rate zero. Sums are functions of the present rates alone, so they cannot drift.
pub trait Picker: Send + 'static {
    /// How it takes a rate.
    type Rate: PickRate;
    /// How to take back one change.
    type Undo: Copy + Send;

    /// Whether it has a [`take`](Self::take) of its own, so that a checkpoint must hold the number of the next attempt.
    const NUMBERS_ATTEMPTS: bool = false;

    /// Changes an item's rate; `None` if it had that rate already.
    fn set(&mut self, item: u32, rate: Self::Rate) -> Option<Self::Undo>;

    /// As two [`set`](Self::set)s: `from` goes from `rate` to `zero`, and then `to` from `zero` to `rate`.
    #[inline(always)]
    fn slide(&mut self, [from, to]: [u32; 2], [zero, rate]: [Self::Rate; 2]) -> [Option<Self::Undo>; 2] {
        [self.set(from, zero), self.set(to, rate)]
    }

    /// Takes back the latest change that is still in force, down to the order of what it holds.
    fn undo(&mut self, undo: Self::Undo);

    /// The total rate R. It brings the sums up to date, so it must come between a change and [`find`](Self::find).
    fn total(&mut self) -> f64;

    /// The item for a `target` that is uniform in [0, R), R > 0. It is never one of rate zero, even if rounding has
    /// put the target at R.
    fn find(&self, target: f64, source: &mut impl Bits) -> u32;

    /// As [`find`](Self::find), for a picker that tries items from a numbered sequence so that it can fetch them early.
    /// The number of the next attempt is kept with the stream, and goes back whenever that does.
    #[inline(always)]
    fn take(&mut self, target: f64, source: &mut impl Bits, _next_attempt: &mut u64) -> u32 {
        self.find(target, source)
    }

    /// If it is cheap to tell: the item that [`find`](Self::find) would give, with what is kept near it being fetched.
    #[inline(always)]
    fn anticipate(&self, _target: f64, _patch: &Patch) -> Option<u32> {
        None
    }

    /// Fetches what it keeps for a site and its neighbours.
    #[inline(always)]
    fn prefetch_near(&self, _site: Site, _patch: &Patch) {}

    /// If picks depend on the order in which items got their rates: an order that would make this table again.
    fn order(&self) -> Vec<u32> {
        Vec::new()
    }

    /// An item drawn in proportion to its rate; `None` if all rates are zero.
    #[inline]
    fn pick(&mut self, source: &mut impl Bits) -> Option<u32> {
        let total = self.total();
        (total > 0.0).then(|| self.find(source.uniform() * total, source))
    }
}

/// The direct method of Bortz, Kalos and Lebowitz: one clock at the total rate, and a [`Picker`] for the site.
#[derive(Debug)]
pub struct Direct<P> {
    picker: P,
    patch: Patch,
    rates: Rates,
    arrival_rate: f64,
    domain: u64,
    exponential: Exponential,
    clock: Clock,
    /// That of the last event which was not its own.
    fraction: u32,
    /// It picks by rates, so an unresolved wait matters only in a race with another domain.
    may_halt: bool,
}

/// When a selector that has halted is due. One that is idle has no fraction.
const HALTED: FineTime = FineTime { time: f64::INFINITY, fraction: 1 };

/// The state of a [`Direct`] selector outside its picker.
#[derive(Clone, Debug)]
pub struct Clock {
    stream: Stream,
    /// The coming picks' shares of the total rate, drawn early so that their sites can be fetched in time.
    shares: [f64; 3],
    /// See [`Picker::take`].
    next_attempt: u64,
    total: f64,
    due: Stamp,
    /// The unspent part of the exponential variate when `due` was last set. It outlives a spell at total rate zero.
    hazard: f64,
}

impl<P: Picker> Direct<P> {
    /// A selector over a picker that has an item for each site of the patch.
    pub fn new(picker: P, patch: &Patch, rates: &Rates, seeds: Seeds) -> Self {
        let mut stream = seeds.stream();
        let shares = std::array::from_fn(|_| stream.uniform());
        Self {
            picker,
            patch: patch.clone(),
            rates: rates.clone(),
            arrival_rate: rates.uniform() * f64::from(patch.active().sites()),
            domain: seeds.domain as u64,
            exponential: Exponential::default(),
            clock: Clock {
                shares,
                stream,
                next_attempt: 0,
                total: 0.0,
                due: Stamp::new(f64::INFINITY, 0),
                hazard: 0.0,
            },
            fraction: 0,
            may_halt: false,
        }
    }

    /// A guess at the site of the third firing from now, which is an arrival. It is right if the two before it draw as
    /// most firings do.
    #[inline(never)]
    fn anticipate_arrival(&self) -> Site {
        // Each draws a share, a move and a wait. Then the arrival draws its share.
        const DRAWS_BEFORE: usize = 7;
        let mut stream = self.clock.stream.clone();
        for _ in 0..DRAWS_BEFORE {
            stream.bits();
        }
        let (site, _) = self.patch.random_active_site(stream.bits());
        self.picker.prefetch_near(site, &self.patch);
        site
    }

    #[inline(always)]
    fn draw_wait(&mut self, now: FineTime) {
        self.clock.hazard = self.exponential.sample(&mut self.clock.stream);
        let total = self.arrival_rate + self.picker.total();
        self.schedule(now, total);
    }

    #[inline(always)]
    fn schedule(&mut self, now: FineTime, total: f64) {
        self.clock.total = total;
        let due = if now.is_needed_at_rate(total) {
            self.end_of_a_short_wait(now)
        } else if total > 0.0 {
            FineTime::new(later(now.time, self.clock.hazard / total))
        } else {
            FineTime::new(f64::INFINITY)
        };
        self.clock.due = due.stamp(self.domain);
    }

    #[cold]
    fn end_of_a_short_wait(&self, now: FineTime) -> FineTime {
        let Clock { hazard, total, .. } = self.clock;
        if self.may_halt && now.cannot_resolve(1.0 / total) { HALTED } else { now.after_at_rate(hazard / total, total) }
    }
}

impl<P: Picker> Redrawing for Direct<P> {
    fn redraw_from(&mut self, now: f64) {
        self.draw_wait(FineTime::new(now));
    }
}

impl<P: Picker> Selector for Direct<P> {
    type Mark = Clock;
    type Undo = P::Undo;

    const CAN_REDRAW: bool = true;
    const ORDERS_SHORT_WAITS: bool = true;

    #[inline(always)]
    fn note_fraction(&mut self, fraction: u32) {
        self.fraction = fraction;
    }

    #[inline(always)]
    fn halt_at_unresolved_waits(&mut self, races: Races) {
        self.may_halt |= races == Races::AcrossDomains;
    }

    #[inline(always)]
    fn has_halted(&self) -> bool {
        self.clock.due == HALTED.stamp(self.domain)
    }

    fn resume_at(&mut self, time: f64) {
        if self.has_halted() || self.clock.due.fine_time().rounded_up() <= time {
            self.redraw_from(time);
        }
    }

    #[inline(always)]
    fn set(&mut self, site: Site, class: Class, _now: f64, log: &mut impl Log<P::Undo>) {
        if let Some(undo) = self.picker.set(site, P::Rate::of(class, &self.rates)) {
            log.note(undo);
        }
    }

    #[inline(always)]
    fn slide(&mut self, sites: [Site; 2], class: Class, _now: f64, log: &mut impl Log<P::Undo>) {
        let rates = [P::Rate::of(Class::IDLE, &self.rates), P::Rate::of(class, &self.rates)];
        self.picker.slide(sites, rates).into_iter().flatten().for_each(|undo| log.note(undo));
    }

    #[inline(always)]
    fn restart(&mut self, now: f64) {
        self.draw_wait(FineTime { time: now, fraction: self.clock.due.fine_time().fraction });
    }

    #[inline]
    fn carry_on(&mut self, now: f64) {
        let now = FineTime { time: now, fraction: self.fraction };
        let total = self.arrival_rate + self.picker.total();
        // At an unchanged rate `due` keeps its very bits, so a neighbour's harmless event alters nothing here.
        if total != self.clock.total {
            let due = self.clock.due.fine_time();
            if due.time.is_finite() {
                let wait = due.since(now, self.clock.total);
                self.clock.hazard = wait * self.clock.total;
            }
            self.schedule(now, total);
        }
    }

    fn redraw(&mut self, now: f64) {
        self.redraw_from(now);
    }

    #[inline(always)]
    fn due(&self) -> Stamp {
        self.clock.due
    }

    #[inline(always)]
    fn fire(&mut self, _: impl FnOnce(Site) -> Class, _: &mut impl Log<P::Undo>) -> Firing {
        let stream = &mut self.clock.stream;
        let [share, second, third] = self.clock.shares;
        self.clock.shares = [second, third, stream.uniform()];
        let target = share * self.clock.total;
        if target < self.arrival_rate {
            let (site, _) = self.patch.random_active_site(stream.bits());
            Firing::Arrival(site)
        } else {
            let site = self.picker.take(target - self.arrival_rate, stream, &mut self.clock.next_attempt);
            Firing::Move(site, stream.bits())
        }
    }

    #[inline(always)]
    fn anticipate(&self) -> Option<Site> {
        let [.., farthest_share] = self.clock.shares;
        let target = farthest_share * self.clock.total;
        if target < self.arrival_rate {
            return Some(self.anticipate_arrival());
        }
        self.picker.anticipate(target - self.arrival_rate, &self.patch)
    }

    fn firing_rate(&self) -> f64 {
        self.clock.total
    }

    #[inline(always)]
    fn mark(&self) -> Clock {
        self.clock.clone()
    }

    #[inline(always)]
    fn undo(&mut self, undo: P::Undo) {
        self.picker.undo(undo);
    }

    fn persist(&mut self, archive: &mut Archive, class_at: &dyn Fn(Site) -> Class) {
        let mut order = self.picker.order();
        archive.list(&mut order);
        if archive.is_loading() {
            let mut set = |site| {
                self.picker.set(site, P::Rate::of(class_at(site), &self.rates));
            };
            // The sites whose order matters go first. Setting them again changes nothing.
            for site in order {
                set(site);
            }
            self.patch.for_each_site(self.patch.active(), set);
            self.picker.total();
        }
        self.clock.stream.persist(archive);
        archive.slice(&mut self.clock.shares);
        if P::NUMBERS_ATTEMPTS {
            archive.value(&mut self.clock.next_attempt);
        }
        archive.value(&mut self.clock.total);
        let mut due = self.clock.due.fine_time();
        archive.value(&mut due.time);
        archive.value(&mut self.clock.hazard);
        if archive.version() >= 4 {
            archive.value(&mut due.fraction);
        }
        self.clock.due = due.stamp(self.domain);
    }

    fn restore(&mut self, mark: Clock) {
        // The undos have left the sums out of date.
        self.picker.total();
        self.clock = mark;
    }
}
