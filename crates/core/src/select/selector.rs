use crate::base::Archive;
use crate::base::random::{Counted, Stream, derive};
use crate::deprecated::domain::lacks;
use crate::lattice::Site;
use crate::model::Class;
use crate::select::{FineTime, Stamp};

/// Where a domain's randomness comes from.
#[derive(Clone, Copy, Debug)]
pub struct Seeds {
    /// The run's seed. Draws that are keyed by place use it alone.
    pub run: u64,
    /// The number of the domain, which has a stream of its own.
    pub domain: usize,
}

impl Seeds {
    /// The domain's stream.
    pub fn stream(self) -> Stream {
        Stream::new(derive(self.run, self.domain as u64))
    }
}

/// What a trajectory's random numbers belong to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Draws {
    /// Each domain has a stream, so the trajectory depends on the decomposition.
    PerDomain,
    /// Each draw is a function of the seed, the site and the time, so whoever simulates a site draws the same.
    KeyedBySite,
}

/// What a selector has picked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Firing {
    /// One of the site's own moves, to be chosen by these random bits.
    Move(Site, u64),
    /// An arrival of the uniform process.
    Arrival(Site),
    /// An attempt that came to nothing.
    Rejected,
}

/// Whose events a selector's own must keep their order with.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Races {
    /// Only each other's.
    WithinDomain,
    /// Those of other domains too.
    AcrossDomains,
}

/// Where a selector notes how to take a change back.
pub trait Log<U> {
    /// Notes one change.
    fn note(&mut self, undo: U);
}

impl<U> Log<U> for Vec<U> {
    #[inline(always)]
    fn note(&mut self, undo: U) {
        self.push(undo);
    }
}

/// The log of a run that never goes back. It compiles to nothing.
#[derive(Clone, Copy, Debug)]
pub struct Unlogged;

impl<U> Log<U> for Unlogged {
    #[inline(always)]
    fn note(&mut self, _: U) {}
}

/// Decides which active site of a patch fires next, and when: each as a Poisson process of its rate.
///
/// Every site starts idle. After the first [`set`](Self::set)s call [`restart`](Self::restart); then repeat: read
/// [`due`](Self::due), [`fire`](Self::fire), `set` the fired site and whatever else changed, `restart`.
pub trait Selector: Send + 'static {
    /// The state of the clock and the random stream.
    type Mark: Clone + Send;
    /// How to take back one change.
    type Undo: Copy + Send;

    /// Whether it holds the sites' rates. If not, it asks for them when it fires, and `set` may be left out.
    const KEEPS_RATES: bool = true;

    #[doc(hidden)]
    #[deprecated = "implement `Redrawing`"]
    const CAN_REDRAW: bool = false;

    /// Whether its stamps are those of a [`FineTime`], so that waits within a rounding of the time still race rightly.
    const ORDERS_SHORT_WAITS: bool = false;

    /// Whether its sites race each other by their times. If not, it picks by their rates.
    #[doc(hidden)]
    const HAS_SITE_CLOCKS: bool = false;

    /// If it [orders short waits](Self::ORDERS_SHORT_WAITS): takes the [fraction](FineTime::fraction) of `now` in the
    /// calls that follow. Its own firings tell it theirs.
    #[inline(always)]
    fn note_fraction(&mut self, _fraction: u32) {}

    /// If it orders short waits: makes it halt after an event that starts an [unresolved](FineTime) wait in such a race.
    /// Nothing is then due until that event is undone, or it [resumes](Self::resume_at).
    #[doc(hidden)]
    #[inline(always)]
    fn halt_at_unresolved_waits(&mut self, _races: Races) {}

    /// Whether it has halted.
    #[doc(hidden)]
    #[inline(always)]
    fn has_halted(&self) -> bool {
        false
    }

    /// After a halt anywhere on the lattice: draws again, from the next whole time, all that is due by then.
    #[doc(hidden)]
    fn resume_at(&mut self, _time: f64) {}

    /// Gives an active site a class from time `now` on.
    fn set(&mut self, site: Site, class: Class, now: f64, log: &mut impl Log<Self::Undo>);

    /// As making `from` idle and then giving its class to `to`, which was idle.
    #[inline(always)]
    fn slide(&mut self, [from, to]: [Site; 2], class: Class, now: f64, log: &mut impl Log<Self::Undo>) {
        self.set(from, Class::IDLE, now, log);
        self.set(to, class, now, log);
    }

    /// Schedules the next firing, at the start and after each of its own.
    fn restart(&mut self, now: f64);

    /// Adjusts the next firing after another domain's event has changed rates. It draws nothing from a stream.
    fn carry_on(&mut self, now: f64);

    #[doc(hidden)]
    #[deprecated = "implement `Redrawing`"]
    fn redraw(&mut self, _now: f64) {
        lacks("redraw")
    }

    /// When it fires next; at infinity if the total rate is zero.
    fn due(&self) -> Stamp;

    /// Picks what happens at [`due`](Self::due), which must be finite. It never picks a move of an idle site.
    fn fire(&mut self, class_at: impl FnOnce(Site) -> Class, log: &mut impl Log<Self::Undo>) -> Firing;

    /// Guesses a site that will fire a few events from now, and fetches what it keeps for the sites near it. On a large
    /// lattice nearly every event would otherwise wait for memory.
    #[inline(always)]
    fn anticipate(&self) -> Option<Site> {
        None
    }

    /// Firings per unit time, rejected ones included.
    fn firing_rate(&self) -> f64;

    /// The state that [`restore`](Self::restore) returns to.
    fn mark(&self) -> Self::Mark;

    /// Takes back the latest change that is still in force, down to the order of what it holds.
    fn undo(&mut self, undo: Self::Undo);

    /// Returns to a mark, once the changes made since are undone. A replay then repeats itself bit for bit.
    fn restore(&mut self, mark: Self::Mark);

    /// Saves or loads its state. It loads into a selector whose sites are all idle, and `class_at` gives the classes
    /// that the active ones had.
    fn persist(&mut self, archive: &mut Archive, class_at: &dyn Fn(Site) -> Class);

    #[doc(hidden)]
    #[deprecated = "implement `SiteClocks`"]
    fn clock(&self, _site: Site) -> (Class, f64) {
        lacks("clock")
    }

    #[doc(hidden)]
    #[deprecated = "implement `SiteClocks`"]
    fn set_clock(&mut self, _site: Site, _class: Class, _time: f64) {
        lacks("set_clock")
    }

    #[doc(hidden)]
    #[deprecated = "implement `SiteClocks`"]
    fn fine_clock(&self, site: Site) -> (Class, FineTime) {
        #[expect(deprecated, reason = "a selector may have only that")]
        let (class, time) = self.clock(site);
        (class, FineTime::new(time))
    }

    #[doc(hidden)]
    #[deprecated = "implement `SiteClocks`"]
    fn set_fine_clock(&mut self, site: Site, class: Class, due: FineTime) {
        #[expect(deprecated, reason = "a selector may have only that")]
        self.set_clock(site, class, due.time);
    }

    /// If firings are random-site attempts at a fixed rate: a Poisson count of those within `duration`, with the
    /// stream that they draw from. The caller then fires that often and has no use for their times.
    fn attempts_within(&mut self, _duration: f64) -> Option<(u64, &mut Counted)> {
        None
    }
}

/// A selector that can forget its waits, as the interior of a [`BandDomain`](crate::domain::BandDomain) must.
pub trait Redrawing: Selector {
    /// Draws every wait afresh from time `now`, which may be before its last firing.
    fn redraw_from(&mut self, now: f64);
}

/// A selector with a clock for each site, as a [`HaloDomain`](crate::domain::HaloDomain) needs.
pub trait SiteClocks: Selector {
    /// A site's class, and when it fires.
    fn site_clock(&self, site: Site) -> (Class, FineTime);

    /// Sets those, for good. [`carry_on`](Selector::carry_on) must follow.
    fn set_site_clock(&mut self, site: Site, class: Class, due: FineTime);
}
