//! The inner loop, compiled for one model and one selector, behind traits that engines call once a cycle.

mod journaled;
mod kernel;
mod site_set;
mod system;
mod whole;

use bytemuck::{Pod, Zeroable};

pub use system::{System, system};

use crate::{Patch, Point, Stamp, Tally};

/// An event as other domains see it: when it happened, and what it left at which global sites.
///
/// It carries values, not differences, so a list of events that a later iteration withdraws still leaves valid cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct Event {
    stamp: Stamp,
    /// The origin, then the other site or [`Self::NO_SITE`].
    sites: [u32; 2],
    values: [u32; 2],
}

impl Event {
    const NO_SITE: u32 = u32::MAX;

    /// When it happened.
    #[inline]
    pub fn stamp(&self) -> Stamp {
        self.stamp
    }

    /// The global sites that it changed, origin first, with their new values.
    #[inline]
    pub fn writes(&self) -> impl Iterator<Item = (u32, u16)> + use<> {
        self.sites.into_iter().zip(self.values.map(|value| value as u16)).filter(|&(site, _)| site != Self::NO_SITE)
    }
}

/// What a domain did, by kind of cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// Events that changed the lattice.
    pub events: u64,
    /// Attempts that changed nothing.
    pub rejected: u64,
}

impl Work {
    /// Events and rejected attempts together.
    pub fn firings(self) -> u64 {
        self.events + self.rejected
    }
}

/// Part of a lattice that can be measured.
pub trait Observe {
    /// The sites that it holds.
    fn patch(&self) -> &Patch;

    /// The model's counts over the owned sites.
    fn tally(&self) -> Tally;

    /// Calls `visit` with the global number and the value of each owned site.
    fn for_each_owned(&self, visit: &mut dyn FnMut(u32, u16));

    /// The value at a stored point.
    fn value_at(&self, point: Point) -> u16;
}

/// A whole lattice that only moves forward.
pub trait Trajectory: Observe + Send {
    /// Executes every event up to and including time `until`.
    fn advance(&mut self, until: f64) -> Work;
}

/// Part of a lattice that runs on speculation: what it has done since the last commit can be taken back.
pub trait Domain: Observe + Send {
    /// Executes its own events up to and including time `until`, with other domains' events in between.
    /// `incoming` is sorted and holds all of those since the last commit, whether or not they are applied yet.
    fn advance(&mut self, until: f64, incoming: &[Event]) -> Work;

    /// Its own events since the last commit that changed a watched site, in order.
    fn reports(&self) -> &[Event];

    /// Takes back every event, own or incoming, from `from` on; returns the own work that is undone.
    fn rewind(&mut self, from: Stamp) -> Work;

    /// The own work since the last commit that still stands.
    fn pending(&self) -> Work;

    /// Makes all that stands final.
    fn commit(&mut self);

    /// Its present firings per unit time.
    fn firing_rate(&self) -> f64;
}
