//! [`Domain`], which has the methods of both kinds of domain, and its adapters from and to the traits of each.

use crate::base::Archive;
use crate::base::random::{Bits, Counted, Stream};
use crate::domain::{
    Attempting, EitherKind, Event, Ghosted, Halt, Halting, Irreversible, Pausable, Reporting, Reversible, Work,
};
use crate::lattice::{Patch, Point, Site};
use crate::model::{Observe, Tally};
use crate::select::Stamp;

/// The earlier form of [`Pausable`] and [`Attempting`] in one trait, where the methods are described. Use those of one of
/// the two only.
pub trait Domain: Observe + Send {
    /// As [`Reversible::advance_before`], up to and including a time.
    fn advance(&mut self, until: f64, incoming: &[Event]) -> Work;
    fn rewind(&mut self, from: Stamp) -> Work;
    fn pending(&self) -> Work;
    fn reports(&self) -> &[Event];
    fn commit(&mut self);
    fn run(&mut self, until: f64) -> Work;
    fn fire_next(&mut self) -> Work;
    fn attempt(&mut self, site: Site, bits: u64, stamp: Stamp) -> Work;
    fn attempt_anywhere(&mut self, count: u64, stream: &mut Stream) -> Work;
    fn overwrite(&mut self, events: &[Event]);
    fn firing_rate(&self) -> f64;
    fn persist(&mut self, archive: &mut Archive);

    fn attempt_active(&mut self, count: u64, draws: &mut Counted) -> Work {
        let mut work = Work::default();
        for _ in 0..count {
            let (site, bits) = self.patch().random_active_site(draws.bits());
            work += self.attempt(site, bits, Stamp::FIRST);
        }
        work
    }

    fn advance_to_a_report(&mut self, _until: f64, _incoming: &[Event], _most: u64) -> Work {
        lacks("advance_to_a_report")
    }

    fn next_stamp(&self, _incoming: &[Event]) -> Stamp {
        lacks("next_stamp")
    }

    fn logged_from(&self, _from: Stamp) -> u64 {
        lacks("logged_from")
    }

    fn free_before(&mut self, _stamp: Stamp, _incoming: &mut Vec<Event>) {
        lacks("free_before")
    }

    fn follow_ramp(&mut self, _now: f64) {
        lacks("follow_ramp")
    }

    #[doc(hidden)]
    fn into_either_kind(self: Box<Self>) -> Box<dyn EitherKind>
    where
        Self: 'static,
    {
        Box::new(FromDomain(self))
    }
}

pub(crate) fn lacks(method: &str) -> ! {
    panic!("this engine needs `{method}`, which a part of your own does not implement")
}

/// Methods that pass each call on to the first field.
macro_rules! forward {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&self $(, $argument: $type)*) $(-> $result)? {
            self.0.$name($($argument),*)
        }
    )*};
    ($(fn $name:ident(&mut self $(, $argument:ident: $type:ty)*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&mut self $(, $argument: $type)*) $(-> $result)? {
            self.0.$name($($argument),*)
        }
    )*};
}

macro_rules! forward_observe {
    () => {
        forward! {
            fn patch(&self) -> &Patch;
            fn tally(&self) -> Tally;
            fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16));
            fn value_at(&self, point: Point) -> u16;
            fn null_moves(&self) -> u64;
            fn is_frozen(&self) -> bool;
        }
    };
}

/// One of ours, for a program that asks for a [`Domain`].
pub(crate) struct AsDomain(pub Box<dyn EitherKind>);

impl Observe for AsDomain {
    forward_observe!();
}

impl Domain for AsDomain {
    forward! {
        fn pending(&self) -> Work;
        fn reports(&self) -> &[Event];
        fn firing_rate(&self) -> f64;
        fn next_stamp(&self, incoming: &[Event]) -> Stamp;
        fn logged_from(&self, from: Stamp) -> u64;
    }

    forward! {
        fn rewind(&mut self, from: Stamp) -> Work;
        fn commit(&mut self);
        fn run(&mut self, until: f64) -> Work;
        fn fire_next(&mut self) -> Work;
        fn attempt(&mut self, site: Site, bits: u64, stamp: Stamp) -> Work;
        fn attempt_anywhere(&mut self, count: u64, stream: &mut Stream) -> Work;
        fn attempt_active(&mut self, count: u64, draws: &mut Counted) -> Work;
        fn overwrite(&mut self, events: &[Event]);
        fn persist(&mut self, archive: &mut Archive);
        fn advance_to_a_report(&mut self, until: f64, incoming: &[Event], most: u64) -> Work;
        fn free_before(&mut self, stamp: Stamp, incoming: &mut Vec<Event>);
        fn follow_ramp(&mut self, now: f64);
    }

    fn advance(&mut self, until: f64, incoming: &[Event]) -> Work {
        self.0.advance_before(Stamp::new(until, u64::MAX), incoming)
    }

    fn into_either_kind(self: Box<Self>) -> Box<dyn EitherKind> {
        self.0
    }
}

/// A program's own [`Domain`], for our engines. It never halts.
struct FromDomain<D: ?Sized>(Box<D>);

impl<D: Domain + ?Sized> Observe for FromDomain<D> {
    forward_observe!();
}

impl<D: Domain + ?Sized> Reporting for FromDomain<D> {
    forward! {
        fn reports(&self) -> &[Event];
        fn firing_rate(&self) -> f64;
    }

    forward! {
        fn commit(&mut self);
        fn follow_ramp(&mut self, now: f64);
        fn persist(&mut self, archive: &mut Archive);
    }
}

impl<D: Domain + ?Sized> Reversible for FromDomain<D> {
    forward! { fn pending(&self) -> Work; }
    forward! { fn rewind(&mut self, from: Stamp) -> Work; }

    fn advance_before(&mut self, limit: Stamp, incoming: &[Event]) -> Work {
        let work = self.0.advance(limit.time(), incoming);
        self.0.rewind(limit);
        work
    }
}

impl<D: Domain + ?Sized> Halting for FromDomain<D> {
    fn halt_after(&mut self, _: u64) {}

    fn halt(&self) -> Option<Halt> {
        None
    }

    fn resume_at(&mut self, _: f64) {}
}

impl<D: Domain + ?Sized> Pausable for FromDomain<D> {
    forward! {
        fn next_stamp(&self, incoming: &[Event]) -> Stamp;
        fn logged_from(&self, from: Stamp) -> u64;
    }

    forward! {
        fn advance_to_a_report(&mut self, until: f64, incoming: &[Event], most: u64) -> Work;
        fn free_before(&mut self, stamp: Stamp, incoming: &mut Vec<Event>);
    }
}

impl<D: Domain + ?Sized> Irreversible for FromDomain<D> {
    forward! {
        fn run(&mut self, until: f64) -> Work;
        fn fire_next(&mut self) -> Work;
        fn overwrite(&mut self, events: &[Event]);
    }

    fn run_at_most(&mut self, until: f64, _: u64) -> Work {
        self.0.run(until)
    }
}

impl<D: Domain + ?Sized> Attempting for FromDomain<D> {
    forward! {
        fn attempt(&mut self, site: Site, bits: u64, stamp: Stamp) -> Work;
        fn attempt_anywhere(&mut self, count: u64, stream: &mut Stream) -> Work;
        fn attempt_active(&mut self, count: u64, draws: &mut Counted) -> Work;
    }
}

impl Ghosted for Box<dyn Domain> {
    fn part(&self) -> &dyn Observe {
        self.as_ref()
    }

    fn take_reports(&mut self, reports: &mut Vec<Event>) {
        if !self.reports().is_empty() {
            reports.extend_from_slice(self.reports());
            self.commit();
        }
    }

    fn take_event(&mut self, event: Event) {
        self.overwrite(&[event]);
    }

    fn persist_state(&mut self, archive: &mut Archive) {
        self.persist(archive);
    }
}
