use bytemuck::{Pod, Zeroable};

use crate::base::Archive;
use crate::base::random::{Bits, Counted, Stream};
use crate::domain::{Event, Halt, Work};
use crate::lattice::Site;
use crate::model::Observe;
use crate::select::Stamp;

/// A whole lattice that only moves forward.
pub trait Trajectory: Observe + Send {
    /// Executes every event up to and including time `until`.
    fn advance(&mut self, until: f64) -> Work;

    /// As [`advance`](Self::advance), but if the selector keeps rates it stops after `most` firings, or after the last
    /// that there can be. Returns the time up to which it has come as well.
    fn advance_at_most(&mut self, until: f64, _most: u64) -> (Work, f64) {
        (self.advance(until), until)
    }

    /// Its present firings per unit time.
    fn firing_rate(&self) -> f64;

    /// When the next event is due, if the selector keeps rates. It is infinite if nothing can happen.
    fn next_event_time(&self) -> Option<f64> {
        None
    }

    /// Saves or loads its state.
    fn persist(&mut self, archive: &mut Archive);
}

/// Part of a lattice with a layer of ghost sites, which other domains' events keep up to date.
///
/// What [`advance`](Self::advance) does can be taken back until the next [`commit`](Self::commit). What the other
/// methods do cannot, and an engine uses one kind or the other.
pub trait Domain: Observe + Send {
    /// Executes its own events up to and including time `until`, with other domains' events in between.
    /// `incoming` is sorted and holds all of those since the last commit, whether or not they are applied yet.
    fn advance(&mut self, until: f64, incoming: &[Event]) -> Work;

    /// As [`advance`](Self::advance), for the events that come before a stamp.
    #[doc(hidden)]
    fn advance_before(&mut self, limit: Stamp, incoming: &[Event]) -> Work {
        self.advance(limit.time(), incoming)
    }

    /// From now on it halts once it has so many own firings to undo, and at an unresolved wait.
    #[doc(hidden)]
    fn halt_after(&mut self, _firings: u64) {}

    /// Given while it has halted. Going back ends that.
    #[doc(hidden)]
    fn halt(&self) -> Option<Halt> {
        None
    }

    /// Just after a commit that ends at any domain's unresolved wait: goes on from the next whole `time`.
    #[doc(hidden)]
    fn resume_at(&mut self, _time: f64) {}

    /// Takes back every event, own or incoming, from `from` on; returns the own work that is undone.
    fn rewind(&mut self, from: Stamp) -> Work;

    /// The own work of `advance` since the last commit that still stands.
    fn pending(&self) -> Work;

    /// Its own events since the last commit that changed a watched site, in order.
    fn reports(&self) -> &[Event];

    /// Makes all that stands final, and forgets the reports.
    fn commit(&mut self);

    /// As [`advance`](Self::advance), but it stops after `most` own firings, or after the first that it reports.
    fn advance_to_a_report(&mut self, _until: f64, _incoming: &[Event], _most: u64) -> Work {
        unreachable!("this domain cannot stop between events")
    }

    /// The stamp of the next event that it would execute, own or incoming.
    fn next_stamp(&self, _incoming: &[Event]) -> Stamp {
        unreachable!("this domain cannot stop between events")
    }

    /// How many entries of its undo log are from `from` on. There is about one for each firing and incoming event.
    fn logged_from(&self, _from: Stamp) -> u64 {
        unreachable!("this domain cannot stop between events")
    }

    /// Is told that nothing before `stamp` will be taken back. Once that is most of its log, it frees that part, and
    /// drops it from its reports and from `incoming`. The [pending](Self::pending) work stays as it is.
    fn free_before(&mut self, _stamp: Stamp, _incoming: &mut Vec<Event>) {
        unreachable!("this domain cannot stop between events")
    }

    /// Executes its own events up to and including time `until`.
    fn run(&mut self, until: f64) -> Work;

    /// As [`run`](Self::run), but it stops after `most` firings.
    #[doc(hidden)]
    fn run_at_most(&mut self, until: f64, _most: u64) -> Work {
        self.run(until)
    }

    /// Executes its next firing, whenever that is due. The firing rate must be above zero.
    fn fire_next(&mut self) -> Work;

    /// Makes an attempt, at the bound on the rates, on an owned site that is not active.
    fn attempt(&mut self, site: Site, bits: u64, stamp: Stamp) -> Work;

    /// Makes attempts on uniformly chosen owned sites, none of which is active.
    fn attempt_anywhere(&mut self, count: u64, stream: &mut Stream) -> Work;

    /// Makes attempts on uniformly chosen active sites, with one draw each. The selector must keep no rates.
    fn attempt_active(&mut self, count: u64, draws: &mut Counted) -> Work {
        let mut work = Work::default();
        for _ in 0..count {
            let (site, bits) = self.patch().random_active_site(draws.bits());
            work += self.attempt(site, bits, Stamp::FIRST);
        }
        work
    }

    /// Takes other domains' events as if they all happened at its own present time.
    fn overwrite(&mut self, events: &[Event]);

    /// Just after a commit: takes the rates that the model's [ramp](crate::model::Ramp) gives from `now` on.
    fn follow_ramp(&mut self, _now: f64) {
        unreachable!("this domain cannot follow a ramp")
    }

    /// Its present firings per unit time.
    fn firing_rate(&self) -> f64;

    /// Saves or loads its state, just after a commit.
    fn persist(&mut self, archive: &mut Archive);
}

/// All that decides a site's future on keyed draws. If its time has a fraction, a second record follows with that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct SiteState {
    /// The bits of the time at which it fires.
    pub(super) time: u64,
    /// Its number in the global order.
    pub site: u32,
    pub(super) value: u16,
    pub(super) class: u16,
}

/// Part of a lattice that also simulates a halo of its neighbours' sites, on draws that are keyed by place.
///
/// Its *band* is its owned sites that a neighbour's halo, or the frozen edge beyond that, can hold. The *baseline* is
/// the state of the band and the halo when they last matched the neighbours' view.
pub trait HaloDomain: Observe + Send {
    /// Executes every event, owned or in the halo, that comes before `limit`.
    fn advance(&mut self, limit: Stamp) -> Work;

    /// From now on it halts once it has so many entries in its log, and at an unresolved wait.
    #[doc(hidden)]
    fn halt_after(&mut self, _firings: u64) {}

    /// Given while it has halted. Going back ends that.
    #[doc(hidden)]
    fn halt(&self) -> Option<Halt> {
        None
    }

    /// Just after a refresh that ends at any domain's unresolved wait: goes on from the next whole `time`.
    #[doc(hidden)]
    fn resume_at(&mut self, _time: f64) {}

    /// Takes back every event from `from` on. If that crosses a baseline, a [`reset`](Self::reset) must follow.
    fn rewind(&mut self, from: Stamp) -> Work;

    /// The events since the last commit that still stand: those that started on owned sites, and the others.
    fn pending(&self) -> (u64, u64);

    /// The events since the baseline that changed a site which an owned rate and a neighbour's rate can both read, in
    /// order: those that started on owned sites, and the others that changed what an owned rate reads.
    fn seam(&self) -> (&[Event], &[Event]);

    /// Appends the sites of the band that differ from the baseline.
    fn changes(&self, states: &mut Vec<SiteState>);

    /// Makes the halo the baseline with the neighbours' `changes`; returns how many sites it had wrong.
    fn refresh(&mut self, changes: &[SiteState]) -> u64;

    /// Makes the present state the baseline.
    fn rebase(&mut self);

    /// Sets the halo's width and appends every site of the band. The neighbours' lists must go to
    /// [`refresh`](Self::refresh), and [`rebase`](Self::rebase) must follow.
    fn reset(&mut self, halo: u32, states: &mut Vec<SiteState>);

    /// Makes all that stands final.
    fn commit(&mut self);

    /// Its present firings per unit time.
    fn firing_rate(&self) -> f64;

    /// Saves or loads its state, just after a commit. A reset must follow a load.
    fn persist(&mut self, archive: &mut Archive);
}
