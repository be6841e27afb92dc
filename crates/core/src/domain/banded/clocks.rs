//! The band's clocks. Each is a function of the cycle's key, its place, its class and the time at which it was drawn,
//! so two domains that agree on a site's surroundings agree on its events.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::KeyedCycle;
use super::paged::PagedTable;
use crate::base::random::{Bits, Exponential, Keyed, derive_named, indexed};
use crate::lattice::{Block, Patch, Site};
use crate::model::{Class, Rates};
use crate::select::{FineTime, Firing, Stamp, later};

/// Arrivals have a clock for each fixed tile. It has this side along a divided axis, and spans the others.
const TILE_SIDE: u32 = 16;
/// At equal times the interior's event comes first, with a tie-break of 0; then moves, by site; then arrivals, by tile.
const FIRST_MOVE: u64 = 1;
const FIRST_ARRIVAL: u64 = FIRST_MOVE + (1 << 32);

/// The clock of a site that is not idle.
#[derive(Clone, Copy, Default)]
struct Clock {
    time: f64,
    fraction: u32,
    site: Site,
    global: u32,
    class: Class,
}

/// A stamp as one number, which the queue can compare without a branch.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Queued(u128);

impl Queued {
    #[inline(always)]
    fn new(stamp: Stamp) -> Self {
        Self(u128::from(stamp.time().to_bits()) << 64 | u128::from(stamp.tie_break()))
    }

    #[inline(always)]
    fn stamp(self) -> Stamp {
        Stamp::new(f64::from_bits((self.0 >> 64) as u64), self.0 as u64)
    }
}

#[derive(Default)]
struct Keys {
    wait: u64,
    choice: u64,
    arrival: u64,
}

pub struct BandClocks {
    patch: Patch,
    /// By class.
    mean_waits: Vec<f64>,
    arrival_rate: f64,
    exponential: Exponential,
    /// The first stands for every idle site.
    clocks: Vec<Clock>,
    /// Each site's place in `clocks`.
    places: PagedTable,
    /// The tiles that overlap the band, in the order of their origins.
    tiles: Vec<Block>,
    /// Only what is due within the cycle. A stopped clock stays in it until it comes to the front.
    queue: BinaryHeap<Reverse<Queued>>,
    keys: Keys,
    /// The end of the cycle, or a time before all others once it is over.
    end: f64,
    /// Whether it has drawn an unresolved wait in this cycle.
    pub has_halted: bool,
}

impl BandClocks {
    /// The clocks of a band with no sites yet.
    pub fn new(patch: &Patch, rates: &Rates) -> Self {
        Self {
            patch: patch.clone(),
            mean_waits: rates.by_class().iter().map(|rate| 1.0 / rate).collect(),
            arrival_rate: rates.uniform(),
            exponential: Exponential::default(),
            clocks: vec![Clock::default()],
            places: PagedTable::new(patch.sites()),
            tiles: Vec::new(),
            queue: BinaryHeap::new(),
            keys: Keys::default(),
            end: f64::NEG_INFINITY,
            has_halted: false,
        }
    }

    /// Lets arrivals land on the band of a halo of this width, and on some sites beside it.
    pub fn cover(&mut self, halo: u32) {
        self.tiles.clear();
        if self.arrival_rate == 0.0 {
            return;
        }
        let owned = self.patch.owned();
        let size = std::array::from_fn(|axis| if owned.spans(axis) { owned.size()[axis] } else { TILE_SIDE });
        owned.grown(halo).for_each_layer_outside(&owned.shrunk(halo), |layer| self.tiles.extend(layer.tiles(size)));
        self.tiles.sort_unstable_by_key(Block::origin);
        self.tiles.dedup();
    }

    /// Draws every clock again; returns their number.
    pub fn begin(&mut self, cycle: &KeyedCycle) -> u64 {
        self.keys = Keys {
            wait: derive_named(cycle.key, "wait"),
            choice: derive_named(cycle.key, "choice"),
            arrival: derive_named(cycle.key, "arrival"),
        };
        self.end = cycle.end;
        self.has_halted = false;
        for place in 1..self.clocks.len() {
            self.draw_move(place, FineTime::new(cycle.start));
        }
        for tile in 0..self.tiles.len() {
            self.draw_arrival(tile, cycle.start);
        }
        (self.clocks.len() - 1 + self.tiles.len()) as u64
    }

    /// Ends the cycle. Until the next, [`Self::set`] keeps the classes and draws nothing.
    pub fn finish(&mut self) {
        self.queue.clear();
        self.end = f64::NEG_INFINITY;
    }

    /// Gives a site a class from time `now` on.
    #[inline(always)]
    pub fn set(&mut self, site: Site, class: Class, now: FineTime) {
        let place = self.places.get(site) as usize;
        if self.clocks[place].class != class {
            self.change(site, place, class, now);
        }
    }

    #[inline(never)]
    fn change(&mut self, site: Site, mut place: usize, class: Class, now: FineTime) {
        if class == Class::IDLE {
            let last = self.clocks[self.clocks.len() - 1];
            self.clocks.swap_remove(place);
            self.places.set(last.site, place as u32);
            self.places.set(site, 0);
            return;
        }
        if place == 0 {
            place = self.clocks.len();
            self.places.set(site, place as u32);
            self.clocks.push(Clock { site, global: self.patch.global(site), ..Clock::default() });
        }
        self.clocks[place].class = class;
        if now.time <= self.end {
            self.draw_move(place, now);
        }
    }

    #[inline(always)]
    fn draw_move(&mut self, place: usize, now: FineTime) {
        let clock = &mut self.clocks[place];
        // With one variate for all classes, a halo with too high a rate would fire just before the true event. That
        // would cut the cycle, and so cancel the event, again and again.
        let key = indexed(self.keys.wait, clock.class.0.into());
        let hazard = self.exponential.sample(&mut now.draws(key, clock.global));
        let mean_wait = self.mean_waits[clock.class.index()];
        // `min` also catches 0 × ∞, from a rate so small that its inverse overflows.
        let due = now.after((hazard * mean_wait).min(f64::MAX), mean_wait);
        if now.is_needed_for(mean_wait) {
            self.has_halted |= now.cannot_resolve(mean_wait);
        }
        clock.time = due.time;
        clock.fraction = due.fraction;
        if due.time < self.end || due == FineTime::new(self.end) {
            self.queue.push(Reverse(Queued::new(due.stamp(FIRST_MOVE + u64::from(clock.global)))));
        }
    }

    /// Draws a tile's next arrival; returns the bits that place the one at time `now`.
    fn draw_arrival(&mut self, index: usize, now: f64) -> u64 {
        let tile = &self.tiles[index];
        let corner = tile.lattice().index(tile.origin());
        let mut draws = Keyed::new(self.keys.arrival, corner, now);
        let placing_bits = draws.bits();
        let wait = self.exponential.sample(&mut draws) / (self.arrival_rate * f64::from(tile.sites()));
        let time = later(now, wait);
        if time <= self.end {
            self.queue.push(Reverse(Queued::new(Stamp::new(time, FIRST_ARRIVAL + u64::from(corner)))));
        }
        placing_bits
    }

    /// Whether a clock with this stamp is a tile's.
    #[inline(always)]
    pub fn is_arrival(stamp: Stamp) -> bool {
        stamp.place() >= FIRST_ARRIVAL
    }

    /// The site whose move has this stamp; `None` for an arrival.
    #[inline(always)]
    pub fn mover(&self, stamp: Stamp) -> Option<Site> {
        if Self::is_arrival(stamp) {
            return None;
        }
        let global = (stamp.place() - FIRST_MOVE) as u32;
        self.patch.local(global)
    }

    /// Fetches what it keeps for a site and its neighbours.
    #[inline(always)]
    pub fn prefetch_near(&self, site: Site) {
        let stride = self.patch.stride(0);
        for near in [site, site.wrapping_add(stride), site.wrapping_sub(stride)] {
            self.places.prefetch(near);
        }
    }

    /// When it fires next, if that is within the cycle, or else [`Stamp::NEVER`].
    #[inline(always)]
    pub fn due(&self) -> Stamp {
        self.queue.peek().map_or(Stamp::NEVER, |Reverse(first)| first.stamp())
    }

    /// What happens at [`Self::due`]: nothing, if that clock has been stopped. An arrival may lie outside the band. A
    /// site that moves is left idle, so that it draws again even if its class stays.
    pub fn fire(&mut self) -> Firing {
        let Reverse(first) = self.queue.pop().expect("a clock is due");
        let stamp = first.stamp();
        let Some(site) = self.mover(stamp) else { return self.arrive(stamp) };
        let place = self.places.get(site) as usize;
        let now = stamp.fine_time();
        if self.clocks[place].time != now.time || self.clocks[place].fraction != now.fraction {
            return Firing::Rejected;
        }
        self.set(site, Class::IDLE, now);
        let global = (stamp.place() - FIRST_MOVE) as u32;
        let bits = now.draws(self.keys.choice, global).bits();
        Firing::Move(site, bits)
    }

    fn arrive(&mut self, stamp: Stamp) -> Firing {
        let corner = (stamp.place() - FIRST_ARRIVAL) as u32;
        let origin = self.patch.lattice().point(corner);
        let index = self.tiles.binary_search_by_key(&origin, Block::origin).expect("only listed tiles have clocks");
        let bits = self.draw_arrival(index, stamp.time());
        let (point, _) = self.tiles[index].random_point(bits);
        if self.patch.stored().contains(point) { Firing::Arrival(self.patch.site_at(point)) } else { Firing::Rejected }
    }
}
